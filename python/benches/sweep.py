"""Times a sweep from Python against the same sweep by the command. Build both optimised.

    python python/benches/sweep.py target/release/brakesim
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import brakesim

VAN = Path(__file__).resolve().parents[2] / "scenarios" / "van.toml"
PERIODS = 100
MOST_RATIO = 1.2


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the brakesim binary")
    parser.add_argument("--cases", type=int, default=100_000, help=f"a multiple of {PERIODS}")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)

    times: dict[str, list[float]] = {"command": [], "Python": []}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "grid.toml")
        file.write_text(
            f"extends = {json.dumps(str(VAN))}\n[sweep]\n"
            f'"vehicle.mass" = {{ from = "1100 kg", to = "2100 kg", count = {arguments.cases // PERIODS} }}\n'
            f'"cycle.period" = {{ from = "60 s", to = "420 s", count = {PERIODS} }}\n'
        )
        # In turns, so that both meet the same load. The command writes the table alone, as Python gives no more.
        for turn in range(arguments.rounds):
            words = [arguments.command, "sweep", file, "--json", "--outputs=csv", "--out", Path(folder, str(turn))]
            start = time.perf_counter()
            printed = subprocess.run(words, check=True, capture_output=True).stdout
            middle = time.perf_counter()
            frame = brakesim.load(file).sweep()
            times["Python"].append(time.perf_counter() - middle)
            times["command"].append(middle - start)
            if (frame["verdict"] == "pass").sum() != json.loads(printed)["passed"]:
                sys.exit("Python and the command disagree.")

    for name, seconds in times.items():
        print(f"{name:8}", *(f"{each:7.2f} s" for each in seconds))
    ratio = min(times["Python"]) / min(times["command"])
    print(f"{len(frame):,} cases: Python takes {ratio:.2f} times the command's time (at most {MOST_RATIO} is wanted).")
    return int(ratio > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
