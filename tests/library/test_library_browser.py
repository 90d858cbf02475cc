"""The site in a real browser, from a folder and from a web server."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.models.describe import describe


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def served(site):
    """The site's address on a server of our own, in a folder below the server's root."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.as_uri().rpartition('/')[2]}"
        server.shutdown()


def listed(page):
    return page.locator("#frames a.frame").all_text_contents()


def preview_pixels(page):
    """Return how many pixels show the blue housing, the orange output and the grey adapter, and their checksum."""
    return page.evaluate("""() => {
      viewer.draw();
      const copy = new OffscreenCanvas(200, 150).getContext("2d");
      copy.drawImage(document.getElementById("preview"), 0, 0, 200, 150);
      const { data } = copy.getImageData(0, 0, 200, 150), found = { blue: 0, orange: 0, grey: 0, sum: 0 };
      for (let at = 0; at < data.length; at += 4) {
        const [red, , blue] = data.slice(at, at + 3);
        found.blue += blue > red + 50; found.orange += red > blue + 50;
        found.grey += Math.abs(red - blue) < 25 && red > 90 && red < 225; found.sum += at * red;
      }
      return found;
    }""")


def tab_to(page, selector):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"the keyboard does not reach {selector}")


@pytest.mark.parametrize("source", ["folder", "server"])
def test_a_designer_finds_a_gearbox_and_downloads_the_right_model(visit, served, tmp_path, source):
    import cadquery as cq

    page = visit("index.html", served if source == "server" else None)
    assert len(listed(page)) == 62
    for label, text in (("Rated torque", "570"), ("Tilting moment", "1500"), ("Outer diameter", "160")):
        page.get_by_role("textbox", name=label).press_sequentially(text)
    assert listed(page) == ["F4CF-DA25"]
    page.locator("#frames").get_by_role("link", name="F4CF-DA25").click()
    expect(page.locator("h1")).to_have_text("F4CF-DA25-119")  # the one ratio that is rated over 570 Nm
    expect(page.locator("#step")).to_be_visible()
    bare = preview_pixels(page)

    for name, size in (("shaft", "14"), ("length", "30"), ("spigot", "110"), ("circle", "130")):
        page.locator(f"#motor [name={name}]").fill(size)
    (button,) = page.locator("#adapters tbody tr:visible button").all()
    button.click()
    expect(page.locator("#file-name")).to_have_text("F4CF-DA25-H50G.step")
    assert page.url.endswith("#ratio=119&detail=mounting&adapter=H50G&shaft=14&length=30&spigot=110&circle=130")
    fitted = preview_pixels(page)
    assert fitted["blue"] > 1000 and fitted["orange"] > 500 and fitted["grey"] > bare["grey"] + 200
    expect(page.locator("#unconfirmed")).to_contain_text(re.compile(r"rear of the housing\s+78 ± \d+ mm estimated"))
    assert page.locator("#unconfirmed").bounding_box()["y"] < page.locator("#step").bounding_box()["y"]
    expect(page.locator("#downloads")).to_contain_text("Ratios 29, 41, 59, 89, 119 have one shape and share this file")
    expect(page.locator(".curve svg:visible")).to_have_count(1)
    page.wait_for_function("drawing.complete && drawing.naturalWidth > 0 && drawing.src.endsWith('H50G.svg')")

    with page.expect_download() as download:
        page.get_by_role("link", name="Download STEP").click()
    assert download.value.suggested_filename == "F4CF-DA25-H50G.step"
    download.value.save_as(tmp_path / "got.step")
    solids = cq.importers.importStep(str(tmp_path / "got.step")).solids().vals()
    assert len(solids) == 4 and all(solid.isValid() for solid in solids)
    assert max(solid.BoundingBox().xlen for solid in solids) == pytest.approx(159, abs=0.01)
    adapter = min(solids, key=lambda solid: solid.BoundingBox().zmin)
    assert (adapter.BoundingBox().xlen, adapter.BoundingBox().zlen) == pytest.approx((120, 30), abs=0.01)
    assert 55 in {round(edge.radius(), 3) for edge in adapter.Edges() if edge.geomType() == "CIRCLE"}


