"""What only the maker can answer, as the window shows it."""

from cyclo_test_gui import press, rows, run, select, wait, widget
from cyclo_test_motion import running_rig

from cyclo_cad_freecad.objects.cycle import Segment, set_cycle


def test_the_panel_names_an_unanswered_life_and_how_to_install(document):
    gearbox = running_rig(document).gearbox
    gearbox.RequiredLifeHours = 2000
    document.recompute()
    run("Cyclo_Verify")
    wait()
    heading, *beside = widget("verdict").text().splitlines()
    assert heading.startswith("PASS") and "Unanswered: required life" in beside
    assert "<b>Installation</b>" in widget("remarks").text()
    assert "<b>Rulings</b>" in widget("detail").text()


def test_browsing_offers_what_only_needs_the_makers_word(document):
    gearbox = running_rig(document).gearbox
    set_cycle(gearbox, [Segment("Run", 60, 1000, 700)])
    document.recompute()
    select(gearbox)
    run("Cyclo_Browse")
    widget("SameRatio").setChecked(True)
    designation, (_, used, check, *_) = next(iter(rows("candidates").items()))
    assert (designation, check) == ("F4CF-DA35-119", "Mean torque")
    assert used == f"{100 * 700 / (1087 * (600 / 1000) ** 0.3):.1f} %"
    assert widget("remark").text().startswith("None passes without the maker's word.")
    widget("candidates").setCurrentItem(widget("candidates").topLevelItem(0))
    assert "verdict is: inconclusive" in widget("outcome").text()
    assert (press("OK"), gearbox.Designation) == ("", "F4CF-DA35-119")
