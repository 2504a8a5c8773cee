"""SciPy's solve_ivp: one matrix product for conduction, and plain floats for the rest, which is the quickest."""

from bisect import bisect_left
from typing import Any

import numpy as np
from numpy.typing import NDArray
from problem import Problem, Span
from scipy.integrate import solve_ivp

Array = NDArray[np.float64]


def interpolate(curve: list[tuple[float, float]], x: float) -> float:
    x0, y0 = curve[0]
    if x > x0:
        for x1, y1 in curve:
            if x < x1:
                return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
            x0, y0 = x1, y1
    return y0


class Heat:
    """The same rates as src/heat.rs. The tridiagonal Jacobian has the properties at 20 °C."""

    def __init__(self, problem: Problem, applied: bool) -> None:
        self.problem = problem
        links = np.array(problem.conductance[:-1])
        for axle in problem.axles:
            links[axle.face] = axle.contact if applied else axle.gap
        flow = np.diag(links, 1) + np.diag(links, -1) - np.diag(np.r_[links, 0] + np.r_[0, links])
        self.matrix: Array = flow / np.array(problem.capacity)[:, None]
        self.bands = np.array(
            [np.r_[0, self.matrix.diagonal(1)], self.matrix.diagonal(), np.r_[self.matrix.diagonal(-1), 0]]
        )

    @staticmethod
    def motion(time: float, span: Span) -> tuple[float, float]:
        start, speed, acceleration = span.pieces[bisect_left(span.pieces, (time,), 1) - 1]
        return speed + acceleration * (time - start), acceleration

    def rates(self, time: float, y: Array, span: Span) -> Array:
        problem, nodes = self.problem, y.tolist()
        air, capacity = problem.air, problem.capacity
        speed, acceleration = self.motion(time, span)
        rates: Array = self.matrix.dot(y)
        for axle in problem.axles:
            coefficient = interpolate(axle.convection, speed)
            for i, fixed, area, radiation in axle.losses:
                loss = (fixed + area * coefficient) * (nodes[i] - air) + radiation * (nodes[i] ** 4 - air**4)
                rates[i] -= loss / capacity[i]
            for i in range(axle.face + 1, axle.last) if axle.conductivity else ():
                factor = interpolate(axle.conductivity, (nodes[i] + nodes[i + 1]) / 2)
                more = (factor - 1) * problem.conductance[i] * (nodes[i + 1] - nodes[i])
                rates[i] += more / capacity[i]
                rates[i + 1] -= more / capacity[i + 1]
        if span.applied:
            gains, total = [], 0.0
            for axle in problem.axles:
                friction = interpolate(axle.friction, nodes[axle.face])
                gains.append(axle.gain * friction / (1 - (axle.servo * friction) ** 2))
                total += gains[-1] * axle.brakes
            per_gain = -(problem.inertia * acceleration + problem.drag * speed**2 + problem.rolling) * speed / total
            for axle, gain in zip(problem.axles, gains, strict=True):
                rates[axle.face] += axle.gamma * gain * per_gain / capacity[axle.face]
                rates[axle.face + 1] += (1 - axle.gamma) * gain * per_gain / capacity[axle.face + 1]
        for axle in problem.axles:
            for i in range(axle.face + 1, axle.last + 1) if axle.specific_heat else ():
                rates[i] /= interpolate(axle.specific_heat, nodes[i])
        return rates

    def banded_jacobian(self, time: float, y: Array, span: Span) -> Array:
        bands, capacity, speed = self.bands.copy(), self.problem.capacity, self.motion(time, span)[0]
        for axle in self.problem.axles:
            coefficient = interpolate(axle.convection, speed)
            for i, fixed, area, radiation in axle.losses:
                bands[1, i] -= (fixed + area * coefficient + 4 * radiation * y[i] ** 3) / capacity[i]
        return bands

    def jacobian(self, time: float, y: Array, span: Span) -> Array:
        matrix = self.matrix.copy()
        np.fill_diagonal(matrix, self.banded_jacobian(time, y, span)[1])
        return matrix


def peak(times: list[float], values: list[float]) -> float:
    """From a parabola through the highest step and its neighbours."""
    i = values.index(max(values))
    if not 0 < i < len(values) - 1:
        return values[i]
    (t0, t1, t2), (y0, y1, y2) = times[i - 1 : i + 2], values[i - 1 : i + 2]
    rise = (y1 - y0) / (t1 - t0)
    bend = ((y2 - y1) / (t2 - t1) - rise) / (t2 - t0)
    return y1 - (rise + bend * (t1 - t0)) ** 2 / (4 * bend)


def solve(problem: Problem, method: str, tolerance: float, first_step: float) -> list[float]:
    """For each axle: peak lining, peak rotor and final rotor."""
    y = np.full(len(problem.capacity), problem.start)
    watched = np.zeros((4, len(y)))
    for i, axle in enumerate(problem.axles):
        rotor = slice(axle.face + 1, axle.last + 1)
        watched[2 * i, axle.face] = 1
        watched[2 * i + 1, rotor] = np.array(problem.capacity[rotor]) / sum(problem.capacity[rotor])
    highest, heats = [problem.start] * 4, [Heat(problem, False), Heat(problem, True)]
    for span in problem.spans:
        heat = heats[span.applied]
        options: dict[str, Any] = {"method": method.split()[0], "args": (span,), "rtol": 1e-10, "atol": tolerance}
        if method.endswith("banded"):
            options |= {"jac": heat.banded_jacobian, "lband": 1, "uband": 1}
        elif method.endswith("dense"):
            options["jac"] = heat.jacobian
        if first_step:
            options["first_step"] = min(first_step, span.end - span.start)
        done = solve_ivp(heat.rates, (span.start, span.end), y, **options)
        if not done.success:
            raise ArithmeticError(done.message)
        y, times = done.y[:, -1], done.t.tolist()
        highest = [max(old, peak(times, row)) for old, row in zip(highest, (watched @ done.y).tolist(), strict=True)]
    final = (watched @ y).tolist()
    return [highest[0], highest[1], final[1], highest[2], highest[3], final[3]]
