"""The motor adapters on a frame's page, in a browser."""

from itertools import product

from playwright.sync_api import expect

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.motor_fit import fit_motor


def shown(page):
    return page.locator("[data-adapter]:visible button").all_text_contents()


def test_the_picker_tells_every_adapter_from_the_others(visit):
    page = visit("frames/F4CF-DA25.html#adapter=H50G", width=360)
    sizes = [text.partition(":")[2] for text in page.locator("[name=adapter] option").all_inner_texts()[1:]]
    assert len(set(sizes)) == len(sizes) == 30
    expect(page.locator("#adapter-sizes")).to_contain_text("H50G: shaft 14, spigot 110, bolt circle 130, M8")


def test_back_and_reload_keep_the_motors_dimensions(visit):
    page = visit("frames/F4CF-DA25.html")
    for name, size in (("shaft", "14"), ("spigot", "110"), ("circle", "130")):
        page.locator(f"#motor [name={name}]").fill(size)
    page.get_by_role("link", name="Series DA", exact=True).click()
    expect(page.locator("#frames")).to_be_visible()
    for come_back in (page.go_back, page.reload):
        come_back()
        expect(page.locator("#motor [name=spigot]")).to_have_value("110")
        assert shown(page) == ["H50G"]


def test_with_no_match_the_nearest_adapter_is_named_with_the_reason(visit):
    page = visit("frames/F4CF-DA25.html#shaft=14&spigot=112&circle=130")
    reason = "the spigot must be 110 mm, not 112 mm."
    expect(page.locator("#count")).to_have_text(f"No adapter matches. The nearest is H50G: {reason}")
    expect(page.locator("[data-adapter]:visible")).to_contain_text(f"Does not fit: {reason}")
    page.get_by_role("button", name="H50G").click()
    expect(page.locator("#misfit")).to_have_text(f"H50G does not take your motor: {reason}")
    page.locator("#motor [name=spigot]").fill("110")
    expect(page.locator("#count")).to_have_text("1 of 30 adapters match")
    assert page.locator(".fails:visible").count() == 0


def test_the_page_and_the_command_line_name_the_same_adapters_for_the_same_reasons(visit):
    sizes = list(product((9, 14.02, 19, 24, 40), (None, 20, 35, 90), (50, 95, 111), (None, 70.1, 130)))
    motors = [
        {name: size for name, size in zip(("shaft", "length", "spigot", "circle"), motor, strict=True) if size}
        for motor in sizes
    ]
    search = "motors => motors.map((motor) => searchAdapters(motor).shown.map((fit) => [fit.code, whyNot(fit)]))"
    for designation in ("F4CF-DA25-119", "F4CF-UA15-60"):
        gearbox = find_gearbox(designation)
        answers = visit(f"frames/{gearbox.frame.name}.html").evaluate(search, motors)
        for motor, answer in zip(sizes, answers, strict=True):
            found = fit_motor(gearbox, Motor(*motor))
            if found.fitting:
                assert dict(answer) == {fit.adapter.code: "" for fit in found.fitting}, motor
            else:
                reasons = [(code, reason.replace(" (unconfirmed)", "")) for code, reason in answer]
                assert reasons == [(fit.adapter.code, "; ".join(fit.obstacles)) for fit in found.nearest], motor


def test_a_size_converted_from_inches_is_not_taken_for_thousands(visit):
    page = visit("frames/F4CF-DA25.html#spigot=73.025&circle=98,425")
    assert "F24G" in shown(page) and page.locator(".fails:visible").count() == 0


def test_a_size_that_is_not_printed_or_not_confirmed_does_not_count_as_a_match(visit):
    page = visit("frames/F4CF-UA15.html#shaft=3")
    doubt = "a size is not printed or not confirmed"
    expect(page.locator("#count")).to_have_text(f"0 of 27 adapters match; for 3 more, {doubt}")
    assert shown(page) == ["C06G", "C08G", "C11G"]
    for name, size in (("shaft", "24"), ("circle", "115")):
        page.locator(f"#motor [name={name}]").fill(size)
    expect(page.locator("#count")).to_have_text(f"0 of 27 adapters match; for 1 more, {doubt}")
    expect(page.locator("[data-adapter]:visible")).to_contain_text("Bolt circle: Printed as 115, but M45G has 130")
