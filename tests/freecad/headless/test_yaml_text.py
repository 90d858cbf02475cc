"""Changing stored YAML without losing what the user wrote."""

import pytest

from cyclo_cad_freecad.editing.yaml_text import content_of, rewritten, with_entry_set_aside

TYPED = """\
# head
a: 1 mm   # about a
b:
    c:      # blank
    d: [1, 2]
    # inner
e: {f: "x # y",  # in braces
    g: 0,3 s}
h:
- i: 1
  # between
- i: 2
j: last  # tail""".splitlines()
COMMENTS = ["# head", "# about a", "# blank", "# inner", "# in braces", "# between", "# tail"]


def changed(lines, **entries):
    wanted = {key: value for key, value in (content_of(lines, "") | entries).items() if value != "gone"}
    new = rewritten(lines, wanted)
    assert content_of(new, "") == wanted
    return new


def test_only_the_changed_lines_change():
    assert changed(TYPED) == TYPED
    assert changed(TYPED, a="2 mm") == [TYPED[0], "a: 2 mm   # about a", *TYPED[2:]]
    assert changed(TYPED, b={"c": "5 mm", "d": ["1", "2"], "k": "new"}, z="end") == [
        *TYPED[:3], "    c: 5 mm      # blank", TYPED[4], "    k: new", *TYPED[5:], "z: end",
    ]  # fmt: skip
    assert changed(TYPED, a="gone") == [TYPED[0], "# about a", *TYPED[2:]]


@pytest.mark.parametrize("value", ["gone", "no: # text", {"n": ["1", "null"]}, [{"m": "0,5 mm"}], None])
@pytest.mark.parametrize("key", ["a", "b", "e", "h", "j", "new"])
def test_no_comment_is_lost(key, value):
    new = changed(TYPED, **{key: value})
    assert [comment for comment in COMMENTS if not any(line.endswith(comment) for line in new)] == []


def test_braces_anchors_and_nothing():
    assert changed(["{a: x,  # one", " b: y}"], b="z") == ["# one", "a: x", "b: z"]
    assert "# two" in changed(["a: &both {x: y}  # two", "b: *both"], a={"x": "z"})
    assert changed(["# only this"], a="x") == ["# only this", "a: x"]
    assert changed(["a: x"], a="gone") == []
    assert changed(["a: x"], a="gone", b="y") == ["b: y"]


def test_an_entry_that_is_set_aside_stays_as_a_comment():
    assert with_entry_set_aside(["a: x", "b: {c: z}"], "b") == ["a: x", "# b:", "#   c: z"]
