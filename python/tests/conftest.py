import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import brakesim

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("BRAKESIM", ROOT / "target/debug/brakesim")).resolve()


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    """Each test works in a copy of the example scenarios."""
    shutil.copytree(ROOT / "scenarios", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def van(desk):
    return brakesim.load("van.toml").with_values({"cycle.repeat": 3, "output.interval": "5 s"})


@pytest.fixture
def command():
    """The command's JSON, or else its error. Its CSVs go to out/."""

    def command(*words):
        flags = ["--json", "--outputs=csv", "--out=out"]
        done = subprocess.run([BINARY, *words, *flags], capture_output=True, encoding="utf-8", check=False)
        return done.stderr.removeprefix("error: ").strip() if done.returncode else json.loads(done.stdout)

    return command
