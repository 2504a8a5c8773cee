//! The keys of a rotor and a lining.

use super::declare::*;

const DENSITY: Kind = quantity(&[Density], 50.0, 25_000.0);
const SPECIFIC_HEAT: Kind = quantity(&[SpecificHeat], 50.0, 10_000.0);
const CONDUCTIVITY: Kind = quantity(&[Conductivity], 0.01, 1e6);
const CONDUCTANCE: Kind = quantity(&[HeatTransfer], 0.0, 1e9);

const fn over_temperature(kind: Kind) -> Kind {
    match kind {
        Kind::Quantity([of], range, _) => Kind::Curve { over: &[Temperature], of: *of, range },
        other => other,
    }
}

table!(RotorKeys {
    /// Of a disc overall, or of a drum's wall. The mass, the hub and the cooling then [follow](brake.md#from-the-drawing).
    thickness: Slot = quantity(&[Length], 2e-4, 2.0),
    /// Whether a disc with a `thickness` has vanes. `[cooling]` has their sizes. Default: false.
    vented: Slot = Kind::Flag,
    /// The part of such a disc's ring that is drilled or slotted away. Default: none.
    holes: Slot = quantity(&[Ratio], 0.0, 0.8),
    /// How many ribs run round a drum with a `thickness`. Default: none.
    fins: Slot = Kind::Count(Range(1.0, 100.0)),
    /// Default: the wall's thickness (illustrative).
    fin_height: Slot = SIZE,
    /// Default: such that the fins take 0.4 of the lining's width (illustrative).
    fin_thickness: Slot = SIZE,
    /// With `thickness`: of a disc's hat or spider, or a drum's web. Default: a typical one's (illustrative); none for a plate.
    hub_mass: Slot = quantity(&[Mass], 0.0, 1e6),
    /// Of one drum or disc. Beside `thickness` or `wall_thickness`, it leaves the rest to the hub; alone, all of it is
    /// taken to lie under the swept area. Required without `thickness`.
    mass: Slot = quantity(&[Mass], 1e-3, 1e6),
    /// A [preset or a file](materials.md) that gives the four figures below. Default: those of grey-iron.
    material: Slot = Kind::Material,
    /// Default: the material's.
    density: Slot = DENSITY,
    /// One value, or a curve over the temperature. Default: the material's.
    specific_heat: Slot = over_temperature(SPECIFIC_HEAT),
    /// One value, or a curve over the temperature. Default: the material's.
    conductivity: Slot = over_temperature(CONDUCTIVITY),
    /// What the rubbing surface must never pass. Default: the material's.
    max_temperature: Slot = TEMPERATURE,
    /// The area that the linings sweep. Default: from the mechanism.
    swept_area: Slot = AREA,
    /// With `mass`, in place of `thickness`. The metal behind the swept area: a drum's wall, or behind one face of a disc. The rest of the mass is a hub.
    wall_thickness: Slot = quantity(&[Length], 1e-4, 2.0),
    /// From the ring to the hub. Default: from the drawing, or else 2π × conductivity × `wall_thickness` (illustrative).
    hub_conductance: Slot = quantity(&[Conductance], 0.0, 1e7),
    /// Young's modulus. Giving it asks for an estimate of the thermal stress in the surface.
    elastic_modulus: Slot = quantity(&[Stress], 1e6, 2e12),
    /// For that stress, and for an air brake's stroke. Default: 11e-6/K (illustrative, for iron).
    expansion: Slot = quantity(&[Expansion], 0.0, 1e-3),
});

table!(LiningKeys {
    /// A [preset or a file](materials.md). Default: the properties and friction of moulded-organic, without its wear
    /// rate or its maximum temperature, pressure and speed.
    material: Slot = Kind::Material,
    /// Default: 6 mm in a drum, 10 mm on a disc (illustrative).
    thickness: Slot = quantity(&[Length], 5e-5, 0.3),
    /// Of all linings of one brake. Default: from the mechanism.
    area: Slot = AREA,
    /// Default: the material's.
    density: Slot = DENSITY,
    /// One value, or a curve over the temperature. Default: the material's.
    specific_heat: Slot = over_temperature(SPECIFIC_HEAT),
    /// One value, or a curve over the temperature. Default: the material's.
    conductivity: Slot = over_temperature(CONDUCTIVITY),
    /// The coefficient μ, over the lining's surface temperature. Default: the code's, else the material's.
    friction: Slot = Kind::Curve { over: &[Temperature], of: Ratio, range: Range(1e-3, 2.0) },
    /// An [SAE J866 code](materials.md#sae-j866-codes) such as FF, which gives the friction at the bottom of its
    /// band. Beside `friction`, it is checked against the curve. Default: none.
    code: Slot = Kind::Text,
    /// Volume worn per energy, over the lining's surface temperature. Default: the named material's, or none.
    wear_rate: Slot = Kind::Curve { over: &[Temperature], of: WearRate, range: Range(0.0, 1e-8) },
    /// This lining's own limit. If `[limits]` gives one too, the lower holds. Default: that of
    /// `[limits]`, else the material's, else 200 °C. In a standard test, neither of those two is judged.
    continuous_temperature: Slot = TEMPERATURE,
    /// What the surface must never pass, whatever `[limits]` says. Default: the named material's, or no check.
    max_temperature: Slot = TEMPERATURE,
    /// The limit on the peak pressure on the lining. Default: the named material's, or no check.
    max_pressure: Slot = quantity(&[Pressure], 1.0, 1e10),
    /// The limit on the speed at the friction radius. Default: the named material's, or no check.
    max_rubbing_speed: Slot = quantity(&[Speed], 1e-3, 1e4),
    /// Between lining and rotor while the brake is on. Default: 3000 W/(m²·K) (illustrative).
    contact_conductance: Slot = CONDUCTANCE,
    /// The same while it is off. Default: 100 W/(m²·K) (illustrative).
    gap_conductance: Slot = CONDUCTANCE,
    /// From the lining's back to the air, or to a caliper. Default: 40 W/(m²·K), or 500 to a caliper (illustrative).
    back_coefficient: Slot = CONDUCTANCE,
    /// A factor on the friction, over the mean pressure on the lining. Default: 1.
    pressure_factor: Slot = Kind::Curve { over: &[Pressure], of: Ratio, range: Range(0.1, 5.0) },
    /// A factor on the friction, over the rubbing speed. Default: 1.
    speed_factor: Slot = Kind::Curve { over: &[RubbingSpeed], of: Ratio, range: Range(0.1, 5.0) },
});
