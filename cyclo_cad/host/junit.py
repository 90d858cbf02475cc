"""Verifications as JUnit XML: a suite for each gearbox, a test for each check. What is undecided is an error."""

import re
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from cyclo_cad.checks.result import NO_LIFE_METHOD
from cyclo_cad.host.verification import Verification
from cyclo_cad.units import format_number

_OUTCOMES = {"fail": "failure", "consult": "error", "not_checked": "error", "not_requested": "skipped"}
_COUNTS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit_xml(verifications: Sequence[Verification], strict: bool) -> str:
    outcomes = _OUTCOMES | {"not_requested": "error"} if strict else _OUTCOMES
    motor_outcomes = outcomes if strict else dict.fromkeys(outcomes, "skipped")  # only a strict verdict counts them
    root = Element("testsuites", name="cyclo-cad verify")
    for verification in verifications:
        about = verification.to_json()
        document = _suite(root, about["file"], about)
        case = _add_case(document, "document")
        if about["problems"]:
            SubElement(case, "error", message=" ".join(about["problems"])).text = "\n".join(about["problems"])
        for gearbox in verification.gearboxes:
            name = f"{about['file']}: {gearbox['label']}"
            suite = _suite(root, name, about | {"designation": gearbox["designation"], "edition": gearbox["edition"]})
            for check in gearbox["checks"]:
                _add_check(suite, check, outcomes)
            for check in gearbox["motor"]["checks"] if gearbox.get("motor") else ():
                _add_check(suite, check, motor_outcomes)
            for question in gearbox["unanswered"]:
                _add_outcome(_add_case(suite, question), outcomes["not_requested"], "unanswered", NO_LIFE_METHOD)
    for holder in (root, *root):
        holder.attrib |= {name: str(len(list(holder.iter(tag)))) for name, tag in _COUNTS.items()}
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + _NOT_XML.sub(" ", ElementTree.tostring(root, "unicode")) + "\n"


def _suite(root: Element, name: str, about: dict[str, Any]) -> Element:
    suite = SubElement(root, "testsuite", name=name)
    properties = SubElement(suite, "properties")
    for key in ("sha256", "catalogue_version", "cyclo_cad_version", "designation", "edition"):
        if about.get(key):
            SubElement(properties, "property", name=key, value=about[key])
    return suite


def _add_case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", classname=suite.attrib["name"], name=name)


def _add_check(suite: Element, check: dict[str, Any], outcomes: dict[str, str]) -> None:
    case = _add_case(suite, check["id"])
    if check["status"] == "pass":
        SubElement(case, "system-out").text = _message(check)
    else:
        _add_outcome(case, outcomes[check["status"]], check["status"], _message(check))


def _add_outcome(case: Element, outcome: str, kind: str, reason: str) -> None:
    """Some build servers show only the message, and others only the text."""
    SubElement(case, outcome, type=kind, message=reason).text = reason


def _message(check: dict[str, Any]) -> str:
    if check["demand"] is None or check["limit"] is None:
        return str(check["note"])
    figures = f"{format_number(check['demand'])} against {format_number(check['limit'])} {check['unit']}".strip()
    return f"{figures} ({check['source']}). {check['note']}".strip()
