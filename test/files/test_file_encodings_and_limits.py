"""Files as people save them, and files that are out to do harm."""

import resource

import pytest
from helpers import ROOT, cli

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.logs.reading import read_log
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.ros.launching.bringup import CONTROLLER, CONTROLLER_ALONE, TRAIN

CSV = "time,speed (m/s)\n0,10\n0.5,12.5\n1,15\n"
YAML = "dt: 0.001\nleader:\n  events: [{at: 1, do: cut_in, gap: 20, speed: 3}]\n"
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]


def trace(tmp_path, text, encoding="utf-8", **options):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    return read_log(tmp_path / "t.csv", TraceOptions(**options)).trace


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CSV.replace("\n", "\r\n"), encoding) for encoding in ENCODINGS),
        ("Zeit in Köln\n" + CSV, "cp1252"),
        ("time;speed (m/s)\n0;10\n0,5;12,5\n1;15\n", "utf-8"),
        ("My drive, a Tuesday\n\n" + CSV.replace("\n0.5", "\n,\n\n0.5") + ",\n", "utf-8"),
        ("TIME [ms]\tSPEED [KM/H]\n0\t36\n5e2\t45\n1e3\t54\n", "utf-8"),
        ("time;speed\n[µs];[km/h]\n0;36\n5e5;45\n1e6;54\n", "utf-8"),
        (CSV.replace("\n0,", "\ns,m/s\n0,"), "utf-8"),
        (CSV.replace(" (m/s)", "\uff08m/s\uff09"), "utf-8"),
        (f"time (h),v_mps\n0,10\n{0.5 / 3600},12.5\n{1 / 3600},15\n", "utf-8"),
        ('note,"Speed_mps",Timestamp\n"a,b",10,17e8\n,,1700000000.2\n,12.5,1700000000.5\n'
         ",15,1700000001", "utf-8"),
    ],
)  # fmt: skip
def test_a_csv_reads_as_the_clean_one(tmp_path, text, encoding):
    found = trace(tmp_path, text, encoding)
    assert (found.times, found.speeds) == ((0, 0.5, 1), pytest.approx((10, 12.5, 15)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CSV.replace(" (m/s)", ""), "line 1: 'speed' does not say .* --speed-unit"),
        (CSV.replace("12.5", "fast"), r"line 3: 'speed \(m/s\)': expected a plain number"),
        (CSV.replace("12.5", "12,5"), "line 3: more cells than the header"),
        (CSV.replace("\n1,", "\n0.2,"), "line 4: the time is not after"),
        (CSV.replace("15", "1500"), "line 4: 1500 m/s is not a car's speed"),
        (CSV.replace("\n0,", "\ns,km/h\n0,"), "line 2: the unit km/h contradicts"),
        ("a,b\n1,2\n", "--time-column and --speed-column"),
    ],
)
def test_a_doubtful_csv_is_refused_by_line(tmp_path, text, message):
    with pytest.raises(InputError, match=f"t.csv: .*{message}"):
        trace(tmp_path, text)


def test_flags_settle_the_unit_and_the_columns(tmp_path):
    options = {"speed_unit": "km/h", "time_column": "A", "speed_column": "b"}
    assert trace(tmp_path, "a,b\n1,36\n2,72\n", **options).speeds == pytest.approx((10, 20))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_yaml_reads_as_the_clean_file(tmp_path, encoding):
    (tmp_path / "clean.yaml").write_text(YAML)
    typed = YAML.replace("0.001", "1e-3").upper().replace("\n", "\r\n\r\n")
    (tmp_path / "typed.yaml").write_bytes(typed.encode(encoding))
    clean, other = (read_scenario(f"{name}.yaml", TraceOptions()) for name in ("clean", "typed"))
    assert other == clean


def test_a_legacy_code_page_is_of_no_account_in_a_yaml_comment(tmp_path):
    (tmp_path / "s.yaml").write_bytes("# Köln\ndt: 0.2  # für später\n".encode("cp1252"))
    assert read_scenario("s.yaml", TraceOptions()).dt == 0.2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# Köln\nabout: 'a # für'\n".encode("cp1252"), "line 2: not UTF-8"),
        (b"leader:\n\tspeed: 3\n", "line 2.*replace the tab"),
        ("dt:\u00a00.2\nseed: 1\n".encode(), "replace the no-break space"),
    ],
)
def test_a_fault_that_an_editor_does_not_show_is_named(tmp_path, content, message):
    (tmp_path / "s.yaml").write_bytes(content)
    with pytest.raises(InputError, match=f"s.yaml: .*{message}"):
        read_scenario("s.yaml", TraceOptions())


def test_a_scenario_replays_a_file_beside_it(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/t.csv").write_text("t,v\n0,36\n10,72\n")
    (tmp_path / "sub/s.yaml").write_text("{replay: {file: t.csv, speed_unit: km/h}, followers: 3}")
    found = read_scenario("sub/s.yaml", TraceOptions())
    assert (found.duration, found.followers, found.leader.trace.speeds[1]) == (10, 3, 20)


def test_a_wildcard_section_serves_each_node_and_a_misspelt_one_is_refused(tmp_path):
    (tmp_path / "all.yaml").write_text("/**: {ros__parameters: {seed: 5, time_gap: 2}}")
    _, controller, trainer = TRAIN.plan({"params_file": "all.yaml", "namespace": "wild"})
    assert (controller.settings.time_gap, trainer.settings.seed) == (2, 5)
    (tmp_path / "typo.yaml").write_text("controler_node: {ros__parameters: {time_gap: 2}}")
    with pytest.raises(InputError, match="typo.yaml: has no section"):
        CONTROLLER_ALONE.settings(CONTROLLER, {"params_file": "typo.yaml"})


RULES = (ROOT / "config/rules/paper.yaml").read_text()
BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))
HARMFUL = {
    "tags such as": "inputs: !!python/object/apply:os.mkdir [made]",
    "counting aliases in full": BOMB,
    "line 1: more than 50000 values": "inputs: &a [*a]",
    "nested deeper": "[" * 50 + "]" * 50,
    "rules.yaml: line 1": "[" * 100_000,
    "larger than the limit of 1 MiB": "#" * 2**21,
    "the grid needs 2 to 2001 points": RULES.replace("step: 0.1", "step: 0.000001"),
    "needs 1 to 1000": RULES + "  - {when: {}, then: none}\n" * 1000,
}


@pytest.mark.parametrize("message", HARMFUL)
def test_a_harmful_file_is_refused_under_a_cap_on_memory_and_time(tmp_path, message):
    def capped():
        resource.setrlimit(resource.RLIMIT_DATA, (2**28, 2**28))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    (tmp_path / "rules.yaml").write_text(HARMFUL[message])
    done = cli("train", "--rules", "rules.yaml", preexec_fn=capped)
    assert done.returncode == 2 and "rules.yaml: " in done.stderr and message in done.stderr
    assert not (tmp_path / "made").exists()
