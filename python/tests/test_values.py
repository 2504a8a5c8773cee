"""Python's own kinds of value."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import brakesim

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_a_dict_a_text_and_a_file_are_the_same_scenario():
    tomllib = pytest.importorskip("tomllib")
    text = Path("hatchback.toml").read_text(encoding="utf-8")
    scenarios = [brakesim.load("hatchback.toml"), brakesim.parse(text), brakesim.load(tomllib.loads(text))]
    first, *others = (scenario.run().summary for scenario in scenarios)
    assert others == [first, first]


def test_any_name_survives_a_dict():
    name = 'a "b" \\ \x7f 制动 🚐\n[x]'
    assert brakesim.Scenario({"name": name}).name == name


@pytest.mark.parametrize("mass", [(1500, "kg"), (np.float32(1.5), "t"), (np.array(1500), "kg"), np.str_("1.5 t")])
def test_a_number_with_its_unit(van, mass):
    before = van.run().summary
    assert van.with_values({"vehicle.mass": mass}).run().summary == (
        van.with_values({"vehicle.mass": "1500 kg"}).run().summary
    )
    assert van.run().summary == before


@pytest.mark.parametrize(
    "masses",
    [
        (np.linspace(1, 2, 3), "t"),
        (pd.Series([1000, 1500, 2000]), "kg"),
        (range(1000, 2001, 500), "kg"),
        [(1, "t"), "1500 kg", (2e3, "kg")],
        {"from": (1, "t"), "to": "2 t", "count": np.int64(3)},
    ],
)
def test_arrays_with_their_unit(van, masses):
    assert list(van.sweep({"vehicle.mass": masses}, cross_check=0)["vehicle.mass_kg"]) == [1000, 1500, 2000]


class Pounds(np.ndarray):
    units = "lb"


@pytest.mark.parametrize(
    "masses",
    [
        np.array([1000.0, 2000.0]),
        (np.array([1000.0, np.nan]), "kg"),
        (np.array([1000.0]).view(Pounds), "kg"),
        (np.array([1000], "timedelta64[ns]"), "kg"),
        (["1 t"], "kg"),
        (np.array([]), "kg"),
        [None],
        {1000, 2000},
    ],
)
def test_no_unit_is_guessed_or_lost(van, masses):
    with pytest.raises(brakesim.InputError, match=r"vehicle\.mass"):
        van.sweep({"vehicle.mass": masses})


def test_only_none_removes_a_key(van):
    assert van.with_values({"vehicle.drag_area": None}).run().summary != van.run().summary
    with pytest.raises(brakesim.InputError):
        van.with_values({"limits.lining_temperature": ""})


def test_a_table_of_cases_names_files_from_the_working_folder():
    Path("stop.csv").write_text("time (s),speed (km/h)\n0,80\n6,0\n")
    Path("traced.toml").write_text('extends = "van.toml"\ncycle.trace = "duty/city-bus.csv"\n')
    cases = pd.DataFrame({"name": ["Empty", "Laden"], "vehicle.mass (t)": [1.3, 1.9], "cycle.trace": "stop.csv"})
    traced = brakesim.load("traced.toml")
    frame = traced.sweep(cases.set_index("name"), cross_check=0)
    assert list(frame["name"]) == ["Empty", "Laden"]
    alone = traced.with_values({"vehicle.mass": "1.9 t", "cycle.trace": "stop.csv"}).run().summary
    assert frame["front_peak_lining_c"][1] == pytest.approx(alone["axles"]["front"]["peak_lining_c"])


def test_a_dict_replaces_the_files_sweep_and_takes_options():
    values = {"vehicle.mass": ["1 t", "2 t"], "cycle.repeat": np.array([2, 1])}
    frame = brakesim.load("van-sweep.toml").sweep(values, together=list(values), cross_check=0)
    assert frame[["case", "vehicle.mass_kg", "cycle.repeat"]].to_numpy().tolist() == [[0, 1000, 2], [1, 2000, 1]]


@pytest.mark.parametrize("option", [{"solver": "quick"}, {"jobs": 0}, {"cross_check": -1}, {"togther": []}])
def test_bad_options(van, option):
    with pytest.raises(brakesim.InputError, match="fix: "):
        van.sweep({"vehicle.mass": ["1 t"]}, **option)
