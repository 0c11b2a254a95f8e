//! Which steps of a proof are shown, where a format has no room for all.

use hopump_check::Certificate;
use hopump_kernel::index::StepId;
use indexmap::IndexSet;

/// The roots among which a derivation's allowance is divided. A pump has three, and each should
/// show.
const SHARES: usize = 3;

/// The steps that are shown, in ascending order.
pub struct Selection(pub Vec<StepId>);

/// How many steps of one derivation are shown. Small derivations stay whole, and the others get
/// equal parts.
pub fn allowance(proof: &Certificate, capacity: usize) -> usize {
    if capacity == 0 || proof.steps() <= capacity {
        return capacity;
    }
    let mut sizes = Vec::from_iter(proof.tables().into_iter().map(|table| table.steps));
    sizes.sort_unstable();
    // A proof that cannot be read whole anyway need not fill the format.
    let mut left = capacity / 2;
    for (position, &size) in sizes.iter().enumerate() {
        let part = left / (sizes.len() - position);
        if size > part {
            return part.max(SHARES);
        }
        left -= size;
    }
    capacity
}

impl Selection {
    /// At most `most` steps. The roots take turns, and each takes the steps that are nearest to it.
    pub fn new(
        roots: &[StepId],
        total: usize,
        most: usize,
        premises: impl Fn(StepId) -> Vec<StepId>,
    ) -> Self {
        if total <= most {
            return Selection((0..total).map(StepId::new).collect());
        }
        let mut found = IndexSet::new();
        for (turn, &root) in roots.iter().enumerate() {
            // A root gets an even part of what is left, but no less than a share of the whole.
            let left = most - found.len();
            let even_part = left / (roots.len() - turn);
            let part = even_part.max(most / SHARES).min(left);
            let limit = found.len() + part;

            let mut next = found.len();
            found.insert(root);
            while next < found.len() && found.len() < limit {
                found.extend(premises(found[next]));
                next += 1;
            }
            found.truncate(limit);
        }
        let mut steps: Vec<StepId> = found.into_iter().collect();
        steps.sort_unstable();
        Selection(steps)
    }

    /// The position of a step among those that are shown.
    pub fn line(&self, step: StepId) -> Option<usize> {
        self.0.binary_search(&step).ok()
    }
}
