//! Splits one line of a file into tokens.

pub mod common;

use std::ops::Range;

use logos::Logos;
use wtasm_diag::{Encoding, FileId};
use wtasm_obj::BinaryOp;

use self::common::Stop;
use super::names::Names;
use super::token::{Bracket, Flaw, Kind, Token};
use super::{keyword, number};
use crate::features::{Feature, Features};

/// What the source can change about its own spelling.
#[derive(Clone, Copy, Default)]
pub struct Spelling {
    pub features: Features,
    pub ignore_case: bool,
    pub line_continuation: bool,
}

impl Spelling {
    /// Whether [`common`] applies.
    #[inline]
    pub fn has_plain_names(self) -> bool {
        !(self.ignore_case
            | self.features.has(Feature::AtInIdentifiers)
            | self.features.has(Feature::DollarInIdentifiers))
    }
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\x0B\x0C\x1A]+")]
enum Lexeme {
    #[token("\n")]
    Newline,
    #[token(";")]
    Comment,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[@?][A-Za-z0-9_]+")]
    LocalWord,
    #[regex(r"\.[A-Za-z_][A-Za-z0-9_]*")]
    DotWord,
    #[regex(r"[0-9%][0-9A-Za-z_]*|\$[0-9A-Za-z_]+")]
    Number,
    #[token("\"")]
    #[token("'")]
    Quote,
    #[regex(r":(\++|-+)")]
    Unnamed,
    #[token("/")]
    Slash,
    #[token("\\")]
    Backslash,
    #[token("+", |_| Kind::PLUS)]
    #[token("-", |_| Kind::MINUS)]
    #[token("*", |_| Kind::STAR)]
    #[token("=", |_| Kind::EQUALS)]
    #[token("&", |_| Kind::Operator(BinaryOp::BitAnd))]
    #[token("|", |_| Kind::Operator(BinaryOp::BitOr))]
    #[token("^", |_| Kind::Operator(BinaryOp::BitXor))]
    #[token("<<", |_| Kind::Operator(BinaryOp::ShiftLeft))]
    #[token(">>", |_| Kind::Operator(BinaryOp::ShiftRight))]
    #[token("<>", |_| Kind::Operator(BinaryOp::NotEqual))]
    #[token("<", |_| Kind::Operator(BinaryOp::Less))]
    #[token(">", |_| Kind::Operator(BinaryOp::Greater))]
    #[token("<=", |_| Kind::Operator(BinaryOp::LessOrEqual))]
    #[token(">=", |_| Kind::Operator(BinaryOp::GreaterOrEqual))]
    #[token("&&", |_| Kind::Operator(BinaryOp::And))]
    #[token("||", |_| Kind::Operator(BinaryOp::Or))]
    #[token("$", |_| Kind::Dollar)]
    #[token("~", |_| Kind::BitNot)]
    #[token("!", |_| Kind::Not)]
    #[token("#", |_| Kind::Hash)]
    #[token(".", |_| Kind::Dot)]
    #[token(",", |_| Kind::Comma)]
    #[token(":", |_| Kind::Colon)]
    #[token(":=", |_| Kind::ColonEquals)]
    #[token("::", |_| Kind::Scope)]
    #[token("(", |_| Kind::OPEN)]
    #[token(")", |_| Kind::CLOSE)]
    #[token("[", |_| Kind::Open(Bracket::Square))]
    #[token("]", |_| Kind::Close(Bracket::Square))]
    #[token("{", |_| Kind::Open(Bracket::Curly))]
    #[token("}", |_| Kind::Close(Bracket::Curly))]
    Sign(Kind),
}

pub struct Lexer<'a> {
    raw: logos::Lexer<'a, Lexeme>,
    file: FileId,
    encoding: Encoding,
    spelling: Spelling,
    names: &'a mut Names,
}

impl<'a> Lexer<'a> {
    #[inline]
    pub fn new(
        text: &'a str,
        start: usize,
        file: FileId,
        encoding: Encoding,
        spelling: Spelling,
        names: &'a mut Names,
    ) -> Self {
        let mut raw = Lexeme::lexer(text);
        raw.bump(start);
        Self { raw, file, encoding, spelling, names }
    }

