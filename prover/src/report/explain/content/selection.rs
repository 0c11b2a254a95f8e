//! Which steps of a proof are shown, where a format has no room for all.

use hopump_check::certificate::proof::Proof;
use hopump_check::index::StepId;
use indexmap::IndexSet;

/// The roots among which a derivation's allowance is divided. A pump has three, and each should show.
const SHARES: usize = 3;

/// The steps that are shown, in ascending order.
pub struct Selection(pub Vec<StepId>);

/// How many steps of one derivation are shown. Small derivations stay whole, and the others get equal parts.
pub fn allowance(proof: &Proof, capacity: usize) -> usize {
    if capacity == 0 || proof.steps() <= capacity {
        return capacity;
    }
    let mut sizes = sizes(proof);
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

fn sizes(proof: &Proof) -> Vec<usize> {
    let (pump, chain) = match proof {
        Proof::Finite(bound) => return vec![bound.derivation.steps.len()],
        Proof::Infinite { pump, chain } => (pump, chain),
    };
    let mut sizes = vec![pump.derivation.steps.len(), pump.linearity.derivation.steps.len()];
    sizes.extend(chain.iter().map(|chain| chain.spine.steps.len()));
    for link in chain.iter().flat_map(|chain| &chain.links) {
        sizes.extend([link.first.derivation.steps.len(), link.second.derivation.steps.len()]);
        if let Some(descend) = &link.descend {
            let (directed, linear) = (&descend.directed.derivation, &descend.linearity.derivation);
            sizes.extend([directed.steps.len(), linear.steps.len(), descend.weak.steps.len()]);
        }
    }
    sizes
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
            let (mut next, left) = (found.len(), most - found.len());
            let limit = next + left.min((most / SHARES).max(left / (roots.len() - turn)));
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

    pub fn line(&self, step: StepId) -> Option<usize> {
        self.0.binary_search(&step).ok()
    }
}
