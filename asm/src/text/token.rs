//! Tokens, and the slicing of token lists that statements share.

use wtasm_diag::Span;
use wtasm_obj::BinaryOp;

use super::keyword::{Directive, Function, ListFunction, TokenFunction, Variable};
use super::names::{Name, StringId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Name),
    /// A cheap local, with its `@`.
    Local(Name),
    /// A word with a leading dot that is no keyword.
    UnknownDirective(Name),
    Number(u32),
    Char(u8),
    String(StringId),
    /// `:+`, `:--`: how many unnamed labels ahead or back.
    Unnamed(i32),
    Directive(Directive),
    Function(Function),
    TokenFunction(TokenFunction),
    ListFunction(ListFunction),
    Variable(Variable),
    /// Also the unary operators that share a sign with a binary one, and `=` and `*`.
    Operator(BinaryOp),
    BitNot,
    Not,
    A,
    X,
    Y,
    ForceZeroPage,
    ForceAbsolute,
    ForceFar,
    Hash,
    Dollar,
    Dot,
    Comma,
    Colon,
    ColonEquals,
    Scope,
    Open(Bracket),
    Close(Bracket),
    /// In a macro's body: the argument of this number.
    Parameter(u32),
    /// It is an error only in a line that gets assembled.
    Invalid(Flaw),
}

impl Kind {
    pub const EQUALS: Self = Self::Operator(BinaryOp::Equal);
    pub const STAR: Self = Self::Operator(BinaryOp::Multiply);
    pub const PLUS: Self = Self::Operator(BinaryOp::Add);
    pub const MINUS: Self = Self::Operator(BinaryOp::Subtract);
    pub const OPEN: Self = Self::Open(Bracket::Round);
    pub const CLOSE: Self = Self::Close(Bracket::Round);

    /// Whether `.match` takes two tokens for alike: the same but for a name or a value.
    pub fn matches(self, other: Self) -> bool {
        match self {
            Self::Name(_)
            | Self::Local(_)
            | Self::Number(_)
            | Self::Char(_)
            | Self::String(_)
            | Self::Unnamed(_) => std::mem::discriminant(&self) == std::mem::discriminant(&other),
            _ => self == other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Character,
    Number,
    NumberTooLarge,
    UnclosedString,
    UnclosedComment,
    Escape,
    Backslash,
}

impl Flaw {
    pub fn cause_and_remedy(self) -> (&'static str, &'static str) {
        match self {
            Self::Character => {
                ("this character has no meaning here", "remove it, or start a comment with `;`")
            }
            Self::Number => ("this is not a number", "write 255, $FF, 0FFh, 0xFF, %1010, 1010b or 0b1010"),
            Self::NumberTooLarge => ("this number has more than 32 bits", "use a value up to $FFFFFFFF"),
            Self::UnclosedString => ("this text has no closing quote", "close it on the same line"),
            Self::UnclosedComment => ("this comment is never closed", "end it with `*/`"),
            Self::Escape => ("this text has an unknown escape", r#"use \\, \', \", \t, \r, \n or \xNN"#),
            Self::Backslash => (
                "a backslash has no meaning here",
                "to continue a line, put `.linecont +` first, and `\\` last on the line",
            ),
        }
    }
}

/// From the first token to the last, as far as they were written together: a macro's body and its
/// arguments lie apart.
pub fn span_of(tokens: &[Token]) -> Option<Span> {
    const FARTHEST_GAP: u32 = 40;
    let mut span = tokens.first()?.span;
    for token in &tokens[1..] {
        if token.span.file != span.file || token.span.start.wrapping_sub(span.end) > FARTHEST_GAP {
            break;
        }
        span.end = token.span.end;
    }
    Some(span)
}

/// The parts between the commas that are outside brackets. An empty list is one empty part.
pub fn split_commas(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut depth = 0_usize;
    tokens.split(move |token| {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && token.kind == Kind::Comma
    })
}
