//! Pieces of `.hog` text.

/// One word for each index, with a space before each.
pub fn words(indices: impl IntoIterator<Item = usize>, word: impl Fn(usize) -> String) -> String {
    indices
        .into_iter()
        .map(|index| format!(" {}", word(index)))
        .collect()
}

/// ` x0 x1 x2`, for the stem `x` and the indices `0..3`.
pub fn numbered(stem: &str, indices: impl IntoIterator<Item = usize>) -> String {
    words(indices, |index| format!("{stem}{index}"))
}

/// The rule by which `name` composes a function with itself.
pub fn doubler(name: &str) -> String {
    format!("{name} f x -> f (f x).\n")
}
