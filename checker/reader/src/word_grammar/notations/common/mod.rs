//! What the parsers of ABNF, the two EBNFs and GBNF have in common.

pub mod body;
pub mod comments;
pub mod doubts;
pub mod literals;
pub mod slips;
