"""Scenarios, and the commands that work on them."""

import json
import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal, TypeAlias

import pandas as pd
from tqdm import tqdm

from . import _core
from ._answer import Answer, Run, table
from ._values import document, flags, setting

Solver: TypeAlias = Literal["fast", "reference"]
Table: TypeAlias = str | os.PathLike[str] | pd.DataFrame
Progress: TypeAlias = Callable[[int, int], object]


class Scenario:
    """A vehicle, its brakes and their duty. It never changes: `with_values` makes another.

    A value is text such as `"1500 kg"`, a number or an array with its unit such as `(1500, "kg")`, a plain number
    where the key has no unit, a path, a DataFrame in place of a file, or a list or dict of those.
    """

    def __init__(self, source: Mapping[str, object] | _core.Scenario) -> None:
        """From a dict that is laid out like a scenario file."""
        self._core = source if isinstance(source, _core.Scenario) else _core.Scenario.parse(document(source))

    @property
    def name(self) -> str:
        """The scenario's `name`, or else its file's."""
        return self._core.name()

    def __repr__(self) -> str:
        return f"<brakesim.Scenario {self.name!r}>"

    def with_values(self, values: Mapping[str, object]) -> "Scenario":
        """A copy with some dotted keys overridden, as `--set` does. None removes a key."""
        return Scenario(self._core.with_settings([(key, setting(key, value)) for key, value in values.items()]))

    def run(self, *, solver: Solver = "fast") -> Run:
        """Simulates the cycle once, and ignores any `[sweep]`."""
        # Samples cost far more than the summary and never change it, so an optimiser is spared them.
        brief = self.with_values({"output.interval": "1e7 s"})._core.run(solver)
        return Run(brief, lambda: self._core.run(solver))

    def sweep(
        self,
        values: Mapping[str, object] | pd.DataFrame | None = None,
        *,
        solver: Solver = "fast",
        jobs: int | None = None,
        cross_check: float = 30,
        progress: bool | Progress = True,
        **options: object,
    ) -> pd.DataFrame:
        """Simulates every combination, and gives the rows of sweep.csv, with the JSON in `attrs["summary"]`.

        `values` replaces the scenario's `[sweep]`, and a DataFrame there is a table of cases. `options` are further
        lines of `[sweep]`, such as `best`, `duties` or `together`. `cross_check` is the seconds allowed for the
        reference solver. `progress` may be a function of the cases solved and their whole number.
        """
        if jobs is not None and not 1 <= jobs <= 1024:
            raise _core.InputError(f"jobs: {jobs} is out of range\n  fix: give 1 to 1024, or None for every core")
        lines = {"cases": values} if isinstance(values, pd.DataFrame) else values or {}
        swept = self if values is None else self.with_values({"sweep": None})
        swept = swept.with_values({f"sweep.{key}": value for key, value in {**lines, **options}.items()})
        with _shown(progress) as show:
            answer = swept._core.sweep(solver, jobs, cross_check, show)
        frame = table(answer, "sweep")
        frame.attrs.update(summary=json.loads(answer.json()), text=answer.text())
        # A table has no place to show that the solvers disagree, or that a key has no effect.
        for warning in frame.attrs["summary"]["warnings"]:
            warnings.warn(warning, stacklevel=2)
        return frame

    def solve(self, vary: str, from_: object, to: object, *, solver: Solver = "fast") -> Answer:
        """Finds the values of a key at which the verdict turns. The ends may be factors, such as `"0.5x"`."""
        return Answer(self._core.solve(solver, vary, setting(vary, from_), setting(vary, to)))

    def fit(
        self,
        log: Table | Sequence[Table],
        vary: str | Sequence[str] = (),
        *,
        solver: Solver = "fast",
        **options: object,
    ) -> Answer:
        """Adjusts the keys in `vary` until the temperatures match the logs. Without any, scores the scenario.

        `options` are the command's flags, such as `channel={"Drum": "front.rotor_mean"}` or `from_="60 s"`.
        `with_values(answer.summary["settings"])` gives the fitted scenario.
        """
        return Answer(self._core.fit(solver, flags({"log": log, "vary": vary, **options})))

    def design(self, **options: object) -> Answer:
        """Works out a brake or a stop by hand, from `force`, `torque`, `pressure` or `power`, `speed` and `reverse`."""
        return Answer(self._core.design(flags(options)))


def load(source: str | os.PathLike[str] | Mapping[str, object]) -> Scenario:
    """Reads a scenario file and those that it extends, or a dict that is laid out like one."""
    return Scenario(source if isinstance(source, Mapping) else _core.Scenario.load(source))


def parse(source: str | Mapping[str, object]) -> Scenario:
    """Reads a scenario from TOML text, or from a dict. Its paths are relative to the working folder."""
    return Scenario(source if isinstance(source, Mapping) else _core.Scenario.parse(source))


def read_cycle(source: Table, **options: object) -> Answer:
    """Shows how a drive cycle is read. `options` are the flags of `brakesim cycle`, such as `speed_unit="mph"`."""
    return Answer(_core.read_cycle(setting("cycle", source), flags(options)))


@contextmanager
def _shown(progress: bool | Progress) -> Iterator[Progress]:
    if callable(progress):
        yield progress
        return
    with tqdm(unit=" cases", delay=1, mininterval=0.25, leave=False, disable=not progress) as bar:

        def show(done: int, cases: int) -> None:
            bar.total = cases
            bar.update(done - bar.n)

        yield show
