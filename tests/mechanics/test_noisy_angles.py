"""Recordings of known motions, as encoders and exports spoil them. The true figures are closed forms."""

import math

import numpy as np
import pytest

from cyclo_cad.cases.angles import read_angles
from cyclo_cad.mechanics.sampling import sample

# The travel in a ramp from speed 0 to 1 that lasts 1, and its largest acceleration.
RAMPS = {
    "trapezoid": (lambda u: u**2 / 2, 1),
    "s-curve": (lambda u: np.where(u < 0.5, 2 * u**3 / 3, u - 0.5 + 2 * (1 - u) ** 3 / 3), 2),
    "sine": (lambda u: u / 2 - np.sin(math.pi * u) / (2 * math.pi), math.pi / 2),
}


def move(times, start, angle, time, ramp, shape="trapezoid"):
    def ramped(since):
        return ramp * RAMPS[shape][0](np.clip(since / ramp, 0, 1)) + np.maximum(since - ramp, 0)

    return angle / (time - ramp) * (ramped(times - start) - ramped(times - start - time + ramp))


def there_and_back(times, angle=90, time=1.2, ramp=0.4, shape="trapezoid", start=0.5):
    return move(times, start, angle, time, ramp, shape) - move(times, start + 2 * time, angle, time, ramp, shape)


def shake(times, start, end, size, hertz):
    fade = np.clip(np.minimum(times - start, end - times) * hertz / 6, 0, 1)
    return size * np.sin(math.pi / 2 * fade) ** 2 * np.sin(math.tau * hertz * times)


def clock(total, step):
    return np.arange(round(total / step) + 1) * step


def read(tmp_path, times, angles, digits=".9f", time_digits=".6f"):
    rows = (f"{time:{time_digits}},{angle:{digits}}" for time, angle in zip(times, angles, strict=True))
    (tmp_path / "path.csv").write_text("\n".join(["time [s],J1 [deg]", *rows]))
    return read_angles(tmp_path / "path.csv")


def figures(recording):
    """The top speed, the largest acceleration and the time in motion."""
    samples = sample([recording.profile])
    speed, acceleration = (np.degrees(np.abs(row).max()) for row in (samples.speeds, samples.accelerations))
    return speed, acceleration, samples.durations_s[samples.speeds[0] != 0].sum()


def random_recording(tmp_path, seed):
    """Return a recording, its true figures, and how it was made."""
    random = np.random.default_rng(seed)
    shape, angle, time = random.choice(list(RAMPS)), random.uniform(10, 170), random.uniform(0.5, 4)
    ramp, step = time * random.uniform(0.1, 0.5), random.choice([0.001, 0.002, 0.004, 0.01])
    start = random.choice([0, random.uniform(0, 1)])
    times = clock(start + 4 * time, step)
    spoilt, size = (
        random.choice(["exact", "digits", "encoder", "noise", "both", "uneven"]),
        10 ** random.uniform(-4, -2),
    )
    if spoilt == "uneven":
        times[1:-1] = (times[1:-1] + random.uniform(-0.2, 0.2, len(times) - 2) * step).round(6)
    angles = random.uniform(-90, 90) + there_and_back(times, angle, time, ramp, shape, start)
    if spoilt in ("noise", "both", "uneven"):
        angles += random.normal(0, size / 2, len(times))
    if spoilt in ("encoder", "both"):
        angles = np.round(angles / size) * size
    digits = {"exact": ".10f", "digits": random.choice([".2f", ".3f", ".4f", ".6g"])}.get(spoilt, ".6f")
    speed = angle / (time - ramp)
    truth = (speed, RAMPS[shape][1] * speed / ramp, 2 * time)
    return read(tmp_path, times, angles, digits), truth, f"{spoilt} {digits} {size:.1g} {shape} {ramp:.2f} {step}"


def test_an_ordinary_move_gives_about_its_true_figures_and_never_less(tmp_path):
    undecided = 0
    for seed in range(60):
        recording, truth, how = random_recording(tmp_path, seed)
        undecided += bool(recording.open_items)
        if not recording.open_items:
            speed, acceleration, moving = np.divide(figures(recording), truth)
            assert 0.995 < speed < 1.05, (seed, how)
            assert 0.99 < acceleration < (1.02 if "exact" in how else 1.35), (seed, how)
            assert 0.9 < moving < 1.15, (seed, how)
            assert recording.profile.advance == 0
    assert undecided <= 3


