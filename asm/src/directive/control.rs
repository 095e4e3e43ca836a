//! Directives that steer the assembler itself, or speak to the user.

use crate::assembler::Assembler;
use crate::report::{Step, bad_argument, fault, limit_exceeded, unbalanced};
use crate::text::keyword::Directive;
use crate::text::token::{Kind, Token, split_commas};
use crate::{codes, limits};

/// The CPU that the source has asked for. It shows in `.cpu`, but only NMOS instructions ever assemble.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cpu(i64);

impl Cpu {
    pub const NMOS: Self = Self(0x02);
    const NMOS_UNDOCUMENTED: Self = Self(0x06);
    pub const CMOS_SC: Self = Self(0x0A);
    pub const CMOS: Self = Self(0x1A);

    /// The `CPU_ISET_*` bits of `.macpack cpu`.
    pub fn instruction_sets(self) -> i64 {
        self.0
    }
}

impl Assembler<'_> {
    pub(super) fn select_cpu(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        let refusal = |what: &str| {
            fault(
                codes::OTHER_CPU,
                self.span_or_here(arguments),
                format!("{what} is not for the NMOS 6502"),
                "remove it: these chips have a 6502",
            )
        };
        self.cpu = match directive {
            Directive::SetCpu => match self.only_text(arguments)?.to_ascii_uppercase().as_str() {
                "6502" => Cpu::NMOS,
                "6502X" => Cpu::NMOS_UNDOCUMENTED,
                "65SC02" => Cpu::CMOS_SC,
                "65C02" => Cpu::CMOS,
                other => return Err(refusal(&format!("code for the `{other}`"))),
            },
            Directive::P02 => Cpu::NMOS,
            Directive::PC02 => Cpu::CMOS,
            Directive::PSC02 => Cpu::CMOS_SC,
            Directive::PushCpu => {
                self.cpu_stack.push(self.cpu);
                self.cpu
            }
            Directive::PopCpu => self.cpu_stack.pop().ok_or_else(|| {
                unbalanced(self.here, "`.popcpu` has no CPU to go back to", "put a `.pushcpu` before it")
            })?,
            _ => return Err(refusal(&self.quote(self.here))),
        };
        Ok(())
    }

    /// `["+" | "-" | "on" | "off"]`
    pub(super) fn switch(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        let on = match arguments {
            [] | [Token { kind: Kind::PLUS, .. }] => true,
            [Token { kind: Kind::MINUS, .. }] => false,
            _ => self.one_of(arguments, &["on", "off", "+", "-"])? == 0,
        };
        match directive {
            Directive::AutoImport => self.auto_import = on,
            Directive::Case => self.spelling.ignore_case = !on,
            Directive::LineCont => self.spelling.line_continuation = on,
            Directive::List => self.listing.hidden += if on { -1 } else { 1 },
            // Line tables are always written, and `.smart` is about the 65816.
            _ => {}
        }
        Ok(())
    }

    /// `.feature name { "," name }`
    pub(super) fn enable_features(&mut self, arguments: &[Token]) -> Step {
        split_commas(arguments).try_for_each(|item| {
            let name = self.names.text(self.only_name(item)?);
            self.spelling
                .features
                .enable(name)
                .map_err(|help| bad_argument(item[0].span, format!("unknown feature `{name}`"), help))
        })
    }

    /// `(".error" | ".fatal" | ".warning" | ".out") string`
    pub(super) fn message(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        let text = self.only_text(arguments)?;
        if directive == Directive::Out {
            self.input.expanded += text.len();
            self.messages.push(text);
            if self.messages.len() > limits::MESSAGES {
                return Err(limit_exceeded(
                    self.here,
                    format!("`.out` has printed more than {} lines", limits::MESSAGES),
                    "print less",
                ));
            }
            return Ok(());
        }
        let code = if directive == Directive::Warning { codes::USER_WARNING } else { codes::USER_ERROR };
        self.report(fault(
            code,
            self.here,
            text,
            "the source raises this itself: see the condition around it",
        ));
        if directive == Directive::Fatal {
            self.give_up();
        }
        Ok(())
    }
}
