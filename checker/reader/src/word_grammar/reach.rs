//! The start rule, and all that it leads to. Only that needs a meaning.

use super::fault::{Fault, Result, refuse};
use super::rules::{Meaning, RuleId, Rules};
use super::tree::{EMPTY_STACK, Expr, Name, NodeId};
use crate::error::{self, ReadError};
use crate::notation::Notation;
use crate::suggest;

/// The start rule of GBNF.
const ROOT: &str = "root";

pub struct Reached {
    /// For each rule, whether it is reached.
    pub rules: Vec<bool>,
    /// In ascending order.
    pub nodes: Vec<NodeId>,
}

/// The rule of `--start`, or else the one that the notation starts with.
pub fn start(rules: &Rules, option: Option<&str>) -> std::result::Result<RuleId, ReadError> {
    let placed = |fault: Fault| rules.files.placed(&fault);
    let (rule, at) = match option {
        Some(name) => {
            let rule = start_of_option(rules, name).map_err(|fault| fault.in_grammar(""))?;
            (rule, rules.all[rule].name().at)
        }
        None => start_of_file(rules).map_err(placed)?,
    };
    check_start(rules, rule, at).map_err(placed)?;
    Ok(rule)
}

fn start_of_option(rules: &Rules, option: &str) -> std::result::Result<RuleId, error::Fault> {
    let in_angles = option.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
    let name = in_angles.unwrap_or(option);
    let problem = match rules.meaning(name, 0) {
        Meaning::Rule(rule) => return Ok(rule),
        Meaning::Undefined => format!("has no rule{}", hint(rules, name)),
        Meaning::Ambiguous => "several of the other files define".into(),
    };
    let cause = format!("--start names `{}`, which {problem}", name.escape_debug());
    Err(error::Fault::new(None, cause))
}

/// The rule, and the place that names it.
fn start_of_file(rules: &Rules) -> Result<(RuleId, usize)> {
    let tree = rules.tree;
    let first = match tree.definitions.first() {
        Some(definition) if rules.files.file_at(definition.name.at) == 0 => &definition.name,
        Some(_) | None => refuse!(0, "the grammar has no rules"),
    };
    if rules.notation == Notation::Gbnf {
        let Meaning::Rule(rule) = rules.meaning(ROOT, 0) else {
            refuse!(
                first.at,
                "GBNF starts at `{ROOT}`, which has no rule; add one, or name another with --start"
            );
        };
        return Ok((rule, rules.all[rule].name().at));
    }

    let &Name { ref text, at } = tree.start.as_ref().unwrap_or(first);
    match rules.meaning(text, at) {
        Meaning::Rule(rule) => Ok((rule, at)),
        Meaning::Undefined => refuse!(at, "the start symbol `{text}` has no rule"),
        Meaning::Ambiguous => refuse!(at, "several other files define the start rule `{text}`"),
    }
}

fn check_start(rules: &Rules, start: RuleId, at: usize) -> Result<()> {
    let rule = &rules.all[start];
    let text = &rule.name().text;
    if !rule.definitions[0].parameters.is_empty() {
        refuse!(
            at,
            "the start symbol `{text}` has parameters; \
             begin with a rule that calls it, or name another with `%start`"
        );
    }
    let mut pops = rule.definitions.iter().map(|it| it.pops.as_deref());
    if pops.all(|index| index.is_some_and(|index| index != EMPTY_STACK)) {
        refuse!(
            at,
            "the start symbol `{text}` has an empty stack, but all its rules pop; \
             begin with a rule that pushes"
        );
    }
    Ok(())
}

/// All that these rules lead to, or the first thing in it that has no meaning.
pub fn reach(rules: &Rules, roots: impl IntoIterator<Item = RuleId>) -> Result<Reached> {
    let mut reached = Reached {
        rules: vec![false; rules.all.len()],
        nodes: Vec::new(),
    };
    let mut pending_rules: Vec<RuleId> = roots.into_iter().collect();
    let mut pending_nodes = Vec::new();
    while let Some(rule) = pending_rules.pop() {
        if std::mem::replace(&mut reached.rules[rule], true) {
            continue;
        }
        if let Some(fault) = &rules.all[rule].fault {
            return Err(fault.clone());
        }
        pending_nodes.extend(rules.all[rule].bodies().rev());
        while let Some(node) = pending_nodes.pop() {
            check_meaning(rules, node)?;
            reached.nodes.push(node);
            pending_rules.extend(rules.target(node));
            pending_nodes.extend(rules.tree.nodes[node].expr.parts().iter().rev());
        }
    }
    reached.nodes.sort_unstable();
    Ok(reached)
}

fn check_meaning(rules: &Rules, id: NodeId) -> Result<()> {
    let node = &rules.tree.nodes[id];
    let at = node.span.start;
    if let Expr::Meaningless(cause) = &node.expr {
        refuse!(at, "{cause}");
    }
    let (Some(name), None) = (node.expr.rule_name(), rules.target(id)) else {
        return Ok(());
    };
    if let Meaning::Ambiguous = rules.meaning(name, at) {
        refuse!(
            at,
            "several other files define `{name}`; give this file the definition that is meant"
        );
    }
    let hint = hint(rules, name);
    if rules.notation == Notation::Plain {
        refuse!(at, "the nonterminal `<{name}>` has no rule{hint}");
    }
    if rules.notation == Notation::Abnf
        && let [first, b'-', last] = *name.as_bytes()
        && first < last
    {
        refuse!(
            at,
            "`{name}` has no rule; a range of characters is written `%x{first:X}-{last:X}`"
        );
    }
    if hint.is_empty() {
        refuse!(
            at,
            "`{name}` has no rule; if another file defines it, give that with --with"
        );
    }
    refuse!(at, "`{name}` has no rule{hint}")
}

fn hint(rules: &Rules, name: &str) -> String {
    let known = rules.all.iter().map(|rule| rule.name().text.as_str());
    suggest::near(known, name)
}
