//! The ways to a bound. Within each enum they take turns in order, and the first to succeed wins.

/// A way to some bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    MergedClosures,
    WeightTables,
    CompleteTables,
    FoldedClosures,
    OpaqueFunctions,
    OpaqueLargeFunctions,
    Lines,
}

/// A way to the true maximum, and to a tree that attains it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExactStrategy {
    Closures,
    Tables,
    Lines,
}

/// A way to decide whether there is any tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptinessStrategy {
    Tables,
    MergedClosures,
    Closures,
    Chart,
}

impl Strategy {
    pub const ALL: [Self; 7] = [
        Self::MergedClosures,
        Self::WeightTables,
        Self::CompleteTables,
        Self::FoldedClosures,
        Self::OpaqueFunctions,
        Self::OpaqueLargeFunctions,
        Self::Lines,
    ];
}

impl ExactStrategy {
    pub const ALL: [Self; 3] = [Self::Closures, Self::Tables, Self::Lines];
    pub const WITHOUT_LINES: [Self; 2] = [Self::Closures, Self::Tables];
}

impl EmptinessStrategy {
    pub const ALL: [Self; 4] = [
        Self::Tables,
        Self::MergedClosures,
        Self::Closures,
        Self::Chart,
    ];
}
