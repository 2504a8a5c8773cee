"""Life in a notebook, and the package itself."""

import base64
import re
import runpy
import signal
import threading
from pathlib import Path
from xml.etree import ElementTree

import pytest

import brakesim

PACKAGE = Path(__file__).resolve().parents[1]


def test_a_run_shows_its_verdict_and_chart_and_text_stays_text(van):
    name = "<script>alert(1)</script> & co"
    html = van.with_values({"name": name, "vehicle.mass": "4 t"}).run()._repr_html_()
    assert "FAIL" in html and "&lt;script&gt;" in html and "<script" not in html
    chart = ElementTree.fromstring(base64.b64decode(re.search(r'base64,([^"]+)', html)[1]))
    assert name in "".join(chart.itertext())


def test_progress_reaches_the_end(van):
    told = []
    van.sweep({"cycle.repeat": [1, 2, 3]}, progress=lambda *news: told.append(news), cross_check=0)
    assert told == sorted(told) and told[-1] == (3, 3)


def test_another_thread_runs_during_a_sweep_and_ctrl_c_stops_it(van):
    # The progress function is built in and runs no bytecode, so only a released GIL lets the timer fire.
    slow = {"vehicle.mass": {"from": "1 t", "to": "2 t", "count": 1_000_000}, "cycle.repeat": [20]}
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        van.sweep(slow, progress=min)
    assert len(van.sweep({"cycle.repeat": [1, 2]}, cross_check=0)) == 2


def test_a_sweeps_warnings_are_raised(van):
    with pytest.warns(UserWarning, match="In case 1: The axles' shares"):
        van.sweep({"axles.rear.share": [0.37, 0.9]}, cross_check=0)


def test_the_example_finds_the_lightest_disc():
    example = runpy.run_path(str(PACKAGE / "examples/size_disc.py"))
    front = example["run"](*example["lightest"]()).summary
    assert front["verdict"] == "pass"
    assert front["axles"]["front"]["margin_k"] == pytest.approx(example["MARGIN_K"], abs=0.5)
    grid = example["car"].sweep(
        {
            "axles.front.brake.outer_diameter": (range(280, 341, 20), "mm"),
            "axles.front.rotor.thickness": (range(6, 30, 2), "mm"),
        },
        cross_check=0,
    )
    passing = grid[grid["front_margin_k"] >= example["MARGIN_K"]]
    assert front["axles"]["front"]["rotor_mass_kg"] <= passing["front_rotor_mass_kg"].min()


def test_the_package_has_the_librarys_version_and_licences(van):
    assert brakesim.__version__ == van.run().summary["brakesim"]
    originals = [*PACKAGE.parent.glob("LICENSE-*"), *PACKAGE.parent.glob("licenses/*")]
    assert {it.name: it.read_bytes() for it in PACKAGE.glob("licenses/*")} == {
        it.name: it.read_bytes() for it in originals
    }
