//! Which kinds of result file are written, and how a CSV is punctuated.

/// A kind of file that can be switched off. Summaries and scenarios are always written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    Csv,
    Png,
    Svg,
    Html,
    Xlsx,
}

impl Output {
    const ALL: [Self; 5] = [Self::Csv, Self::Png, Self::Svg, Self::Html, Self::Xlsx];

    fn ending(self) -> &'static str {
        match self {
            Self::Csv => ".csv",
            Self::Png => ".png",
            Self::Svg => ".svg",
            Self::Html => ".html",
            Self::Xlsx => ".xlsx",
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Outputs {
    chosen: [bool; Output::ALL.len()],
    /// With decimal commas.
    pub semicolons: bool,
}

impl Outputs {
    pub(super) const ALL: Self = Self { chosen: [true; _], semicolons: false };

    pub fn new(chosen: &[Output], semicolons: bool) -> Self {
        Self { chosen: Output::ALL.map(|output| chosen.contains(&output)), semicolons }
    }

    pub fn wants(self, file: &str) -> bool {
        Output::ALL.iter().zip(self.chosen).all(|(output, chosen)| chosen || !file.ends_with(output.ending()))
    }
}
