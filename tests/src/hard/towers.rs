//! Towers of doublers. `T1` doubles a function of order 1, `T2` one of order 2, and so on, and
//! `Th … T1 a e` has as many `a`s as a power tower of h twos.

use super::text::{doubler, numbered, words};

/// ` Ttop … Tbottom`.
fn tower(top: usize, bottom: usize) -> String {
    numbered("T", (bottom..=top).rev())
}

fn with_doublers(expect: &str, rules: String, height: usize) -> String {
    let doublers: String = (1..=height)
        .map(|level| doubler(&format!("T{level}")))
        .collect();
    format!("%expect {expect}.\n{rules}{doublers}")
}

/// One tower and no loop: `P Q R T a e`, with primes on the names that a higher one needs.
pub fn doublers(height: usize) -> String {
    let name = |index: usize| {
        if index + 1 == height {
            return "T".into();
        }
        let letter = ["P", "Q", "R"][index % 3];
        let primes = "'".repeat(index / 3);
        format!("{letter}{primes}")
    };
    let rules: String = (0..height).map(|index| doubler(&name(index))).collect();
    format!(
        "%expect finite.\nS ->{} a e.\n{rules}",
        words(0..height, name)
    )
}

/// The nodes of the one tree of `doublers`, if they are few enough to be named.
pub fn doublers_weight(height: usize) -> Option<u64> {
    let mut letters: u64 = 1;
    for _ in 0..height {
        let exponent = u32::try_from(letters).ok()?;
        letters = 2u64.checked_pow(exponent)?;
    }
    Some(letters + 1)
}

/// The upper part of a tower, a function of the given order, goes round a loop that adds nothing.
fn idle(order: usize, height: usize) -> String {
    let upper = tower(height, order - 1);
    let lower = tower(order - 2, 1);
    with_doublers(
        "finite",
        format!("S -> L ({}).\nL g -> g{lower} a e | L g.\n", upper.trim()),
        height,
    )
}

/// Five doublers make the function that goes round.
pub fn idle_by_order(order: usize) -> String {
    idle(order, order + 3)
}

pub fn idle_by_height(height: usize) -> String {
    idle(2, height)
}

pub fn idle_through_identity(height: usize) -> String {
    let rules = format!(
        "S -> L ({}).\nL g -> g a e | L (Same g).\nSame g -> g.\n",
        tower(height, 1).trim()
    );
    with_doublers("finite", rules, height)
}

/// Two towers, one a level lower than the other, change places in each round.
pub fn idle_through_swap(height: usize) -> String {
    let high = tower(height, 1);
    let low = tower(height - 1, 1);
    let rules = format!(
        "S -> L ({}) ({}).\nL g h -> g a e | L h g.\n",
        high.trim(),
        low.trim()
    );
    with_doublers("finite", rules, height)
}

/// The loop would grow if its boolean were ever false.
pub fn idle_beside_boolean(height: usize) -> String {
    let looping = "L b g -> b (g a e) (a (L b g)) | L (Not (Not b)) g.\n\
                   True x y -> x.\nNot b x y -> b y x.\n";
    with_doublers(
        "finite",
        format!("S -> L True ({}).\n{looping}", tower(height, 1).trim()),
        height,
    )
}

/// What has been through an identity is applied to itself.
pub fn idle_applied_to_itself(height: usize) -> String {
    idle_through_identity(height).replace("g a e", "g (g a) e")
}

/// Each round adds 1 to a numeral that stands on top of a tower.
pub fn numeral(height: usize) -> String {
    let numerals = "Z f x -> x.\nSu n f x -> f (n f x).\n";
    let rules = format!(
        "S -> F Z.\nF n -> n{} a e | F (Su n).\n{numerals}",
        tower(height, 1)
    );
    with_doublers("infinite", rules, height)
}

/// Each round composes the top of a tower with itself. The order is that of the grammar.
pub fn squaring(order: usize) -> String {
    let top = order - 2;
    let rules = format!(
        "S -> R T{top}.\nR f -> f{} a e | R (Q f).\n{}",
        tower(top - 1, 1),
        doubler("Q")
    );
    with_doublers("infinite", rules, top)
}

/// The same where the leaf weighs nothing.
pub fn squaring_one_letter(order: usize) -> String {
    format!("%count a.\n{}", squaring(order))
}
