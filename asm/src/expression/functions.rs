//! The functions that give a number from expressions, strings and names.

use std::rc::Rc;

use wtasm_diag::Span;
use wtasm_obj::{BinaryOp, Expr, UnaryOp};

use super::Value;
use super::grammar::Syntax;
use crate::assembler::Assembler;
use crate::report::{Step, bad_argument};
use crate::symbols::path_length;
use crate::text::keyword::Function;
use crate::text::token::{Kind, Token};

impl Assembler<'_> {
    pub(super) fn call(
        &mut self,
        function: Function,
        first: usize,
        second: Option<usize>,
        tokens: &[Token],
        at: Span,
    ) -> Step<Value> {
        let takes_two = matches!(function, Function::Min | Function::Max | Function::StrAt);
        if takes_two != second.is_some() {
            let count = if takes_two { "two arguments" } else { "one argument" };
            return Err(bad_argument(at, format!("{} takes {count}", self.quote(at)), "correct the call"));
        }
        let second = second.unwrap_or(first);
        let unary = |assembler: &mut Self, operator| {
            let operand = assembler.lower(first, tokens)?;
            Ok(assembler.expressions.unary(operator, operand))
        };
        Ok(Value::Constant(match function {
            Function::LoByte => return unary(self, UnaryOp::LowByte),
            Function::HiByte => return unary(self, UnaryOp::HighByte),
            Function::BankByte => return unary(self, UnaryOp::BankByte),
            Function::LoWord => return unary(self, UnaryOp::LowWord),
            Function::HiWord => return unary(self, UnaryOp::HighWord),
            Function::Min | Function::Max => {
                let (left, right) = (self.lower(first, tokens)?, self.lower(second, tokens)?);
                return self.binary(
                    if function == Function::Min { BinaryOp::Min } else { BinaryOp::Max },
                    left,
                    right,
                    at,
                );
            }
            Function::Bank => {
                let label = self.lower(first, tokens)?;
                let label = self.expressions.node_of(label);
                return Ok(Value::Node(self.expressions.add(Expr::Bank(label))));
            }
            Function::SizeOf => return self.size_of_path(self.name_argument(first, tokens, at)?),
            Function::Const => {
                let value = self.lower(first, tokens)?;
                self.is_constant(value).into()
            }
            Function::Defined => self.is_defined(self.name_argument(first, tokens, at)?)?.into(),
            Function::Referenced => self.is_referenced(self.name_argument(first, tokens, at)?)?.into(),
            Function::AddrSize => self.address_size(self.name_argument(first, tokens, at)?)?,
            Function::DefinedMacro | Function::IsMnemonic => {
                match self.name_argument(first, tokens, at)?[0].kind {
                    Kind::Name(name) if function == Function::DefinedMacro => self.is_macro(name).into(),
                    Kind::Name(name) => self.names.mnemonic(name).is_some().into(),
                    _ => 0,
                }
            }
            Function::StrLen => self.string_argument(first, tokens, at)?.len() as i64,
            Function::StrAt => {
                let text = self.string_argument(first, tokens, at)?;
                let index = self.lower(second, tokens)?;
                let index = self.require_constant(index, at)?;
                let byte =
                    usize::try_from(index).ok().and_then(|index| text.get(index)).ok_or_else(|| {
                        bad_argument(
                            at,
                            format!("a string of {} bytes has no byte {index}", text.len()),
                            "count from 0, up to `.strlen` less 1",
                        )
                    })?;
                self.charmap[usize::from(*byte)].into()
            }
        }))
    }

    fn name_argument<'t>(&self, node: usize, tokens: &'t [Token], at: Span) -> Step<&'t [Token]> {
        match self.expressions.grammar.node(node) {
            Syntax::Leaf { start, end } if path_length(&tokens[start..end]) > 0 => Ok(&tokens[start..end]),
            _ => Err(bad_argument(
                at,
                format!("{} needs a name", self.quote(at)),
                "give it a symbol's name, not a value or a `.define`",
            )),
        }
    }

    fn string_argument(&self, node: usize, tokens: &[Token], at: Span) -> Step<Rc<[u8]>> {
        if let Syntax::Leaf { start, .. } = self.expressions.grammar.node(node)
            && let Kind::String(id) = tokens[start].kind
        {
            return Ok(self.names.string(id).clone());
        }
        Err(bad_argument(at, format!("{} needs a string", self.quote(at)), "write it in double quotes"))
    }
}
