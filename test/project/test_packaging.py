import shutil
import subprocess
import sys

from helpers import ROOT, environment

SKIPPED = shutil.ignore_patterns(".*", "build", "install", "log", "runs", "*.egg-info")


def test_a_built_wheel_trains_away_from_the_checkout(ros, tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=SKIPPED)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "wheel", *offline, "-w", "dist", source], check=True)
    shutil.rmtree(source)
    [wheel] = (tmp_path / "dist").iterdir()
    subprocess.run([*pip, "install", *offline, "--target", "site", wheel], check=True)
    assert (tmp_path / "site/share/fuzzy_speed_controller/launch/train.launch.py").exists()
    path = environment()["PYTHONPATH"].replace(str(ROOT), str(tmp_path / "site"))
    env = {**ros.env, "PYTHONPATH": path}
    done = ros.spawn([tmp_path / "site/bin/fuzzy-speed", "train", "--max-passes", 1], env=env)
    done.wait(120)
    assert "Strongest rules" in done.log()


def test_installed_as_colcon_does_it_the_command_is_in_bin(tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=SKIPPED)
    prefix, site = tmp_path / "prefix", tmp_path / "prefix/site"
    words = ["install", "--home", prefix, "--install-lib", site, "--record", "files"]
    command = [sys.executable, "setup.py", *words, "--single-version-externally-managed"]
    subprocess.run(command, cwd=source, check=True, capture_output=True)
    env = environment() | {"PYTHONPATH": str(site)}
    assert b"stop" in subprocess.check_output([prefix / "bin/fuzzy-speed", "drive", "-h"], env=env)
