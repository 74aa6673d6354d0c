"""Logs as people keep them. The files in logs/ are made-up numbers in the layouts of real ones."""

import random
import zipfile
from argparse import ArgumentParser, Namespace

import pytest
from helpers import ROOT, cli

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.cli import drive
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.logs.reading import read_log
from fuzzy_speed_controller.report import progress

LOGS = ROOT / "test/files/logs"
EXPECTED = {  # flags, duration, top speed, and what must be said
    "wrong_column.csv": (["--speed-column", "Speed (OBD)"], 2, 20, "'Speed (OBD)(km/h)' (km/h)"),
    "mostly_missing.csv": ([], 1, 10, "warning: 2 of 4 rows, and 89 of 90 s, have no speed"),
    "openacc_no_speed1.csv": ([], 0.2, 10.2, "Speed2"),
    "epoch_ms.csv": ([], 2, 12, "(ms)"),
    "millis.csv": ([], 0.2, 12, "(ms)"),
    "rostopic_ns.csv": ([], 0.2, 7, "(ns)"),
    "datetime.csv": ([], 2, 9.44, "(date and time)"),
    "clock.csv": ([], 2, 9.44, "(clock time)"),
    "epa.txt": ([], 2, 2.235, "(mph)"),
    "headerless.txt": (
        ["--time-column", 1, "--speed-column", 2, "--speed-unit", "mph"], 3, 2.68, "Read 4 rows"
    ),
    "racechrono.csv": ([], 0.5, 11, "Read 2 rows"),
    "two_vehicles.csv": (["--vehicle", "b"], 1, 9, "of vehicle b"),
    "repeated_second.csv": ([], 2, 3.61, "Merged 1 row"),
    "no_fix.csv": ([], 1, 4, "Skipped 1 row"),
    "unit_words.csv": ([], 2, 5, "(m/s)"),
    "feet.csv": ([], 2, 10.97, "(ft/s)"),
}  # fmt: skip


