"""An independent solution of the hatchback cases, for the values in tests/suite/acceptance.rs.

It shares no code with brakesim: nodes on each slab's faces, SciPy's BDF, shoe moments by quadrature.
Usage: python fine_mesh.py snubs|fade|trace [REAR_PISTON_MM]
"""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import quad, solve_ivp  # type: ignore[import-untyped,unused-ignore]

Array = NDArray[np.float64]
NODES, AIR, G, SIGMA = 50, 25.0, 9.80665, 5.670374419e-8
MASS, WHEEL = 1450.0, 0.31
INERTIA = MASS + 4.2 / WHEEL**2
PRESSURE_PER_NEWTON = 3.6 * 4.0 / (np.pi / 4 * 0.0222**2)

# Pairs are (front, rear).
ARC = np.radians([25.0, 135.0])
SWEPT = np.array([np.pi / 2 * (0.276**2 - 0.168**2), np.pi * 0.228 * 0.04])
LINING = np.array([SWEPT[0] * 55 / 360, 2 * (ARC[1] - ARC[0]) * 0.114 * 0.04])
FRICTION = [([20, 300, 450, 650], [0.40, 0.42, 0.30, 0.20]), ([20, 200, 400], [0.38, 0.39, 0.22])]
WEAR = [([100, 300, 600], [30, 70, 500]), ([100, 200, 400], [25, 45, 400])]
CONVECTION = [[10, 42, 85], [9, 35, 65]]
GAP, BACK = np.array([150, 100]), np.array([80, 40])
COOLED, EMISSIVITY = np.array([0.22, 0.11]), np.array([0.55, 0.7])
OPEN = np.array([SWEPT[0] - LINING[0], 0])

# Slabs are (front lining, rear lining, front rotor, rear rotor).
AREA = np.r_[LINING, SWEPT]
DEPTH = np.r_[0.011, 0.005, np.array([6.2, 4.6]) / 7200 / SWEPT]
K, RHO_C = np.array([1.8, 0.9, 50, 50]), np.array([2.6e6, 2.4e6, 3.6e6, 3.6e6])
UPTAKE = np.sqrt(K * RHO_C) * AREA
GAMMA = UPTAKE[:2] / (UPTAKE[:2] + UPTAKE[2:])
SPACING = np.diff(np.linspace(0, 1, NODES) ** 2)
WEIGHT = (np.r_[SPACING, 0] + np.r_[0, SPACING]) / 2
CAPACITY = np.outer(RHO_C * AREA * DEPTH, WEIGHT)
CONDUCTANCE = np.outer(K * AREA / DEPTH, 1 / SPACING)

# Moments about the pivot and the centre under a pressure of sin θ, per unit of width × radius.
NORMAL = quad(lambda a: np.sin(a) * 0.09 * np.sin(a), *ARC)[0]
DRAG = quad(lambda a: np.sin(a) * (0.114 - 0.09 * np.cos(a)), *ARC)[0]
TORQUE = quad(lambda a: np.sin(a) * 0.114, *ARC)[0]


def torque_per_newton(surface: Array, rear_piston: float) -> Array:
    """Of one brake on each axle, for a newton on the pedal."""
    front, rear = (np.interp(t, *curve) for t, curve in zip(surface, FRICTION, strict=True))
    drum = sum(0.17 * rear * TORQUE / (NORMAL + sign * rear * DRAG) for sign in (-1, 1))
    pistons = np.pi / 4 * np.array([0.054, rear_piston]) ** 2
    return np.array(PRESSURE_PER_NEWTON * pistons * [2 * front * 0.111, drum])


