//! One line: its labels, and then an assignment, an instruction, a macro call or a directive.

use wtasm_chip::Mnemonic;
use wtasm_diag::{Span, did_you_mean};

use crate::assembler::Assembler;
use crate::codes;
use crate::features::Feature;
use crate::instruction::other_cpu;
use crate::report::{Fault, Step, fault, syntax};
use crate::symbols::path_length;
use crate::text::input::Line;
use crate::text::keyword::{self, Directive};
use crate::text::names::Name;
use crate::text::token::{Kind, Token};

impl Assembler<'_> {
    /// `{ [name] ":" } [ name assign expr | mnemonic operand | macro arguments | directive arguments ]`
    #[inline]
    pub fn statement(&mut self, line: &Line) -> Step {
        if !self.types.is_empty() {
            return self.type_member(&line.tokens);
        }
        let mut tokens = line.tokens.as_slice();
        let mut in_column_0 = line.starts_in_column_0;
        let mut label = None;
        while let Some(first) = tokens.first() {
            self.here = first.span;
            if first.kind == Kind::Colon {
                self.define_unnamed_label();
                tokens = &tokens[1..];
            } else if let Some((name, rest)) = self.label_or_assignment(tokens, in_column_0)? {
                if let Some(value) = self.assigned_value(rest) {
                    return self.assign(name, rest[0], value);
                }
                // The statement still counts, so that one fault doesn't shift what follows.
                label = self.define_label(name).map_err(|fault| self.report(fault)).ok();
                tokens = rest;
            } else {
                self.operation(tokens)?;
                break;
            }
            in_column_0 = false;
        }
        if let Some(label) = label {
            self.record_size(label);
        }
        Ok(())
    }

    /// If the line starts by defining a symbol: its name, and what follows the name and its colon.
    #[inline]
    fn label_or_assignment<'t>(
        &mut self,
        tokens: &'t [Token],
        in_column_0: bool,
    ) -> Step<Option<(&'t [Token], &'t [Token])>> {
        let is_mnemonic = match tokens[0].kind {
            Kind::Name(name) if self.is_macro(name) => return Ok(None),
            Kind::Name(name) => self.names.mnemonic(name).is_some(),
            Kind::Local(_) | Kind::Scope => false,
            _ => return Ok(None),
        };
        if is_mnemonic && !self.spelling.features.has(Feature::UbiquitousIdents) {
            return Ok(None);
        }
        let length = if is_mnemonic { 1 } else { path_length(tokens) };
        let (name, rest) = tokens.split_at(length);
        Ok(match rest {
            _ if length == 0 => None,
            [Token { kind: Kind::Colon, .. }, rest @ ..] => Some((name, rest)),
            _ if self.assigned_value(rest).is_some() => Some((name, rest)),
            _ if in_column_0 && !is_mnemonic && self.is_label_without_colon(name[0], rest) => {
                Some((name, rest))
            }
            _ => None,
        })
    }

    /// The expression after `=`, `:=`, `.set` or `EQU`.
    #[inline]
    fn assigned_value<'t>(&self, tokens: &'t [Token]) -> Option<&'t [Token]> {
        let (sign, value) = tokens.split_first()?;
        let assigns = match sign.kind {
            Kind::EQUALS | Kind::ColonEquals | Kind::Directive(Directive::Set | Directive::Equ) => true,
            Kind::Name(name) => {
                keyword::dotless(self.names.text(name)) == Some(Directive::Equ)
                    && !self.is_macro(name)
                    && value.first().is_some_and(|next| !matches!(next.kind, Kind::Colon | Kind::EQUALS))
            }
            _ => false,
        };
        assigns.then_some(value)
    }

    fn is_label_without_colon(&mut self, label: Token, rest: &[Token]) -> bool {
        if self.spelling.features.has(Feature::LabelsWithoutColons) {
            return true;
        }
        let (Kind::Name(name) | Kind::Local(name)) = label.kind else { return false };
        let text = self.names.text(name);
        let Some(next) = rest.first() else {
            // `END` that a branch has asked for is a label.
            if other_cpu(text).is_some() || (keyword::dotless(text).is_some() && !self.is_awaited(name)) {
                return false;
            }
            let help = did_you_mean(text, Mnemonic::ALL.iter().map(|mnemonic| mnemonic.name()))
                .map_or(String::new(), |guess| guess + " If not, ");
            let message = format!("`{text}` stands alone with no colon, and is taken for a label");
            self.report(fault(codes::LONE_LABEL, label.span, message, format!("{help}add the colon")));
            return true;
        };
        match next.kind {
            Kind::Directive(_) | Kind::UnknownDirective(_) => true,
            Kind::Name(next) => {
                let is_dotless = |name| keyword::dotless(self.names.text(name)).is_some();
                // `DW END` is a directive and its operand; `END DW 0` is a label and a directive.
                let has_operand = rest.get(1).is_some_and(|third| third.kind != Kind::Comma);
                self.names.mnemonic(next).is_some()
                    || self.is_macro(next)
                    || (is_dotless(next) && (has_operand || !is_dotless(name)))
            }
            _ => false,
        }
    }

    #[inline]
    fn operation(&mut self, tokens: &[Token]) -> Step {
        let (first, arguments) = (tokens[0], &tokens[1..]);
        match first.kind {
            Kind::Name(name) if self.is_macro(name) => self.call_macro(name, tokens),
            Kind::Name(name) => match self.names.mnemonic(name) {
                Some(mnemonic) => self.instruction(mnemonic, arguments),
                None => match keyword::dotless(self.names.text(name)) {
                    Some(directive) => self.directive(directive, arguments),
                    None => Err(self.unknown_instruction(name, first.span, arguments)),
                },
            },
            Kind::Directive(directive) => self.directive(directive, arguments),
            Kind::STAR | Kind::Dollar if arguments.first().is_some_and(|next| next.kind == Kind::EQUALS) => {
                self.directive(Directive::Org, &arguments[1..])
            }
            _ => Err(self.not_a_statement(first)),
        }
    }

    #[inline]
    pub fn is_macro(&self, name: Name) -> bool {
        !self.macros.is_empty() && self.macros.contains_key(&name)
    }

    /// Whether the line hands its tokens to a macro or a define, which must get them uncomputed.
    pub fn passes_tokens_on(&self, tokens: &[Token]) -> bool {
        let after_label =
            tokens.iter().take(2).position(|token| token.kind == Kind::Colon).map_or(0, |colon| colon + 1);
        tokens[after_label..].iter().take(2).any(|token| match token.kind {
            Kind::Name(name) => self.is_macro(name),
            kind => kind == Kind::Directive(Directive::Define),
        })
    }

    #[cold]
    fn unknown_instruction(&self, name: Name, at: Span, arguments: &[Token]) -> Fault {
        let text = self.names.text(name);
        if let Some(cpu) = other_cpu(text) {
            let message =
                format!("`{text}` is an instruction of the {cpu}, not one of the documented NMOS 6502's");
            return fault(
                codes::OTHER_CPU,
                at,
                message,
                "write it with NMOS instructions, or define a macro of this name",
            );
        }
        let known = Mnemonic::ALL
            .iter()
            .map(|mnemonic| mnemonic.name())
            .chain(self.macros.keys().map(|&name| self.names.text(name)));
        let is_followed_by_instruction = matches!(arguments.first(), Some(&Token { kind: Kind::Name(next), .. }) if self.names.mnemonic(next).is_some());
        let help = if is_followed_by_instruction {
            "if it is a label, add a colon".into()
        } else if let Some(Kind::Directive(_)) = keyword::find(&text.to_ascii_lowercase()) {
            format!("did you mean `.{text}`?")
        } else {
            did_you_mean(text, known).unwrap_or_else(|| {
                "a label needs a colon, and a macro must be defined before it is used".into()
            })
        };
        fault(codes::UNKNOWN_INSTRUCTION, at, format!("`{text}` is no instruction or macro"), help)
    }

    #[cold]
    pub fn not_a_statement(&self, first: Token) -> Fault {
        let quoted = self.quote(first.span);
        match first.kind {
            Kind::UnknownDirective(name) => {
                let help = wtasm_diag::closest(&self.names.text(name)[1..], keyword::WORDS.iter().copied())
                    .map_or("check its spelling in the language reference".into(), |word| {
                        format!("did you mean `.{word}`?")
                    });
                fault(codes::UNKNOWN_DIRECTIVE, first.span, format!("unknown directive {quoted}"), help)
            }
            Kind::A | Kind::X | Kind::Y | Kind::ForceAbsolute | Kind::ForceZeroPage | Kind::ForceFar => {
                syntax(
                    first.span,
                    format!("{quoted} is reserved, so it can't define a symbol"),
                    "choose a longer name",
                )
            }
            _ => syntax(
                first.span,
                format!("a statement can't start with {quoted}"),
                "write a label, an instruction or a directive; a comment starts with `;`",
            ),
        }
    }
}