@pytest.mark.parametrize("path", sorted(LOGS.iterdir()), ids=lambda path: path.name)
def test_each_kind_of_log_drives_and_says_what_was_read(path):
    flags, duration, top_speed, words = EXPECTED[path.name]
    done = cli("drive", path, *flags, "--no-picture", "--json")
    trace = done.data["trace"]
    assert (trace["duration"], trace["top_speed"]) == pytest.approx((duration, top_speed), abs=5e-3)
    assert words in done.stderr


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("wrong_column.csv", {}, r"could be column 2 'Speed \(GPS\).*3 'Speed \(OBD\)"),
        ("wrong_column.csv", {"speed_column": "Speed (wheel)"}, r"no column.*\(GPS\).*\(OBD\)"),
        ("two_vehicles.csv", {}, "--vehicle from a, b"),
        ("two_vehicles.csv", {"vehicle": "c"}, "there are a, b"),
        ("headerless.txt", {}, "by name or number"),
        ("millis.csv", {"time_unit": "s"}, "is in ms, but --time-unit says s"),
    ],
)
def test_a_doubt_gets_a_message_and_no_guess(name, options, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read_log(LOGS / name, TraceOptions(**options))


def log(tmp_path, text, **options):
    (tmp_path / "t.csv").write_text(text)
    return read_log(tmp_path / "t.csv", TraceOptions(**options))


@pytest.mark.parametrize(
    "times",
    [
        ("23:59:59", "00:00:01"),
        ("11:59:59 PM", "12:00:01 AM"),
        ("59:58.5", "60:00.5"),
        ("2024-03-31T01:59:59+01:00", "2024-03-31T03:00:01+02:00"),
        ("2024-01-02T10:00:00.250Z", "2024-01-02T10:00:02.250Z"),
        ("Sun Mar 31 01:59:59 GMT+01:00 2024", "Sun Mar 31 03:00:01 GMT+02:00 2024"),
        ("Sun Oct 27 02:59:59 CEST 2024", "Sun Oct 27 02:00:01 CET 2024"),
        ("31-Jan-2024 23:59:59.5", "01-Feb-2024 00:00:01.5"),
        ("01/02/2024 23:59:59", "02/02/2024 00:00:01"),
        ("01/02/2024 23:59:59", "01/03/2024 00:00:01"),
        ("1700000000000000", "1700000002000000"),
        ("45293.41666667", "45293.41668981"),
        ("500 ms", "2500 ms"),
    ],
    ids=str,
)
def test_time_as_people_log_it(tmp_path, times):
    assert log(tmp_path, "time,v mph\n{},1\n{},2".format(*times)).trace.times == (0, 2)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Date;Time;Speed (kts)\n31.12.2023;23:59:59;0\n01.01.2024;00:00:01;19,438", {}),
        ("time,speed\n0,0 km/h\n1,no fix\n2,36 km/h", {}),
        ("time,speed\n0,0\n2000,36", {"time_unit": "millis", "speed_unit": "KPH"}),
        ("id,time,speedKmh\n7,0,0\n8,2,36", {}),
        ("time,Engine speed (rpm),Vehicle speed (km/h)\n0,800,0\n2,900,36", {}),
        ("__time,/odom/twist/twist/linear/x,/odom/twist/twist/linear/y\n5,0,1\n6,,\n7,10,1", {}),
        ("timestep_time;vehicle_id;vehicle_speed\n0;a;0\n0;b;3\n2;a;10", {"vehicle": "a"}),
        ("Vehicle_ID,Frame_ID,Global_Time,v_Vel,Time_Headway\n"
         "2,1,1118846980200,0,9\n2,2,1118846982200,32.808,9", {}),
        ("Time,linear.x,linear.y\n0,0,1\n2,10,1", {}),
        ("time,speed (m/s)\n2,10\n1,5\n0,0", {}),
        ("My run\n0 7 0\n2 7 10", {"time_column": "1", "speed_column": "3", "speed_unit": "m/s"}),
        ("My run,\na,b (km/h)\n0,0\n2,36", {"time_column": "1", "speed_column": "2"}),
        ("a,b (km/h)\n0,0\n2,36", {"time_column": "1", "speed_column": "2"}),
    ],
)  # fmt: skip
def test_other_layouts(tmp_path, text, options):
    trace = log(tmp_path, text, **options).trace
    assert (trace.times[-1], trace.speeds[0], trace.speeds[-1]) == pytest.approx((2, 0, 10), 1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,v mph\n" + "".join(f"{100 * n},5\n" for n in range(99)), "100 apart; give --time-u"),
        ("time,v mph\n10:00,5\n10:01,5", "may be h:min or min:s"),
        ("time,who,v mph\n0,a,5\n0,b,50\n1,a,5\n1,b,50", "several vehicles"),
        ("time,speed\n0,5 mph\n1,5 km/h", "line 3: 'speed': expected mph"),
        (
            "time,v mph\n2024-01-02 10:00:00,5\n2024-13-45 10:00:01,5",
            "line 3: 'time': expected a d",
        ),
        ('<?xml version="1.0"?>\n<gpx version="1.1"></gpx>', "this is a GPX track"),
        ("<fcd-export></fcd-export>", "this is XML"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        log(tmp_path, text)


@pytest.mark.parametrize("form", ["{}\0\0", "{}000"])
def test_a_clock_without_colons_is_not_taken_for_seconds(tmp_path, form):
    clock = [*range(63550, 63560), *range(63600, 63611)]
    found = log(tmp_path, "\n".join(["time,v mph", *(f"{form.format(each)},5" for each in clock)]))
    assert found.trace.times == tuple(range(21))


@pytest.mark.parametrize("missing", [1, 4, 30, 300])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_header_is_found_above_any_number_of_rows_without_a_speed(tmp_path, missing, delimiter):
    rows = [f"08:{n // 60:02}:{n % 60:02},-" for n in range(missing)]
    text = "\n".join(["Device Time,Speed (OBD)(km/h)", *rows, "09:00:40,36", "09:00:45,54"])
    trace = log(tmp_path, text.replace(",", delimiter), time_column="1", speed_column="2").trace
    assert (trace.times, trace.speeds) == ((0, 5), pytest.approx((10, 15)))


@pytest.mark.parametrize("first", [0, 3 * 10**9, 112 * 10**9, 9000 * 10**9])
@pytest.mark.parametrize("steps", [(500, 33000), (10, 20), (1000, 2000)], ids=str)
def test_a_simulators_nanoseconds_are_no_unix_time(tmp_path, first, steps):
    rows = (f"{first + each * 10**6},5" for each in (0, *steps))
    found = log(tmp_path, "\n".join(["rosbagTimestamp,speed (m/s)", *rows]))
    assert found.trace.times[-1] == steps[-1] / 1000 and "simulated ns" in found.warnings[0]


@pytest.mark.parametrize("title", ["trajectory_number", "Trip ID", "run", "episode"])
@pytest.mark.parametrize("second", [0.1, 0.15])
def test_several_drives_in_one_file_are_listed_and_one_is_picked(tmp_path, title, second):
    rows = ["0.1,7,1,1", "0.2,7,2,1", f"{second},7,5,2", f"{second + 2},7,6,2"]
    text = "\n".join([f"Time,vehicle,speed (m/s),{title}", *rows])
    with pytest.raises(InputError, match=f"2 vehicles or drives in '{title}'.*--vehicle from 1, 2"):
        log(tmp_path, text)
    trace = log(tmp_path, text, vehicle="2").trace
    assert (trace.times, trace.speeds) == ((0, 2), (5, 6))


@pytest.mark.parametrize(
    ("start", "message"),
    [(b"\x28\xb5\x2f\xfd", "compressed with zstd"), (b"\xfd7zXZ", "with xz"), (b"BZh9", "binary")],
)
def test_a_binary_file_is_named_and_not_quoted(tmp_path, start, message):
    (tmp_path / "day.db3.zstd").write_bytes(start + random.Random(0).randbytes(3000))
    with pytest.raises(InputError, match=message) as refused:
        read_log(tmp_path / "day.db3.zstd", TraceOptions())
    assert str(refused.value).isascii()


def test_a_long_drive_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    drive.add_arguments(parser := ArgumentParser())
    drive.run(parser.parse_args(["stop-and-go", "--no-picture"], Namespace(json=True)))
    said = capsys.readouterr()
    assert said.err.startswith("Driving fuzzy: 0%") and said.out.startswith("{")


def test_a_spreadsheet_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "day.xlsx", "w") as book:
        book.writestr("[Content_Types].xml", "")
    with pytest.raises(InputError, match="a spreadsheet; save the sheet as CSV"):
        read_log(tmp_path / "day.xlsx", TraceOptions())