    /// Appends the tokens of the rest of the line, and gives the start of the next.
    #[inline(never)]
    pub fn line(mut self, tokens: &mut Vec<Token>) -> usize {
        let text = self.raw.source().as_bytes();
        while let Some(lexeme) = self.raw.next() {
            let kind = match lexeme {
                Ok(Lexeme::Newline) => break,
                Ok(Lexeme::Comment) => {
                    return self.raw.span().end + line_length(self.raw.remainder().as_bytes());
                }
                _ => self.token(lexeme),
            };
            // The caller refuses a line that is this long.
            if tokens.len() > crate::limits::LINE_TOKENS {
                continue;
            }
            let Range { end, .. } = self.raw.span();
            tokens.extend(kind.map(|kind| Token { kind, span: self.file.span(self.raw.span()) }));
            if self.spelling.has_plain_names() {
                match common::take(text, end, self.file, self.names, tokens) {
                    Stop::LineEnded(next) => return next,
                    Stop::At(at) => self.raw.bump(at - end),
                }
            }
        }
        self.raw.span().end
    }

    /// Nothing for a comment or a continuation.
    fn token(&mut self, lexeme: Result<Lexeme, ()>) -> Option<Kind> {
        Some(match lexeme {
            Ok(Lexeme::Sign(kind)) => kind,
            Ok(Lexeme::Number) => {
                number::parse(self.raw.slice().as_bytes()).map_or_else(Kind::Invalid, Kind::Number)
            }
            Ok(Lexeme::Word) => self.word(),
            Ok(Lexeme::LocalWord) => self.name(),
            Ok(Lexeme::DotWord) => self.dot_word(),
            Ok(Lexeme::Quote) => self.quoted().unwrap_or_else(Kind::Invalid),
            Ok(Lexeme::Unnamed) => {
                let count = self.raw.slice().len() as i32 - 1;
                Kind::Unnamed(if self.raw.slice().ends_with('+') { count } else { -count })
            }
            Ok(Lexeme::Slash) if self.has(Feature::CComments) && self.eat("*") => {
                let end = self.raw.remainder().find("*/");
                self.raw.bump(end.map_or(self.raw.remainder().len(), |end| end + 2));
                return end.is_none().then_some(Kind::Invalid(Flaw::UnclosedComment));
            }
            Ok(Lexeme::Slash) => Kind::Operator(BinaryOp::Divide),
            Ok(Lexeme::Backslash) if self.spelling.line_continuation && self.eat("\n") => return None,
            Ok(Lexeme::Backslash) => Kind::Invalid(Flaw::Backslash),
            _ => Kind::Invalid(Flaw::Character),
        })
    }

    #[inline]
    fn word(&mut self) -> Kind {
        if let &[letter] = self.raw.slice().as_bytes()
            && let Some(prefix) = size_prefix(letter)
            && (!self.raw.remainder().starts_with("::") || self.raw.remainder().starts_with(":::"))
            && self.eat(":")
        {
            return prefix;
        }
        self.name()
    }

    #[inline]
    fn name(&mut self) -> Kind {
        let (at, dollar) = (self.has(Feature::AtInIdentifiers), self.has(Feature::DollarInIdentifiers));
        if at || dollar {
            let continues = |c: &u8| {
                c.is_ascii_alphanumeric() || *c == b'_' || (at && *c == b'@') || (dollar && *c == b'$')
            };
            self.raw.bump(self.raw.remainder().bytes().take_while(continues).count());
        }
        let text = self.raw.slice();
        let name = if self.spelling.ignore_case {
            self.names.intern(&text.to_ascii_uppercase())
        } else {
            self.names.intern(text)
        };
        self.names.kind(name)
    }

    fn dot_word(&mut self) -> Kind {
        let kind = self.name();
        if !self.has(Feature::LeadingDotInIdentifiers) {
            return kind;
        }
        match kind {
            Kind::UnknownDirective(name) => Kind::Name(name),
            _ if keyword::is_extension(&self.raw.slice()[1..]) => {
                Kind::Name(self.names.intern(self.raw.slice()))
            }
            _ => kind,
        }
    }

