import csv
import ctypes
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from helpers import ROOT, cli, environment, random_weights

from fuzzy_speed_controller.control.braking import braking_to_avoid
from fuzzy_speed_controller.control.inference import Inference
from fuzzy_speed_controller.control.signals import SIGNALS, Situation
from fuzzy_speed_controller.files.weights_file import read_weights, weights_text
from fuzzy_speed_controller.perception.estimate import TREND_TIME

NASTY = r"</td></script><img id=injected src=x onerror=document.title=1> $\oops{$ */ #error"


def with_a_nasty_term(folder):
    folder.mkdir()
    text = (ROOT / "config/weights/paper-task.yaml").read_text()
    (folder / "weights.yaml").write_text(text.replace("weak acceleration", f"'{NASTY}'"))
    return folder


def test_the_report_animates_in_a_real_browser_and_keeps_text_as_text(tmp_path):
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if not browser:
        pytest.skip("needs Chromium on the PATH")
    path = cli("report", with_a_nasty_term(tmp_path / "<b>run"), "--json").data["report"]
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    )
    flags += "--disable-component-update --disable-sync --virtual-time-budget=3000 --dump-dom"
    flags += " --no-sandbox" if os.geteuid() == 0 else ""
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", f"file://{path}"]
    page = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    seconds, gap = map(float, re.search(r'id="readout">([\d.]+) s, gap ([\d.]+) m', page).groups())
    assert seconds > 5 and 30 < gap < 45 and 'class="strongest"' in page
    assert "&lt;img id=injected" in page and "<img id=" not in page and "<b>" not in page
    assert page.count('src="data:image/png') == 3 and not re.search(r'(src|href)="(?!data:)', page)


def test_a_runs_report_shows_its_learning(solved_run, tmp_path):
    cli("report", solved_run[0], "--out", "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "<h2>Learning</h2>" in page and "Method i, seed 0" in page


@pytest.mark.parametrize("source", ["road", "paper-task", "nasty", "unsmoothed"])
def test_the_c_header_compiles_without_a_library_and_equals_python(tmp_path, source):
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    with_a_nasty_term(tmp_path / "nasty")
    (tmp_path / "unsmoothed").write_text(weights_text(random_weights(1, method="i"), {}))
    cli("export", source, "--out", ".")
    (tmp_path / "use.c").write_text(
        '#include "fuzzy_speed.h"\nstatic fuzzy_speed_state state;\n'
        "double step(const double *x) { return fuzzy_speed_step(&state, "
        "x[0], x[1], x[2], x[3], x[4], x[5]); }\n"
    )
    flags = "-std=c99 -pedantic -Wall -Wextra -Werror -O2 -nostdlib -nostdinc -shared -fPIC"
    subprocess.run(["cc", *flags.split(), "use.c", "-o", f"{source}.so"], check=True)
    step = ctypes.CDLL(str(tmp_path / f"{source}.so")).step
    step.restype, rules, rng = (
        ctypes.c_double,
        Inference(read_weights(source)),
        np.random.default_rng(0),
    )
    usual = None
    for _ in range(500):
        speed = rng.uniform(5, 30)
        x = [rng.uniform(1, 90), speed, speed + rng.uniform(-5, 5), 35.0, 14.0]
        dt = rng.choice([0.02, 0.1, 1.0])
        usual = x[2] if usual is None else usual + (x[2] - usual) * dt / (dt + TREND_TIME)
        expected = rules.ask([Situation(*x, lead_trend=(x[2] - usual) / TREND_TIME)], dt)
        assert step((ctypes.c_double * 6)(*x, dt)) == pytest.approx(expected, abs=1e-9)


def test_every_signal_says_the_same_in_c():
    situation = Situation(20.0, 13.0, 9.0, 31.0, 7.0)
    functions = {"fuzzy_speed_max": max, "fuzzy_speed_braking": braking_to_avoid}
    for signal in filter(lambda each: each.in_c, SIGNALS.values()):  # That C is Python as well.
        value = eval(signal.in_c, functions | situation._asdict())
        assert value == pytest.approx(signal.of(situation))


def test_explain_draws_into_a_folder_below_the_home_folder(tmp_path):
    cli("explain", "--out=~/drawn", env=environment(HOME=str(tmp_path)))
    assert {path.name for path in (tmp_path / "drawn").iterdir()} == {"sets.png", "surface.png"}


def test_the_surface_is_what_explain_says():
    with open(cli("export", "road", "--time-gap", 2, "--json").data["surface"]) as file:
        rows = {tuple(row[:3]): row[3:] for row in csv.reader(file)}
    words = ("--gap", 30, "--speed", 20, "--lead-speed", 18, "--time-gap", 2, "--json")
    expected = [43.5, cli("explain", "road", *words).data["acceleration"]]
    assert list(map(float, rows["30", "20", "18"])) == pytest.approx(expected, abs=1e-4)


def test_explain_ranks_the_rules_and_accounts_for_a_command(tmp_path):
    rules = cli("explain", "paper-task", "--json").data["rules"]
    assert [r["weight"] for r in rules] == sorted((r["weight"] for r in rules), reverse=True)
    assert rules[0]["text"] == "if gap is long and speed is slow, then strong acceleration"
    words = (
        "explain",
        "paper-task",
        "--gap",
        12,
        "--speed",
        20,
        "--lead-speed",
        15,
        "--out",
        "pics",
    )
    data = cli(*words, "--band", 30, 45, "--json").data
    assert data["acceleration"] < -2 and data["firing"][0]["effect"] < 0
    assert "gap is short and speed is fast" in data["firing"][0]["text"]
    assert sorted(path.name for path in (tmp_path / "pics").iterdir()) == [
        "sets.png",
        "surface.png",
    ]
