//! ABNF, the two EBNFs and GBNF: what each construct means, what is doubted, and what is refused.

mod abnf;
mod ebnf;
mod gbnf;
mod iso;
mod sizes;
mod spans;
mod support;
