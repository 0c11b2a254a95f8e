//! The tree of a witness, or the part of a scheme's tree that is rejected. It is found by rewriting the
//! start symbol, with the choices and the children that the derivation takes.

use super::order::Order;
use super::states;
use crate::calculus::{Context, GROUND, Placed};
use crate::certificate::proof::{Bound, Rule, Weight};
use crate::index::{StepId, SymbolId};
use crate::limits;

/// The root comes first. A child that is not looked at is `None`.
pub type Tree = Vec<(SymbolId, Vec<Option<usize>>)>;

/// An App step, whose premises derive an argument, with the scope that it has.
type Argument = (StepId, usize);

/// Gives nothing where a limit is reached.
pub fn find(
    context: &mut Context,
    placed: &Placed<Weight>,
    order: &mut Order,
    of: &Bound,
) -> Option<Tree> {
    context.terms.budget = context.terms.spent + limits::WITNESS_WORK;
    // The argument of each λ that has been entered, and the scope outside it.
    let mut scopes: Vec<(Argument, usize)> = Vec::new();
    let (mut tree, mut arguments): (Tree, _) = (vec![(SymbolId(0), Vec::new())], Vec::new());
    // Each node that is still to be found, with a step that rewrites to it and that step's scope.
    let mut pending = vec![(of.root, 0, 0)];
    while let Some((id, scope, node)) = pending.pop() {
        let (step, terms) = (placed.step(id), &mut context.terms);
        terms
            .spend(1)
            .ok()
            .filter(|()| tree.len() <= limits::WITNESS_NODES)?;
        let (next, scope) = match step.rule {
            Rule::Cite(entry) => (of.entries[entry.at()].body, 0),
            Rule::App => {
                arguments.push((id, scope));
                (step.premises[0], scope)
            }
            Rule::Abs => {
                scopes.push((arguments.pop()?, scope));
                (step.premises[0], scopes.len() - 1)
            }
            Rule::Var => {
                let facts = terms.facts(placed.subject(id));
                terms.spend(facts.loose as usize / 4).ok()?;
                let ((app, scope), _) =
                    scopes[(1..facts.loose).fold(scope, |scope, _| scopes[scope].1)];
                let given = &placed.step(app).premises[1..];
                // The argument of a line has a number where its variable has α.
                let any = given
                    .last()
                    .filter(|_| facts.sort == GROUND && order.mentions(step.ty).alpha);
                let fits =
                    |&&it: &&StepId| order.subtype(terms, placed.step(it).ty, step.ty) == Ok(true);
                (*given.iter().find(fits).or(any)?, scope)
            }
            Rule::Const | Rule::Transition(_) => {
                tree[node].0 = placed.symbol(terms, id);
                tree[node]
                    .1
                    .resize(terms.get(placed.subject(id)).children().count(), None);
                let children = match step.rule {
                    Rule::Const => (0..).zip(step.premises.iter().copied()).collect(),
                    _ => states::transition(context, placed, order.side, id).ok()?,
                };
                // A violation may look at one child from several states. They share its node.
                for (child, premise) in children {
                    let fresh = tree.len();
                    let below = *tree[node].1[child as usize].get_or_insert(fresh);
                    tree.extend((below == fresh).then(|| (SymbolId(0), Vec::new())));
                    pending.push((premise, scope, below));
                }
                continue;
            }
            _ => (step.premises[0], scope),
        };
        pending.push((next, scope, node));
    }
    Some(tree)
}

/// As `a (b e) _`, or if it is a `path` as `(a,1)(b,1)(e,0)`.
pub fn show(context: &Context, tree: &Tree, path: bool) -> String {
    // What is still to be written, last piece first: `Ok` for a node, and `Err` for plain text.
    let (mut text, mut pending) = (String::new(), vec![Ok(0)]);
    while let Some(piece) = pending.pop() {
        let Ok(node) = piece.map_err(|sign| text += sign) else {
            continue;
        };
        let (name, children) = (
            context.terms.show_symbol(context.grammar, tree[node].0),
            &tree[node].1,
        );
        if path {
            let direction = children
                .iter()
                .position(Option::is_some)
                .map_or(0, |child| child + 1);
            text += &format!("({name},{direction})");
            pending.extend(children.iter().flatten().next().map(|&child| Ok(child)));
            continue;
        }
        let nested = node > 0 && !children.is_empty();
        text += &format!("{}{name}", if nested { "(" } else { "" });
        pending.extend(nested.then_some(Err(")")));
        pending.extend(
            children
                .iter()
                .rev()
                .flat_map(|child| [child.ok_or("_"), Err(" ")]),
        );
    }
    text
}
