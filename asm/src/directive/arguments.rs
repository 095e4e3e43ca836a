//! The kinds of argument that directives share.

use std::ops::RangeInclusive;
use std::rc::Rc;

use wtasm_diag::Span;

use crate::assembler::Assembler;
use crate::expression::Size;
use crate::report::{Step, bad_argument, syntax};
use crate::text::names::Name;
use crate::text::token::{Kind, Token, span_of, split_commas};

/// The arguments that may be left out.
type Optional<'t, const N: usize> = [Option<&'t [Token]>; N];

impl Assembler<'_> {
    pub fn span_or_here(&self, tokens: &[Token]) -> Span {
        span_of(tokens).unwrap_or(self.here)
    }

    pub fn nothing_more(&self, tokens: &[Token]) -> Step {
        match span_of(tokens) {
            None => Ok(()),
            Some(extra) => Err(syntax(
                extra,
                format!("unexpected {} at the end of the line", self.quote(extra)),
                "remove it, or start a comment with `;`",
            )),
        }
    }

    /// Up to `N` arguments, of which all but the first may be left out.
    pub fn up_to<'t, const N: usize>(&self, tokens: &'t [Token]) -> Step<(&'t [Token], Optional<'t, N>)> {
        let mut parts = split_commas(tokens);
        let found = (parts.next().unwrap_or_default(), std::array::from_fn(|_| parts.next()));
        match parts.next() {
            None => Ok(found),
            Some(extra) => Err(bad_argument(
                self.span_or_here(extra),
                format!("{} takes at most {} arguments", self.quote(self.here), N + 1),
                "remove the rest",
            )),
        }
    }

    pub fn first_name(&self, tokens: &[Token]) -> Step<Name> {
        match tokens.first() {
            Some(&Token { kind: Kind::Name(name), .. }) => Ok(name),
            found => {
                let help = "use letters, digits and `_`; `a`, `x` and `y` are reserved, and a `.define` is replaced before this";
                Err(syntax(found.map_or(self.here, |token| token.span), "expected a name", help))
            }
        }
    }

    pub fn only_name(&self, tokens: &[Token]) -> Step<Name> {
        let name = self.first_name(tokens)?;
        self.nothing_more(&tokens[1..])?;
        Ok(name)
    }

    /// The index of the word that stands here, in any letter case.
    pub fn one_of(&self, tokens: &[Token], words: &[&str]) -> Step<usize> {
        let text =
            if let [Token { kind: Kind::Name(name), .. }] = tokens { self.names.text(*name) } else { "" };
        words.iter().position(|word| word.eq_ignore_ascii_case(text)).ok_or_else(|| {
            bad_argument(
                self.span_or_here(tokens),
                "this is not one of the words that can stand here",
                format!("use `{}`", words.join("`, `")),
            )
        })
    }

    pub fn only_string(&self, tokens: &[Token]) -> Step<Rc<[u8]>> {
        match tokens {
            [Token { kind: Kind::String(id), .. }, rest @ ..] => {
                self.nothing_more(rest).map(|()| self.names.string(*id).clone())
            }
            _ => Err(syntax(self.span_or_here(tokens), "expected a string", "write it in double quotes")),
        }
    }

    pub fn only_text(&self, tokens: &[Token]) -> Step<String> {
        Ok(wtasm_diag::decode(self.only_string(tokens)?.to_vec()).0)
    }

    pub fn constant_in(&mut self, tokens: &[Token], range: RangeInclusive<i64>, what: &str) -> Step<i64> {
        let value = self.constant(tokens)?;
        if range.contains(&value) {
            return Ok(value);
        }
        let help = format!("use a value from {} to {}", range.start(), range.end());
        Err(crate::report::fault(
            wtasm_obj::codes::VALUE_RANGE,
            self.span_or_here(tokens),
            format!("{what} can't be {value}"),
            help,
        ))
    }

    /// `[":" size]`, and what follows it.
    pub fn size_suffix<'t>(&self, tokens: &'t [Token]) -> Step<(Option<Size>, &'t [Token])> {
        let [Token { kind: Kind::Colon, .. }, rest @ ..] = tokens else { return Ok((None, tokens)) };
        let (word, rest) = rest.split_at(rest.len().min(1));
        let words =
            ["zeropage", "zp", "direct", "absolute", "abs", "near", "far", "long", "dword", "default"];
        let size = match self.one_of(word, &words)? {
            0..=2 => Some(Size::ZeroPage),
            3..=5 => Some(Size::Absolute),
            6 => Some(Size::Far),
            7 | 8 => Some(Size::Long),
            _ => None,
        };
        Ok((size, rest))
    }
}
