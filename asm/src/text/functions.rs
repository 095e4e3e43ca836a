//! The functions over tokens and strings.

use wtasm_diag::Span;

use super::keyword::{ListFunction, TokenFunction};
use super::rewrite::Stream;
use super::sprintf::{self, Value};
use super::token::{Kind, Token};
use crate::limits;
use crate::report::{Step, bad_argument, limit_exceeded};

impl Stream<'_, '_> {
    /// Puts the function's result back into the stream.
    pub(super) fn token_function(&mut self, function: TokenFunction, at: Span) -> Step {
        self.expect(Kind::OPEN, "(", at)?;
        let result = match function {
            TokenFunction::Left | TokenFunction::Mid | TokenFunction::Right => self.slice(function, at)?,
            TokenFunction::Ident => vec![self.ident(at)?],
            TokenFunction::Concat => {
                let mut text = self.string(at)?;
                while text.len() <= limits::STRING_BYTES && self.eat(Kind::Comma)? {
                    text.extend(self.string(at)?);
                }
                vec![self.string_token(&text, at)?]
            }
            TokenFunction::String => {
                let text = self.spell(at)?;
                vec![self.string_token(text.as_bytes(), at)?]
            }
            TokenFunction::Sprintf => {
                let text = self.sprintf(at)?;
                vec![self.string_token(&text, at)?]
            }
        };
        self.expect(Kind::CLOSE, ")", at)?;
        self.push_back(&result, false);
        Ok(())
    }

    pub(super) fn list_function(&mut self, function: ListFunction, at: Span) -> Step<u32> {
        self.expect(Kind::OPEN, "(", at)?;
        let value = match function {
            ListFunction::Blank => self.list(Kind::CLOSE, at)?.is_empty().into(),
            ListFunction::TCount => self.list(Kind::CLOSE, at)?.len() as u32,
            ListFunction::Match | ListFunction::XMatch => {
                let left = self.list(Kind::Comma, at)?;
                self.expect(Kind::Comma, ",", at)?;
                let right = self.list(Kind::CLOSE, at)?;
                let alike = |(a, b): (&Token, &Token)| {
                    if function == ListFunction::Match { a.kind.matches(b.kind) } else { a.kind == b.kind }
                };
                (left.len() == right.len() && left.iter().zip(&right).all(alike)).into()
            }
        };
        self.expect(Kind::CLOSE, ")", at)?;
        Ok(value)
    }

    /// `.left(count, list)`, `.mid(start, count, list)`, `.right(count, list)`
    fn slice(&mut self, function: TokenFunction, at: Span) -> Step<Vec<Token>> {
        let start = if function == TokenFunction::Mid { self.count(at)? } else { 0 };
        let count = self.count(at)?;
        let list = self.list(Kind::CLOSE, at)?;
        let start = if function == TokenFunction::Right { list.len().saturating_sub(count) } else { start };
        Ok(list.into_iter().skip(start).take(count).collect())
    }

    /// A number and its comma. A negative one counts as 0.
    fn count(&mut self, at: Span) -> Step<usize> {
        let tokens = self.expression()?;
        let value = self.assembler.constant(&tokens)?;
        self.expect(Kind::Comma, ",", at)?;
        Ok(usize::try_from(value).unwrap_or(0))
    }

    fn string(&mut self, at: Span) -> Step<Vec<u8>> {
        match self.next()? {
            Some(Token { kind: Kind::String(id), .. }) => Ok(self.assembler.names.string(id).to_vec()),
            found => Err(bad_argument(
                found.map_or(at, |token| token.span),
                "this function needs a string",
                "write it in double quotes, or make one with `.string(...)`",
            )),
        }
    }

    fn string_token(&mut self, text: &[u8], span: Span) -> Step<Token> {
        if text.len() > limits::STRING_BYTES {
            let message = format!("this string grows past {} bytes", limits::STRING_BYTES);
            return Err(limit_exceeded(span, message, "build it in parts"));
        }
        self.assembler.input.expanded += text.len() / 16;
        Ok(Token { kind: Kind::String(self.assembler.names.intern_string(text)), span })
    }

    fn ident(&mut self, span: Span) -> Step<Token> {
        let mut text = String::from_utf8_lossy(&self.string(span)?).into_owned();
        if self.assembler.spelling.ignore_case {
            text.make_ascii_uppercase();
        }
        let bare = text.strip_prefix(['@', '?']).unwrap_or(&text);
        let is_word = bare.bytes().all(|c| c.is_ascii_alphanumeric() || b"_@$".contains(&c));
        if !is_word || !bare.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            return Err(bad_argument(
                span,
                format!("`{text}` can't be a name"),
                "use letters, digits and `_`, and no digit first",
            ));
        }
        let name = self.assembler.names.intern(&text);
        Ok(Token { kind: if bare.len() < text.len() { Kind::Local(name) } else { Kind::Name(name) }, span })
    }

    /// `.string`: a name as it is written, or else the value of an expression.
    fn spell(&mut self, at: Span) -> Step<String> {
        let tokens = self.expression()?;
        if tokens.is_empty() {
            return Err(bad_argument(at, "`.string` has no argument", "give it a name or a constant"));
        }
        let part = |token: &Token| match token.kind {
            Kind::Name(name) | Kind::Local(name) => Some(self.assembler.names.text(name)),
            Kind::Scope => Some("::"),
            _ => None,
        };
        match tokens.iter().map(part).collect::<Option<String>>() {
            Some(name) => Ok(name),
            None => Ok(self.assembler.constant(&tokens)?.to_string()),
        }
    }

    fn sprintf(&mut self, at: Span) -> Step<Vec<u8>> {
        let format = self.string(at)?;
        let mut values = Vec::new();
        while self.eat(Kind::Comma)? {
            values.push(match *self.expression()?.as_slice() {
                [Token { kind: Kind::String(id), .. }] => {
                    Value::Text(self.assembler.names.string(id).clone())
                }
                ref tokens => Value::Number(self.assembler.constant(tokens)?),
            });
        }
        sprintf::format(&format, &values).map_err(|cause| {
            bad_argument(at, cause, "give one value for each of %d, %u, %x, %X, %o, %c and %s")
        })
    }
}
