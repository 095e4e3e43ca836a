//! The shape of a configuration: blocks of entries, each a name with attributes.

use logos::Logos;
use wtasm_diag::{Diagnostic, FileId, Span};
use wtasm_obj::BinaryOp;

use super::{Formula, Term};
use crate::codes;

/// How `%S` stands in a formula until its value is known.
pub const START_ADDRESS: &str = "%S";

pub struct Block {
    pub name: Word,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub name: Word,
    pub attributes: Vec<(Word, Value)>,
}

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub at: Span,
}

/// A name is a formula of one symbol.
pub enum Value {
    Text(Word),
    Formula(Formula),
}

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
enum Token {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    #[token("%S")]
    Name,
    #[regex(r"[0-9]+", |lexer| lexer.slice().parse().ok())]
    #[regex(r"\$[0-9A-Fa-f]+", |lexer| i64::from_str_radix(&lexer.slice()[1..], 16).ok())]
    #[regex(r"%[01]+", |lexer| i64::from_str_radix(&lexer.slice()[1..], 2).ok())]
    Number(i64),
    #[regex(r#""[^"\n]*""#)]
    #[token("%O")]
    Text,
    #[token("+", |_| BinaryOp::Add)]
    #[token("-", |_| BinaryOp::Subtract)]
    Sum(BinaryOp),
    #[token("*", |_| BinaryOp::Multiply)]
    #[token("/", |_| BinaryOp::Divide)]
    Product(BinaryOp),
    #[regex(r"[{}():;,=]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

struct Parser<'a> {
    file: FileId,
    text: &'a str,
    /// Last first. Nothing stands for what is no token.
    tokens: Vec<(Option<Token>, Span)>,
    previous: Span,
}

/// `{ name "{" { entry } "}" }`
pub fn parse(file: FileId, text: &str) -> Result<Vec<Block>, Diagnostic> {
    const LONGEST: usize = 1 << 20;
    if text.len() > LONGEST {
        let error = Diagnostic::new(
            wtasm_diag::codes::LIMIT_EXCEEDED,
            "this configuration is larger than the limit of 1 MB",
        );
        return Err(error.at(file).help("check that this is the file you meant"));
    }
    let mut tokens: Vec<_> =
        Token::lexer(text).spanned().map(|(token, range)| (token.ok(), file.span(range))).collect();
    tokens.reverse();
    let mut parser = Parser { file, text, tokens, previous: file.span(0..0) };
    let mut blocks = Vec::new();
    while !parser.tokens.is_empty() {
        let name = parser.word("MEMORY, SEGMENTS, SYMBOLS, FILES or FEATURES")?;
        parser.expect('{')?;
        let mut entries = Vec::new();
        while !parser.eat(Token::Sign('}')) {
            entries.push(parser.entry()?);
        }
        blocks.push(Block { name, entries });
    }
    Ok(blocks)
}

impl Parser<'_> {
    /// `name ":" { name ["="] value [","] } ";"`
    fn entry(&mut self) -> Result<Entry, Diagnostic> {
        let name = self.word("a name or `}`")?;
        self.expect(':')?;
        let mut attributes = Vec::new();
        while !self.eat(Token::Sign(';')) {
            let key = self.word("an attribute or `;`")?;
            self.eat(Token::Sign('='));
            let value = if self.peek() == Some(Token::Text) {
                Value::Text(self.word("a value")?)
            } else {
                let (mut terms, start) =
                    (Vec::new(), self.tokens.last().map_or(self.previous, |next| next.1));
                self.sum(&mut terms, 0)?;
                Value::Formula(Formula { terms, at: Span { end: self.previous.end, ..start } })
            };
            attributes.push((key, value));
            self.eat(Token::Sign(','));
        }
        Ok(Entry { name, attributes })
    }

    /// `product { ("+" | "-") product }`
    fn sum(&mut self, terms: &mut Vec<Term>, depth: usize) -> Result<(), Diagnostic> {
        self.product(terms, depth)?;
        while let Some(Token::Sum(operator)) = self.peek() {
            self.advance();
            self.product(terms, depth)?;
            terms.push(Term::Operator(operator));
        }
        Ok(())
    }

    /// `factor { ("*" | "/") factor }`
    fn product(&mut self, terms: &mut Vec<Term>, depth: usize) -> Result<(), Diagnostic> {
        self.factor(terms, depth)?;
        while let Some(Token::Product(operator)) = self.peek() {
            self.advance();
            self.factor(terms, depth)?;
            terms.push(Term::Operator(operator));
        }
        Ok(())
    }

    /// `number | name | ("+" | "-") factor | "(" sum ")"`
    fn factor(&mut self, terms: &mut Vec<Term>, depth: usize) -> Result<(), Diagnostic> {
        const DEEPEST: usize = 64;
        match self.peek().filter(|_| depth < DEEPEST) {
            Some(Token::Name) => terms.push(Term::Symbol(self.word("a value")?.text)),
            Some(Token::Number(number)) => {
                self.advance();
                terms.push(Term::Number(number));
            }
            Some(Token::Sum(operator)) => {
                self.advance();
                terms.push(Term::Number(0));
                self.factor(terms, depth + 1)?;
                terms.push(Term::Operator(operator));
            }
            Some(Token::Sign('(')) => {
                self.advance();
                self.sum(terms, depth + 1)?;
                self.expect(')')?;
            }
            _ => {
                return Err(self.expected(if depth < DEEPEST {
                    "a value"
                } else {
                    "a value with fewer brackets"
                }));
            }
        }
        Ok(())
    }

    fn word(&mut self, what: &str) -> Result<Word, Diagnostic> {
        if !matches!(self.peek(), Some(Token::Name | Token::Text)) {
            return Err(self.expected(what));
        }
        self.advance();
        Ok(Word { text: self.text[self.previous.range()].trim_matches('"').into(), at: self.previous })
    }

    fn peek(&self) -> Option<Token> {
        self.tokens.last()?.0
    }

    fn advance(&mut self) {
        self.previous = self.tokens.pop().map_or(self.previous, |token| token.1);
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == Some(token);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, sign: char) -> Result<(), Diagnostic> {
        if self.eat(Token::Sign(sign)) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let end = self.previous.end as usize;
        let at = self.tokens.last().map_or(self.file.span(end..end), |next| next.1);
        Diagnostic::new(codes::CONFIG_INVALID, format!("expected {what}"))
            .at(at)
            .help("an entry reads `NAME: attribute = value, attribute = value;`")
    }
}
