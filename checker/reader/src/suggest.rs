//! The end of a message about an unknown name: "; did you mean …?", or nothing.

/// A name is near only if its length differs by no more than this. The test spares most names the
/// cost of an edit distance.
const NEAR_LENGTH: usize = 2;

/// How much of two names is compared, after their common prefix. More would rank long names better,
/// at a cost that is quadratic in this number.
const COMPARED_BYTES: usize = 32;

/// Suggests the nearest known name, if it is within one edit, and one more for every four bytes.
pub fn near<'a>(known: impl Iterator<Item = &'a str>, name: &str) -> String {
    let similar = known.filter(|other| other.len().abs_diff(name.len()) <= NEAR_LENGTH);
    let most_edits = 1 + name.len() / 4;
    match fewest_edits(similar, name) {
        Some((edits, best)) if edits <= most_edits && edits < name.len() => did_you_mean(best),
        _ => String::new(),
    }
}

fn did_you_mean(name: &str) -> String {
    format!("; did you mean `{name}`?")
}

/// The least distance to `name`, and the known name that has it. A tie goes to the least name, so
/// the order of `known` does not matter.
fn fewest_edits<'a>(known: impl Iterator<Item = &'a str>, name: &str) -> Option<(usize, &'a str)> {
    let with_distance = |other: &'a str| (distance(name.as_bytes(), other.as_bytes()), other);
    known.map(with_distance).min()
}

/// The Levenshtein distance, without regard to case.
fn distance(left: &[u8], right: &[u8]) -> usize {
    let shared = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let left = &left[shared..left.len().min(shared + COMPARED_BYTES)];
    let right = &right[shared..right.len().min(shared + COMPARED_BYTES)];
    // After `i` rounds, `row[j]` is the distance from `left[..i]` to `right[..j]`.
    let mut row: Vec<usize> = (0..=right.len()).collect();
    for (i, a) in left.iter().enumerate() {
        let mut diagonal = row[0];
        row[0] = i + 1;
        for (j, b) in right.iter().enumerate() {
            let by_replacing = diagonal + usize::from(!a.eq_ignore_ascii_case(b));
            let by_inserting = row[j] + 1;
            let by_deleting = row[j + 1] + 1;
            diagonal = row[j + 1];
            row[j + 1] = by_replacing.min(by_inserting).min(by_deleting);
        }
    }
    row[right.len()]
}
