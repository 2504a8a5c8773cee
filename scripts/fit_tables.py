"""Fits the fast solver's constants, and writes them. Needs numpy and scipy.

python scripts/fit_tables.py > src/simulate/solver/fast/tables.rs && cargo fmt
"""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh
from scipy.optimize import least_squares, linprog

Array = NDArray[np.float64]

# The solves take the two poles in turn, and each two share a vector. The poles lie far apart, which keeps the weights
# small enough for single precision.
GAMMAS = (0.12, 0.35)
SOLVES = 6
# The least tolerance that a chain serves, the least Fourier number of a stop, and its nodes.
CHAINS = [(0.5, 5.6e-3, 6), (0.5, 1e-3, 7), (0.5, 2e-4, 8), (0.5, 4e-5, 9), (0.05, 5.6e-3, 9), (0.05, 1e-3, 10)]


def responses(rates: Array, weights: Array, fourier: Array) -> Array:
    """A face's rise after a step of heat flow, and halfway through a stop, in which the flow falls to nothing."""
    rates, half = rates[:, None], fourier / 2
    step = -np.expm1(-rates * half) / rates
    integral = np.where(rates * half < 1e-5, half**2 / 2, (half - step) / rates)
    return np.array([weights @ step, weights @ (step - integral / fourier)])


def fit_chain(least: float, nodes: int) -> list[Array]:
    """Each node's part of the capacity, and each link's part of the resistance, that best match an exact slab."""
    fourier, n = np.geomspace(least, 6, 60), np.arange(20_000.0)
    exact_rates, weights = np.maximum((n * np.pi) ** 2, 1e-9), np.where(n > 0, 2, 1)
    # The modes left out have settled, and add up to this.
    near = responses(exact_rates, weights, fourier) + 2 / (np.pi**2 * (len(n) - 0.5)) * np.array([[1], [0.5]])
    far = responses(exact_rates, weights * (-1) ** n, fourier)

    def parts(x: Array) -> list[Array]:
        return [sizes / sizes.sum() for sizes in (np.exp(np.r_[half, 0]) for half in np.split(x, [nodes - 1]))]

    def misfit(x: Array) -> Array:
        capacity, resistance = parts(x)
        links = np.diff(np.eye(nodes), axis=0)
        rates, shapes = eigh(links.T @ (links / resistance[:, None]), np.diag(capacity))
        rates[0] = 1e-9
        face, through, back = (responses(rates, shapes[i] * shapes[j], fourier) for i, j in ((0, 0), (0, -1), (-1, -1)))
        # The flow at the back is small and slow beside the friction's, so it weighs little.
        errors = [face / near - 1, 0.04 * (through - far) / near, 0.002 * (back - near) / (near + 0.3)]
        return np.ravel(errors)

    # The fit has many valleys, so it starts from several rates of growth.
    ladder = np.log(1 / least) / (nodes - 2) * np.r_[np.arange(1 - nodes, 0), np.arange(2 - nodes, 0)]
    fits = [least_squares(misfit, growth * ladder) for growth in (0.2, 0.3, 0.4, 0.5)]
    return parts(min(fits, key=lambda fit: fit.cost).x)


def fit_weights(part: float, solves: int = SOLVES) -> Array:
    """The weights whose greatest error on any decaying mode is least, at `part` of a step."""
    z, gamma, order = -np.geomspace(1e-2, 1e5, 400)[:, None], np.resize(GAMMAS, solves), np.arange(solves) // 2 + 1
    # A slow mode's error adds up over many steps. Early in a step, it must stay well under that mode's own change.
    scale = 1 / np.minimum(1, -z * min(0.5, part))
    terms, want = gamma * z * scale / (1 - gamma * z) ** order, np.ravel(np.expm1(part * z) * scale)
    # Exact for a flow that is linear in time, and for a mode that settles at once.
    rows, exact = np.array([gamma, gamma**2 * order, order == 1]), np.array([part, part**2 / 2, 1])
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
    pairs = [np.linalg.solve([(1, 1), GAMMAS], wanted) for wanted in (middle, end)]
    row: Array = np.r_[fit_weights(part), pairs[0][0], pairs[1][1], pairs[1][0], pairs[0][1]]
    return row


def listed(values: Array, precision: type[np.float32 | np.float64] = np.float32) -> str:
    rounded = (precision(round(float(value), 9) + 0.0) for value in values)
    return "[" + ", ".join(np.format_float_positional(value, trim="0") for value in rounded) + "]"


def main() -> None:
    middle, end = with_corrections(0.5), with_corrections(1.0)
    gamma = np.r_[np.resize(GAMMAS, SOLVES), GAMMAS, GAMMAS]
    rates = [(row[:SOLVES] - np.r_[row[2:SOLVES], 0, 0]) * gamma[0] / gamma[:SOLVES] for row in (middle, end)]
    mean = gamma * np.r_[[end[i:SOLVES:2].sum() for i in range(SOLVES)], end[SOLVES:]]
    mean[:SOLVES] -= (4 * middle + end)[:SOLVES] / 6
    scan = ", ".join(listed(with_corrections((i / 8) ** 2)) for i in range(1, 9))
    chains = ", ".join(
        f"({tolerance}, {least:.1e}, {', '.join('&' + listed(part, np.float64) for part in fit_chain(least, nodes))})"
        for tolerance, least, nodes in CHAINS
    )
    print(f"""//! Written by scripts/fit_tables.py, which says what each table is fitted to.

pub(super) const GAMMAS: [f32; 2] = {list(GAMMAS)};
/// With each pole.
pub(super) const SOLVES: usize = {SOLVES // 2};
/// A step's solves, then one on the residuals at its middle and its end, and one on those two swapped.
pub(super) const TERMS: usize = SOLVES + 2;

/// Each term's two weights in the change of temperature at (i/8)² of a step, for i from 1 to 8.
pub(super) const SCAN: [[f32; 2 * TERMS]; 8] = [{scan}];
/// The same at the middle and at the end.
pub(super) const STAGES: [[f32; 2 * TERMS]; 2] = [{listed(middle)}, SCAN[7]];
/// In the rates of change there, times the first γ and the step.
pub(super) const RATES: [[f32; 2 * SOLVES]; 2] = [{", ".join(map(listed, rates))}];
/// In the mean change over the step, less Simpson's rule on the predicted changes.
pub(super) const MEAN: [f32; 2 * TERMS] = {listed(mean)};
/// In what the last solves add to the end.
pub(super) const TAIL: [f32; 2 * SOLVES] = {listed(end[:SOLVES] - np.r_[fit_weights(1.0, SOLVES - 2), 0, 0])};

/// The least tolerance and the least Fourier number of a stop that a chain serves, its capacities and its resistances.
pub(super) const CHAINS: [(f64, f64, &[f64], &[f64]); {len(CHAINS)}] = [{chains}];""")


if __name__ == "__main__":
    main()