def test_each_download_from_a_folder_is_the_file_itself(visit, site):
    page = visit("frames/ECY-103.html#detail=keep-out")
    for link, name in (("#step", "ECY-103-keep-out.step"), ("#dxf", "ECY-103.dxf"), ("#svg", "ECY-103.svg")):
        with page.expect_download() as download:
            page.locator(link).click()
        assert download.value.suggested_filename == name
        assert download.value.path().read_bytes() == (site / "models/ECY" / name).read_bytes()
    with page.expect_download() as download:
        page.get_by_role("link", name="ZIP").click()
    assert download.value.path().read_bytes() == (site / "archives/cyclo-cad-ECY.zip").read_bytes()
    page = visit("index.html")
    for name in ("manifest.csv", "manifest.json"):
        with page.expect_download() as download:
            page.locator(f".tile[href='{name}']").click()
        assert (download.value.suggested_filename, download.value.path().read_bytes()) == (
            name,
            (site / name).read_bytes(),
        )


def test_firefox_saves_each_download_from_a_folder(firefox, site):
    firefox.open(site / "index.html")
    firefox.type("[name=name]", "f4cf-da25-119-h50g")
    firefox.click("#frames a.frame")
    for link, suffix in (("#step", "step"), ("#dxf", "dxf"), ("#svg", "svg")):
        saved = firefox.download(link)
        assert saved.name == f"F4CF-DA25-H50G.{suffix}"
        assert saved.read_bytes() == (site / "models/DA" / saved.name).read_bytes()
    firefox.click("nav a[href$=downloads]")
    for path in ("archives/cyclo-cad-ECY.zip", "manifest.csv", "manifest.json"):
        saved = firefox.download(f".tile[href='{path}']", asks=path.endswith(".zip"))
        assert (saved.name, saved.read_bytes()) == ((site / path).name, (site / path).read_bytes())
    assert firefox.run("return document.querySelector('[name=name]').value") == "f4cf-da25-119-h50g"


def test_each_filter_narrows_the_list_and_the_chart(visit):
    page = visit("index.html")
    cases = [
        ({"name": "f4cf – da 25"}, ["F4CF-DA25"]),
        ({"name": "F4CF-DA35-119-N60G-keep-out"}, ["F4CF-DA35"]),
        ({"name": "F2C-T255-118,5"}, ["F2C-T255"]),
        ({"peak": "12 000"}, ["F2CF-UA80"]),
        ({"moment": "14400"}, ["F1C-A75G"]),
        ({"moment": "0", "name": "FC-A"}, []),  # a moment that is not printed meets no limit
        ({"bore": "49", "diameter": "185,0"}, ["F4C-C25"]),
        ({"ratio": "1:283"}, ["F2CF-UA80"]),
        ({"ratio": "240-250"}, ["F4CF-UA55", "F2CF-UA65"]),
        ({"name": "DA35", "peak": "1900", "ratio": "29"}, []),  # only its other ratios carry that much
        ({"name": "DA35", "peak": "1900", "ratio": "41"}, ["F4CF-DA35"]),
    ]
    for fields, names in cases:
        for name, text in fields.items():
            page.locator(f"[name={name}]").fill(text)
        assert (listed(page), page.locator("#chart a").count()) == (names, len(names)), fields
        page.locator("#filters").get_by_role("button", name="Clear").click()
        expect(page.locator("#count")).to_have_text("62 of 62 frames")
    page.locator("[name=series]").select_option("ECY")
    assert listed(page) == ["ECY-103", "ECY-105", "ECY-107"]
    boxes = [dot.bounding_box() for dot in page.locator("#chart a").all()]
    assert boxes[0]["x"] < boxes[1]["x"] < boxes[2]["x"] and boxes[0]["y"] > boxes[1]["y"] > boxes[2]["y"]


