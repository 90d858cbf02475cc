"""The layouts of drive tools, each around one cycle: 1 s at 600 Nm, 2 s at 200 Nm, and a pause of 3 s."""

import pytest

from cyclo_cad.errors import InputError

MEAN_TORQUE = ((1 * 1000 * 600**3 + 2 * 2000 * 200**3) / 5000) ** (1 / 3)
MS = range(0, 6001, 10)
SCOPE_KEYS = "columns: {input_speed: Velo, torque: Moment}"
TOPIC_KEYS = "columns: {input_speed: /a/velocity, torque: /b/effort}\nunits: {time: s, input_speed: rpm, torque: Nm}"


def speed(ms):
    return 1000 if ms < 1000 else 2000 if ms < 3000 else 0


def torque(ms):
    return 600 if ms < 1000 else 200 if ms < 3000 else 0


def assert_is_the_cycle(cycle, rel=1e-9):
    mean = (cycle.wear(1, 3) / cycle.wear(1, 0)) ** (1 / 3)
    figures = (cycle.total_s, cycle.moving_s, cycle.fastest_input_rpm(1), cycle.peak_torque_nm, mean)
    assert figures == pytest.approx((6, 3, 2000, 600, MEAN_TORQUE), rel=rel)


def scope(rows, unit="Nm", scale="1", separator="\t"):
    head = ["Name|Press", "Starttime of export|134000000000000000|Montag, 2. März 2026|08:00:00.000", ""]
    head += ["Name|Velo|Name|Moment", "SymbolComment|speed of", "2", "axes|SymbolComment|"]
    head += ["SampleTime[ms]|10|SampleTime[ms]|10", "Offset|0|Offset|0", f"ScaleFactor|1,000|ScaleFactor|{scale}"]
    head += [f"Unit|rpm (None)|Unit|{unit}", ""]
    lines = [*head, *("|".join(map(str, row)) for row in rows), "", "EOF"]
    return "\r\n".join(lines).replace("|", separator).encode("cp1252")


SAME_CLOCK = [(ms, f"{speed(ms)},0", ms, torque(ms)) for ms in MS]


@pytest.mark.parametrize("separator", "\t;")
def test_twincat_scope_gives_its_own_times_and_units(trace, separator):
    assert_is_the_cycle(trace(scope(SAME_CLOCK, separator=separator), SCOPE_KEYS))


def test_twincat_scope_with_names_only_shared_times_or_full_timestamps(trace):
    keys = f"{SCOPE_KEYS}\nunits: {{input_speed: rpm, torque: Nm}}"
    rows = (f"{ms},{speed(ms)},{torque(ms)},{ms},1" for ms in MS)
    assert_is_the_cycle(trace("\n".join(["Name,Velo,Moment,Name,Busy", *rows]), keys))
    stamps = [(stamp := 134 * 10**15 + ms * 10_000, speed(ms), stamp, torque(ms)) for ms in MS]
    assert_is_the_cycle(trace(scope(stamps), SCOPE_KEYS), rel=1e-5)


