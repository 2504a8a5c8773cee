"""Times a peer at one setting, and measures its error."""

import json
import math
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

import with_scipy
from problem import Case, Mesh, build

METHODS = {
    "diffsol": ["Tsit45"]
    + [f"{m} {lu}" for lu in ("dense", "banded", "sparse") for m in ("BDF", "TR-BDF2", "ESDIRK34")],
    "ode_solvers": ["RK4", "Dopri5"],
    "SciPy": ["LSODA banded", "LSODA dense", "BDF dense", "Radau dense", "RK23", "RK45"],
}


class Setting(NamedTuple):
    peer: str
    method: str
    mesh: Mesh
    tolerance: float  # Absolute, in kelvin; for RK4, the step in seconds.
    first_step: float = 0.0  # After each restart; zero leaves it to the solver.
    restart: str = "braking corners"

    def refined(self, factor: float) -> "Setting":
        """With more nodes, and a tolerance to match."""
        lining, rotor = (max(2, round((nodes - 1) * factor) + 1) for nodes in self.mesh[:2])
        mesh = self.mesh._replace(lining_nodes=lining, rotor_nodes=rotor)
        return self._replace(mesh=mesh, tolerance=self.tolerance / factor**3)

    def __str__(self) -> str:
        return f"{self.method}, {2 * (self.mesh.lining_nodes + self.mesh.rotor_nodes)} nodes"


class Trial(NamedTuple):
    seconds: float
    error: float


class Judge:
    """Holds one case's converged answer."""

    def __init__(self, case: Case, server: "subprocess.Popen[str]") -> None:
        self.case, self.server = case, server
        fine = Setting("SciPy", "LSODA banded", Mesh(80, 40, 50, 5), 1e-4)
        self.start = build(case, fine.mesh, fine.restart).start
        self.converged = self.solve(fine, 1)[1]
        if self.error(self.solve(fine.refined(0.7), 1)[1]) > 0.1:
            raise ArithmeticError(f"{case.name}: the fine mesh has not converged")

    def error(self, temperatures: list[float]) -> float:
        """The worst, as a multiple of the bound: 1 K or 0.5 % of the rise."""
        pairs = zip(temperatures, self.converged, strict=True)
        return max(abs(found - true) / max(1, 0.005 * (true - self.start)) for found, true in pairs)

    def solve(self, setting: Setting, repeats: int) -> tuple[float, list[float]]:
        """The mean CPU time, and the temperatures."""
        problem = build(self.case, setting.mesh, setting.restart)
        if setting.peer == "SciPy":
            start = time.process_time()
            for _ in range(repeats):
                temperatures = with_scipy.solve(problem, setting.method, setting.tolerance, setting.first_step)
            return (time.process_time() - start) / repeats, temperatures
        assert self.server.stdin and self.server.stdout
        request = setting._asdict() | {"problem": problem, "repeats": repeats}
        print(json.dumps(request, default=vars), file=self.server.stdin, flush=True)
        reply = json.loads(self.server.stdout.readline())
        if "error" in reply:
            raise ArithmeticError(reply["error"])
        return reply["seconds"], reply["temperatures"]

    def trial(self, setting: Setting, budget: float = 0.0) -> Trial:
        """Repeats for about `budget` seconds. A solver that gives up has an infinite error."""
        try:
            seconds, temperatures = self.solve(setting, 1)
            if repeats := int(budget / seconds):
                seconds = self.solve(setting, repeats)[0]
        except ArithmeticError:
            return Trial(math.inf, math.inf)
        return Trial(seconds, self.error(temperatures))


def serve(program: Path) -> "subprocess.Popen[str]":
    """Starts the Rust peers."""
    return subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
