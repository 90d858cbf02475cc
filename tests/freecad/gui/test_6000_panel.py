from cyclo_test_gui import fill, press, run, widget

from cyclo_cad_freecad.document.stored import objects_of


def test_a_type_code_is_typed_into_the_gearbox_panel(document):
    run("Cyclo_Insert")
    fill(Designation="CHHM5-6135-R2")
    assert "the ratio is missing" in press("OK")
    fill(Designation="chhm5 6135 r2 29")
    widget("Designation").editingFinished.emit()
    assert (widget("Size").currentText(), widget("Ratio").currentText()) == ("6135", "29")
    fill(Ratio="43")
    assert press("OK") == ""
    (gearbox,) = objects_of(document, "Gearbox")
    assert gearbox.Designation == "CHHM5-6135-R2-43"