def test_sorting_puts_what_is_not_printed_last(visit):
    page = visit("index.html#name=T355")
    for _ in ("ascending", "descending"):
        page.get_by_role("button", name="Mass").click()
        assert listed(page) == ["F2C-T355", "F2CF-T355"]
    for _ in ("ascending", "descending"):
        page.get_by_role("button", name="Outer diameter").click()
    assert listed(page) == ["F2CF-T355", "F2C-T355"]


def test_a_comparison_can_be_sent_to_a_colleague(visit):
    page = visit("index.html#diameter=160")
    for name in ("FC-A15G", "F4CF-DA25"):
        page.get_by_label(f"Compare {name}").check()
    theirs = visit(page.url.rpartition("/")[2])
    assert listed(theirs) == listed(page) and len(listed(page)) < 62
    rows = theirs.locator("#comparison tr")
    assert rows.filter(has_text="Tilting moment").locator("td").all_text_contents() == ["–", "1660"]
    assert rows.filter(has_text="Body length").locator("td").last.text_content() == "78 estimated"


def test_the_address_restores_the_choice_and_a_wrong_one_is_said(visit):
    page = visit("frames/F4CF-DA35.html#ratio=29&adapter=m35g&detail=keep-out")
    expect(page.locator("#step")).to_have_attribute("href", "../models/DA/F4CF-DA35-M35G-keep-out.step")
    expect(page.locator(".key-figures:visible")).to_contain_text("1393 Nm")
    expect(page.locator("#problem")).to_be_hidden()
    page.locator("[name=ratio]").select_option("41")
    expect(page.locator(".key-figures:visible")).to_contain_text("1960 Nm")
    page.evaluate("location.hash = 'ratio=7&adapter=<b>X'")
    expect(page.locator("#problem")).to_contain_text("has no ratio “7” and no adapter “<b>X”")


def test_a_missing_bolt_pattern_and_a_missing_rating_are_said_before_the_download(visit):
    page = visit("frames/F3C-A35G.html")
    expect(page.locator("#unconfirmed")).to_contain_text("Left out: The housing bolt pattern")
    expect(page.locator(".key-figures:visible")).to_contain_text("Tilting momentnot printed")


def test_a_companys_own_dimensions_are_shown_as_such_and_its_text_stays_text(cli, visit, tmp_path):
    source = "</script><img src=x> & Größe"
    text = f"format: 1\nframe: ECY-103\nsource: '{source}'\ndimensions: {{length: 38 mm}}"
    (tmp_path / "o.yaml").write_text(text, encoding="utf-8")
    assert cli("library", "-o", tmp_path / "own", "--series", "ECY", "--overrides", tmp_path / "o.yaml").status == 0
    page = visit("frames/ECY-103.html", (tmp_path / "own").as_uri())
    row = page.locator("#dimensions tr").filter(has_text="rear of the housing")
    expect(row).to_contain_text(source)
    expect(row).to_contain_text("38 mm user")
    expect(page.locator("#unconfirmed")).not_to_contain_text("rear of the housing")


def test_a_series_without_ratings_or_housings_shows_no_figure_for_them(cli, visit, tmp_path):
    assert cli("library", "-o", tmp_path, "--series", "6000", "--jobs", 1).status == 0
    page = visit("index.html#name=6135-29", tmp_path.as_uri())
    assert page.locator("#frames tbody tr").first.locator("[data-label]").all_text_contents() == [*"––––––", "29"]
    expect(page.locator("#chart")).to_have_text("No rated torque is printed.")
    page.locator("#frames a").first.click()
    expect(page.locator("#file-name")).to_have_text("6135.step")
    assert set(page.locator(".key-figures:visible dd").all_text_contents()) == {"not printed"}
    assert page.locator("[name=detail] option").all_text_contents() == ["Mounting model"]


