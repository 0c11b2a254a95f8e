//! What every strategy starts from.

use super::certificate::draft::Draft;
use crate::search::ir::lambda_lifting::{Ground, lift};
use crate::search::ir::loops;
use crate::search::ir::program::Program;
use crate::search::ir::states::Code;
use hopump_kernel::calculus::terms::Terms;
use hopump_kernel::grammar::question::Question;

/// A grammar, ready for the searches.
pub struct Problem<'a> {
    pub(super) program: &'a Program,
    pub(super) terms: &'a Terms,
    pub(super) code: Code<'a>,
    /// If a question narrows the language, the code of the whole one.
    pub(super) whole: Option<Code<'a>>,
}

fn compile<'a>(program: &Program, question: Option<&'a Question>) -> Option<Code<'a>> {
    let ground = match question {
        Some(_) => Ground::FunctionOfState,
        None => Ground::Tree,
    };
    let mut functions = lift(program, ground)?;
    loops::mark(&mut functions);
    Some(Code::new(functions, question))
}

impl<'a> Problem<'a> {
    /// Gives nothing unless the rules are η-expanded, as they are in any grammar that was read.
    pub fn new(
        program: &'a Program,
        terms: &'a Terms,
        question: Option<&'a Question>,
    ) -> Option<Self> {
        let whole = match question {
            Some(question) if !question.kind.is_property() => compile(program, None),
            Some(_) | None => None,
        };
        Some(Problem {
            program,
            terms,
            code: compile(program, question)?,
            whole,
        })
    }

    /// The code without states. A bound on the whole language covers each part of it.
    pub(super) fn whole_code(&self) -> &Code<'a> {
        self.whole.as_ref().unwrap_or(&self.code)
    }

    pub(super) fn draft(&self) -> Draft<'a> {
        Draft::new(self.program, self.terms)
    }
}