    /// `'c'` is a character. Any other text in either kind of quotes is a string.
    fn quoted(&mut self) -> Result<Kind, Flaw> {
        let quote = self.raw.slice().as_bytes()[0];
        if quote == b'\''
            && !self.has(Feature::LooseStringTerm)
            && let Some(first) = self.raw.remainder().chars().next().filter(|&first| first != '\n')
            && let &[byte] = &*self.encoding.bytes_of(first.encode_utf8(&mut [0; 4]))
            && (self.has(Feature::MissingCharTerm)
                || self.raw.remainder()[first.len_utf8()..].starts_with('\''))
        {
            self.raw.bump(first.len_utf8());
            self.eat("'");
            return Ok(Kind::Char(byte));
        }
        let rest = self.raw.remainder();
        let escapes = self.has(Feature::StringEscapes);
        let mut escaped = false;
        let end = rest.bytes().position(|byte| {
            let ends = byte == b'\n' || (byte == quote && !escaped);
            escaped = escapes && !escaped && byte == b'\\';
            ends
        });
        let length = end.unwrap_or(rest.len());
        self.raw.bump(length);
        if rest.as_bytes().get(length) != Some(&quote) {
            return Err(Flaw::UnclosedString);
        }
        self.raw.bump(1);
        let bytes = self.encoding.bytes_of(&rest[..length]);
        let bytes = if escapes { unescape(&bytes).ok_or(Flaw::Escape)?.into() } else { bytes };
        Ok(Kind::String(self.names.intern_string(&bytes)))
    }

    fn has(&self, feature: Feature) -> bool {
        self.spelling.features.has(feature)
    }

    #[inline]
    fn eat(&mut self, text: &str) -> bool {
        let found = self.raw.remainder().starts_with(text);
        if found {
            self.raw.bump(text.len());
        }
        found
    }
}

/// With its line end.
#[inline]
fn line_length(text: &[u8]) -> usize {
    memchr::memchr(b'\n', text).map_or(text.len(), |at| at + 1)
}

fn size_prefix(letter: u8) -> Option<Kind> {
    match letter.to_ascii_lowercase() {
        b'a' => Some(Kind::ForceAbsolute),
        b'z' => Some(Kind::ForceZeroPage),
        b'f' => Some(Kind::ForceFar),
        _ => None,
    }
}

fn unescape(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = text.iter().copied();
    let mut plain = Vec::new();
    while let Some(byte) = bytes.next() {
        plain.push(match byte {
            b'\\' => match bytes.next()? {
                b't' => b'\t',
                b'r' => b'\r',
                b'n' => b'\n',
                b'x' => {
                    let mut digit = || char::from(bytes.next()?).to_digit(16);
                    (digit()? << 4 | digit()?) as u8
                }
                literal @ (b'\\' | b'\'' | b'"') => literal,
                _ => return None,
            },
            _ => byte,
        });
    }
    Some(plain)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// With `at_in_identifiers` logos reads every token, and a text without `@` means the same.
    fn lex(text: &str, feature: &str) -> Vec<(Vec<Token>, usize)> {
        let (mut spelling, mut names, mut lines) = (Spelling::default(), Names::default(), Vec::new());
        spelling.features.enable(feature).unwrap();
        let mut at = 0;
        while at < text.len() {
            let mut tokens = Vec::new();
            at = Lexer::new(text, at, FileId::default(), Encoding::Utf8, spelling, &mut names)
                .line(&mut tokens);
            lines.push((tokens, at));
        }
        lines
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_short_cut_reads_what_logos_does(
            text in "(lda|a|z|name_of_15_byte|name_of_16_bytes|0{14}|[0-9$%hbxF_]|[ \t\n;,#()+:=<.'\"é]){0,120}"
        ) {
            prop_assert_eq!(lex(&text, "org_per_seg"), lex(&text, "at_in_identifiers"));
        }
    }
}
