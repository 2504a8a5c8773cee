"""Simulates friction brakes in time: lining temperature, fade and wear over a duty.

    van = brakesim.load("van.toml")
    run = van.with_values({"vehicle.mass": "1500 kg"}).run()
    run.summary["verdict"]
"""

from ._answer import Answer, Run
from ._core import InputError, SolveError, __version__
from ._scenario import Scenario, load, parse, read_cycle

__all__ = ["Answer", "InputError", "Run", "Scenario", "SolveError", "__version__", "load", "parse", "read_cycle"]
