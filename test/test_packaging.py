import json
import shutil
import subprocess
import sys

from helpers import ROOT, environment


def test_a_built_wheel_trains_away_from_the_checkout(ros, tmp_path):
    skipped = shutil.ignore_patterns(".*", "build", "install", "log", "runs", "*.egg-info")
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=skipped)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "wheel", *offline, "-w", "dist", source], check=True)
    shutil.rmtree(source)
    [wheel] = (tmp_path / "dist").iterdir()
    subprocess.run([*pip, "install", *offline, "--target", "site", wheel], check=True)
    assert (tmp_path / "site/share/fuzzy_speed_controller/launch/train.launch.py").exists()
    assert (tmp_path / "site" / json.loads((ROOT / "colcon.pkg").read_text())["hooks"][0]).exists()
    path = environment()["PYTHONPATH"].replace(str(ROOT), str(tmp_path / "site"))
    env = {**ros.env, "PYTHONPATH": path}
    done = ros.spawn([tmp_path / "site/bin/fuzzy-speed", "train", "--max-passes", 1], env=env)
    done.wait(120)
    assert "Strongest rules" in done.log()
