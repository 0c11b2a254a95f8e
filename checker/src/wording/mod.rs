//! Theorems in English. All that the checker says about a claim is in `claim`, and all that it says
//! about a question is in `question`.

pub mod claim;
pub mod pump;
pub mod question;
pub mod theorem;