@pytest.mark.parametrize("hertz", [15, 40, 62.5, 100])
@pytest.mark.parametrize("size", [0.02, 0.2])
def test_a_small_shake_between_large_moves_keeps_its_acceleration(tmp_path, hertz, size):
    times = clock(8, 0.002)
    recording = read(tmp_path, times, shaken(times, size, hertz))
    assert figures(recording)[1] == pytest.approx(size * (math.tau * hertz) ** 2, rel=0.03)
    assert (recording.open_items, recording.warnings) == ((), ())


def shaken(times, size, hertz):
    return move(times, 0, 170, 3, 1.5) - move(times, 5, 170, 3, 1.5) + shake(times, 3.2, 4.8, size, hertz)


@pytest.mark.parametrize("hertz", [15, 40, 100, 180, 240])
@pytest.mark.parametrize("size", [0.004, 0.02, 0.2])
@pytest.mark.parametrize("scatter", [0, 0.001])
def test_a_shake_above_the_noise_counts_or_is_left_open(tmp_path, hertz, size, scatter):
    times = clock(8, 0.002)
    angles = shaken(times, size, hertz) + np.random.default_rng(1).normal(0, scatter, len(times))
    recording = read(tmp_path, times, angles, ".3f")
    assert recording.open_items or figures(recording)[1] > 0.99 * size * (math.tau * hertz) ** 2


def test_a_shake_alone_is_no_jump(tmp_path):
    times = clock(1, 0.002)
    recording = read(tmp_path, times, 0.1 * np.cos(math.tau * 40 * times))
    assert figures(recording)[1] == pytest.approx(0.1 * (math.tau * 40) ** 2, rel=0.01)
    assert recording.open_items == ()


@pytest.mark.parametrize("digits", [".1f", ".2f", ".3f", ".7f"])
def test_a_slow_swing_does_not_jump_however_it_is_rounded(tmp_path, digits):
    times = clock(80, 0.01)
    recording = read(tmp_path, times, 30 * (1 - np.cos(math.tau * times / 40)), digits)
    speed, acceleration, moving = figures(recording)
    assert recording.open_items == ()
    assert speed == pytest.approx(30 * math.tau / 40, rel=0.06)
    assert moving == pytest.approx(80)  # to turn round is no pause
    assert 0.99 < acceleration / (30 * (math.tau / 40) ** 2) < 1.2


@pytest.mark.parametrize(("step", "digits"), [(0.01, ".9f"), (0.1, ".1f"), (0.004, ".17g"), (1, ".0f")])
def test_an_exact_table_of_one_speed_is_not_noisy(tmp_path, step, digits):
    times = clock(12, step)
    recording = read(tmp_path, times, 30 * times, digits)
    assert figures(recording) == pytest.approx((30, 0, 12), abs=1e-4)
    assert (recording.open_items, recording.warnings, recording.notes) == ((), (), ())


def test_a_rounded_table_of_one_speed_has_next_to_no_acceleration(tmp_path):
    times = clock(11, 0.002)
    recording = read(tmp_path, times, 360 / 11 * times, ".2f")
    assert figures(recording) == pytest.approx((360 / 11, 0, 11), abs=0.1)
    assert recording.open_items == ()


def test_exact_angles_with_rows_missing_are_not_noisy(tmp_path):
    times = clock(5, 0.002)
    times = times[np.random.default_rng(0).random(len(times)) > 0.05]
    recording = read(tmp_path, times, there_and_back(times))
    assert figures(recording)[1] == pytest.approx(90 / 0.8 / 0.4, rel=0.01)
    assert (recording.open_items, recording.warnings) == ((), ())


def test_rounded_times_add_no_acceleration(tmp_path):
    times = clock(5, 1 / 60)
    recording = read(tmp_path, times, there_and_back(times), time_digits=".3f")
    assert figures(recording)[:2] == pytest.approx((90 / 0.8, 90 / 0.8 / 0.4), rel=0.01)
    assert (recording.open_items, recording.warnings) == ((), ())