def test_each_of_a_scopes_channels_keeps_its_own_times(trace):
    padded = [(ms, speed(ms), slow := ms // 50 * 50, torque(slow)) for ms in MS]
    shorter = [(ms, speed(ms), *((5 * ms, torque(5 * ms)) if ms <= 1200 else (" ", " "))) for ms in MS]
    for rows in (padded, shorter):
        cycle = trace(scope(rows), SCOPE_KEYS)
        assert_is_the_cycle(cycle)
        assert "'Moment' has times of its own" in cycle.description


def test_a_channel_that_stops_early_is_not_made_up(trace):
    rows = [*SAME_CLOCK, *((ms, 500, "", "") for ms in range(6010, 9000, 10))]
    with pytest.raises(InputError, match=r"'Moment' has no value from 6 to 8\.99 s"):
        trace(scope(rows), SCOPE_KEYS)
    assert_is_the_cycle(trace(scope(rows), f"{SCOPE_KEYS}\nto: 6 s"))


def test_a_scopes_unit_and_scale_factor_are_not_overridden(trace):
    with pytest.raises(InputError, match="in kNm, not in Nm"):
        trace(scope(SAME_CLOCK, "kNm"), f"{SCOPE_KEYS}\nunits: {{torque: Nm}}")
    for keys in ("", "units: {torque: Nm}"):
        with pytest.raises(InputError, match="ScaleFactor 10"):
            trace(scope(SAME_CLOCK, scale="10"), f"{SCOPE_KEYS}\n{keys}")
    assert_is_the_cycle(trace(scope(SAME_CLOCK, scale="10"), f"{SCOPE_KEYS}\nunits: {{torque: 1 Nm}}"))


def test_a_scopes_offset_is_not_dropped(trace):
    with pytest.raises(InputError, match="its Offset is 2"):
        trace(scope(SAME_CLOCK).replace(b"Offset\t0\r", b"Offset\t2\r"), f"{SCOPE_KEYS}\nunits: {{torque: 1 Nm}}")


@pytest.mark.parametrize("start_s", [8 * 3600, 24 * 3600 - 2])
def test_a_rockwell_trend_is_read_also_past_midnight(trace, start_s):
    lines = ['Controller Name:,"Cell"', 'Sample Period:,"10" ms', "Start Time:,3/2/2026,08:00:00;000", ""]
    lines.append('Header:,Date,Time,"A.Vel","A.Trq"')
    for ms in MS:
        day, second = divmod(start_s + ms // 1000, 86_400)
        clock = f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02};{ms % 1000:03}"
        lines.append(f'Data,3/{2 + day}/2026,{clock},"{speed(ms)}","{torque(ms)}"')
    keys = "columns: {input_speed: A.Vel, torque: A.Trq}\nunits: {input_speed: rpm, torque: Nm}"
    assert_is_the_cycle(trace("\n".join(lines), keys))


def topics(rows, time="__time"):
    return "\n".join([f"{time},/a/velocity,/b/effort,/c/data", *(",".join(map(str, row)) for row in rows)])


def turns(offset_ms):
    for ms in MS:
        yield ms / 1000, speed(ms), "", ""
        yield (ms + offset_ms) / 1000, "", torque(ms), ""
        yield (ms + 5) / 1000, "", "", 1


@pytest.mark.parametrize("time", ["__time", "time"])
@pytest.mark.parametrize(("offset_ms", "rel"), [(0, 1e-9), (2, 2e-3)])
def test_topics_that_take_turns_are_joined(trace, time, offset_ms, rel):
    cycle = trace(topics(turns(offset_ms), time), TOPIC_KEYS)
    assert_is_the_cycle(cycle, rel)
    assert "601 lines: 4, 7, 10 and others up to 1804, where only other signals have a value" in cycle.description


def test_positions_between_another_topics_rows_give_a_steady_speed(trace):
    rows = [row for ms in MS for row in ((ms / 1000, 0.6 * ms, "", ""), ((ms + 3) / 1000, "", 100, ""))]
    cycle = trace(topics(rows), TOPIC_KEYS.replace("input_speed", "input_position").replace("rpm", "deg"))
    assert cycle.fastest_input_rpm(1) == pytest.approx(100)


def test_a_peak_before_the_other_topics_first_row_counts(trace):
    assert trace(topics([(-0.002, "", 1500, ""), *turns(0)]), TOPIC_KEYS).peak_torque_nm == 1500


def test_a_dropout_is_not_taken_for_topics(trace):
    rows = [(ms / 1000, *(("", "") if 2000 < ms < 5000 else (speed(ms), torque(ms))), 1) for ms in MS]
    with pytest.raises(InputError, match=r"line 203: .*the cell is empty"):
        trace(topics(rows, "time"), TOPIC_KEYS)
    rows = [row for row in turns(2) if row[2] == "" or not 1 < row[0] < 2]
    with pytest.raises(InputError, match="'/b/effort' has no value from"):
        trace(topics(rows), TOPIC_KEYS)


def without_times(title):
    return "\n".join([title, "input_speed [rpm],torque [Nm]", *(f"{speed(ms)},{torque(ms)}" for ms in MS)])


@pytest.mark.parametrize(
    "title",
    [
        "Sampling time,10 ms",
        "Sample period [ms],10",
        'Sample Period:,"10" ms',
        "Sampling interval,10,ms",
        "# dt = 0.01 s",
        "Axis,2\nSample rate: 100 Hz\nGain,P,I\nloop,1,2",
        "Abtastzeit;0,01 s",
        "サンプリング周期：１０［ｍｓ］",
    ],
)
def test_a_sample_period_stands_for_the_times(trace, title):
    cycle = trace(without_times(title))
    assert_is_the_cycle(cycle)
    assert "0.01 s apart, as line" in cycle.description


def test_the_case_may_give_the_period_and_a_short_lists_last_row_lasts_one(trace):
    assert_is_the_cycle(trace(without_times("Axis 2"), "sample_period: 10 ms"))
    cycle = trace("input_speed [rpm],torque [Nm]\n0,0\n100,50\n100,70\nMax,70", "sample_period: 2 s")
    assert (cycle.total_s, cycle.moving_s) == (6, 4)


@pytest.mark.parametrize(
    ("title", "keys", "message"),
    [
        ("Axis 2", "", "sample_period: TIME"),
        ("Sampling time,10", "", "sample_period: TIME"),
        ("Sampling time,125 us x 80", "", "sample_period: TIME"),
        ("Sampling time,6 s\nSample rate,100 Hz", "", "line 2: this gives 0.01 s between rows, but line 1 gives 6 s"),
        ("Sampling time,1 ms\nDecimation,10", "", "sample_period: TIME"),
        ("Sampling time,10 ms", "sample_period: 1 ms", "gives 0.01 s"),
        ("Axis 2", "sample_period: 0 s", "above zero"),
    ],
)
def test_a_period_is_never_guessed(trace, title, keys, message):
    with pytest.raises(InputError, match=message):
        trace(without_times(title), keys)


@pytest.mark.parametrize(
    ("headings", "encoding"),
    [
        ("時間[ms],速度[min-1],トルク[N・m]", "cp932"),
        ("時間（ｍｓ）,速度【ｒｐｍ】,ﾄﾙｸ（Ｎｍ）", "cp932"),
        ("ｔｉｍｅ［㎳］，速度　（min⁻¹），トルク（Nm）", "utf-8"),
    ],
)
def test_japanese_files_are_read(trace, headings, encoding):
    wide = str.maketrans("0123456789", "０１２３４５６７８９")
    separator = "," if "," in headings else "，"
    rows = (separator.join(map(str, (ms, speed(ms), torque(ms)))).translate(wide) for ms in MS)
    text = "\r\n".join([headings, *rows, separator.join(["最大", "2000", "600"])])
    assert_is_the_cycle(trace(text.encode(encoding), "columns: {input_speed: 速度, torque: トルク}"))


def test_western_text_is_not_taken_for_japanese(trace):
    rows = (f"{1000 * ms},{speed(ms)},{torque(ms)}" for ms in MS)
    text = "\n".join(["time [µs],célérité [rpm],Stärke [N·m]", *rows])
    assert_is_the_cycle(trace(text.encode("cp1252"), "columns: {input_speed: célérité, torque: Stärke}"))
