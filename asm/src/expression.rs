//! Expressions: parsed by [`grammar`], turned into values by [`lower`], and judged by [`study`].

mod functions;
mod grammar;
mod linear;
mod lower;
mod study;

use wtasm_diag::Span;
use wtasm_obj::{BinaryOp, Expr, ExprId, SymbolId, UnaryOp};

use self::grammar::Grammar;
pub use self::grammar::Scratch;
pub use self::study::{Size, Study};
use crate::assembler::Assembler;
use crate::report::{Step, division_by_zero};
use crate::text::names::Name;

/// Constants are folded at once, so most operands never become a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Constant(i64),
    Node(ExprId),
}

pub struct Expressions<'a> {
    pub nodes: Vec<Expr>,
    grammar: Grammar<'a>,
    /// The registers' bits that the latest expression named, as register and bit.
    pub named_bits: Vec<(Name, Name)>,
}

impl<'a> Expressions<'a> {
    pub fn new(scratch: &'a Scratch) -> Self {
        Self { nodes: Vec::new(), grammar: Grammar::new(scratch), named_bits: Vec::new() }
    }

    #[inline]
    pub fn get(&self, id: ExprId) -> Expr {
        self.nodes[id.0 as usize]
    }

    #[inline]
    pub fn add(&mut self, node: Expr) -> ExprId {
        self.nodes.push(node);
        ExprId(self.nodes.len() as u32 - 1)
    }

    #[inline]
    pub fn node_of(&mut self, value: Value) -> ExprId {
        match value {
            Value::Constant(constant) => self.add(Expr::Constant(constant)),
            Value::Node(id) => id,
        }
    }

    pub fn unary(&mut self, operator: UnaryOp, operand: Value) -> Value {
        match operand {
            Value::Constant(constant) => Value::Constant(operator.apply(constant)),
            Value::Node(id) => Value::Node(self.add(Expr::Unary(operator, id))),
        }
    }

    /// The symbols that an expression names itself.
    pub fn symbols_in(&self, value: Value) -> Vec<SymbolId> {
        let Value::Node(root) = value else { return Vec::new() };
        let (mut pending, mut symbols) = (vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            match self.get(id) {
                Expr::Symbol(symbol) => symbols.push(symbol),
                node => pending.extend(node.operands()),
            }
        }
        symbols
    }
}

impl Assembler<'_> {
    pub fn binary(&mut self, operator: BinaryOp, left: Value, right: Value, at: Span) -> Step<Value> {
        match (left, right) {
            (Value::Constant(left), Value::Constant(right)) => {
                operator.apply(left, right).map(Value::Constant).ok_or_else(|| division_by_zero(at))
            }
            (_, Value::Constant(0)) if operator.apply(0, 0).is_none() => Err(division_by_zero(at)),
            _ => {
                let (left, right) = (self.expressions.node_of(left), self.expressions.node_of(right));
                Ok(Value::Node(self.expressions.add(Expr::Binary(operator, left, right))))
            }
        }
    }
}
