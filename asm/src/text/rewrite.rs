//! Rewrites a line before it is parsed: expands `.define`s and computes the token functions.
//!
//! Both work on a stream, as in ca65: a define takes its arguments from whatever follows it, and
//! what it gives is read again.

use wtasm_diag::Span;

use super::keyword::Directive;
use super::token::{Bracket, Kind, Token};
use crate::assembler::Assembler;
use crate::limits;
use crate::report::{Step, limit_exceeded, syntax};

/// How much a pass over a line does. Each does all that the ones before it do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    /// For lines that are skipped or stored.
    Defines,
    TokenFunctions,
    /// For lines whose expressions are about to be parsed.
    ListFunctions,
}

pub struct Stream<'s, 'a> {
    pub(super) assembler: &'s mut Assembler<'a>,
    /// The tokens yet to read, last first, each with whether a define may still replace it.
    pub(super) pending: Vec<(Token, bool)>,
    pub(super) pass: Pass,
    nesting: usize,
}

impl Assembler<'_> {
    /// Replaces `tokens` by their expansion. Defines are expanded only if `with_defines`.
    pub fn rewrite(&mut self, tokens: &mut Vec<Token>, pass: Pass, with_defines: bool) -> Step {
        let pending = tokens.drain(..).rev().map(|token| (token, with_defines)).collect();
        let mut stream = Stream { assembler: self, pending, pass, nesting: 0 };
        let mut expand_next = true;
        while let Some(token) = stream.next_if_expanding(expand_next)? {
            if let [.., Token { kind: Kind::Directive(Directive::Define), .. }] = tokens.as_slice() {
                // A define's functions are computed where it is used.
                stream.pass = Pass::Defines;
            }
            expand_next = !matches!(token.kind, Kind::Directive(Directive::Define | Directive::Undefine));
            tokens.push(token);
            if tokens.len() > limits::LINE_TOKENS {
                return Err(too_long(token.span));
            }
        }
        Ok(())
    }
}

pub fn too_long(at: Span) -> crate::report::Fault {
    limit_exceeded(
        at,
        format!("this line grows past {} tokens", limits::LINE_TOKENS),
        "split it, or stop the recursion that makes it grow",
    )
}

impl Stream<'_, '_> {
    pub(super) fn next(&mut self) -> Step<Option<Token>> {
        self.next_if_expanding(true)
    }

    fn next_if_expanding(&mut self, expand: bool) -> Step<Option<Token>> {
        let mut expansions = 0;
        while let Some((token, replaceable)) = self.pending.pop() {
            match token.kind {
                Kind::Name(name) if expand && replaceable && self.assembler.defines.contains_key(&name) => {
                    expansions += 1;
                    if expansions > limits::EXPANSION_DEPTH {
                        let message = format!(
                            "the `.define` of `{}` never stops expanding",
                            self.assembler.names.text(name)
                        );
                        return Err(limit_exceeded(
                            token.span,
                            message,
                            "don't let a define refer to itself",
                        ));
                    }
                    self.nested(token, |stream| stream.expand_define(name, token.span))?;
                }
                Kind::TokenFunction(function) if self.pass >= Pass::TokenFunctions => {
                    self.nested(token, |stream| stream.token_function(function, token.span))?;
                }
                Kind::ListFunction(function) if self.pass >= Pass::ListFunctions => {
                    let value = self.nested(token, |stream| stream.list_function(function, token.span))?;
                    return Ok(Some(Token { kind: Kind::Number(value), span: token.span }));
                }
                _ => return Ok(Some(token)),
            }
        }
        Ok(None)
    }

    fn nested<T>(&mut self, token: Token, work: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        if self.nesting >= limits::NESTING {
            let message = format!("functions and defines are nested more than {} deep", limits::NESTING);
            return Err(limit_exceeded(token.span, message, "compute the inner part on a line of its own"));
        }
        let (pass, before) = (self.pass, self.pending.len());
        self.nesting += 1;
        let result = work(self);
        (self.pass, self.nesting) = (pass, self.nesting - 1);
        self.assembler.input.expanded += 1 + self.pending.len().abs_diff(before);
        if self.pending.len() > limits::LINE_TOKENS {
            return Err(too_long(token.span));
        }
        self.assembler.check_expansion(token.span)?;
        result
    }

    pub(super) fn push_back(&mut self, tokens: &[Token], replaceable: bool) {
        self.pending.extend(tokens.iter().rev().map(|&token| (token, replaceable)));
    }

    /// Takes the next token if it is of this kind.
    pub(super) fn eat(&mut self, kind: Kind) -> Step<bool> {
        let Some(token) = self.next()? else { return Ok(false) };
        if token.kind != kind {
            self.pending.push((token, false));
        }
        Ok(token.kind == kind)
    }

    pub(super) fn expect(&mut self, kind: Kind, sign: &str, at: Span) -> Step {
        if self.eat(kind)? {
            return Ok(());
        }
        let at = self.pending.last().map_or(at, |(token, _)| token.span);
        Err(syntax(
            at,
            format!("expected `{sign}` in this function call"),
            "check its brackets and its number of arguments",
        ))
    }

    /// The tokens in `{braces}`, or else those before `end` or the end of the line.
    pub(super) fn list(&mut self, end: Kind, at: Span) -> Step<Vec<Token>> {
        self.pass = self.pass.min(Pass::TokenFunctions);
        let braced = self.eat(Kind::Open(Bracket::Curly))?;
        let end = if braced { Kind::Close(Bracket::Curly) } else { end };
        let mut tokens = Vec::new();
        while let Some(token) = self.next()? {
            if token.kind == end {
                if !braced {
                    self.pending.push((token, false));
                }
                return Ok(tokens);
            }
            tokens.push(token);
        }
        if braced { Err(syntax(at, "a `{` here is never closed", "add the `}`")) } else { Ok(tokens) }
    }

    /// The tokens of one expression: those before a comma or a closing bracket of the call itself.
    pub(super) fn expression(&mut self) -> Step<Vec<Token>> {
        self.pass = Pass::ListFunctions;
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.next()? {
            match token.kind {
                Kind::Comma | Kind::CLOSE if depth == 0 => {
                    self.pending.push((token, false));
                    break;
                }
                Kind::OPEN => depth += 1,
                Kind::CLOSE => depth -= 1,
                _ => {}
            }
            tokens.push(token);
        }
        Ok(tokens)
    }
}
