//! The anchors `^` and `$`. A pattern matches the whole word, so `^` says nothing where no
//! character can come before it, and `$` where none can follow. Any other anchor is refused.

use super::pieces::Piece;
use crate::error::Fault;

/// An anchor's sign, and its offset.
type Anchor = (char, usize);

/// Follows the pieces of a pattern.
#[derive(Default)]
pub struct Anchors {
    /// Whether a character can come before this place.
    has_begun: bool,
    /// A `$` that comes before this place.
    ended: Option<Anchor>,
    /// An anchor that a repetition here would repeat.
    in_last_part: Option<Anchor>,
    open_groups: Vec<Group>,
}

struct Group {
    /// Those of [`Anchors`], at its `(`.
    before: (bool, Option<Anchor>),
    /// Those at the end of any of its alternatives so far.
    after: (bool, Option<Anchor>),
    /// Any anchor in it.
    anchor: Option<Anchor>,
}

impl Anchors {
    pub fn add(&mut self, sign: char, at: usize) -> Result<(), Fault> {
        let anchor = (sign, at);
        if sign == '$' {
            self.ended = Some(anchor);
        } else if self.has_begun {
            return Err(misplaced(anchor));
        }
        self.ends_part_with(Some(anchor));
        Ok(())
    }

    /// A `Close` must have its `Open`.
    pub fn pass(&mut self, piece: &Piece) -> Result<(), Fault> {
        match piece {
            Piece::Class(_) => {
                if let Some(anchor) = self.ended {
                    return Err(misplaced(anchor));
                }
                self.has_begun = true;
                self.in_last_part = None;
            }
            Piece::Open => self.open_groups.push(Group {
                before: (self.has_begun, self.ended),
                after: (false, None),
                anchor: None,
            }),
            Piece::Bar => {
                self.end_alternative();
                let before = self.open_groups.last().map(|group| group.before);
                (self.has_begun, self.ended) = before.unwrap_or_default();
            }
            Piece::Close => {
                self.end_alternative();
                if let Some(group) = self.open_groups.pop() {
                    (self.has_begun, self.ended) = group.after;
                    self.ends_part_with(group.anchor);
                }
            }
            Piece::Repeat { most, .. } => {
                if let Some(anchor) = self.in_last_part
                    && most.is_none_or(|most| most > 1)
                {
                    return Err(misplaced(anchor));
                }
            }
        }
        Ok(())
    }

    fn ends_part_with(&mut self, anchor: Option<Anchor>) {
        self.in_last_part = anchor;
        if let Some(group) = self.open_groups.last_mut() {
            group.anchor = group.anchor.or(anchor);
        }
    }

    fn end_alternative(&mut self) {
        if let Some(group) = self.open_groups.last_mut() {
            let (has_begun, ended) = group.after;
            group.after = (has_begun || self.has_begun, ended.or(self.ended));
        }
    }
}

fn misplaced((sign, at): Anchor) -> Fault {
    let cause = format!(
        "the anchor `{sign}` can stand only at an end of the pattern, which matches the whole \
         word in any case; the character is `\\{sign}`"
    );
    Fault::new(at, cause)
}
