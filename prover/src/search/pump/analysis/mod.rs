//! The typings that the strategies derive, and the loops among them.

pub mod facts;
pub mod lasso;
pub mod node_table;
pub mod rules;
pub mod slice;
pub mod types;
