"""Python gives the command's figures and the command's messages."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import brakesim

VAN = ["van.toml", "--set=cycle.repeat=3", "--set=output.interval=5 s"]
TRACE = pd.DataFrame({"time (s)": [0, 20, 40, 46, 60], "speed (km/h)": [0, 80, 80, 0, 0]})


def assert_like_csv(frame, name):
    """A CSV has seven significant figures."""
    written = pd.read_csv(f"out/{name}.csv")
    assert list(frame) == list(written)
    assert len(frame) == len(written) > 0
    for column in frame:
        if pd.api.types.is_numeric_dtype(frame[column]):
            np.testing.assert_allclose(frame[column], written[column], rtol=1e-6, atol=1e-12, err_msg=column)
        else:
            assert list(frame[column]) == list(written[column].astype(object).fillna(""))


@pytest.mark.parametrize(("solver", "stops"), [("fast", 10), ("reference", 1)])
def test_run(van, command, solver, stops):
    run = van.with_values({"cycle.repeat": stops}).run(solver=solver)
    assert run.summary == command("run", *VAN, f"--set=cycle.repeat={stops}", f"--solver={solver}")
    assert_like_csv(run.timeseries, "timeseries")
    assert_like_csv(run.stops, "stops")
    assert run.stops["stop"].dtype == np.int64


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_sweep_from_a_dict(van, command):
    values = {"vehicle.mass": (np.array([300, 6000]), "kg"), "axles.*.lining.material": ["woven"]}
    frame = van.with_values({"cycle.repeat": 1}).sweep(values)
    lines = ["cycle.repeat=1", 'sweep.vehicle.mass=["300 kg", "6000 kg"]', 'sweep.axles.*.lining.material=["woven"]']
    assert frame.attrs["summary"] == command("sweep", *VAN, *(f"--set={line}" for line in lines))
    assert_like_csv(frame, "sweep")
    assert set(frame["verdict"]) == {"pass", "fail"}


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_sweep_from_the_file_with_an_option(command):
    tolerances = brakesim.load("van-tolerances.toml").with_values({"cycle.repeat": 1})
    frame = tolerances.sweep(samples=4, cross_check=0)
    words = ["van-tolerances.toml", "--set=cycle.repeat=1", "--set=sweep.samples=4", "--cross-check=0"]
    assert frame.attrs["summary"] == command("sweep", *words)
    assert_like_csv(frame, "sweep")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_sweep_with_a_goal_and_duties(van, command):
    van = van.with_values({"cycle.repeat": 1})
    values = {"vehicle.mass": ["1 t", "1.9 t"], "axles.front.brake.width": ["30 mm", "65 mm", "80 mm"]}
    frame = van.sweep(values, best="lowest rotor_mass", duties=["vehicle.mass"], cross_check=0)
    lines = [f"sweep.{key}={value}" for key, value in values.items()]
    lines += ["cycle.repeat=1", "sweep.best=lowest rotor_mass", "sweep.duties=vehicle.mass"]
    assert frame.attrs["summary"] == command("sweep", *VAN, "--cross-check=0", *(f"--set={line}" for line in lines))
    assert_like_csv(frame, "sweep")
    best = frame.attrs["summary"]["best"]
    assert best["settings"] == {"vehicle.mass": "1.9 t", "axles.front.brake.width": "65 mm"}
    assert van.with_values(best["settings"]).run().summary["axles"] == best["summary"]["axles"]


def test_solve(van, command):
    answer = van.solve("vehicle.mass", "1 t", (4000, "kg"))
    assert answer.summary == command("solve", *VAN, "--vary=vehicle.mass", "--from=1 t", "--to=4000 kg")
    assert answer.summary["status"] == "boundary"
    assert_like_csv(answer.tables["solve"], "solve")


def test_fit_recovers_the_wall_that_made_the_log(van, command):
    key = "axles.front.rotor.thickness"
    made = van.with_values({key: "8 mm", "cycle": {"trace": TRACE}, "output.interval": "1 s"}).run().timeseries
    log = made[["time_s", "speed_km_h", "front_rotor_mean_c"]].rename(columns={"front_rotor_mean_c": "Drum (degC)"})
    answer = van.fit(log, key, channel={"Drum": "front.rotor_mean"}, hold_out="none")
    assert answer.summary["parameters"][key]["value"] == pytest.approx(0.008, rel=0.01)
    assert van.with_values(answer.summary["settings"]).fit(log, channel="Drum=front.rotor_mean").summary["rms_k"] < 0.2

    log.to_csv("log.csv", index=False)
    flags = ["--log=log.csv", f"--vary={key}", "--channel=Drum=front.rotor_mean", "--hold-out=none"]
    assert answer.summary["parameters"] == command("fit", *VAN, *flags)["parameters"]
    assert_like_csv(answer.tables["fit"], "fit")


def test_design(command):
    answer = brakesim.load("textbook/short-shoe.toml").design(torque=(40, "N*m"), reverse=True)
    assert answer.summary == command("design", "textbook/short-shoe.toml", "--torque=40 N*m", "--reverse")


def test_read_cycle(command):
    TRACE.set_axis(["time (s)", "speed"], axis=1).to_csv("trace.csv", index=False)
    answer = brakesim.read_cycle(Path("trace.csv"), speed_unit="mph")
    assert answer.summary == command("cycle", "trace.csv", "--speed-unit=mph")
    # The area under the trace.
    assert brakesim.read_cycle(TRACE).summary["distance_m"] == pytest.approx(80 / 3.6 * (10 + 20 + 3))


def test_a_trace_may_be_a_dataframe(van, command):
    TRACE.to_csv("trace.csv", index=False)
    wanted = command("run", "van.toml", "--set=output.interval=5 s", '--set=cycle={ trace = "trace.csv" }')["axles"]
    speed = TRACE[["speed (km/h)"]]
    elapsed = pd.to_timedelta(TRACE["time (s)"].to_numpy(), unit="s")
    dated = speed.set_index(pd.Timestamp("2024-05-01 12:00") + elapsed)
    for frame in [TRACE, TRACE.set_index("time (s)"), speed.set_index(elapsed), dated]:
        assert van.with_values({"cycle": {"trace": frame}}).run().summary["axles"] == wanted


@pytest.mark.parametrize(
    ("key", "value"),
    [("vehicle.mas", "1 t"), ("vehicle.mass", 1500), ("vehicle.mass", "3 m"), ("cycle.trace", "no.csv")],
)
def test_bad_values_raise_the_commands_message(van, command, key, value):
    with pytest.raises(brakesim.InputError) as raised:
        van.with_values({key: value}).run()
    assert str(raised.value) == command("run", *VAN, f"--set={key}={value}")


def test_bad_files_raise_the_commands_message(command):
    Path("broken.toml").write_text("[vehicle]\nmass = 1500 kg\n")
    for file in ["broken.toml", "missing.toml"]:
        with pytest.raises(ValueError, match=file) as raised:
            brakesim.load(file)
        assert str(raised.value) == command("run", file)
