//! Fixups of the form `symbol + number`, which ELF relocations can express.

use crate::{BinaryOp, Definition, Expr, ExprId, Fixup, FixupKind, Object, SymbolId, UnaryOp};

/// llvm-mos's number for each kind of fixup, with the operator that it applies.
const KINDS: [(u32, FixupKind, Option<UnaryOp>); 7] = [
    (1, FixupKind::Byte, None),
    (2, FixupKind::ZeroPage, None),
    (3, FixupKind::Word, None),
    (4, FixupKind::Byte, Some(UnaryOp::LowByte)),
    (5, FixupKind::Byte, Some(UnaryOp::HighByte)),
    (6, FixupKind::Branch, None),
    (13, FixupKind::Dword, None),
];

pub struct Plain {
    pub kind: u32,
    pub symbol: SymbolId,
    pub addend: i32,
}

impl Plain {
    pub fn of(fixup: &Fixup, object: &Object) -> Option<Self> {
        let (operator, operand) = match object.expr(fixup.expr) {
            Expr::Unary(operator, operand) => (Some(operator), operand),
            _ => (None, fixup.expr),
        };
        let &(kind, ..) = KINDS.iter().find(|entry| (entry.1, entry.2) == (fixup.kind, operator))?;
        let (symbol, addend) = symbol_plus_number(operand, object)?;
        let is_equate = matches!(object.symbol(symbol).definition, Definition::Equate(_));
        (!is_equate).then_some(Self { kind, symbol, addend })
    }

    /// Adds its expression to `expressions`. Nothing for an unknown kind.
    pub fn to_fixup(&self, offset: u32, expressions: &mut Vec<Expr>) -> Option<Fixup> {
        let &(_, kind, operator) = KINDS.iter().find(|entry| entry.0 == self.kind)?;
        let mut add = |node| {
            expressions.push(node);
            ExprId(expressions.len() as u32 - 1)
        };
        let mut expr = add(Expr::Symbol(self.symbol));
        if self.addend != 0 {
            let sign = if self.addend < 0 { BinaryOp::Subtract } else { BinaryOp::Add };
            let number = add(Expr::Constant(self.addend.unsigned_abs().into()));
            expr = add(Expr::Binary(sign, expr, number));
        }
        Some(Fixup { offset, kind, expr: operator.map_or(expr, |operator| add(Expr::Unary(operator, expr))) })
    }
}

pub fn symbol_plus_number(expr: ExprId, object: &Object) -> Option<(SymbolId, i32)> {
    let (operator, left, right) = match object.expr(expr) {
        Expr::Symbol(symbol) => return Some((symbol, 0)),
        Expr::Binary(operator, left, right) => (operator, object.expr(left), object.expr(right)),
        _ => return None,
    };
    let (Expr::Symbol(symbol), Expr::Constant(number @ 1..)) = (left, right) else { return None };
    let number = i32::try_from(number).ok()?;
    match operator {
        BinaryOp::Add => Some((symbol, number)),
        BinaryOp::Subtract => Some((symbol, -number)),
        _ => None,
    }
}
