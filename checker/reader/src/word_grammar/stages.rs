//! From the syntax tree of a word grammar, and a question, to the grammar that a proof is about.

use super::fault::{self, Fault};
use super::files::Files;
use super::hog::Hog;
use super::question::characters::Asking;
use super::reach::{self, Reached};
use super::rules::{RuleId, Rules};
use super::translate::{
    Alphabet, Exceptions, Productions, TooManyClasses, emit, exceptions, lower,
};
use super::tree::{Expr, Tree};
use super::warnings;
use crate::characters::{CharSet, shown};
use crate::error::{self, ReadError, Site};
use crate::notation::Notation;
use crate::source::{ReadOptions, Remark, Severity, Source};
use crate::translation::{Family, Translation};
use crate::visible::escape_where;
use hopump_kernel::grammar::SourceText;
use hopump_kernel::grammar::names::is_harmful;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::limits::GRAMMAR_NODES;
use std::sync::Arc;

/// A word grammar whose rules are translated, and which waits for its question.
pub struct Lowered<'a> {
    text: &'a SourceText,
    rules: Rules<'a>,
    start: RuleId,
    /// What the start leads to.
    reached: Reached,
    /// For each rule, whether it is translated.
    kept: Vec<bool>,
    asking: Asking,
    alphabet: Alphabet,
    exceptions: Exceptions,
    pub productions: Productions,
}

impl<'a> Lowered<'a> {
    /// `kind` is that of the question in `text`, if it has one.
    pub fn new(
        text: &'a SourceText,
        files: &'a Files,
        tree: &'a Tree,
        notation: Notation,
        kind: Option<Kind>,
    ) -> Result<Self, ReadError> {
        let placed = |fault: Fault| files.placed(&fault);
        let rules = Rules::of(tree, files, notation);
        let start = reach::start(&rules, text.start.as_deref())?;
        let reached = reach::reach(&rules, [start]).map_err(placed)?;

        // A grammar of letters keeps all its rules, as a `.hog` file does, if all have a meaning.
        let mut kept = reached.rules.clone();
        if !text.characters && reach::reach(&rules, 0..rules.all.len()).is_ok() {
            kept.fill(true);
        }

        let asking = Asking::read(kind.zip(text.question.as_deref()), text.count.as_deref())?;
        let alphabet = alphabet(tree, &reached, &asking).map_err(placed)?;
        let exceptions = exceptions(&rules, &reached.nodes, &alphabet).map_err(placed)?;
        let productions = lower(&rules, &kept, start, &alphabet, &exceptions).map_err(placed)?;
        Ok(Lowered {
            text,
            rules,
            start,
            reached,
            kept,
            asking,
            alphabet,
            exceptions,
            productions,
        })
    }

    /// The question and the count of a grammar of characters, as options about its letters.
    pub fn options_of_characters(&self) -> Result<ReadOptions, ReadError> {
        self.asking.options(&self.alphabet)
    }

    /// The grammar, with options that are about its letters.
    pub fn finish(&self, options: &ReadOptions) -> Result<Source, ReadError> {
        let Rules { files, tree, .. } = self.rules;
        let emitted = emit(&self.productions).map_err(|fault| files.placed(&fault))?;
        let hog = Hog {
            files,
            letters: &self.productions.letters,
            rules: &emitted,
            // A word grammar cannot ask a question, so what it expects is about its whole language.
            expect: match (&options.ask, &self.text.start) {
                (None, None) => tree.expect,
                (Some(_), _) | (_, Some(_)) => None,
            },
        };
        let (mut source, text) = hog.read(options)?;

        source.grammar.source = Some(self.text.clone());
        source.notation = Some(self.rules.notation);
        source.translation = Some(Arc::new(Translation {
            notation: self.rules.notation,
            family: self.family(),
            text,
            start: harmless(&self.rules.all[self.start].name().text),
            rules: self.written_rules(),
            nonterminals: emitted.nonterminals,
            parameters: emitted.parameters,
        }));
        Ok(source)
    }

