//! The grammar of expressions, with ca65's precedence.

use std::cell::Cell;

use chumsky::error::Cheap;
use chumsky::extra::{Full, SimpleState};
use chumsky::input::MapExtra;
use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;
use wtasm_obj::{BinaryOp, UnaryOp};

use crate::limits;
use crate::text::keyword::Function;
use crate::text::token::{Kind, Token};

/// A node of the syntax tree. Operands are indices of earlier nodes.
#[derive(Clone, Copy)]
pub enum Syntax {
    /// One token, or the tokens of a scoped name.
    Leaf {
        start: usize,
        end: usize,
    },
    Unary(UnaryOp, usize),
    /// With the index of the operator's token.
    Binary(BinaryOp, usize, usize, usize),
    /// With the index of the function's token.
    Call(Function, usize, Option<usize>, usize),
}

/// The buffer that the parser reads. A chumsky parser is bound to its input's lifetime, so this
/// outlives it and is refilled for each expression; the parser is then built only once.
pub struct Scratch(Vec<Cell<Kind>>);

impl Scratch {
    pub fn new() -> Self {
        Self(vec![Cell::new(Kind::Comma); limits::EXPRESSION_TOKENS])
    }
}

type Input<'a> = &'a [Cell<Kind>];
type Extra = Full<Cheap, SimpleState<Vec<Syntax>>, ()>;
type Parsing<'a, 'b> = MapExtra<'a, 'b, Input<'a>, Extra>;

pub struct Grammar<'a> {
    scratch: &'a Scratch,
    parser: Boxed<'a, 'a, Input<'a>, usize, Extra>,
    tree: SimpleState<Vec<Syntax>>,
}

impl<'a> Grammar<'a> {
    pub fn new(scratch: &'a Scratch) -> Self {
        Self { scratch, parser: expression().boxed(), tree: SimpleState(Vec::new()) }
    }

    /// Gives the root's index, or else the index of the token that doesn't fit, which is the
    /// number of tokens if they end too early. There must be no more than the limit.
    pub fn parse(&mut self, tokens: &[Token]) -> Result<usize, usize> {
        let input = &self.scratch.0[..tokens.len()];
        input.iter().zip(tokens).for_each(|(cell, token)| cell.set(token.kind));
        self.tree.clear();
        self.parser
            .parse_with_state(input, &mut self.tree)
            .into_result()
            .map_err(|errors| errors[0].span().start)
    }

    pub fn node(&self, index: usize) -> Syntax {
        self.tree[index]
    }
}

/// ```text
/// expr    = "!" expr | operand { binary operand }
/// operand = { unary } atom
/// atom    = literal | ["::"] name { "::" name } | "(" expr ")" | function "(" expr ["," expr] ")"
/// ```
fn expression<'a>() -> impl Parser<'a, Input<'a>, usize, Extra> + Clone {
    recursive(|expression| {
        let name = token(|kind| matches!(kind, Kind::Name(_)).then_some(()));
        let path = sign(Kind::Scope)
            .or_not()
            .then(name.clone().then(sign(Kind::Scope).then(name).repeated()))
            .ignored();
        let leaf = token(|kind| is_leaf(kind).then_some(())).or(path).map_with(
            |(), parsing: &mut Parsing<'a, '_>| {
                let SimpleSpan { start, end, .. } = parsing.span();
                add(parsing, Syntax::Leaf { start, end })
            },
        );
        let call = token(|kind| if let Kind::Function(function) = kind { Some(function) } else { None })
            .then_ignore(sign(Kind::OPEN))
            .then(expression.clone())
            .then(sign(Kind::Comma).ignore_then(expression.clone()).or_not())
            .then_ignore(sign(Kind::CLOSE))
            .map_with(|((function, first), second), parsing: &mut Parsing<'a, '_>| {
                let at = parsing.span().start;
                add(parsing, Syntax::Call(function, first, second, at))
            });
        let group = expression.clone().delimited_by(sign(Kind::OPEN), sign(Kind::CLOSE));

        let level = |level: u16| {
            let operator = token(move |kind| match kind {
                Kind::Operator(operator) if precedence(operator) == level => Some(operator),
                _ => None,
            });
            let operator =
                operator.map_with(|operator, parsing: &mut Parsing<'a, '_>| (operator, parsing.span().start));
            infix(left(level), operator, |left, (operator, at), right, parsing: &mut Parsing<'a, '_>| {
                add(parsing, Syntax::Binary(operator, left, right, at))
            })
        };
        let unary = prefix(
            6,
            token(unary_operator),
            |operator: Option<UnaryOp>, operand, parsing: &mut Parsing<'a, '_>| {
                operator.map_or(operand, |operator| add(parsing, Syntax::Unary(operator, operand)))
            },
        );
        let operators = choice((leaf, group, call)).boxed().pratt((
            unary,
            level(5),
            level(4),
            level(3),
            level(2),
            level(1),
        ));
        let not =
            sign(Kind::Not).ignore_then(expression).map_with(|operand, parsing: &mut Parsing<'a, '_>| {
                add(parsing, Syntax::Unary(UnaryOp::Not, operand))
            });
        operators.or(not)
    })
}

fn token<'a, T>(pick: impl Fn(Kind) -> Option<T> + Clone) -> impl Parser<'a, Input<'a>, T, Extra> + Clone {
    chumsky::primitive::select(move |cell: Cell<Kind>, _| pick(cell.get()))
}

fn sign<'a>(wanted: Kind) -> impl Parser<'a, Input<'a>, (), Extra> + Clone {
    token(move |kind| (kind == wanted).then_some(()))
}

fn add(parsing: &mut Parsing<'_, '_>, node: Syntax) -> usize {
    let tree = parsing.state();
    tree.push(node);
    tree.len() - 1
}

/// Whether a token is an operand all by itself, and can't be the start of a longer one.
#[inline]
pub fn is_leaf(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Number(_) | Char(_) | String(_) | Local(_) | Unnamed(_) | Variable(_) | Dollar | Kind::STAR
    )
}

/// `+` is an operator that does nothing.
#[inline]
pub fn unary_operator(kind: Kind) -> Option<Option<UnaryOp>> {
    Some(Some(match kind {
        Kind::PLUS => return Some(None),
        Kind::MINUS => UnaryOp::Negate,
        Kind::BitNot => UnaryOp::BitNot,
        Kind::Operator(BinaryOp::Less) => UnaryOp::LowByte,
        Kind::Operator(BinaryOp::Greater) => UnaryOp::HighByte,
        Kind::Operator(BinaryOp::BitXor) => UnaryOp::BankByte,
        _ => return None,
    }))
}

fn precedence(operator: BinaryOp) -> u16 {
    use BinaryOp::*;
    match operator {
        Multiply | Divide | Modulo | BitAnd | BitXor | ShiftLeft | ShiftRight | Min | Max => 5,
        Add | Subtract | BitOr => 4,
        Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual => 3,
        And | Xor => 2,
        Or => 1,
    }
}
