"""Edits of markers and of the payload, each building on those before it."""

from cyclo_test_edits_document import box
from cyclo_test_edits_mechanisms import setting
from cyclo_test_motion import by_label
from cyclo_test_support import placement
from FreeCAD import Vector

from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.objects.payload import add_payload


def mark_the_hand(document):
    add_marker((document.Hand, "Face6"), "Tip")


def limit_it_by_a_variable(document):
    document.addObject("App::VarSet", "Accuracy").addProperty("App::PropertyLength", "Most").Most = 0.01
    by_label(document, "Tip").setExpression("Limit", "Accuracy.Most")


def mark_a_datum_on_the_hand(document):
    datum = document.addObject("Part::LocalCoordinateSystem", "Tcp")
    datum.AttachmentSupport, datum.MapMode = [(document.Hand, "")], "ObjectXY"
    by_label(document, "Tip").Reference = (datum, [])


def mark_a_bystander(document):
    by_label(document, "Tip").Reference = (box(document, "Post", (500, 2500, 0), (50, 50, 50)), ["Face6"])


def delete_the_bystander(document):
    document.removeObject("Post")


def delete_the_marker(document):
    document.removeObject(by_label(document, "Tip").Name)


def name_no_payload(document):
    add_payload(document)


def name_the_hand_as_the_payload(document):
    document.CycloPayload.Parts = [(document.Hand, "")]


IN_ORDER = (
    mark_the_hand,
    setting("Tip", "Limit", 30),
    setting("Tip", "Offset", Vector(300, 0, 0)),
    limit_it_by_a_variable,
    setting("Accuracy", "Most", 20),
    mark_a_datum_on_the_hand,
    setting("Tcp", "AttachmentOffset", placement(0, 400, 0)),
    setting("Tcp", "MapMode", "Deactivated"),
    mark_a_bystander,
    delete_the_bystander,
    delete_the_marker,
    name_no_payload,
    name_the_hand_as_the_payload,
)
