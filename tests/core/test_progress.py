"""Long work reports to a listener, which can stop it."""

import pytest

from cyclo_cad.progress import Step, Stopped, each, pulse, reported_to


def test_steps_are_counted_and_a_listener_can_stop_them():
    heard, done = [], []

    def listen(step):
        heard.append(step)
        if step.done == 2:
            raise Stopped

    with pytest.raises(Stopped), reported_to(listen):
        done.extend(each("abcd", "Spelling"))
    pulse()
    assert done == ["a", "b"]
    assert heard == [Step("Spelling", at, 4) for at in range(3)]


def test_what_a_listener_does_meanwhile_is_not_reported_to_it():
    heard = []
    with reported_to(lambda step: heard.append(list(each("ab", "Other work")))):
        pulse()
    assert heard == [["a", "b"]]
