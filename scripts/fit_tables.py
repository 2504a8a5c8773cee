"""Fits the fast solver's constants, and writes them. Needs numpy and scipy.

python scripts/fit_tables.py > src/simulate/solver/fast/tables.rs && cargo fmt
"""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh
from scipy.optimize import least_squares, linprog

Array = NDArray[np.float64]

SOLVES = 5
GAMMA = 0.2
# The least tolerance and Fourier number that a chain serves, and its nodes.
CHAINS = [
    (0.5, 1.4e-3, 6),
    (0.5, 2e-4, 7),
    (0.5, 3e-5, 8),
    (0.5, 5e-6, 9),
    (0.05, 1.4e-3, 9),
    (0.05, 2e-4, 10),
]


def exact_slab(fourier: Array) -> tuple[Array, Array]:
    """The rises of a slab's heated face and of its other face, after a step of heat flow."""
    n = np.arange(1, 4000)[:, None]
    modes = np.exp(-((n * np.pi) ** 2) * fourier) / (n * np.pi) ** 2
    return fourier + 1 / 3 - 2 * modes.sum(0), fourier - 1 / 6 - 2 * ((-1.0) ** n * modes).sum(0)


def fit_chain(least: float, nodes: int) -> list[Array]:
    """Each node's part of the capacity, and each link's part of the resistance."""
    fourier = np.geomspace(least, 3, 80)
    near, far = exact_slab(fourier)

    def parts(x: Array) -> list[Array]:
        return [sizes / sizes.sum() for sizes in (np.exp(np.r_[half, 0]) for half in np.split(x, [nodes - 1]))]

    def misfit(x: Array) -> Array:
        capacity, resistance = parts(x)
        links = np.diff(np.eye(nodes), axis=0)
        rates, shapes = eigh(links.T @ (links / resistance[:, None]), np.diag(capacity))
        rates[0] = 1e-12
        growth = -np.expm1(-rates[:, None] * fourier) / rates[:, None]
        face, through, back = ((shapes[i] * shapes[j]) @ growth for i, j in ((0, 0), (0, -1), (-1, -1)))
        # The flow at the back is small and slow beside the friction's, so it weighs little.
        errors: Array = np.r_[face / near - 1, 0.04 * (through - far) / near, 0.002 * (back - near) / (near + 0.3)]
        return errors

    growth = np.log(0.5 / np.sqrt(least)) / (nodes - 2)
    return parts(least_squares(misfit, growth * np.r_[np.arange(1 - nodes, 0), np.arange(2 - nodes, 0)]).x)


def fit_weights(part: float, solves: int = SOLVES) -> Array:
    """The weights whose greatest error on any decaying mode is least, at `part` of a step."""
    z, order = -np.geomspace(1e-2, 1e5, 400), np.arange(1, solves + 1)
    # A slow mode's error adds up over many steps.
    scale = 1 / np.minimum(1, -z / 2)
    terms, want = (GAMMA * z * scale)[:, None] / (1 - GAMMA * z)[:, None] ** order, np.expm1(part * z) * scale
    # Exact for a flow that is linear in time, and for a mode that settles at once.
    rows = np.array([np.ones(solves), order, order == 1], dtype=float)
    exact = np.array([part / GAMMA, (part / GAMMA) ** 2 / 2, 1])
    bounded = np.c_[np.r_[terms, -terms], -np.ones(2 * len(z))]
    cost, free = np.r_[np.zeros(solves), 1], (None, None)
    found = linprog(cost, bounded, np.r_[want, -want], np.c_[rows, np.zeros(3)], exact, bounds=free).x
    assert found is not None
    weights: Array = found[:-1] + np.linalg.lstsq(rows, exact - rows @ found[:-1])[0]
    return weights


def with_corrections(part: float) -> Array:
    """Adds the weights of the two solves on each residual, by its parabola's value and integral."""
    middle = (4 * part * (1 - part), 2 * part**2 - 4 * part**3 / 3)
    end = (part * (2 * part - 1), 2 * part**3 / 3 - part**2 / 2)
    pairs = [(value, integral / GAMMA - value) for value, integral in (middle, end)]
    row: Array = np.r_[fit_weights(part), np.ravel(pairs)]
    return row


def listed(values: Array, digits: int = 14) -> str:
    return "[" + ", ".join(repr(round(float(value), digits) + 0.0) for value in values) + "]"


def main() -> None:
    middle, end = with_corrections(0.5), with_corrections(1.0)
    rates = [row[:SOLVES] - np.r_[row[1:SOLVES], 0] for row in (middle, end)]
    mean = GAMMA * np.concatenate([np.cumsum(run[::-1])[::-1] for run in np.split(end, [SOLVES, SOLVES + 2])])
    mean[:SOLVES] -= (4 * middle + end)[:SOLVES] / 6
    scan = ", ".join(listed(with_corrections((i / 8) ** 2)) for i in range(1, 9))
    chains = ", ".join(
        f"({tolerance}, {least:.1e}, {', '.join('&' + listed(part, 9) for part in fit_chain(least, nodes))})"
        for tolerance, least, nodes in CHAINS
    )
    print(f"""//! Written by scripts/fit_tables.py, which says what each table is fitted to.

pub(super) const GAMMA: f64 = {GAMMA};
pub(super) const SOLVES: usize = {SOLVES};
/// A step's solves, then two on the residual at its middle and two on that at its end.
pub(super) const TERMS: usize = SOLVES + 4;

/// The terms' weights in the change of temperature at (i/8)² of a step, for i from 1 to 8.
pub(super) const SCAN: [[f64; TERMS]; 8] = [{scan}];
/// The same at the middle and at the end.
pub(super) const STAGES: [[f64; TERMS]; 2] = [{listed(middle)}, SCAN[7]];
/// In the rates of change there, times γ and the step.
pub(super) const RATES: [[f64; SOLVES]; 2] = [{", ".join(map(listed, rates))}];
/// In the mean change over the step, less Simpson's rule on the predicted changes.
pub(super) const MEAN: [f64; TERMS] = {listed(mean)};
/// In what the last solve adds to the end.
pub(super) const TAIL: [f64; SOLVES] = {listed(end[:SOLVES] - np.r_[fit_weights(1.0, SOLVES - 1), 0])};

/// The least tolerance and Fourier number that a chain serves, its capacities and its resistances.
pub(super) const CHAINS: [(f64, f64, &[f64], &[f64]); {len(CHAINS)}] = [{chains}];""")


if __name__ == "__main__":
    main()
