"""A document's result from nothing, and how another differs from it.

The product is imported anew for each result, so no cache can be shared with the live one, wherever it is kept.
"""

import importlib
import json
import math
import sys
from contextlib import contextmanager
from typing import NamedTuple

PACKAGES = ("cyclo_cad", "cyclo_cad_freecad")
# The catalogue, the gearboxes' solids and what they rest on know no document, and are slow to make. Their private copy
# is made only once.
_CONSTANT = ("catalogue", "catalogs", "models", "yamlio", "files", "units", "provenance", "errors")
LOADED_ONCE = (*(f"cyclo_cad.{name}" for name in _CONSTANT), "cyclo_cad_freecad.objects.shape")
UNVERIFIED = ("inconclusive", "")
_loaded_once = {}


class Reference(NamedTuple):
    shown: dict  # by a gearbox's name: its Verdict and Governing
    utilisations: dict  # by the same: the highest of its checks
    json: dict | None
    error: str


def from_nothing(document):
    with _private_product():
        evaluate = importlib.import_module("cyclo_cad_freecad.reading.evaluation").evaluate
        try:
            evaluation = evaluate(document)
        except importlib.import_module("cyclo_cad.errors").InputError as error:
            return Reference({}, {}, None, str(error))
        utilisations = {
            axis.instance.source.Name: max(check.utilisation or 0 for check in axis.result.checks)
            for axis in evaluation.gearboxes
        }
        shown = {name: _shown(evaluation, name) for name in utilisations}
        return Reference(shown, utilisations, plain(evaluation.to_json()), "")


def plain(data):
    return json.loads(json.dumps(data))


def differences(found, expected, path=""):
    if isinstance(found, dict) and isinstance(expected, dict) and found.keys() == expected.keys():
        for key in found:
            yield from differences(found[key], expected[key], f"{path}.{key}")
    elif isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        for index, pair in enumerate(zip(found, expected, strict=True)):
            yield from differences(*pair, f"{path}[{index}]")
    elif not _is_same(found, expected):
        yield f"{path} is {found!r:.400}, and from nothing {expected!r:.400}"


def _is_same(found, expected):
    if isinstance(found, float) and isinstance(expected, float):
        return math.isclose(found, expected, rel_tol=1e-6, abs_tol=1e-9)  # rounding leaves no zero exact
    return found == expected


def _shown(evaluation, name):
    from cyclo_cad.checks.result import worst_verdict
    from cyclo_cad.units import percent

    results = [axis.result for axis in evaluation.gearboxes if axis.instance.source.Name == name]
    verdict = worst_verdict(result.verdict for result in results)
    check = max((at.governing for at in results if at.verdict == verdict), key=lambda check: check.utilisation or 0)
    return verdict, check.title + ("" if check.utilisation is None else f": {percent(check.utilisation)}")


@contextmanager
def _private_product():
    """It stays in `sys.modules` while it works, for the imports inside functions."""
    public = _take_product()
    sys.modules.update(_loaded_once)
    try:
        yield
    finally:
        _loaded_once.update({name: at for name, at in _take_product().items() if name.startswith(LOADED_ONCE)})
        sys.modules.update(public)


def _take_product():
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in PACKAGES}
