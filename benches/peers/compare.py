"""Times brakesim against diffsol, ode_solvers and SciPy at the same accuracy. See docs/performance.md."""

import argparse
import csv
import json
import math
import os
import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

# Idle threads in the linear algebra would count against the peers. This must come before NumPy loads.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import chart
import tune
from peers import METHODS, Judge, Setting, serve
from problem import Case, Mesh
from sweeps import Brakesim

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SETTINGS, POINTS = HERE / "settings.json", HERE / "points.csv"
ROUNDS = 15
# Seconds. A shorter sweep would be mostly starting up.
TURN = 0.5


class Point(NamedTuple):
    case: str
    solver: str
    role: str  # "tuned", "default", or nothing for a point that is only drawn.
    setting: str
    seconds: float
    error: float


def cargo_build(crate: Path, name: str) -> Path:
    target = crate / "target"
    subprocess.run(["cargo", "build", "--release", "--locked", "--target-dir", target], cwd=crate, check=True)
    return target / "release" / name


def store_settings(judges: list[Judge], afresh: bool) -> None:
    """Tunes the cases that have no settings yet, or all of them."""
    stored = json.loads(SETTINGS.read_text(encoding="utf-8")) if SETTINGS.exists() else {}
    for judge in judges:
        if judge.case.name in stored and not afresh:
            continue
        meshes = tune.meshes(judge)
        found = [tune.tune(judge, peer, meshes) for peer in METHODS]
        stored[judge.case.name] = [setting._asdict() | {"mesh": setting.mesh._asdict()} for setting in found]
        SETTINGS.write_text(json.dumps(stored, indent=2) + "\n", encoding="utf-8")


def tuned_settings(judge: Judge) -> list[Setting]:
    stored = json.loads(SETTINGS.read_text(encoding="utf-8"))[judge.case.name]
    return [Setting(**setting | {"mesh": Mesh(**setting["mesh"])}) for setting in stored]


def peer_points(judge: Judge) -> list[Point]:
    points = []
    for tuned in tuned_settings(judge):
        for factor in (0.6, 1, 1.5, 2, 3):
            setting, role = tuned.refined(factor), "tuned" if factor == 1 else ""
            trial = judge.trial(setting, 0.2)
            if role and trial.error > 1:
                sys.exit(f"{tuned.peer} misses the error bound on {judge.case.name}: run again with --tune")
            if math.isfinite(trial.error):
                points.append(Point(judge.case.name, tuned.peer, role, str(setting), *trial))
    return points


def own_points(judge: Judge, brakesim: Brakesim) -> list[Point]:
    if judge.error(brakesim.temperatures(1)) > 1:
        sys.exit(f"brakesim misses the error bound on {judge.case.name}")
    points = []
    for tolerance, role in [(0.03, ""), (0.2, ""), (1, "default")]:
        seconds = brakesim.timer(tolerance, TURN)()
        error = judge.error(brakesim.temperatures(tolerance))
        points.append(Point(judge.case.name, "brakesim", role, f"tolerance {tolerance:g}", seconds, error))
    return points


def retimed(points: list[Point], judge: Judge, brakesim: Brakesim) -> list[Point]:
    """Times the table's entries by turns and for equally long, so that a busy machine treats them alike."""
    own, peers = brakesim.timer(1, TURN), tuned_settings(judge)
    rounds = [[own(), *(judge.trial(peer, TURN).seconds for peer in peers)] for _ in range(ROUNDS)]
    solvers = ["brakesim", *(peer.peer for peer in peers)]
    least = dict(zip(solvers, map(min, zip(*rounds, strict=True)), strict=True))
    return [point._replace(seconds=least[point.solver]) if point.role else point for point in points]


def figure(number: float) -> str:
    """To three significant figures."""
    return f"{float(f'{number:.3g}'):,g}"


def column(points: list[Point]) -> dict[str, str]:
    """One case's part of the table."""
    found = {(point.solver, point.role): point for point in points}
    default, peers = found["brakesim", "default"], [found[peer, "tuned"] for peer in METHODS]
    cells = {"brakesim, default tolerance": f"{figure(default.seconds * 1e3)} ms"}
    for point in peers:
        cells[f"{point.solver}, tuned"] = f"{figure(point.seconds * 1e3)} ms ({point.setting})"
    cells["**fastest peer ÷ brakesim**"] = f"**{figure(min(peer.seconds for peer in peers) / default.seconds)}**"
    return cells


def scale_cells(brakesim: Brakesim) -> dict[str, str]:
    """The long sweep runs between ten short ones, since a busy machine's speed drifts."""
    runs = [brakesim.at_scale(cases) for cases in [10**6] * 5 + [10**7] + [10**6] * 5]
    large, large_memory = runs.pop(5)
    small, small_memory = statistics.mean(cpu for cpu, _ in runs), max(memory for _, memory in runs)
    return {
        "time per case, 10 million ÷ 1 million": f"{large / small:.2f} (one stop)",
        "peak memory, 1 and 10 million": f"{small_memory:.0f} and {large_memory:.0f} MB",
    }


def compare(judges: list[Judge], program: Path, scale: bool) -> None:
    points, columns = [], []
    for judge in judges:
        print(f"Timing {judge.case.name}", file=sys.stderr)
        brakesim = Brakesim(program, judge.case, HERE / "target")
        found = retimed(peer_points(judge) + own_points(judge, brakesim), judge, brakesim)
        points += found
        columns.append(column(found) | {"speed on two cores ÷ one": f"{brakesim.two_cores():.2f}"})
    if scale:
        print("Timing 1 and 10 million cases", file=sys.stderr)
        columns[0] |= scale_cells(Brakesim(program, judges[0].case, HERE / "target"))
    print("| per case | " + " | ".join(judge.case.name for judge in judges) + " |\n|---|" + "---|" * len(judges))
    for row in columns[0]:
        print(f"| {row} | " + " | ".join(cells.get(row, "") for cells in columns) + " |")
    with POINTS.open("w", encoding="utf-8", newline="") as file:
        rows = [[*point[:-2], f"{point.seconds:.4g}", f"{point.error:.3g}"] for point in points]
        csv.writer(file, lineterminator="\n").writerows([Point._fields, *rows])
    chart.draw(POINTS, ROOT / "docs/images/work-precision.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "us06", nargs="?", type=Path, help="the EPA's us06col.txt; without it, those cases are left out"
    )
    parser.add_argument(
        "--tune", action="store_true", help="first search for the peers' settings again, and store them"
    )
    parser.add_argument("--scale", action="store_true", help="also sweep 1 and 10 million cases")
    parser.add_argument("--brakesim", type=Path, help="time this program instead of building one")
    arguments = parser.parse_args()
    names = ("van-layered", "hatchback-snubs", "hatchback-full")
    cases = [Case(name, ROOT / f"tests/cases/{name}.toml") for name in names]
    if arguments.us06:
        if not arguments.us06.is_file():
            parser.error(f"{arguments.us06} is not a file")
        for name, case in zip(("hatchback", "hatchback-full"), cases[1:], strict=True):
            cases.append(Case(f"{name} on US06", case.scenario, arguments.us06.resolve()))
    with serve(cargo_build(HERE, "brakesim-peers")) as server:
        judges = [Judge(case, server) for case in cases]
        store_settings(judges, arguments.tune)
        compare(judges, (arguments.brakesim or cargo_build(ROOT, "brakesim")).resolve(), arguments.scale)


if __name__ == "__main__":
    main()
