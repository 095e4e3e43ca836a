//! Expressions whose value may not be known before linking, and their arithmetic.

use serde::{Deserialize, Serialize};

use crate::SymbolId;

/// An index into [`crate::Object::expressions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ExprId(pub u32);

/// A node. Its operands come earlier in the object's list, so only symbols can form a cycle.
///
/// Object files store variants by position, here and in the operators: add new ones at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Expr {
    Constant(i64),
    Symbol(SymbolId),
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    /// The `bank` of the memory area that a label runs in.
    Bank(ExprId),
}

impl Expr {
    /// How deep one tree may be, so that recursion over it is safe.
    pub const DEEPEST: usize = 1100;

    pub fn operands(self) -> impl Iterator<Item = ExprId> {
        let (first, second) = match self {
            Self::Constant(_) | Self::Symbol(_) => (None, None),
            Self::Unary(_, operand) | Self::Bank(operand) => (Some(operand), None),
            Self::Binary(_, left, right) => (Some(left), Some(right)),
        };
        first.into_iter().chain(second)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum UnaryOp {
    Negate,
    BitNot,
    Not,
    LowByte,
    HighByte,
    BankByte,
    LowWord,
    HighWord,
}

impl UnaryOp {
    pub fn apply(self, value: i64) -> i64 {
        match self {
            Self::Negate => value.wrapping_neg(),
            Self::BitNot => !value,
            Self::Not => (value == 0).into(),
            Self::LowByte => value & 0xFF,
            Self::HighByte => value >> 8 & 0xFF,
            Self::BankByte => value >> 16 & 0xFF,
            Self::LowWord => value & 0xFFFF,
            Self::HighWord => value >> 16 & 0xFFFF,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    And,
    Or,
    Xor,
    Min,
    Max,
}

impl BinaryOp {
    /// 64-bit arithmetic with logical shifts, as in ca65. Nothing for a division by zero.
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        let shift = u32::try_from(right).unwrap_or(u32::MAX);
        Some(match self {
            Self::Divide | Self::Modulo if right == 0 => return None,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::Modulo => left.wrapping_rem(right),
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::ShiftLeft => left.checked_shl(shift).unwrap_or(0),
            Self::ShiftRight => left.cast_unsigned().checked_shr(shift).unwrap_or(0).cast_signed(),
            Self::Equal => (left == right).into(),
            Self::NotEqual => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::Greater => (left > right).into(),
            Self::LessOrEqual => (left <= right).into(),
            Self::GreaterOrEqual => (left >= right).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::Or => (left != 0 || right != 0).into(),
            Self::Xor => ((left != 0) != (right != 0)).into(),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
        })
    }

    /// The result of `&&` or `||` where the left side alone decides it.
    pub fn short_circuit(self, left: i64) -> Option<i64> {
        match self {
            Self::And if left == 0 => Some(0),
            Self::Or if left != 0 => Some(1),
            _ => None,
        }
    }

    pub fn is_boolean(self) -> bool {
        use BinaryOp::*;
        matches!(self, Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual | And | Or | Xor)
    }
}
