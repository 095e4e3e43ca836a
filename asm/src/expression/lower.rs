//! From an expression's tokens to its value: names are looked up, and constants folded.

use wtasm_diag::Span;
use wtasm_obj::BinaryOp;

use super::Value;
use super::grammar::{Syntax, is_leaf, unary_operator};
use crate::assembler::Assembler;
use crate::limits;
use crate::report::{Fault, Step, bad_argument, limit_exceeded, syntax};
use crate::text::keyword::Variable;
use crate::text::names::Name;
use crate::text::token::{Kind, Token};

/// What `.version` gives in ca65 2.19.
const CA65_VERSION: i64 = 0x320;

impl Assembler<'_> {
    #[inline]
    pub fn value(&mut self, tokens: &[Token]) -> Step<Value> {
        self.expressions.named_bits.clear();
        let is_operand = |token: &Token| matches!(token.kind, Kind::Name(_)) || is_leaf(token.kind);
        // Nine operands in ten have one of these shapes, which leave the parser nothing to decide.
        match tokens {
            [only] if is_operand(only) => self.leaf(tokens),
            [sign, operand]
                if is_operand(operand)
                    && let Some(Some(operator)) = unary_operator(sign.kind) =>
            {
                let operand = self.leaf(&tokens[1..])?;
                Ok(self.expressions.unary(operator, operand))
            }
            [left, Token { kind: Kind::Operator(operator), span }, right]
                if is_operand(left) && is_operand(right) =>
            {
                let (left, right) = (self.leaf(&tokens[..1])?, self.leaf(&tokens[2..])?);
                self.binary(*operator, left, right, *span)
            }
            _ => self.parsed_value(tokens),
        }
    }

    fn parsed_value(&mut self, tokens: &[Token]) -> Step<Value> {
        if tokens.len() > limits::EXPRESSION_TOKENS || nesting(tokens) > limits::NESTING {
            let message = format!(
                "this expression has more than {} tokens, or more than {} levels",
                limits::EXPRESSION_TOKENS,
                limits::NESTING
            );
            return Err(limit_exceeded(tokens[0].span, message, "give its parts names of their own"));
        }
        let root = self.expressions.grammar.parse(tokens).map_err(|index| self.unexpected(tokens, index))?;
        self.lower(root, tokens)
    }

    pub(super) fn lower(&mut self, node: usize, tokens: &[Token]) -> Step<Value> {
        match self.expressions.grammar.node(node) {
            Syntax::Leaf { start, end } => self.leaf(&tokens[start..end]),
            Syntax::Unary(operator, operand) => {
                let operand = self.lower(operand, tokens)?;
                Ok(self.expressions.unary(operator, operand))
            }
            Syntax::Binary(operator, left, right, at) => {
                let (left, right) = (self.lower(left, tokens)?, self.lower(right, tokens)?);
                self.binary(operator, left, right, tokens[at].span)
            }
            Syntax::Call(function, first, second, at) => {
                self.call(function, first, second, tokens, tokens[at].span)
            }
        }
    }

    #[inline]
    fn leaf(&mut self, tokens: &[Token]) -> Step<Value> {
        let Token { kind, span } = tokens[0];
        Ok(Value::Constant(match kind {
            Kind::Number(number) => number.into(),
            Kind::Char(byte) => self.charmap[usize::from(byte)].into(),
            Kind::String(id) => match **self.names.string(id) {
                [byte] => self.charmap[usize::from(byte)].into(),
                _ => {
                    return Err(bad_argument(
                        span,
                        "a string of several bytes has no value",
                        "use one ASCII character, or put the text in `.byte`",
                    ));
                }
            },
            Kind::Variable(variable) => self.variable(variable, span)?,
            Kind::STAR | Kind::Dollar => return Ok(self.program_counter()),
            Kind::Unnamed(distance) => return self.unnamed_label(distance, span),
            _ => return self.symbol_value(tokens),
        }))
    }

    fn variable(&self, variable: Variable, at: Span) -> Step<i64> {
        Ok(match variable {
            Variable::ASize | Variable::ISize => 8,
            Variable::Cpu => self.cpu.instruction_sets(),
            Variable::Time => self.options.time,
            Variable::Version => CA65_VERSION,
            Variable::ParamCount => {
                return Err(syntax(
                    at,
                    "`.paramcount` is used outside a macro",
                    "use it between `.macro` and `.endmacro`",
                ));
            }
        })
    }

    /// The registers' bits that the latest expression is a mask of. Shifted or compared, a bit is just a number.
    #[inline]
    pub fn take_named_bits(&mut self, tokens: &[Token]) -> Vec<(Name, Name)> {
        use BinaryOp::*;
        let moves_bits = |token: &Token| match token.kind {
            Kind::Operator(operator) => !matches!(operator, BitOr | BitAnd | BitXor | Add | Less),
            _ => false,
        };
        let mut bits = std::mem::take(&mut self.expressions.named_bits);
        if !bits.is_empty() && tokens.iter().any(moves_bits) {
            bits.clear();
        }
        bits
    }

    #[cold]
    fn unexpected(&self, tokens: &[Token], index: usize) -> Fault {
        let previous = index.checked_sub(1).and_then(|previous| tokens.get(previous));
        let Some(found) = tokens.get(index) else {
            let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
            return match previous {
                None => syntax(self.here, "a value is missing here", "add a number, a name or an expression"),
                Some(last) if count(Kind::OPEN) > count(Kind::CLOSE) => {
                    syntax(last.span, "the expression ends with a bracket still open", "add `)`")
                }
                Some(last) => syntax(
                    last.span,
                    format!("the expression ends after {}", self.quote(last.span)),
                    "add the value that is missing",
                ),
            };
        };
        let help = match (previous.map(|token| token.kind), found.kind) {
            (_, Kind::UnknownDirective(_)) => return self.not_a_statement(*found),
            (Some(Kind::EQUALS), Kind::EQUALS) => "compare with a single `=`",
            (_, Kind::Not) if tokens.get(index + 1).is_some_and(|next| next.kind == Kind::EQUALS) => {
                "write `<>` for \"not equal\""
            }
            (_, Kind::Not) => "`!` binds last of all, so put it in brackets with its operand: `(!x)`",
            (_, Kind::A | Kind::X | Kind::Y) => {
                "a register can't be part of an expression, or the name of a symbol"
            }
            (_, Kind::Hash) => "`#` goes once, at the start of an instruction's operand",
            (_, Kind::Comma) => "only `,x` or `,y` can follow an address",
            (_, Kind::CLOSE) => "check that every bracket has its partner, and a value inside",
            _ => "check for a missing operator, comma or `;`",
        };
        syntax(found.span, format!("unexpected {} in this expression", self.quote(found.span)), help)
    }
}

/// An upper bound on how deep the parser recurses: open brackets, and the signs that wait for an operand.
fn nesting(tokens: &[Token]) -> usize {
    let (mut enclosing, mut depth, mut base, mut deepest) = (Vec::new(), 0, 0, 0);
    for token in tokens {
        match token.kind {
            Kind::OPEN => {
                enclosing.push(base);
                (depth, base) = (depth + 1, depth + 1);
            }
            Kind::CLOSE => {
                base = enclosing.pop().unwrap_or(0);
                depth = base;
            }
            Kind::Not => (depth, base) = (depth + 1, depth + 1),
            kind if unary_operator(kind).is_some() => depth += 1,
            Kind::Function(_) => {}
            _ => depth = base,
        }
        deepest = deepest.max(depth);
    }
    deepest
}
