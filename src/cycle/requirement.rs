//! What a test asks of its named steps.

/// A named step, by its place in the cycle's list of names.
pub(crate) type Label = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Distance,
    /// The mean fully developed deceleration.
    Deceleration,
    /// The rate that was asked for if nothing limited the stop, and otherwise as `Deceleration`.
    HeldDeceleration,
    PedalForce,
    LinePressure,
    /// The mean, in the hardest-worked brake.
    Power,
}

/// Which of several steps is judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Which {
    Every,
    Best,
    First,
    Last,
}

/// How much of a requirement the scenario can answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evidence {
    Full,
    /// For lack of this, a step was easier than it should be, so only a fail is sure.
    Flattered(&'static str),
    /// For lack of this, there is nothing to measure.
    Lacking(&'static str),
}

/// constant + factor × (the mean of the steps `of`)
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Limit {
    pub constant: f64,
    pub factor: f64,
}

/// A step is held to the easier of the limits + v·reaction_time + v²/(2·deceleration).
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Requirement {
    pub name: String,
    pub paragraph: Option<String>,
    pub steps: Vec<Label>,
    /// An earlier requirement, by its place. If any steps meet it, only they are judged.
    pub among: Option<usize>,
    pub which: Which,
    pub measure: Measure,
    pub evidence: Evidence,
    pub at_most: bool,
    pub limits: [Limit; 2],
    pub of: Option<Label>,
    pub reaction_time: f64,
    /// The key of the brakes' response, if the limit allows for one and the scenario gives none.
    pub unknown_response: Option<&'static str>,
    pub deceleration: Option<f64>,
}
