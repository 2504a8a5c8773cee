//! A rotor as rings of metal, which give its mass, its areas in the air and its path to the hub.
//!
//! A drawing's few figures say nothing of the hub, so its shape here is a typical one, and illustrative.

use std::f64::consts::{PI, TAU};

use super::Vanes;

/// A disc up to the first thickness has a flat, open spider, and one from the second a cast hat.
const HATTED: [f64; 2] = [0.005, 0.009];
/// The part of a spider that is metal.
const SPIDER: f64 = 1.0 / 3.0;
/// A hat's wall and its depth, over the disc's diameter.
const HAT: [f64; 2] = [0.023, 0.12];
/// The hub's bore, over the inner diameter of the ring.
const BORE: f64 = 0.35;
/// A drum's web, over its wall; and its rim beyond the lining on each side, over the lining's width.
const WEB: f64 = 0.7;
const MARGIN: f64 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    /// Under the linings.
    Wall,
    Vanes,
    Fins,
    Hub,
}

/// A rectangle of the section, turned about the axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Annulus {
    pub piece: Piece,
    pub radii: [f64; 2],
    pub along: [f64; 2],
    /// The part of it that is metal.
    pub solidity: f64,
}

/// Ribs round the outside of a drum.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Fins {
    pub count: f64,
    pub height: f64,
    pub thickness: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Drawing {
    pub annuli: Vec<Annulus>,
    /// In the air, beside the rubbing faces: a disc's rims, or a drum's other side.
    pub back_area: f64,
    /// One side of it, since the other lies against the wheel.
    pub hub_area: f64,
    /// Length over cross-section on the way from the wall's mean to the hub's, in the one and in the other.
    paths: [f64; 2],
}

impl Annulus {
    fn face(&self) -> f64 {
        PI * (self.radii[1].powi(2) - self.radii[0].powi(2))
    }

    fn volume(&self) -> f64 {
        self.face() * (self.along[1] - self.along[0]) * self.solidity
    }
}

impl Drawing {
    /// `thickness` is overall, and `holes` is the part of each plate that is drilled away.
    pub fn disc([inner, outer]: [f64; 2], thickness: f64, holes: f64, vanes: Option<&Vanes>) -> Self {
        let ring = |piece, along, solidity| Annulus { piece, radii: [inner, outer], along, solidity };
        let plate = vanes.map_or(thickness, |vanes| (thickness - vanes.height) / 2.0);
        let mut annuli = vec![ring(Piece::Wall, [thickness - plate, thickness], 1.0 - holes)];
        if let Some(vanes) = vanes {
            let solidity = vanes.count * vanes.thickness / (PI * (inner + outer));
            annuli.push(ring(Piece::Vanes, [plate, thickness - plate], solidity));
            annuli.push(ring(Piece::Wall, [0.0, plate], 1.0 - holes));
        }
        let metal = annuli.iter().map(|annulus| annulus.volume() / annulus.face()).sum::<f64>();
        let hatted = ((thickness - HATTED[0]) / (HATTED[1] - HATTED[0])).clamp(0.0, 1.0);
        let (wall, depth) = (thickness.min(2.0 * outer * HAT[0]).min(inner / 2.0), 2.0 * outer * HAT[1] * hatted);
        let hub =
            |radii, along| Annulus { piece: Piece::Hub, radii, along, solidity: SPIDER + (1.0 - SPIDER) * hatted };
        let web = hub([BORE * inner, inner], [thickness + depth - wall, thickness + depth]);
        annuli.extend([web, hub([inner - wall, inner], [thickness - wall, thickness + depth - wall])]);
        // A body that warms evenly has its mean a third of the way from where heat enters.
        let per_length = 1.0 / (3.0 * TAU * inner);
        Self {
            annuli,
            back_area: TAU * outer * (thickness - vanes.map_or(0.0, |vanes| vanes.height)),
            hub_area: web.solidity * (web.face() + TAU * inner * depth),
            paths: [(outer - inner) / metal, ((1.0 - BORE) * inner + depth) / (wall * web.solidity)]
                .map(|length| length * per_length),
        }
    }

    /// `radius` is the rubbing surface's, which is the drum's outside if the linings are.
    pub fn drum(radius: f64, width: f64, wall: f64, rubbed_outside: bool, fins: Option<Fins>) -> Self {
        let radii @ [inner, outer] = if rubbed_outside { [radius - wall, radius] } else { [radius, radius + wall] };
        let solid = |piece, radii, along| Annulus { piece, radii, along, solidity: 1.0 };
        let (margin, web) = (MARGIN * width, WEB * wall);
        let plate = solid(Piece::Hub, [BORE * inner, outer], [width + margin, width + margin + web]);
        let mut annuli = vec![
            solid(Piece::Wall, radii, [0.0, width]),
            solid(Piece::Hub, radii, [-margin, 0.0]),
            solid(Piece::Hub, radii, [width, width + margin]),
            plate,
        ];
        if let Some(Fins { count, height, thickness }) = fins {
            annuli.extend((0..count as u32).map(|i| {
                let middle = (f64::from(i) + 0.5) * width / count;
                solid(Piece::Fins, [outer, outer + height], [middle - thickness / 2.0, middle + thickness / 2.0])
            }));
        }
        let girth = TAU * if rubbed_outside { inner } else { outer };
        let per_length = 1.0 / (3.0 * TAU * radius);
        Self {
            annuli,
            back_area: girth * width,
            hub_area: plate.face() + girth * 2.0 * margin,
            paths: [width / wall, (outer - BORE * inner) / web].map(|length| length * per_length),
        }
    }

    /// Of the hub, or else of all the rest.
    pub fn volume(&self, of_hub: bool) -> f64 {
        self.annuli.iter().filter(|annulus| (annulus.piece == Piece::Hub) == of_hub).map(Annulus::volume).sum()
    }

    /// The fins' sides, times the efficiency tanh(mL)/mL that they have under a strong wind, with m² = 2h/(k·t).
    pub fn fin_area(&self, conductivity: f64) -> f64 {
        const STRONG_WIND: f64 = 60.0;
        let effective = |fin: &Annulus| {
            let m = (2.0 * STRONG_WIND / (conductivity * (fin.along[1] - fin.along[0]))).sqrt();
            let length = m * (fin.radii[1] - fin.radii[0]);
            2.0 * fin.face() * length.tanh() / length
        };
        self.annuli.iter().filter(|annulus| annulus.piece == Piece::Fins).map(effective).sum()
    }

    /// W/K from the wall to a hub that has `bulk` times the metal of the one drawn.
    pub fn hub_conductance(&self, conductivity: f64, bulk: f64) -> f64 {
        conductivity / (self.paths[0] + self.paths[1] / bulk)
    }
}
