"""Edits of an imported gearbox. Each builds on the last, so they are taken in this order and not drawn."""

import Part
from cyclo_test_imported import DA35, feature, group, makers_solids, ring, use
from cyclo_test_support import placement

from cyclo_cad_freecad.objects.load import add_force

FAR = placement(-4000, -4000, 0)


def import_a_gearbox(document):
    group(document, "Imported unit", makers_solids()).Placement = FAR


def give_it_a_gearboxs_name(document):
    document.Group.Label = DA35


def use_it_as_a_gearbox(document):
    flange = feature(document, "Flange", ring(9, 50, 0, 9))
    flange.Placement = FAR
    add_force(use(document.Group, material="Steel-Generic"), (flange, ""), 2000, (0, 0, -1))


def turn_the_import(document):
    document.Group.Placement = FAR * placement(axis=(1, 0, 0), degrees=1)


def move_one_of_its_solids(document):
    document.Group.Group[2].Placement = placement(0, 0, -1)


def put_that_solid_back(document):
    document.Group.Group[2].Placement = placement()


def use_a_single_shape_instead(document):
    (gearbox,) = (obj for obj in document.Objects if getattr(obj, "Imported", None) is document.Group)
    document.Group.removeObjectsFromDocument()
    document.removeObject("Group")
    single = feature(document, "Single", Part.makeCompound(makers_solids()))
    single.Placement = FAR
    use(single, gearbox=gearbox)
    feature(document, "Bystander", Part.makeBox(50, 50, 50)).Placement = placement(8000, 8000, 0)


def make_a_bystander_a_copy_of_it(document):
    (bystander,) = document.getObjectsByLabel("Bystander")
    shape = Part.makeCompound(makers_solids())
    shape.Placement = bystander.Placement
    bystander.Shape = shape


def delete_the_import(document):
    document.removeObject(document.getObjectsByLabel("Single")[0].Name)


IN_ORDER = (
    import_a_gearbox,
    give_it_a_gearboxs_name,
    use_it_as_a_gearbox,
    turn_the_import,
    move_one_of_its_solids,
    put_that_solid_back,
    use_a_single_shape_instead,
    make_a_bystander_a_copy_of_it,
    delete_the_import,
)
