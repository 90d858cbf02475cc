"""The tables and refusals of the panels for motion and duty."""

from cyclo_test_gui import fill, press, run, select, wait, widget
from cyclo_test_motion import running_rig
from cyclo_test_support import only_result


def test_a_factor_is_named_by_its_title_and_counts_beside_those_at_the_input(document):
    running_rig(document).gearbox.CaseSettings = ["factors: {input_shock: 1.6}"]
    document.recompute()
    run("Cyclo_Cycle")
    fill(ShockFactor="0.5")
    assert "Shock factor: a factor is 1 or more" in press("OK")
    fill(ShockFactor="1.2")
    assert not press("OK")
    case = only_result(document).case
    assert (case.factors.shock, case.input_factors.shock) == (1.2, 1.6)


def test_every_column_of_the_moves_can_be_seen_and_a_refusal_names_the_field(document):
    select(running_rig(document).gearbox)
    document.recompute()
    run("Cyclo_Motion")
    table, seen = widget("Moves"), set()
    for page in ("Loads", "Ramps", "Times"):
        widget(f"Show {page}").click()
        wait(20)
        header = table.horizontalHeader()
        shown = [column for column in range(table.columnCount()) if not table.isColumnHidden(column)]
        assert header.length() <= table.viewport().width()
        assert all(header.sectionSize(column) >= header.sectionSizeHint(column) for column in shown)
        seen.update(shown)
    assert len(seen) == table.columnCount()
    fill(SharePercent="0.5 %")
    assert "Share of the torque is 0.5" in press("OK")
    fill(SharePercent="")
    widget("Add move").click()
    table.item(0, 2).setText("=3")
    assert "Time in row 1 = '3' is a bare number" in press("OK")
