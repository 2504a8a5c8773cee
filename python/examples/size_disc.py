"""Sizes a car's front disc with scipy.optimize: the lightest that keeps its pads 20 K under their limit.

The figures are illustrative.
"""

from scipy.optimize import brentq, minimize_scalar

import brakesim

MARGIN_K = 20

car = brakesim.load(
    {
        "name": "Car, 10 stops from 130 km/h",
        "vehicle": {"mass": "1500 kg", "wheel_radius": "310 mm", "drag_area": "0.68 m^2"},
        "axles": {
            name: {
                "share": share,
                "brake": {"kind": "disc", "outer_diameter": "280 mm"},
                "rotor": {"material": "grey-iron", "thickness": "12 mm"},
                "lining": {"material": "road-pad"},
            }
            for name, share in [("front", 0.72), ("rear", "rest")]
        },
        "cycle": {
            "start_speed": "130 km/h",
            "repeat": 10,
            "period": "90 s",
            "steps": [
                {"brake_to": "0 km/h", "deceleration": "0.4 g"},
                {"accelerate_to": "start", "acceleration": "1.5 m/s^2"},
            ],
        },
    }
)


def run(diameter: float, thickness: float) -> brakesim.Run:
    disc = {"axles.front.brake.outer_diameter": (diameter, "mm"), "axles.front.rotor.thickness": (thickness, "mm")}
    return car.with_values(disc).run()


def front(diameter: float, thickness: float, figure: str) -> float:
    return float(run(diameter, thickness).summary["axles"]["front"][figure])


def thinnest(diameter: float) -> float:
    return float(brentq(lambda thickness: front(diameter, thickness, "margin_k") - MARGIN_K, 6, 40, xtol=0.01))


def lightest() -> tuple[float, float]:
    """The diameter and the thickness in mm. The wheel has room for 340 mm."""

    def mass(diameter: float) -> float:
        return front(diameter, thinnest(diameter), "rotor_mass_kg")

    diameter = float(minimize_scalar(mass, bounds=(280, 340), method="bounded", options={"xatol": 1}).x)
    return diameter, thinnest(diameter)


if __name__ == "__main__":
    diameter, thickness = lightest()
    print(f"{diameter:.0f} mm by {thickness:.1f} mm, {front(diameter, thickness, 'rotor_mass_kg'):.2f} kg\n")
    # A margin is not a verdict: a run can fail for other reasons.
    print(run(diameter, thickness))
