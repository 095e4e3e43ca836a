//! `.define`: macros that are replaced anywhere in a line.

use std::rc::Rc;

use wtasm_diag::Span;

use super::input::{Argument, substitute};
use super::names::Name;
use super::rewrite::Stream;
use super::token::{Kind, Token, split_commas};
use crate::assembler::Assembler;
use crate::report::{Step, bad_argument, syntax};

pub struct Define {
    pub defined_at: Span,
    parameters: usize,
    body: Vec<Token>,
}

impl Assembler<'_> {
    /// `.define name [ "(" name { "," name } ")" ] tokens`
    pub fn define_directive(&mut self, arguments: &[Token]) -> Step {
        let name = self.new_macro_name(arguments)?;
        let (mut parameters, mut body) = (Vec::new(), &arguments[1..]);
        if let [open @ Token { kind: Kind::OPEN, .. }, rest @ ..] = body {
            let not_names = || {
                syntax(
                    open.span,
                    "a bracket after a define's name must hold its parameters",
                    "to start the replacement with a bracket, write `+(`",
                )
            };
            let close = rest.iter().position(|token| token.kind == Kind::CLOSE).ok_or_else(not_names)?;
            for parameter in split_commas(&rest[..close]).filter(|_| close > 0) {
                let [Token { kind: kind @ Kind::Name(_), .. }] = parameter else { return Err(not_names()) };
                parameters.push(*kind);
            }
            body = &rest[close + 1..];
        }
        let mark = |&token: &Token| match parameters.iter().position(|&parameter| parameter == token.kind) {
            Some(number) => Token { kind: Kind::Parameter(number as u32), ..token },
            None => token,
        };
        let body = body.iter().map(mark).collect();
        self.defines.insert(
            name,
            Rc::new(Define { defined_at: arguments[0].span, parameters: parameters.len(), body }),
        );
        Ok(())
    }

    pub fn undefine_directive(&mut self, arguments: &[Token]) -> Step {
        let name = self.only_name(arguments)?;
        self.defines.remove(&name).map(drop).ok_or_else(|| {
            let message = format!("there is no `.define` named `{}`", self.names.text(name));
            bad_argument(arguments[0].span, message, "check the name; a `.macro` is removed by `.delmacro`")
        })
    }
}

impl Stream<'_, '_> {
    pub(super) fn expand_define(&mut self, name: Name, at: Span) -> Step {
        let define = self.assembler.defines[&name].clone();
        let mut arguments = Vec::new();
        for number in 0..define.parameters {
            let separated = number == 0 || self.eat(Kind::Comma)?;
            let argument = self.list(Kind::Comma, at)?;
            if !separated || (argument.is_empty() && self.pending.is_empty()) {
                let message =
                    format!("`{}` takes {} arguments", self.assembler.names.text(name), define.parameters);
                return Err(bad_argument(
                    at,
                    message,
                    "give them all, with commas between them and no brackets around them",
                ));
            }
            arguments.push(Argument::Written(argument));
        }
        // The replacement is shown where it is used, so that an error points at the user's line.
        let body: Vec<Token> = define.body.iter().map(|&token| Token { span: at, ..token }).collect();
        let mut replacement = Vec::new();
        substitute(&body, &arguments, &mut replacement);
        self.push_back(&replacement, true);
        Ok(())
    }
}
