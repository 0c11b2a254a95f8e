//! A set of Unicode code points.

pub const LAST_CODE_POINT: u32 = 0x10_ffff;

/// The surrogates U+D800 to U+DFFF are members like any other, since grammars have ranges over them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    /// The first and the last member of each range. They ascend, and no two touch.
    ranges: Vec<(u32, u32)>,
}

impl CharSet {
    /// The union of these ranges. None may be reversed, or pass the last code point.
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort_unstable();
        let mut merged: Vec<(u32, u32)> = Vec::new();
        for (first, last) in ranges {
            match merged.last_mut() {
                Some((_, end)) if first <= *end + 1 => *end = last.max(*end),
                _ => merged.push((first, last)),
            }
        }
        CharSet { ranges: merged }
    }

    pub fn of(c: char) -> Self {
        CharSet::new(vec![(c.into(), c.into())])
    }

    pub fn all() -> Self {
        CharSet::new(vec![(0, LAST_CODE_POINT)])
    }

    pub fn complement(&self) -> Self {
        let mut ranges = Vec::new();
        let mut next = 0;
        for &(first, last) in &self.ranges {
            if next < first {
                ranges.push((next, first - 1));
            }
            next = last + 1;
        }
        if next <= LAST_CODE_POINT {
            ranges.push((next, LAST_CODE_POINT));
        }
        CharSet { ranges }
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn contains(&self, code: u32) -> bool {
        let position = self.ranges.partition_point(|&(_, last)| last < code);
        let range = self.ranges.get(position);
        range.is_some_and(|&(first, _)| first <= code)
    }

    /// Its member, if it has exactly one.
    pub fn single(&self) -> Option<u32> {
        match self.ranges[..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }
}
