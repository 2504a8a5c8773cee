"""Draws work against precision from the CSV of points."""

import csv
from pathlib import Path

from matplotlib.figure import Figure  # type: ignore[import-not-found,unused-ignore]

# Okabe and Ito's colours, with a shape each.
STYLES = {
    "SciPy": ("#CC79A7", "D"),
    "ode_solvers": ("#E69F00", "^"),
    "diffsol": ("#009E73", "s"),
    "brakesim": ("#0072B2", "o"),
}


def draw(points: Path, image: Path) -> None:
    with points.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    cases = list(dict.fromkeys(row["case"] for row in rows))
    figure = Figure(figsize=(12, 4.6), dpi=120, layout="constrained")
    panels = figure.subplots(1, len(cases), sharex=True, sharey=True, squeeze=False)[0]
    for panel, case in zip(panels, cases, strict=True):
        for solver, (colour, shape) in STYLES.items():
            own = [row for row in rows if (row["case"], row["solver"]) == (case, solver)]
            errors, times = [float(row["error"]) for row in own], [float(row["seconds"]) * 1e3 for row in own]
            panel.loglog(errors, times, color=colour, marker=shape, markerfacecolor="white", label=solver)
            filled = [i for i, row in enumerate(own) if row["role"]]
            panel.loglog(errors, times, shape, color=colour, markersize=8, markevery=filled)
        panel.axvline(1, color="0.3", linestyle="--", linewidth=1, label="error bound")
        panel.set_title(case)
        panel.grid(color="0.9")
        panel.spines[["top", "right"]].set_visible(False)
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_formatter("{x:g}")
    panels[0].set_ylabel("CPU time per case (ms)")
    figure.supxlabel("Worst temperature error, as a multiple of the bound. Filled points are in the table.", size=10)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(image)