    fn family(&self) -> Family {
        if !self.productions.parameters.is_empty() {
            Family::Macro
        } else if !self.productions.indices.is_empty() {
            Family::Indexed
        } else {
            Family::ContextFree
        }
    }

    fn written_rules(&self) -> Vec<String> {
        let mut spans = Vec::new();
        for (rule, &is_kept) in self.rules.all.iter().zip(&self.kept) {
            if is_kept {
                spans.extend(rule.definitions.iter().map(|it| it.span.clone()));
            }
        }
        spans.sort_by_key(|span| span.start);

        let files = self.rules.files;
        let mut texts = Vec::new();
        let mut current_file = 0;
        for span in spans {
            // What a name means depends on the file that it stands in.
            let file = files.file_at(span.start);
            if file != current_file {
                current_file = file;
                let heading = if file == files.built_in() {
                    "Core rules".into()
                } else {
                    format!("From file {file} of --with")
                };
                texts.push(self.rules.notation.comment(&heading));
            }
            texts.push(harmless(&files.text[span]));
        }
        texts
    }

    /// The warnings and the doubts on the user's files.
    pub fn remarks_on_files(&self) -> Vec<Remark> {
        let rules = &self.rules;
        let mut doubts = rules.tree.doubts.clone();
        doubts.extend(warnings::redefined(rules, &self.reached));

        let mut slips = rules.tree.slips.clone();
        slips.extend(warnings::hidden(rules, &self.reached));
        // The file of a standard has many starts, and so does one that is given `--start`.
        if rules.notation == Notation::Plain && self.text.start.is_none() {
            slips.extend(warnings::unreached(rules, self.start, &self.reached));
        }
        if self.family() == Family::ContextFree {
            slips.extend(warnings::wordless(rules, &self.exceptions));
        }

        let mut remarks = Vec::new();
        for (faults, severity) in [(doubts, Severity::Doubt), (slips, Severity::Slip)] {
            let placed = faults.iter().map(|fault| rules.files.placed(fault));
            remarks.extend(placed.map(|message| Remark::new(&message, severity)));
        }
        remarks
    }

    /// Those on the question about a grammar of characters.
    pub fn remarks_on_question(&self) -> Vec<Remark> {
        let text = self.text.question.as_deref().unwrap_or_default();
        let mut remarks = Vec::new();
        for doubt in &self.asking.doubts {
            let message = doubt.clone().in_question(text);
            remarks.push(Remark::new(&message, Severity::Doubt));
        }

        let (sets, _) = sets_of(self.rules.tree, &self.reached);
        if let Some(code) = self.asking.stranger(&sets) {
            let at = text.find(|c| u32::from(c) == code);
            let character = shown::string([code]);
            let cause = format!("no rule that the start reaches has the character {character}");
            let message = error::Fault::new(at, cause).in_text(text, Site::Question);
            remarks.push(Remark::new(&message, Severity::Slip));
        }
        remarks
    }
}

/// The sets of characters that are reached, and the place of each.
fn sets_of<'a>(tree: &'a Tree, reached: &Reached) -> (Vec<&'a CharSet>, Vec<usize>) {
    let mut sets = Vec::new();
    let mut places = Vec::new();
    for &node in &reached.nodes {
        if let Expr::Class(set) = &tree.nodes[node].expr {
            sets.push(set);
            places.push(tree.nodes[node].span.start);
        }
    }
    (sets, places)
}

fn alphabet(tree: &Tree, reached: &Reached, asking: &Asking) -> fault::Result<Alphabet> {
    let (mut sets, places) = sets_of(tree, reached);
    sets.extend(asking.sets());
    Alphabet::of(&sets).map_err(|TooManyClasses(position)| {
        let cause = format!(
            "the classes of the grammar and the question cut each other into pieces, \
             which are over the limit of {GRAMMAR_NODES}"
        );
        let at = places.get(position).or(places.last());
        Fault::new(at.copied().unwrap_or(0), cause)
    })
}

/// A text that keeps its lines and tabs, but has an escape for each other harmful character.
fn harmless(text: &str) -> String {
    escape_where(text, |c| is_harmful(c) && c != '\n' && c != '\t')
}
