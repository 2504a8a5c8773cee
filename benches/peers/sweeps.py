"""Times the brakesim program from start to exit, with everything that a sweep writes."""

import json
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from problem import ZERO_CELSIUS, Case, read, si


class Cost(NamedTuple):
    """In seconds per case."""

    cpu: float
    wall: float


def spread(key: str, middle: float, unit: str, count: int) -> str:
    return f'sweep.{key}={{ from = "{0.99 * middle} {unit}", to = "{1.01 * middle} {unit}", count = {count} }}'


class Brakesim(NamedTuple):
    program: Path
    case: Case
    scratch: Path

    def command(self, verb: str, settings: list[str]) -> list[str]:
        if self.case.trace:
            settings = [f"cycle={{ trace = {json.dumps(str(self.case.trace))} }}", *settings]
        return [str(self.program), verb, str(self.case.scenario), "--json", *(f"--set={s}" for s in settings)]

    def temperatures(self, tolerance: float) -> list[float]:
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            command = self.command("run", [f"model.tolerance={tolerance}"]) + ["--out", folder]
            axles = json.loads(subprocess.check_output(command))["axles"].values()
        keys = ("peak_lining_c", "peak_rotor_c", "final_rotor_c")
        return [axle[key] + ZERO_CELSIUS for axle in axles for key in keys]

    def sweep(self, cases: int, jobs: int, settings: list[str], launcher: tuple[str, ...] = ()) -> Cost:
        """Over the vehicle's mass and drag area, each within 1 %. `cases` is a multiple of 1,000."""
        vehicle = read(self.case.scenario)["vehicle"]
        axes = [spread("vehicle.mass", si(vehicle["mass"]), "kg", cases // 100)]
        axes.append(spread("vehicle.drag_area", si(vehicle["drag_area"]), "m^2", 100))
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            command = [*launcher, *self.command("sweep", settings + axes), "--jobs", str(jobs), "--out", folder]
            command += ["--cross-check", "0", "--outputs", "csv"]
            before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
        if done.returncode:
            raise RuntimeError(done.stderr)
        summary = json.loads(done.stdout)
        if summary["passed"] + summary["failed"] != cases:
            raise RuntimeError(f"{self.case.name}: the sweep left cases unsolved")
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return Cost(cpu / cases, wall / cases)

    def cases_in(self, seconds: float, settings: list[str]) -> int:
        """About how many one core solves in that time."""
        cases = 1000
        while (cpu := self.sweep(cases, 1, settings).cpu) * cases < seconds / 4:
            cases *= 4
        return 1000 * max(1, round(seconds / cpu / 1000))

    def timer(self, tolerance: float, length: float) -> Callable[[], float]:
        """Each call gives the CPU time per case, in a sweep of about `length` seconds."""
        settings = [f"model.tolerance={tolerance}"]
        cases = self.cases_in(length, settings)
        return lambda: self.sweep(cases, 1, settings).cpu

    def two_cores(self) -> float:
        """One job's time on the clock over two jobs'. Totals, since a busy machine seldom spares both cores at once."""
        cases = self.cases_in(2, [])
        rounds = [[self.sweep(cases, jobs, []).wall for jobs in (1, 2)] for _ in range(12)]
        return sum(one for one, _ in rounds) / sum(two for _, two in rounds)

    def at_scale(self, cases: int) -> tuple[float, float]:
        """CPU time per case and peak megabytes, on one repeat of the cycle."""
        # A direct child would count Python's memory as its own.
        with tempfile.NamedTemporaryFile("r", dir=self.scratch) as kibibytes:
            cost = self.sweep(cases, 2, ["cycle.repeat=1"], ("time", "-f", "%M", "-o", kibibytes.name))
            return cost.cpu, int(kibibytes.read()) * 1024 / 1e6
