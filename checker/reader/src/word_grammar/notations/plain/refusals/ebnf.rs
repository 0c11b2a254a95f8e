//! Refusals that depend on where a letter stands in its rule. Signs may be EBNF's repetitions and
//! groups, and an alternative such as `eps` may be meant as empty.

use crate::word_grammar::fault::{Fault, Result, refuse};
use crate::word_grammar::notations::plain::advice::{USE_A_RULE, USE_NOTATION, or_quote};
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::NOTHINGS;
use crate::word_grammar::notations::plain::style::{
    BRACKETS, REPETITIONS, Style, is_closing_bracket, is_opening_bracket,
};

/// Checks the right side of a rule for the nonterminal `own_name`.
pub fn check_ebnf(
    tokens: &[Token],
    own_name: &str,
    style: &Style,
    is_bare_letter: impl Fn(&Token) -> bool,
) -> Result<()> {
    let side = RightSide {
        tokens,
        style,
        is_bare_letter: &is_bare_letter,
    };
    let letter = style.terminals.noun();
    let mut progress = Progress::default();
    let mut open_brackets: Vec<Progress> = Vec::new();

    for (position, token) in tokens.iter().enumerate() {
        progress.pass(position, token, own_name);
        if !is_bare_letter(token) {
            continue;
        }

        let text = token.text.as_str();
        if NOTHINGS.contains(&text) && side.is_whole_alternative(position) {
            let cause =
                format!("`{text}` may be a {letter}, or stand for nothing; the empty word is `ε`");
            return Err(Fault::new(
                token.at,
                or_quote(&cause, text, style.terminals),
            ));
        }
        if REPETITIONS.contains(&text) && side.looks_like_repetition(progress) {
            let cause = format!("this `{text}` looks like repetition, {USE_NOTATION} {USE_A_RULE}");
            return Err(Fault::new(
                token.at,
                or_quote(&cause, text, style.terminals),
            ));
        }

        if is_opening_bracket(text) {
            open_brackets.push(progress);
        } else if let Some(&opening) = open_brackets.last()
            && BRACKETS.contains(&(&tokens[opening.position].text, text))
        {
            open_brackets.pop();
            side.check_brackets(opening, progress)?;
        }
    }
    Ok(())
}

/// What a right side has had up to and including one of its tokens.
#[derive(Clone, Copy, Default)]
struct Progress {
    position: usize,
    bars: usize,
    /// The tokens other than the rule's own name.
    other_tokens: usize,
    /// Whether the rule's own name has occurred since the last bar.
    is_recursive: bool,
}

impl Progress {
    fn pass(&mut self, position: usize, token: &Token, own_name: &str) {
        self.position = position;
        if token.kind.is_name() && token.text == own_name {
            self.is_recursive = true;
        } else {
            self.other_tokens += 1;
        }
        if token.kind == Kind::Bar {
            self.bars += 1;
            self.is_recursive = false;
        }
    }
}

struct RightSide<'a> {
    tokens: &'a [Token],
    style: &'a Style<'a>,
    is_bare_letter: &'a dyn Fn(&Token) -> bool,
}

impl RightSide<'_> {
    fn is_first_of_alternative(&self, position: usize) -> bool {
        position == 0 || self.tokens[position - 1].kind.begins_alternative()
    }

    fn is_last_of_alternative(&self, position: usize) -> bool {
        self.tokens
            .get(position + 1)
            .is_none_or(|next| next.kind.ends_alternative())
    }

    fn is_whole_alternative(&self, position: usize) -> bool {
        self.is_first_of_alternative(position) && self.is_last_of_alternative(position)
    }

    /// Whether the `*`, `+` or `?` that has been reached is likely to repeat what is before it.
    fn looks_like_repetition(&self, progress: Progress) -> bool {
        let Progress {
            position,
            is_recursive,
            ..
        } = progress;
        if self.is_first_of_alternative(position) {
            return false;
        }
        let sign = &self.tokens[position];
        if sign.is_glued && !self.style.splitting.is_by_character() {
            return true;
        }

        let previous = &self.tokens[position - 1];
        let follows_group = (self.is_bare_letter)(previous) && is_closing_bracket(&previous.text);
        if self.is_last_of_alternative(position) {
            // `S -> S S +` is postfix notation, since a rule that repeats has no need to recur.
            !is_recursive || follows_group || self.style.quotes_its_letters
        } else {
            // Between two symbols a sign is an infix letter, unless the file quotes its letters.
            let may_be_infix = !follows_group && (sign.text == "+" || is_recursive);
            self.style.quotes_its_letters && !may_be_infix
        }
    }

    /// Refuses a pair of brackets that would make sense as a group of EBNF.
    fn check_brackets(&self, opening: Progress, closing: Progress) -> Result<()> {
        let open = &self.tokens[opening.position].text;
        let close = &self.tokens[closing.position].text;

        let is_group = if closing.bars > opening.bars {
            // `B -> ( | )` lists two letters.
            let are_listed = self.is_whole_alternative(opening.position)
                && self.is_whole_alternative(closing.position);
            !are_listed
        } else {
            // Parentheses without a bar would group nothing, and `S -> [ S ]` would add nothing.
            let other_tokens_inside = closing.other_tokens - opening.other_tokens - 1;
            close != ")" && other_tokens_inside > 0
        };
        if is_group {
            refuse!(
                self.tokens[opening.position].at,
                "`{open} … {close}` looks like a group, {USE_NOTATION} give what is in \
                 it a rule of its own, with `| ε` for an option and recursion for repetition. \
                 If the brackets are {}s, write `'{open}'` and `'{close}'`",
                self.style.terminals.noun()
            );
        }
        Ok(())
    }
}