@pytest.mark.parametrize("digits", [".9f", ".3f", ".2f", ".1f"])
@pytest.mark.parametrize("start", [0.5, 0.5013])
def test_a_real_jump_in_speed_is_not_smoothed_into_a_ramp(tmp_path, digits, start):
    times = clock(5, 0.004)
    (item,) = read(tmp_path, times, there_and_back(times, 77, ramp=1e-6, start=start), digits).open_items
    assert "acceleration is unknown" in item


@pytest.mark.parametrize("digits", [".9f", ".2f"])
def test_a_recording_that_ends_at_speed_is_left_open_and_not_overstated(tmp_path, digits):
    times = clock(1.1, 0.002)
    recording = read(tmp_path, times, there_and_back(times, 77), digits)
    assert "start or stop is missing" in recording.open_items[0]
    assert figures(recording)[1] < 1.3 * 77 / 0.8 / 0.4


def test_creep_is_motion_and_a_flickering_encoder_is_not(tmp_path):
    times = clock(30, 0.004)
    angles = move(times, 0, 60, 1, 0.3) + move(times, 1, 1, 20, 1) - move(times, 21, 61, 1, 0.3)
    counts = np.round(angles / 0.005 + np.random.default_rng(2).normal(0, 0.3, len(times)))
    assert figures(read(tmp_path, times, counts * 0.005))[2] == pytest.approx(22, rel=0.1)


def test_a_small_index_step_never_reverses(tmp_path):
    times = clock(2, 0.002)
    recording = read(tmp_path, times, move(times, 0.3, 5, 1, 0.3) + np.random.default_rng(3).normal(0, 0.001, 1001))
    assert sample([recording.profile]).speeds.min() == 0


@pytest.mark.parametrize(
    ("out", "back", "advance", "note"),
    [
        (60, 59.7, 0, "one cycle that comes back"),
        (359.6, 0, 360, "one cycle that comes back"),
        (0.3, 0, 0.3, ""),
        (5, 4.7, 0.3, "move on by that"),
        (90, 89, 1, "move on by that"),
        (358, 0, 358, "move on by that"),
        (60, 60, 0, ""),
    ],
)
def test_only_a_gap_that_is_small_beside_the_stroke_closes(tmp_path, out, back, advance, note):
    times = clock(5, 0.01)
    recording = read(tmp_path, times, move(times, 0, out, 2, 0.5) - move(times, 2.5, back, 2, 0.5))
    assert math.degrees(recording.profile.advance) == pytest.approx(advance)
    assert [note in said for said in recording.notes] == [True] * bool(note)


def test_a_servos_settling_is_a_pause(tmp_path):
    times = clock(6, 0.004)
    tails = sum(way * 0.02 * (1 - np.exp(-np.maximum(times - end, 0) / 0.2)) for way, end in ((1, 1.5), (-1, 3.9)))
    samples = sample([read(tmp_path, times, there_and_back(times) + tails).profile])
    assert samples.durations_s[samples.speeds[0] != 0].sum() == pytest.approx(2 * 1.2, rel=0.03)


def test_coarse_rows_are_not_taken_for_noise(tmp_path):
    times = clock(6, 0.25)
    angles = move(times, 0.5, 60, 1, 0.1) - move(times, 3, 60, 1, 0.1)
    assert "Give finer steps" in " ".join(read(tmp_path, times, angles).open_items)


def test_rows_that_are_missing_over_a_ramp_are_named(tmp_path):
    times = clock(6, 0.004)
    times = times[(times < 1.31) | (times > 3.29)]
    angles = move(times, 0.5, 60, 1, 0.1) - move(times, 3, 60, 1, 0.1)
    assert "no rows from 1.308 to 3.292 s" in " ".join(read(tmp_path, times, angles).open_items)


def test_a_log_of_changes_alone_keeps_its_pauses(tmp_path):
    angles = there_and_back(times := clock(6, 0.004)).round(9)
    written = np.concatenate([[True], np.diff(angles)[:-1] != 0, [True]])
    recording = read(tmp_path, times[written], angles[written])
    samples = sample([recording.profile])
    assert not recording.open_items
    assert samples.durations_s[samples.speeds[0] != 0].sum() == pytest.approx(2 * 1.2, rel=0.03)