class Car:
    """The state is speed, distance, two energies, two wear depths, then the nodes in °C."""

    def __init__(self, speed: float, temperature: float, rear_piston: float) -> None:
        self.state = np.r_[speed, np.zeros(5), np.full(4 * NODES, temperature)]
        self.rear_piston, self.time, self.longest, self.above = rear_piston, 0.0, 0.0, 0.0
        self.peak_lining, self.peak_rotor = np.zeros(2), np.zeros(2)

    def rates(self, y: Array, asked: float, grade: float, pedal: float | None) -> Array:
        v, nodes = y[0], y[6:].reshape(4, NODES)
        slope = np.arctan(grade)
        road = 0.5 * 1.2 * 0.68 * v**2 + MASS * G * (0.011 * np.cos(slope) + np.sin(slope))
        gain = torque_per_newton(nodes[:2, 0], self.rear_piston) / WHEEL
        if pedal is None:
            force = gain / (2 * gain.sum()) * max(0.0, -INERTIA * asked - road)
        else:
            force = gain * pedal
            asked = -(2 * force.sum() + road) / INERTIA
        power = force * v
        exchange = (3000 if force.sum() > 0 else GAP) * LINING * (nodes[2:, 0] - nodes[:2, 0])
        h = np.array([np.interp(v * 3.6, [0, 50, 130], curve) for curve in CONVECTION])
        sides = nodes[2:, [0, -1]].T
        front, back = h * (sides - AIR) + EMISSIVITY * SIGMA * ((sides + 273.15) ** 4 - (AIR + 273.15) ** 4)
        face = np.r_[GAMMA * power + exchange, (1 - GAMMA) * power - exchange - OPEN * front]
        lost = np.r_[BACK * LINING * (nodes[:2, -1] - AIR), (COOLED - OPEN) * back]
        flow = np.c_[face, -CONDUCTANCE * np.diff(nodes), lost]
        wear = np.array([np.interp(t, *curve) for t, curve in zip(nodes[:2, 0], WEAR, strict=True)])
        return np.array(np.r_[asked, v, power, wear * 1e-12 * power / LINING, (-np.diff(flow) / CAPACITY).ravel()])

    def drive(self, duration: float, rates: Callable[[float, Array], Array], to_rest: bool = False) -> None:
        def stopped(_: float, y: Array) -> float:
            return float(y[0]) if to_rest else 1.0

        stopped.terminal = True  # type: ignore[attr-defined]
        done = solve_ivp(rates, (0, duration), self.state, "BDF", dense_output=True, events=stopped, rtol=1e-6)
        assert done.sol is not None
        nodes = done.sol(np.linspace(0, done.t[-1], 4000))[6:].reshape(4, NODES, -1)
        self.peak_lining = np.maximum(self.peak_lining, nodes[:2, 0].max(axis=1))
        self.peak_rotor = np.maximum(self.peak_rotor, (WEIGHT @ nodes[2:]).max(axis=1))
        self.above += (nodes[0, 0] > 450).mean() * done.t[-1]
        if to_rest:
            self.longest = max(self.longest, done.y[1, -1] - self.state[1])
        self.state, self.time = done.y[:, -1], self.time + done.t[-1]

    def follow(self, duration: float, asked: float, grades: tuple[float, float] = (0, 0)) -> None:
        self.drive(duration, lambda t, y: self.rates(y, asked, float(np.interp(t, [0, duration], grades)), None))


def solve(case: str, rear_piston: float) -> Car:
    if case == "snubs":
        car = Car(120 / 3.6, 60, rear_piston)
        for duration, asked in 15 * [(60 / 3.6 / 3, -3), (60 / 3.6, 1), (45 - 80 / 3.6, 0)]:
            car.follow(duration, asked)
    elif case == "fade":
        car = Car(130 / 3.6, AIR, rear_piston)
        for _ in range(10):
            car.drive(100, lambda t, y: car.rates(y, 0, 0, 130 * (1 - np.exp(-t / 0.15))), to_rest=True)
            car.follow(130 / 3.6 / 2, 2)
    else:
        car = Car(0, AIR, rear_piston)
        rows = np.loadtxt(Path(__file__).parent / "../cases/hill-road.csv", delimiter=",", skiprows=1) / [1, 3.6, 100]
        for row, (duration, gained, steepened) in zip(rows, np.diff(rows, axis=0), strict=False):
            car.follow(duration, gained / duration, (row[2], row[2] + steepened))
    return car


def main() -> None:
    car = solve(sys.argv[1], float(sys.argv[2]) / 1e3 if sys.argv[2:] else 0.0254)
    print(f"duration_s {car.time:.6g}, distance_m {car.state[1]:.6g}, longest pedal stop {car.longest:.6g}")
    print(f"front time_above_limit_s {car.above:.6g}")
    print("peak_lining_c", car.peak_lining, "peak_rotor_c", car.peak_rotor)
    print("final_rotor_c", car.state[6:].reshape(4, NODES)[2:] @ WEIGHT)
    print("energy_j", car.state[2:4], "wear_mm", car.state[4:6])


if __name__ == "__main__":
    main()
