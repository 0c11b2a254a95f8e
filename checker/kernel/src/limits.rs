//! The stated limits. `docs/reference/trust.md` lists them for users.

/// The latest format version of a certificate.
pub const VERSION: u32 = 3;

/// Bytes in a grammar file.
pub const GRAMMAR_BYTES: usize = 16 << 20;

/// The files of one word grammar.
pub const FILES: usize = 100;

/// Bytes in a certificate file.
pub const CERTIFICATE_BYTES: usize = 64 << 20;

/// Bytes in a certificate's tables, with each integer at its full width.
pub const DECODED_BYTES: usize = 128 << 20;

/// Nodes in all of a grammar's rules, counted without sharing. This also bounds nesting.
pub const GRAMMAR_NODES: usize = 4_000_000;

/// Bytes in a name.
pub const NAME_BYTES: usize = 1_000;

/// The order of a sort. Flags and markers then fit in a 64-bit word.
pub const ORDER: u32 = 60;

/// The arity of a terminal, or of a sort in a grammar.
pub const ARITY: u32 = 10_000;

/// A count of repetitions, such as the 4 in ABNF's `1*4DIGIT`.
pub const COUNT: u32 = 1_000_000_000;

/// The states of an automaton, also after a pattern is determinised, and the nodes of a member.
pub const STATES: usize = 10_000;

/// The transitions of an automaton and their moves, also after formulas are multiplied out.
pub const MOVES: usize = 1_000_000;

/// The nodes of a witness that is printed.
pub const WITNESS_NODES: usize = 10_000;

/// Units of work for computing a witness's tree. Past this the proof stands, and the tree is not
/// printed.
pub const WITNESS_WORK: u64 = 500_000;

/// Entries in all of a certificate's tables together: names, sorts, terms, rules, types and steps.
pub const ENTRIES: usize = 6_000_000;

/// Units of work that any certificate may ask for. One unit is about one table lookup, or four
/// bytes kept.
pub const WORK: u64 = 20_000_000;

/// Further units of work for each entry of a certificate's tables.
pub const WORK_PER_ENTRY: u64 = 50;

/// Units of work that no certificate may pass, whatever its size.
pub const WORK_CEILING: u64 = 200_000_000;

/// Units of work for a pair of indices that is remembered in a hash table.
pub(crate) const PAIR_COST: usize = 10;

/// Counters stop growing here, so JSON readers keep them exact. They are lower bounds, so this is
/// sound.
pub const COUNTER: u64 = (1 << 53) - 1;
