//! Collects a module's diagnostics, each with the macros and includes that led to it.

use rustc_hash::FxHashSet;
use wtasm_diag::{Code, Diagnostic, Location, Span};
use wtasm_obj::codes::UNDEFINED_SYMBOL;

use crate::assembler::Assembler;
use crate::text::input::{Cause, Context};
use crate::{codes, limits};

/// Boxed, so that the results on the path of every line stay small.
pub type Fault = Box<Diagnostic>;
pub type Step<T = ()> = Result<T, Fault>;

/// A place in the source, and how the assembler came to it.
#[derive(Clone, Copy, Default)]
pub struct Site {
    pub span: Span,
    pub context: Context,
}

#[cold]
pub fn fault(code: Code, at: Span, message: impl Into<String>, help: impl Into<String>) -> Fault {
    Box::new(Diagnostic::new(code, message).at(at).help(help))
}

pub fn syntax(at: Span, message: impl Into<String>, help: impl Into<String>) -> Fault {
    fault(codes::SYNTAX, at, message, help)
}

pub fn bad_argument(at: Span, message: impl Into<String>, help: impl Into<String>) -> Fault {
    fault(codes::BAD_ARGUMENT, at, message, help)
}

pub fn unbalanced(at: Span, message: impl Into<String>, help: impl Into<String>) -> Fault {
    fault(codes::UNBALANCED_BLOCK, at, message, help)
}

/// Ends the assembly of the module.
pub fn limit_exceeded(at: Span, message: impl Into<String>, help: impl Into<String>) -> Fault {
    fault(wtasm_diag::codes::LIMIT_EXCEEDED, at, message, help)
}

pub fn division_by_zero(at: Span) -> Fault {
    fault(wtasm_obj::codes::DIVISION_BY_ZERO, at, "division by zero", "make sure that the divisor is not 0")
}

#[derive(Default)]
pub struct Reports {
    pub diagnostics: Vec<Diagnostic>,
    /// A line in a macro or a repeat is reported once for each place that uses it.
    seen: FxHashSet<(Code, Option<Location>, Option<Span>)>,
    pub errors: usize,
    /// The rest of the source was not read, so what is missing at its end means nothing.
    pub gave_up: bool,
}

impl Assembler<'_> {
    #[inline]
    pub fn site(&self, span: Span) -> Site {
        Site { span, context: self.input.context() }
    }

    /// Reports a fault of the current line.
    #[expect(clippy::boxed_local, reason = "every step fails with a box")]
    pub fn report(&mut self, fault: Fault) {
        self.report_in(self.input.context(), *fault);
    }

    #[cold]
    pub fn report_in(&mut self, context: Context, mut diagnostic: Diagnostic) {
        const SHOWN_STEPS: usize = 3;
        let may_follow_missed_include = [codes::NOT_CONSTANT, codes::UNKNOWN_INSTRUCTION, UNDEFINED_SYMBOL];
        if self.missed_include && may_follow_missed_include.contains(&diagnostic.code) {
            return;
        }
        let origins = &self.input.origins;
        let chain: Vec<_> = std::iter::successors(context, |&at| origins[at as usize].parent)
            .map(|at| &origins[at as usize])
            .collect();
        let outermost_call = chain.iter().rev().find(|origin| matches!(origin.cause, Cause::Macro(_)));
        let reports = &mut self.reports;
        let too_many_warnings = !diagnostic.is_error() && reports.diagnostics.len() >= limits::WARNINGS;
        if reports.gave_up
            || too_many_warnings
            || !reports.seen.insert((
                diagnostic.code,
                diagnostic.location,
                outermost_call.map(|origin| origin.at),
            ))
        {
            return;
        }
        for (index, origin) in chain.iter().enumerate() {
            let message = match origin.cause {
                _ if index >= SHOWN_STEPS && index + SHOWN_STEPS < chain.len() => continue,
                Cause::Include => "included from here".into(),
                Cause::Repeat => "in this `.repeat`".into(),
                Cause::Macro(name) => format!("in this call of the macro `{}`", self.names.text(name)),
            };
            if diagnostic.labels.iter().all(|label| label.location != origin.at.into()) {
                diagnostic = diagnostic.label(origin.at, message);
            }
        }
        reports.errors += usize::from(diagnostic.is_error());
        if reports.errors >= limits::ERRORS {
            diagnostic = diagnostic.note(format!("stopping after {} errors", limits::ERRORS));
        }
        let ends_assembly =
            reports.errors >= limits::ERRORS || diagnostic.code == wtasm_diag::codes::LIMIT_EXCEEDED;
        reports.diagnostics.push(diagnostic);
        if ends_assembly {
            self.give_up();
        }
    }

    pub fn give_up(&mut self) {
        self.reports.gave_up = true;
        self.input.stop();
    }

    /// The text of a span, for quoting in a message.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.sources.file(span.file).text().get(span.range()).unwrap_or_default();
        format!("`{}`", text.chars().take(LONGEST).collect::<String>())
    }
}
