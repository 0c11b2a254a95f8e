//! What a proof is made of. Nothing here is checked yet. `docs/reference/format.md` gives the
//! bytes, in which a variant is known by its position. So a new one goes last.
//!
//! Steps do not name terms. The term of each step follows from the roots, and its environment,
//! counter and output follow from its premises, so a certificate cannot misstate any of them.

use crate::index::{EntryId, NonterminalId, StepId, TypeId};
use crate::stored::stored;

stored!(
    /// One variant for each kind of claim. Match on this without a catch-all, so that a new claim
    /// does not compile until it is handled.
    pub enum Proof {
        /// Weights are unbounded.
        Infinite {
            pump: Box<Pump>,
            chain: Option<Chain>,
        },
        /// Weights are bounded, by these upper bound types.
        Finite(Bound),
        /// The property holds, by these upper bound types.
        Holds(Bound),
        /// It is violated, by these lower bound types.
        Violated(Bound),
    }

    /// The types and steps of one type system, whose types carry labels `L`.
    pub struct Derivation<L> {
        pub types: Vec<Type<L>>,
        pub steps: Vec<Step>,
    }

    pub struct Type<L> {
        pub label: L,
        pub shape: Shape,
    }

    pub enum Shape {
        Ground,
        /// An intersection, in strictly ascending order of index, and a result.
        Arrow(Vec<TypeId>, TypeId),
        /// Ground, at a state of the question's automaton.
        State(u32),
    }

    pub struct Step {
        pub rule: Rule,
        #[serde(rename = "type")]
        pub ty: TypeId,
        pub premises: Vec<StepId>,
    }

    /// The rules of all systems. Each system refuses those that it does not have.
    #[derive(Copy)]
    pub enum Rule {
        Var,
        Abs,
        /// Its premises type the function, then the argument once for each member of the
        /// intersection.
        App,
        Const,
        /// The assumption about the hole.
        Hole,
        /// Adds an unused binding: a de Bruijn index and a type.
        Weak(u32, TypeId),
        /// Places new markers.
        Mark,
        /// Takes one side of a choice, counted from 0: PTr-Choice and Witness-Choice.
        Choice(u32),
        /// Unfolds a nonterminal.
        Nonterminal,
        /// PDT-Const, with its direction: a child counted from 1, or 0 for none.
        Directed(u32),
        /// Uses a term of multiplicity ω at multiplicity 1.
        Dereliction,
        /// Types every side of a choice: Bound-Choice.
        Choices,
        /// A terminal whose child, counted from 0, has no tree.
        Stuck(u32),
        /// Gives a nonterminal the type of an entry of the table.
        Cite(EntryId),
        /// Subsumption.
        Sub,
        /// The case of Tame in which no λ in scope has a β in its type.
        Opaque,
        /// Names a bound that is too large to state, as an opaque number β.
        Tame,
        /// Types a function on trees for all weights α of its argument at once.
        Line,
        /// A terminal at this type, with a premise for each member of each of its intersections.
        Transition(TypeId),
        /// Bounds any term by the heaviest tree that the automaton accepts.
        Ceiling,
    }

    /// The label of a PTr type. Bit ℓ of each word stands for order ℓ.
    #[derive(Copy, Default)]
    pub struct Marks {
        pub flags: u64,
        pub markers: u64,
    }

    /// The label of an LT type: 1 or ω.
    #[derive(Copy)]
    pub enum Multiplicity {
        One,
        Many,
    }

    /// The label of an STr type: whether it ends in o_ε or in o₊.
    #[derive(Copy)]
    pub enum Leaves {
        Empty,
        Plus,
    }

    /// The label of a bound type: what it ends in. Up to `Fin`, the derived order is the subtype
    /// order.
    #[derive(Copy, PartialOrd, Ord)]
    pub enum Weight {
        /// There is no tree.
        None,
        Number(u64),
        /// βi, a number that the proof names but does not compute.
        Opaque(u32),
        /// Some number.
        Fin,
        /// c·α + d, where α is the weight of an argument.
        Affine(u64, u64),
        /// A function that gives c·α + d on each α.
        Line(u64, u64),
    }

    /// The last steps of the three derivations whose outputs are C, D and t.
    #[derive(Copy)]
    pub struct Roots {
        pub c: StepId,
        pub d: StepId,
        pub t: StepId,
    }

    /// A pumpable derivation, whose hole stands for `nonterminal`.
    pub struct Pump {
        pub nonterminal: NonterminalId,
        pub derivation: Derivation<Marks>,
        pub roots: Roots,
        pub linearity: Linearity,
    }

    /// LT derivations for the contexts C and D.
    pub struct Linearity {
        pub derivation: Derivation<Multiplicity>,
        pub c: StepId,
        pub d: StepId,
    }

    /// A table of upper or of lower bound types for nonterminals, and a derivation for the start
    /// symbol.
    pub struct Bound {
        pub derivation: Derivation<Weight>,
        pub entries: Vec<Entry>,
        pub root: StepId,
    }

    /// `nonterminal` has the type of the step `body`. Entries that cite each other share a group.
    #[derive(Copy)]
    pub struct Entry {
        pub nonterminal: NonterminalId,
        pub group: u32,
        pub body: StepId,
    }

    /// Each link leads to a triple of lower order. Spine settles the last triple.
    pub struct Chain {
        pub links: Vec<Link>,
        pub spine: Embedding,
    }

    /// A Descend step where `descend` is present, and else a Word step.
    pub struct Link {
        pub descend: Option<Descend>,
        pub first: Transformation<()>,
        pub second: Transformation<Leaves>,
    }

    pub struct Descend {
        pub directed: Transformation<Marks>,
        pub linearity: Linearity,
        pub weak: Embedding,
        /// Where the directed triple is claimed to be strict.
        pub at: Progression,
    }

    /// Derivations for `C[D^lead[□]]`, `D^period[□]` and `D^offset[t]`.
    pub struct Transformation<L> {
        pub lead: u32,
        pub period: u32,
        pub offset: u32,
        pub derivation: Derivation<L>,
        pub roots: Roots,
    }

    /// The indices j, j + k, j + 2k, …
    #[derive(Copy)]
    pub struct Progression {
        pub j: u32,
        pub k: u32,
    }

    /// A derivation of `s ≼ t` that gives Weak(j, k). Its last step is its root.
    pub struct Embedding {
        pub side: Side,
        pub at: Progression,
        pub steps: Vec<Embed>,
    }

    #[derive(Copy)]
    pub enum Side {
        Inside,
        Outside,
    }

    /// A step of an embedding. Arguments and children are counted from 0. `Heads` has one premise
    /// for each argument, or none for an argument that is assumed unused.
    pub enum Embed {
        Refl,
        Abs(StepId),
        Heads(Vec<Option<StepId>>),
        Dive(u32, StepId),
        Split {
            parameter: u32,
            argument: u32,
            used: StepId,
            unused: StepId,
        },
    }
);

impl Weight {
    /// Whether it mentions the variable α, free or bound.
    pub fn has_alpha(self) -> bool {
        matches!(self, Weight::Affine(..) | Weight::Line(..))
    }
}

impl<L> Derivation<L> {
    /// The intersection and the result of each arrow of a type, from the outside in.
    pub fn arrows(&self, ty: TypeId) -> impl Iterator<Item = (&[TypeId], TypeId)> {
        let arrow = |ty: TypeId| match &self.types[ty.at()].shape {
            Shape::Arrow(members, result) => Some((members.as_slice(), *result)),
            Shape::Ground | Shape::State(_) => None,
        };
        std::iter::successors(arrow(ty), move |&(_, result)| arrow(result))
    }
}

impl Shape {
    /// The members of the argument's intersection. A ground type has none.
    pub fn members(&self) -> &[TypeId] {
        if let Shape::Arrow(members, _) = self {
            members
        } else {
            &[]
        }
    }
}
