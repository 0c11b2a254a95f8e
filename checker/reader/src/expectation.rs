//! What a user expects a certificate to prove, by `%expect` or `--expect`, and which theorems meet
//! that.

use hopump_kernel::grammar::question::Kind;
use hopump_kernel::theorem::{Conclusion, Theorem};

/// The claim that a certificate is expected to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Expectation {
    Finite,
    Infinite,
    Chain,
    Empty,
    Nonempty,
    Holds,
    Violated,
}

/// The expectations about the size of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Expect {
    Finite,
    Infinite,
    Chain,
}

#[doc(hidden)]
impl Expectation {
    /// Every expectation. A test holds this list to the enum.
    pub const ALL: [Expectation; 7] = [
        Expectation::Finite,
        Expectation::Infinite,
        Expectation::Chain,
        Expectation::Empty,
        Expectation::Nonempty,
        Expectation::Holds,
        Expectation::Violated,
    ];

    /// The word after `%expect` or `--expect`.
    pub fn name(self) -> &'static str {
        match self {
            Expectation::Finite => "finite",
            Expectation::Infinite => "infinite",
            Expectation::Chain => "chain",
            Expectation::Empty => "empty",
            Expectation::Nonempty => "nonempty",
            Expectation::Holds => "holds",
            Expectation::Violated => "violated",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|expectation| expectation.name() == name)
    }

    pub fn is_met_by(self, theorem: &Theorem) -> bool {
        use Expectation::{Chain, Empty, Finite, Holds, Infinite, Nonempty, Violated};
        let has_witness = theorem.witness().is_some();
        let met: &[Expectation] = match theorem.conclusion() {
            Conclusion::Empty => &[Finite, Empty],
            Conclusion::AtMost(_) | Conclusion::Bounded if has_witness => &[Finite, Nonempty],
            Conclusion::AtMost(_) | Conclusion::Bounded => &[Finite],
            Conclusion::Infinite => &[Infinite, Nonempty],
            Conclusion::Chain => &[Infinite, Nonempty, Chain],
            Conclusion::Holds => &[Holds],
            Conclusion::Violated => &[Violated],
        };
        met.contains(&self)
    }

    /// The expectation that records a theorem's answer. Under a question, `finite` may be true
    /// whatever the answer, so there it is `empty` or `nonempty`.
    pub fn recording(theorem: &Theorem) -> Self {
        let question = theorem.grammar().question.as_ref();
        let asks_member = question.is_some_and(|question| match question.kind {
            Kind::Member => true,
            Kind::Within | Kind::Outside | Kind::Automaton => false,
            Kind::Property | Kind::Alternating => false,
        });
        let is_member = asks_member && theorem.witness().is_some();
        match theorem.conclusion() {
            Conclusion::Empty if question.is_some() => Expectation::Empty,
            Conclusion::AtMost(_) | Conclusion::Bounded if is_member => Expectation::Nonempty,
            Conclusion::Empty | Conclusion::AtMost(_) | Conclusion::Bounded => Expectation::Finite,
            Conclusion::Infinite => Expectation::Infinite,
            Conclusion::Chain => Expectation::Chain,
            Conclusion::Holds => Expectation::Holds,
            Conclusion::Violated => Expectation::Violated,
        }
    }

    pub(crate) fn about_size(self) -> Option<Expect> {
        match self {
            Expectation::Finite => Some(Expect::Finite),
            Expectation::Infinite => Some(Expect::Infinite),
            Expectation::Chain => Some(Expect::Chain),
            Expectation::Empty | Expectation::Nonempty => None,
            Expectation::Holds | Expectation::Violated => None,
        }
    }
}
