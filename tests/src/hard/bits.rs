//! Grammars that pass booleans through many parameters.

use super::text::{numbered, words};

const BOOLEANS: &str = "T x y -> x.\nF x y -> y.\n";

/// Picks bits, passes each on twice, and ends in `mismatch` if two copies differ. They never do.
fn copies(bits: usize, mismatch: &str) -> String {
    let xs = |from| numbered("x", from..bits);
    let ys = |from| numbered("y", from..bits);
    let mut text = String::from("%expect finite.\n%count bad.\nS -> Loop Test0.\n");
    text += "Loop k -> Pick0 k | Loop (Again k).\n";
    text += &format!("Again k{0}{1} -> step (k{1}{0}).\n", xs(0), ys(0));
    for bit in 0..bits {
        let picked = numbered("x", 0..bit);
        let next = bit + 1;
        text +=
            &format!("Pick{bit} k{picked} -> Pick{next} k{picked} T | Pick{next} k{picked} F.\n");
    }
    text += &format!("Pick{bits} k{0} -> k{0}{0}.\n", xs(0));
    for bit in 0..bits {
        let next = bit + 1;
        let rest = if next == bits {
            "e".into()
        } else {
            format!("(Test{next}{}{})", xs(next), ys(next))
        };
        let test = format!("x{bit} (y{bit} {rest} {mismatch}) (y{bit} {mismatch} {rest})");
        text += &format!("Test{bit}{}{} -> {test}.\n", xs(bit), ys(bit));
    }
    text + BOOLEANS
}

/// A mismatch would give one counted letter.
pub fn copied(bits: usize) -> String {
    copies(bits, "(bad e)")
}

/// A mismatch would give any number of counted letters, so no bound can ignore the bits.
pub fn copied_before_a_loop(bits: usize) -> String {
    copies(bits, "Bad") + "Bad -> bad Bad | bad e.\n"
}

/// Counts in binary to the overflow, with one letter for each step.
pub fn counter(bits: usize) -> String {
    let clear = |count| words(0..count, |_| "F".into());
    // The lowest bit that is clear gets set, and those below it are cleared.
    let mut step = String::from("e");
    for bit in (0..bits).rev() {
        let lower = clear(bit);
        let higher = numbered("b", bit + 1..bits);
        step = format!("(b{bit} {step} (a (C{lower} T{higher})))");
    }
    format!(
        "%expect finite.\nS -> C{}.\nC{} -> {step}.\n{BOOLEANS}",
        clear(bits),
        numbered("b", 0..bits)
    )
}
