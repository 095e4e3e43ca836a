//! `.if` and its kin.

use super::Cpu;
use crate::assembler::Assembler;
use crate::report::{Site, Step, syntax, unbalanced};
use crate::symbols::path_length;
use crate::text::keyword::Directive;
use crate::text::names::Name;
use crate::text::rewrite::Pass;
use crate::text::token::{Kind, Token};

#[derive(Default)]
pub struct Conditionals(pub Vec<Conditional>);

pub struct Conditional {
    pub opened: Site,
    branch: Branch,
    had_else: bool,
    /// The name that an `.ifndef` found defined.
    guard: Option<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// A later branch may still be taken.
    Waiting,
    /// One has been taken, or the whole conditional is skipped.
    Done,
}

impl Conditionals {
    #[inline]
    pub fn is_active(&self) -> bool {
        self.0.last().is_none_or(|innermost| innermost.branch == Branch::Taken)
    }
}

impl Assembler<'_> {
    /// A skipped line matters only for a conditional in it, which ca65 finds anywhere on the line.
    pub fn skip(&mut self, tokens: &[Token]) -> Step {
        if let Some(guard) = self.conditionals.0.last().and_then(|innermost| innermost.guard) {
            self.note_skipped_line(tokens, guard);
        }
        for (index, token) in tokens.iter().enumerate() {
            if let Kind::Directive(directive) = token.kind
                && directive.is_conditional()
            {
                self.here = token.span;
                return self.conditional(directive, &tokens[index + 1..]);
            }
        }
        Ok(())
    }

    pub(super) fn conditional(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        if directive.opens_conditional() {
            let is_active = self.conditionals.is_active();
            self.open_failed_conditional();
            return if is_active { self.decide(directive, arguments) } else { Ok(()) };
        }
        let word = || self.quote(self.here);
        let Some(innermost) = self.conditionals.0.last() else {
            return Err(unbalanced(
                self.here,
                format!("{} has no `.if`", word()),
                "remove it, or add the `.if`",
            ));
        };
        if directive != Directive::EndIf && innermost.had_else {
            let error = unbalanced(
                self.here,
                format!("{} comes after the `.else`", word()),
                "an `.endif` may be missing above",
            );
            return Err(Box::new(error.label(innermost.opened.span, "of this conditional")));
        }
        let Some(mut innermost) = self.conditionals.0.pop() else { return Ok(()) };
        let was_waiting = innermost.branch == Branch::Waiting;
        if directive != Directive::EndIf {
            innermost.had_else = directive == Directive::Else;
            innermost.branch = if was_waiting && innermost.had_else { Branch::Taken } else { Branch::Done };
            self.conditionals.0.push(innermost);
        }
        match directive {
            Directive::ElseIf if was_waiting => {
                let mut condition = arguments.to_vec();
                self.rewrite(&mut condition, Pass::ListFunctions, false)?;
                self.decide(Directive::If, &condition)
            }
            Directive::ElseIf => Ok(()),
            _ if self.conditionals.is_active() => self.nothing_more(arguments),
            _ => Ok(()),
        }
    }

    /// Opens a conditional with no branch to take, which is what one with a faulty condition stays.
    pub fn open_failed_conditional(&mut self) {
        self.conditionals.0.push(Conditional {
            opened: self.site(self.here),
            branch: Branch::Done,
            had_else: false,
            guard: None,
        });
    }

    fn decide(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        let holds = self.condition(directive, arguments)?;
        if let Some(innermost) = self.conditionals.0.last_mut() {
            innermost.branch = if holds { Branch::Taken } else { Branch::Waiting };
            if let (Directive::IfNDef, [Token { kind: Kind::Name(name), .. }]) = (directive, arguments) {
                innermost.guard = Some(*name);
            }
        }
        Ok(())
    }

    fn condition(&mut self, directive: Directive, arguments: &[Token]) -> Step<bool> {
        use Directive::*;
        if matches!(directive, IfDef | IfNDef | IfRef | IfNRef)
            && (arguments.is_empty() || path_length(arguments) < arguments.len())
        {
            let message = format!("{} needs one name", self.quote(self.here));
            return Err(syntax(
                self.span_or_here(arguments),
                message,
                "name a symbol; a `.define` is replaced before it can be tested",
            ));
        }
        let holds = match directive {
            IfBlank | IfNBlank => arguments.is_empty(),
            IfConst | IfNConst => self.value(arguments).map(|value| self.is_constant(value))?,
            IfDef | IfNDef => self.is_defined(arguments)?,
            IfRef | IfNRef => self.is_referenced(arguments)?,
            IfP02 => self.cpu == Cpu::NMOS,
            IfPC02 => self.cpu == Cpu::CMOS,
            IfPSC02 => self.cpu == Cpu::CMOS_SC,
            IfP816 | IfP4510 => false,
            _ => self.constant(arguments)? != 0,
        };
        Ok(holds != matches!(directive, IfNBlank | IfNConst | IfNDef | IfNRef))
    }
}
