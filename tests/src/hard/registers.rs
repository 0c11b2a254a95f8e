//! Loops that move values along a row of parameters.

use super::text::{doubler, numbered, words};

/// Each move puts `first` in the first place, and shifts the other values through one of the
/// `moves`. In those and in `read`, which takes the last place, `#` stands for the value.
fn register(places: usize, first: &str, read: &str, moves: &[&str]) -> String {
    let of = |pattern: &str, place: usize| pattern.replace('#', &format!("x{place}"));
    let shift = |moved: &&str| {
        format!(
            " | F {first}{}",
            words(0..places - 1, |place| of(moved, place))
        )
    };
    format!(
        "%expect finite.\nS -> F{}.\nF{} -> {}{}.\n",
        words(0..places, |_| first.into()),
        numbered("x", 0..places),
        of(read, places - 1),
        String::from_iter(moves.iter().map(shift))
    )
}

pub fn shifted_trees(places: usize) -> String {
    register(places, "e", "#", &["(p # #)"])
}

pub fn shifted_functions(places: usize) -> String {
    register(places, "a", "# e", &["(T #)"]) + &doubler("T")
}

pub fn shifted_functionals(places: usize) -> String {
    register(places, "T", "# a e", &["(U #)"]) + &doubler("T") + "U g f -> g (g f).\n"
}

pub fn shifted_lambdas(places: usize) -> String {
    register(places, "a", "# e", &["(fun y -> # (# y))"])
}

/// A move doubles all that it shifts, or adds one letter to each.
pub fn shifted_by_choice(places: usize) -> String {
    register(places, "a", "# e", &["(T #)", "(B #)"]) + &doubler("T") + "B f x -> b (f x).\n"
}

/// The parameters rotate, and the last is the composition of the first two.
pub fn rotating_functions(places: usize) -> String {
    format!(
        "%expect chain.\nS -> F{}.\nF{} -> f0 e | F{} (Co f0 f1).\nCo f g x -> f (g x).\n",
        words(0..places, |_| "a".into()),
        numbered("f", 0..places),
        numbered("f", 1..places)
    )
}
