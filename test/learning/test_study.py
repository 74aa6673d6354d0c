import csv
import json
import signal
import subprocess
import sys

import pytest
from helpers import FUZZY_SPEED, cli, environment, wait_for, without

from fuzzy_speed_controller.learning.study.rows import wilson

pytest.importorskip("numba", reason="needs the 'fast' extra")

LONG = ("study", "--runs", 12000, "--method", "iii", "--reward", "r2", "--set", "max_passes=2")


@pytest.fixture(scope="module")
def long_rows(tmp_path_factory):
    return cli(*LONG, "--jobs", 1, "--out", tmp_path_factory.mktemp("long"), "--json").data["rows"]


def start(*words):
    command = [*FUZZY_SPEED, *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, env=environment(), **pipes)


def test_wilson_intervals_match_the_textbook():
    assert wilson(81, 263) == pytest.approx([0.2553, 0.3662], abs=1e-4)
    assert wilson(0, 20) == pytest.approx([0, 0.1611], abs=1e-4)


def test_a_study_gives_both_tables_as_text_json_csv_and_pictures(tmp_path):
    done = cli("study", "--runs", 120, "--out", "s")
    assert "Table 3" in done.stdout and "Table 4" in done.stdout and "(96.9)" in done.stdout
    rows = json.loads((tmp_path / "s/study.json").read_text())["rows"]
    assert len({(row["method"], row["reward"]) for row in rows}) == 6
    with (tmp_path / "s/study.csv").open() as file:
        lines = list(csv.DictReader(file))
    for row, line in zip(rows, lines, strict=True):
        assert 120 == row["runs"] >= row["solved"] >= row["smooth"] >= row["general"]
        assert row["smooth"] == int(line["smooth"]) > 80
        assert float(line["mean_t_in_low"]) < row["mean_t_in"] < float(line["mean_t_in_high"])
    for name in ("weights.png", "smoothness.png"):
        assert (tmp_path / "s" / name).read_bytes().startswith(b"\x89PNG")


@pytest.mark.usefixtures("no_pictures")
def test_lambda_0_turns_method_iii_into_method_ii():
    words = ("study", "--runs", 40, "--reward", "r2", "--sweep", "lambda=0,0.5", "--json")
    [unswept], rows = (cli(*words, "--method", each).data["rows"] for each in ("ii", "iii"))
    assert [row["swept"] for row in rows] == [{"smoothing": 0}, {"smoothing": 0.5}]
    assert unswept["mean_t_in"] == rows[0]["mean_t_in"] != rows[1]["mean_t_in"]


@pytest.mark.usefixtures("no_pictures")
@pytest.mark.slow
def test_a_stopped_study_resumes_to_the_same_rows_with_other_workers(tmp_path, long_rows):
    first = start(*LONG, "--jobs", 1, "--out", "s")
    wait_for((tmp_path / "s/state.json").exists, "the first chunk")
    first.send_signal(signal.SIGINT)
    assert "goes on from here" in first.communicate(timeout=60)[1] and first.returncode == 130
    assert cli(*LONG, "--seed", 1, "--out", "s").returncode == 2
    second = cli(*LONG, "--jobs", 3, "--out", "s", "--json")
    assert "Resuming" in second.stderr and second.data["rows"] == long_rows


@pytest.mark.usefixtures("no_pictures")
def test_without_numba_it_warns_and_gives_the_same_rows(tmp_path):
    words = ("study", "--runs", 3, "--method", "i", "--reward", "r2", "--json")
    slow, fast = cli(*words, env=without("numba", tmp_path)), cli(*words)
    assert "slow" in slow.stderr and "'fast' extra" in slow.stderr
    assert slow.data["rows"][0] | {"most_steps": None} == fast.data["rows"][0]


@pytest.mark.usefixtures("no_pictures")
@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_rows_though_a_worker_is_killed(tmp_path, long_rows):
    distributed = pytest.importorskip("distributed", reason="needs the 'cluster' extra")
    local = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    local += ["--scheduler-file", "cluster.json"]

    def dask(role, *words):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *local, *words]
        processes.append(subprocess.Popen(command, env=environment(), stderr=subprocess.DEVNULL))
        return processes[-1]

    processes = []
    try:
        dask("scheduler", "--port", "0")
        victim, _ = (dask("worker", "--no-nanny", "--nthreads", "1", "--name", n) for n in "ab")
        with distributed.Client(scheduler_file="cluster.json", timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            study = start(*LONG, "--scheduler", client.scheduler.address, "--out", "s", "--json")
            processes.append(study)
            wait_for((tmp_path / "s/state.json").exists, "the first chunk", 120)
            assert all(client.processing().values())
            victim.kill()
        assert json.loads(study.communicate(timeout=120)[0])["rows"] == long_rows
    finally:
        for process in processes:
            process.kill()
            process.wait()
