from hypothesis import given
from hypothesis import strategies as st

millimetres = st.integers(-900, 900)
directions = st.tuples(*[st.integers(-3, 3)] * 3).filter(any)
placements = st.fixed_dictionaries(
    {"x": millimetres, "y": millimetres, "z": millimetres, "axis": directions, "degrees": st.integers(-180, 180)}
)
properties = st.fixed_dictionaries(
    {
        "DirectionIn": st.sampled_from(["Assembly", "Part", "Reference"]),
        "ActsOn": st.sampled_from(["Output", "Input"]),
        "When": st.sampled_from(["Whole cycle", "Some segments", "Emergency stop"]),
        "Segments": st.just(["Run"]),
    }
)
points = st.tuples(millimetres, millimetres, millimetres)
kinds = st.sampled_from(["Force", "Torque", "Mass"])
loads = st.lists(st.tuples(kinds, st.integers(1, 400), points, directions, properties), max_size=4)
designations = st.sampled_from(["F4CF-DA25-119", "FC-A35G-89", "F2C-T255-118.5", "ECY-107-50"])


@given(designation=designations, mounting=placements, first=kinds, loads=loads, move=placements)
def test_moving_the_assembly_with_gravity_changes_no_figure(call_in_freecad, designation, mounting, first, loads, move):
    call_in_freecad(
        "cyclo_test_invariance:assert_moving_changes_nothing",
        designation=designation,
        mounting=mounting,
        loads=[(first, 60, (0, 0, 200), (0, 0, 1), {}), *loads],
        move=move,
    )