def test_the_keyboard_alone_gets_to_the_download_and_turns_the_preview(visit):
    page = visit("index.html")
    tab_to(page, "[name=name]")
    page.keyboard.type("da15\n")
    tab_to(page, "#frames input")
    page.keyboard.press("Space")
    expect(page.locator("#comparison")).to_be_visible()
    tab_to(page, "#frames a")
    page.keyboard.press("Enter")
    expect(page.locator("#step")).to_be_visible()
    tab_to(page, "#preview")
    before = preview_pixels(page)
    for _ in range(9):
        page.keyboard.press("ArrowLeft")
    assert preview_pixels(page)["orange"] < before["orange"] / 4  # the output has turned away
    tab_to(page, "select[name=adapter]")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#file-name")).to_have_text("F4CF-DA15-D30G.step")
    tab_to(page, "#step")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename == "F4CF-DA15-D30G.step"


def test_the_mouse_and_the_spin_button_turn_the_preview(visit):
    page = visit("frames/F4C-C25.html")
    expect(page.locator("#step")).to_be_visible()
    start = preview_pixels(page)
    page.locator("#preview").drag_to(page.locator("#preview"), target_position={"x": 100, "y": 100})
    assert preview_pixels(page) != start
    page.get_by_role("button", name="Reset view").click()
    assert preview_pixels(page) == pytest.approx(start, rel=0.01, abs=5)
    x = page.evaluate("viewer.camera.position.x")
    page.get_by_role("button", name="Spin").click()
    page.wait_for_function("x => Math.abs(viewer.camera.position.x - x) > 0.01", arg=x)


@pytest.mark.parametrize(
    ("designation", "adapter"), [("F4CF-UA35-82", "M35G"), ("F3C-A35G-59", ""), ("F2C-T755-81", "")]
)
def test_the_preview_has_the_volume_of_each_solid(visit, designation, adapter):
    gearbox = find_gearbox(designation)
    page = visit(f"frames/{gearbox.frame.name}.html#adapter={adapter}")
    expect(page.locator("#step")).to_be_visible()
    volumes = page.evaluate("""() => viewer.model.children.map((solid) => {
      let volume = 0;
      for (const { geometry } of solid.children.filter((part) => part.isMesh)) {
        const corner = (at) => new THREE.Vector3().fromBufferAttribute(geometry.attributes.position, at);
        for (let at = 0; at < geometry.attributes.position.count; at += 3)
          volume += corner(at).dot(corner(at + 1).cross(corner(at + 2))) / 6;
      }
      return volume;
    })""")
    assert volumes == pytest.approx(
        [solid.volume_mm3 for solid in describe(gearbox, adapter or None).solids], rel=0.003
    )


def test_without_webgl_the_downloads_still_work(visit):
    page = visit("frames/F4C-C25.html", script="HTMLCanvasElement.prototype.getContext = () => null")
    expect(page.locator("#step")).to_be_visible()
    expect(page.locator("#no-preview")).to_be_visible()


@pytest.mark.parametrize("path", ["index.html#compare=F4C-C25+ECY-103+F2CF-UA80", "frames/F2CF-UA80.html#ratio=283"])
def test_nothing_sticks_out_of_a_phones_screen(visit, path):
    page = visit(path, width=340)
    expect(page.locator("#downloads")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 340


@pytest.mark.parametrize("width", [360, 1366])
def test_no_row_or_column_of_a_frames_page_hides_in_a_box_that_scrolls(visit, width):
    page = visit("frames/F4CF-DA25.html#adapter=H50G", width=width)
    expect(page.locator("#unconfirmed")).to_contain_text("15 of 28 dimensions")
    box, rows = page.locator("#unconfirmed .warning").bounding_box(), page.locator("#unconfirmed li").all()
    assert len(rows) == 15
    assert all(row.bounding_box()["y"] + row.bounding_box()["height"] < box["y"] + box["height"] for row in rows)
    cut_off = """[...document.querySelectorAll("main *")]
      .filter((box) => /auto|scroll/.test(getComputedStyle(box).overflow))
      .filter((box) => box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth).length"""
    assert page.evaluate(cut_off) == 0


def test_the_pages_say_who_transcribed_the_figures_and_write_large_ones_out(visit):
    page = visit("frames/F4CF-DA25.html")
    expect(page.locator("footer")).to_contain_text("An AI model transcribed the figures")
    expect(page.locator(".facts:visible tr").filter(has_text="Load cycles")).to_contain_text("20000000")
