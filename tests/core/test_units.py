import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclo_cad import units
from cyclo_cad.errors import InputError


@pytest.mark.parametrize(
    ("kind", "value", "spellings"),
    [
        (units.TORQUE, 12.5, ["12.5 Nm", "12,5 Nm", "12.5Nm", "12.5 N·m", "12.5 N*m", "12.5 N-m", "1.25e1 N m"]),
        (units.TORQUE, 1250, ["1 250 Nm", "1'250 Nm", "1,250.0 Nm", "1.250,0 Nm", "1.25 kNm", "１２５０ Nm"]),
        (units.TORQUE, -9.80665, ["−1 kgf m", "-1 kgf·m", "-100 kgf cm"]),
        (units.TORQUE, 1.3558179483, ["1 lbf ft", "12 lbf in", "12 in-lb"]),
        (units.TORQUE, 0.125, ["0,125 Nm", ".125 Nm", "125 mNm", "125 mN·m"]),
        (units.SPEED, 60, ["60 RPM", "60 r/min", "60 min⁻¹", "60 1/min", "60/min", "360 deg/s", "360°/s", "1 rps"]),
        (units.SPEED, 30 / math.pi, ["1 rad/s"]),
        (units.TIME, 0.3, ["0.3 s", "300 ms", "300000 µs", "0,3 sec"]),
        (units.FORCE, 4448.2216153, ["1000 lbf", "4.4482216153 kN"]),
        (units.INERTIA, 3.2e-4, ["3.2 kg cm²", "3.2 kg*cm^2", "3.2e-4 kgm2"]),
        (units.TEMPERATURE, 40, ["40 °C", "104 °F", "313.15 K", "40 ℃", "40 ºC"]),
        (units.LENGTH, 25.4, ["1 in", "2.54 cm", "0.0254 m"]),
    ],
)
def test_spellings(kind, value, spellings):
    assert [units.parse_quantity(text, kind) for text in spellings] == pytest.approx([value] * len(spellings))


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("600", units.TORQUE, "no unit"),
        ("1,250 Nm", units.TORQUE, "1250 or 1.250"),
        ("50 kg", units.FORCE, "kgf"),
        ("50 kg m", units.TORQUE, "mass"),
        ("50 rpm", units.TORQUE, "unit of speed"),
        ("50 furlongs", units.LENGTH, "not a known unit"),
        ("nan Nm", units.TORQUE, "not a number"),
        ("1e999 Nm", units.TORQUE, "limit"),
        ("1.2.3 Nm", units.TORQUE, "not a number"),
        ("10³ Nm", units.TORQUE, "not a number"),
        ("1½ in", units.LENGTH, "not a number"),
        ("1:30 min", units.TIME, "not a known unit"),
        ("2 MNm", units.TORQUE, "not a known unit"),  # a million times the same letters in lower case
        ("9" * 500, units.TORQUE, "too long"),
    ],
)
def test_refusals(text, kind, words):
    with pytest.raises(InputError, match=words):
        units.parse_quantity(text, kind)


@settings(max_examples=400)
@given(st.text("0123456789.,' eE+-−Nmk²½٣\n") | st.text(max_size=12), st.sampled_from(["", " Nm"]))
def test_any_text_gives_a_finite_number_or_a_message(text, unit):
    try:
        value = units.parse_quantity(text + unit, units.TORQUE) if unit else units.parse_number(text)
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert math.isfinite(value)


@given(st.floats(-1e15, 1e15))
def test_what_python_writes_is_read_back(value):
    assert units.parse_quantity(f"{value!r} Nm", units.TORQUE) == value
