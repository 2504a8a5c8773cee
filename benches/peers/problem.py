"""Turns a scenario into the equations that every peer solves: docs/model.md's, on graded finite volumes.

It reads only what the benchmark's cases use: two axles on a level road, and brakes that keep up with the cycle.
Speed is then known beforehand, so the only unknowns are temperatures, in kelvin. Each axle's nodes run from the
caliper or the back of the lining, across the rubbing faces, to the back of the rotor or the hub.
"""

import math
import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

G, SIGMA, ZERO_CELSIUS = 9.80665, 5.670374419e-8, 273.15
UNITS = {"mm": 1e-3, "km/h": 1 / 3.6, "deg": math.pi / 180, "g": G} | dict.fromkeys(
    ["kg", "s", "m^2", "m/s^2", "kg*m^2", "kg/m^3", "J/(kg*K)", "W/(m*K)", "W/(m^2*K)", "W/K"], 1.0
)
Table = dict[str, Any]
Curve = list[tuple[float, float]]


class Case(NamedTuple):
    name: str
    scenario: Path
    trace: Path | None = None


class Mesh(NamedTuple):
    """Nodes through each slab, and its last interval over its first."""

    lining_nodes: int
    rotor_nodes: int
    lining_stretch: float
    rotor_stretch: float


@dataclass
class Span:
    """What a solver crosses without a restart."""

    start: float
    end: float
    applied: bool
    pieces: list[tuple[float, float, float]]  # Time, speed and acceleration.


@dataclass
class Axle:
    face: int  # The nodes at the lining's face, and at the rotor's back.
    last: int
    brakes: float
    gain: float  # Torque is in proportion to gain × μ / (1 − (servo × μ)²).
    servo: float
    gamma: float  # The lining's part of the heat.
    contact: float  # These two are in W/K.
    gap: float
    losses: list[tuple[int, float, float, float]]  # A node, with its W/K, its area in the air stream and its W/K⁴.
    friction: Curve
    convection: Curve
    specific_heat: Curve  # The rotor's, as factors on those at 20 °C. Empty if they do not vary.
    conductivity: Curve


@dataclass
class Problem:
    start: float
    air: float
    inertia: float  # The brakes' force is −(inertia × acceleration + drag × speed² + rolling).
    drag: float
    rolling: float
    spans: list[Span]
    axles: list[Axle]
    capacity: list[float]
    conductance: list[float]  # To the next node; zero where a slab ends.


def si(quantity: str) -> float:
    number, unit = quantity.split()
    return float(number) + ZERO_CELSIUS if unit == "degC" else float(number) * UNITS[unit]


def read(path: Path) -> Table:
    def merged(base: Table, over: Table) -> Table:
        both = [key for key in base if isinstance(over.get(key), dict)]
        return base | over | {key: merged(base[key], over[key]) for key in both}

    scenario = tomllib.loads(path.read_text(encoding="utf-8"))
    return merged(read(path.parent / scenario["extends"]), scenario) if "extends" in scenario else scenario


def cold(value: str | list[list[str]]) -> tuple[float, Curve]:
    """A property at 20 °C, where a curve must start, and its factors over temperature."""
    if isinstance(value, str):
        return si(value), []
    return si(value[0][1]), [(si(temperature), si(each) / si(value[0][1])) for temperature, each in value]


def speeds(cycle: Table, trace: Path | None) -> list[tuple[float, float]]:
    """The corners of speed over time."""
    if trace:
        return [(float(time), float(mph) * 0.44704) for time, mph in np.loadtxt(trace, skiprows=2)]
    corners = [(0.0, si(cycle["start_speed"]))]
    for repeat in range(cycle["repeat"]):
        for step in cycle["steps"]:
            time, speed = corners[-1]
            if "hold" in step:
                corners.append((time + si(step["hold"]), speed))
            else:
                target = si(step.get("brake_to") or step["accelerate_to"])
                rate = si(step.get("deceleration") or step["acceleration"])
                corners.append((time + abs(target - speed) / rate, target))
        corners.append(((repeat + 1) * si(cycle["period"]), corners[-1][1]))
    return corners


def add_spans(problem: Problem, corners: list[tuple[float, float]], restart: str) -> None:
    """Restarts at "every corner", at "braking corners", or only at "switches" between applied and released."""
    for (start, v0), (end, v1) in pairwise(corners):
        rate = (v1 - v0) / (end - start)
        # Below this speed, the road load alone slows the vehicle too little.
        onset = math.sqrt(max(0.0, -problem.inertia * rate - problem.rolling) / problem.drag)
        times = [start, start + (onset - v0) / rate, end] if v1 < onset < v0 else [start, end]
        for t0, t1 in pairwise(times):
            applied = v0 + rate * ((t0 + t1) / 2 - start) < onset
            joins = restart == "switches" or (restart == "braking corners" and not applied)
            if not (joins and problem.spans and problem.spans[-1].applied == applied):
                problem.spans.append(Span(t0, t1, applied, []))
            problem.spans[-1].end = t1
            problem.spans[-1].pieces.append((t0, v0 + rate * (t0 - start), rate))


