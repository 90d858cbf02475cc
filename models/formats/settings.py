"""OpenCascade's settings for STEP, which are process-wide: neither take the caller's nor leave ours."""

from collections.abc import Iterator
from contextlib import contextmanager

from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.STEPControl import STEPControl_Controller

_SETTINGS = {
    "write.step.schema": "AP214IS",
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.step.assembly": "On",
    "write.step.nonmanifold": "Off",
    "write.precision.mode": "Average",
    "write.surfacecurve.mode": "Off",  # curves on planes and cylinders need no second form: less than half the size
}


@contextmanager
def own_settings() -> Iterator[None]:
    """Also keep the kernel off stdout."""
    STEPControl_Controller.Init_s()
    before = {key: Interface_Static.CVal_s(key) for key in _SETTINGS}
    messenger = Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    try:
        for key, setting in _SETTINGS.items():
            Interface_Static.SetCVal_s(key, setting)
        for printer in printers:
            messenger.RemovePrinter(printer)
        yield
    finally:
        for key, setting in before.items():
            Interface_Static.SetCVal_s(key, setting)
        for printer in printers:
            messenger.AddPrinter(printer)
