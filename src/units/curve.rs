//! A value that depends on one variable.

/// Linear between its points and flat outside them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Curve {
    knots: Vec<Knot>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Knot {
    x: f64,
    y: f64,
    /// Towards the next knot; zero for the last.
    slope: f64,
}

impl Curve {
    pub fn constant(y: f64) -> Self {
        Self::new([(0.0, y)])
    }

    /// `x` must rise from each point to the next.
    pub fn new(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut knots: Vec<Knot> = points.into_iter().map(|(x, y)| Knot { x, y, slope: 0.0 }).collect();
        for i in 1..knots.len() {
            knots[i - 1].slope = (knots[i].y - knots[i - 1].y) / (knots[i].x - knots[i - 1].x);
        }
        Self { knots }
    }

    #[inline]
    pub fn at(&self, x: f64) -> f64 {
        match self.knots.iter().rfind(|knot| x > knot.x) {
            Some(knot) => knot.y + (x - knot.x) * knot.slope,
            None => self.knots.first().map_or(0.0, |first| first.y),
        }
    }

    pub fn points(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + '_ {
        self.knots.iter().map(|knot| (knot.x, knot.y))
    }

    /// Each point's `x`, and the slope after it.
    pub fn slopes(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.knots.iter().map(|knot| (knot.x, knot.slope))
    }

    /// The least and the greatest value for `x` from `from` to `to`.
    pub fn extremes(&self, from: f64, to: f64) -> (f64, f64) {
        let (first, last) = (self.at(from), self.at(to));
        let inside = self.knots.iter().filter(|knot| knot.x > from && knot.x < to);
        inside.fold((first.min(last), first.max(last)), |(low, high), knot| (low.min(knot.y), high.max(knot.y)))
    }

    /// The same values, each at `factor` times its `x`.
    pub fn stretched(mut self, factor: f64) -> Self {
        self.knots.iter_mut().for_each(|knot| (knot.x, knot.slope) = (knot.x * factor, knot.slope / factor));
        self
    }

    /// `factor` times its values.
    pub fn scaled(mut self, factor: f64) -> Self {
        self.knots.iter_mut().for_each(|knot| (knot.y, knot.slope) = (knot.y * factor, knot.slope * factor));
        self
    }

    pub fn integral(&self, from: f64, to: f64) -> f64 {
        let (low, high) = (from.min(to), from.max(to));
        let corners = self.knots.iter().map(|knot| knot.x).filter(|x| *x > low && *x < high);
        let (area, _) = corners
            .chain([high])
            .fold((0.0, low), |(area, last), x| (area + (x - last) * (self.at(x) + self.at(last)) / 2.0, x));
        if to < from { -area } else { area }
    }

    pub fn greatest(&self) -> f64 {
        self.knots.iter().fold(f64::NEG_INFINITY, |high, knot| high.max(knot.y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_linear_inside_and_flat_outside() {
        let curve = Curve::new([(0.0, 1.0), (2.0, 5.0), (4.0, 3.0)]);
        assert_eq!([-1.0, 1.0, 3.0, 9.0].map(|x| curve.at(x)), [1.0, 3.0, 4.0, 3.0]);
        assert_eq!(curve.extremes(1.0, 3.0), (3.0, 5.0));
    }
}