def mechanism(brake: Table) -> tuple[float, float, float, float]:
    """Swept area, lining area, and the gain and servo for a unit of actuating force."""
    if brake["kind"] == "disc":
        outer, inner = si(brake["outer_diameter"]), si(brake["inner_diameter"])
        swept = math.pi / 2 * (outer**2 - inner**2)
        return swept, swept * si(brake["pad_angle"]) / math.tau, (outer + inner) / 2, 0.0
    radius, width, pivot = si(brake["diameter"]) / 2, si(brake["width"]), si(brake["pivot_radius"])
    a, b = si(brake["lining_start"]), si(brake["lining_end"])
    # A leading and a trailing shoe, under a pressure of sin θ.
    torque = radius * (math.cos(a) - math.cos(b))
    normal = pivot * ((b - a) / 2 - (math.sin(2 * b) - math.sin(2 * a)) / 4)
    drag = torque - pivot * (math.sin(b) ** 2 - math.sin(a) ** 2) / 2
    gain = 2 * si(brake["actuator_arm"]) * torque / normal
    return math.tau * radius * width, 2 * (b - a) * radius * width, gain, drag / normal


def add_slab(problem: Problem, material: Table, area: float, intervals: list[float]) -> float:
    """Returns its effusivity times its area."""
    conductivity, heat = cold(material["conductivity"])[0], si(material["density"]) * cold(material["specific_heat"])[0]
    problem.capacity += [heat * area * (a + b) / 2 for a, b in pairwise([0.0, *intervals, 0.0])]
    problem.conductance += [conductivity * area / interval for interval in intervals] + [0.0]
    return math.sqrt(conductivity * heat) * area


def graded(depth: float, nodes: int, stretch: float) -> list[float]:
    intervals = np.geomspace(1, stretch, nodes - 1)
    return [float(interval) for interval in intervals * depth / intervals.sum()]


def add_axle(problem: Problem, axle: Table, mesh: Mesh) -> None:
    lining, rotor, cooling = axle["lining"], axle["rotor"], axle["cooling"]
    swept, area, gain, servo = mechanism(axle["brake"])
    friction = [(si(temperature), mu) for temperature, mu in lining["friction"]]
    if "share" in axle:
        mu = float(np.interp(ZERO_CELSIUS + 20, *np.transpose(friction)))
        gain = axle["share"] / axle["brakes"] * (1 - (servo * mu) ** 2) / mu
    else:
        gain *= si(axle["brake"]["piston_diameter"]) ** 2
    back, losses = si(lining["back_coefficient"]) * area, []
    if caliper := axle.get("caliper"):
        losses.append((len(problem.capacity), 0.0, si(caliper["area"]), 0.0))
        problem.capacity.append(500 * si(caliper["mass"]))
        problem.conductance.append(back)
    else:
        losses.append((len(problem.capacity), back, 0.0, 0.0))
    intervals = graded(si(lining["thickness"]), mesh.lining_nodes, mesh.lining_stretch)
    into_lining, face = add_slab(problem, lining, area, intervals[::-1]), len(problem.capacity) - 1
    whole = si(rotor["mass"]) / si(rotor["density"]) / swept
    depth = si(rotor["wall_thickness"]) if "wall_thickness" in rotor else whole
    into_rotor = add_slab(problem, rotor, swept, graded(depth, mesh.rotor_nodes, mesh.rotor_stretch))
    last, cooled = len(problem.capacity) - 1, si(cooling["area"])
    if depth < whole:
        cooled -= si(cooling["hub_area"])
        losses.append((last + 1, 0.0, si(cooling["hub_area"]), 0.0))
        problem.capacity.append(si(rotor["mass"]) * (1 - depth / whole) * cold(rotor["specific_heat"])[0])
        problem.conductance[-1:] = [si(rotor["hub_conductance"]), 0.0]
    open_face = min(cooled, swept - area) if axle["brake"]["kind"] == "disc" else 0.0
    sides = [(face + 1, open_face), (last, cooled - open_face)]
    losses += [(node, 0.0, side, cooling["emissivity"] * SIGMA * side) for node, side in sides if side]
    problem.axles.append(
        Axle(
            face=face,
            last=last,
            brakes=axle["brakes"],
            gain=gain,
            servo=servo,
            gamma=into_lining / (into_lining + into_rotor),
            contact=si(lining["contact_conductance"]) * area,
            gap=si(lining["gap_conductance"]) * area,
            losses=losses,
            friction=friction,
            convection=[(si(speed), si(h)) for speed, h in cooling["coefficient"]],
            specific_heat=cold(rotor["specific_heat"])[1],
            conductivity=cold(rotor["conductivity"])[1],
        )
    )


@cache
def build(case: Case, mesh: Mesh, restart: str) -> Problem:
    scenario = read(case.scenario)
    vehicle, environment = scenario["vehicle"], scenario["environment"]
    cycle = {} if case.trace else scenario["cycle"]
    problem = Problem(
        start=si(cycle.get("start_temperature", environment["temperature"])),
        air=si(environment["temperature"]),
        inertia=si(vehicle["mass"]) + si(vehicle["rotating_inertia"]) / si(vehicle["wheel_radius"]) ** 2,
        drag=si(environment["air_density"]) * si(vehicle["drag_area"]) / 2,
        rolling=si(vehicle["mass"]) * G * vehicle["rolling_resistance"],
        spans=[],
        axles=[],
        capacity=[],
        conductance=[],
    )
    add_spans(problem, speeds(cycle, case.trace), restart)
    for axle in scenario["axles"].values():
        add_axle(problem, axle, mesh)
    return problem
