//! The standard tests, as data in the step language that users have.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Procedure {
    pub id: &'static str,
    pub title: &'static str,
    /// A scenario file that holds only `[cycle]`. None where the vehicle's mass chooses another procedure.
    pub toml: Option<&'static str>,
}

macro_rules! procedure {
    ($id:literal, $title:literal) => {
        procedure!($id, $title, $id)
    };
    ($id:literal, $title:literal, $file:literal) => {
        Procedure { id: $id, title: $title, toml: Some(include_str!(concat!("procedures/", $file, ".toml"))) }
    };
}

pub(crate) const PROCEDURES: &[Procedure] = &[
    procedure!("fmvss135", "FMVSS 135 fade and recovery: cars and light trucks"),
    procedure!("fmvss105", "FMVSS 105 fade and recovery: hydraulic brakes, chosen by the vehicle's mass"),
    procedure!("fmvss105-heavy", "FMVSS 105 fade and recovery: hydraulic brakes, over 10,000 lb"),
    procedure!("fmvss121", "FMVSS 121 brake power and recovery: one air brake on a dynamometer"),
    procedure!("fmvss121-antilock", "FMVSS 121: a brake under antilock control"),
    procedure!("fmvss121-front", "FMVSS 121: a front brake of a bus or a truck"),
    procedure!("fmvss121-tractor-front", "FMVSS 121: a front brake of a truck tractor"),
    procedure!("fmvss122", "FMVSS 122 heat fade: a motorcycle's front brake"),
    procedure!("fmvss122-rear", "FMVSS 122 heat fade: a motorcycle's rear brake"),
    procedure!("un-r13h", "UN R13-H fade and recovery: cars"),
    Procedure { id: "un-r13-type1", title: "UN R13 Type-I: N1, N2 or N3, chosen by the vehicle's mass", toml: None },
    procedure!("un-r13-type1-m2", "UN R13 Type-I: buses up to 5 t"),
    procedure!("un-r13-type1-m3", "UN R13 Type-I: buses over 5 t", "un-r13-type1-heavy"),
    procedure!("un-r13-type1-n1", "UN R13 Type-I: goods vehicles up to 3.5 t"),
    procedure!("un-r13-type1-n2", "UN R13 Type-I: goods vehicles from 3.5 to 12 t", "un-r13-type1-heavy"),
    procedure!("un-r13-type1-n3", "UN R13 Type-I: goods vehicles over 12 t", "un-r13-type1-heavy"),
    procedure!("un-r13-type1-trailer", "UN R13 Type-I: trailers, 1.7 km down 7 %"),
    procedure!("un-r13-type2", "UN R13 Type-II: heavy goods vehicles, 6 km down 6 %"),
    procedure!("un-r13-type2-m3", "UN R13 Type-II: buses over 5 t"),
    procedure!("far25-rejected-takeoff", "14 CFR 25.735: an aircraft's rejected take-off, from cycle.start_speed"),
    procedure!("far25-landing", "14 CFR 25.735: an aircraft's design landing, from cycle.start_speed"),
    procedure!("ams", "auto motor und sport: ten full stops from 100 km/h"),
    procedure!("rail-drag", "Regulation (EU) 321/2013: a freight wagon, 40 km down 2.1 %"),
];

/// The test that takes the place of `id` at this mass, if one does, and what the mass cannot tell.
pub(crate) fn by_mass(id: &str, mass: f64) -> Option<(&'static str, &'static str)> {
    const BUS: &str = "For a bus, choose un-r13-type1-m2 or un-r13-type1-m3.";
    match (id, mass) {
        ("un-r13-type1", ..=3500.0) => Some(("un-r13-type1-n1", BUS)),
        ("un-r13-type1", ..=12_000.0) => Some(("un-r13-type1-n2", BUS)),
        ("un-r13-type1", _) => Some(("un-r13-type1-n3", BUS)),
        // The standard's own figure for 10,000 lb.
        ("fmvss105", ..=4536.0) => None,
        ("fmvss105", _) => Some(("fmvss105-heavy", "The mass was taken as its gross weight rating.")),
        _ => None,
    }
}
