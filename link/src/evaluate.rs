//! The values of expressions and symbols, under one layout and as much placement as there is.

use rustc_hash::FxHashMap;
use wtasm_diag::{Diagnostic, Location};
use wtasm_obj::codes::{CIRCULAR_SYMBOL, DIVISION_BY_ZERO, UNDEFINED_SYMBOL};
use wtasm_obj::{BinaryOp, Definition, Expr, ExprId};

use crate::config::Formula;
use crate::layout::Layout;
use crate::modules::{Binding, Global, Modules, Position};
use crate::optimize::references::References;
use crate::place::Placement;
use crate::{Target, codes};

#[derive(Clone, Debug)]
pub enum Trouble {
    DivisionByZero,
    Circular(String),
    Undefined(String),
    /// It depends on an area that the configuration lists later, or on a segment that it lacks.
    NotPlaced,
    NoBank,
    TooDeep,
}

impl Trouble {
    pub fn report(self, at: Option<Location>) -> Diagnostic {
        let (code, message, help) = match self {
            Self::DivisionByZero => {
                (DIVISION_BY_ZERO, "division by zero".into(), "make sure that the divisor is not 0")
            }
            Self::Circular(name) => (
                CIRCULAR_SYMBOL,
                format!("`{name}` is defined in terms of itself"),
                "give one of the symbols in the circle a value of its own",
            ),
            Self::Undefined(name) => {
                (UNDEFINED_SYMBOL, format!("no module exports `{name}`"), "export it, or define it with `-D`")
            }
            Self::NotPlaced => (
                codes::SEGMENT_UNPLACED,
                "this value depends on an address that isn't placed yet".into(),
                "list the segment in SEGMENTS, and its memory area before any that depends on it",
            ),
            Self::NoBank => (
                codes::CONFIG_INVALID,
                "`.bank` needs a label in a memory area that has a bank".into(),
                "give the area `bank = ...` in the configuration",
            ),
            Self::TooDeep => (
                wtasm_diag::codes::LIMIT_EXCEEDED,
                "this value depends on too long a chain of symbols".into(),
                "define each symbol after those that it uses",
            ),
        };
        Diagnostic::new(code, message).maybe_at(at).help(help)
    }
}

type Value = Result<i64, Box<Trouble>>;

pub struct Evaluator<'a> {
    modules: &'a Modules,
    layout: &'a Layout,
    placement: &'a Placement,
    target: Target<'a>,
    /// Nothing while it is being computed.
    known: FxHashMap<Memo, Option<i64>>,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Memo {
    Equate(Global),
    Configured(usize),
}

impl<'a> Evaluator<'a> {
    pub fn new(
        modules: &'a Modules,
        layout: &'a Layout,
        placement: &'a Placement,
        target: Target<'a>,
    ) -> Self {
        Self { modules, layout, placement, target, known: FxHashMap::default(), depth: 0 }
    }

    #[inline]
    pub fn address(&self, position: Position) -> Value {
        let base = self.placement.base(position.section).ok_or_else(|| Box::new(Trouble::NotPlaced))?;
        Ok(i64::from(base) + i64::from(self.layout.offset(position.section, position.offset)))
    }

    pub fn expression(&mut self, module: usize, id: ExprId) -> Value {
        match self.modules.objects[module].expr(id) {
            Expr::Constant(constant) => Ok(constant),
            Expr::Symbol(id) => self.symbol(Global { module, id }),
            Expr::Unary(operator, operand) => {
                Ok(operator.apply(self.deeper(|this| this.expression(module, operand))?))
            }
            Expr::Binary(operator, left, right) => self.deeper(|this| {
                let left = this.expression(module, left)?;
                match operator.short_circuit(left) {
                    Some(result) => Ok(result),
                    // ld65 keeps the sign, where ca65 doesn't.
                    None if operator == BinaryOp::ShiftRight && left < 0 => {
                        Ok(!operator.apply(!left, this.expression(module, right)?).unwrap_or(0))
                    }
                    None => operator
                        .apply(left, this.expression(module, right)?)
                        .ok_or_else(|| Box::new(Trouble::DivisionByZero)),
                }
            }),
            Expr::Bank(label) => {
                let label = References::of(self.modules, module, label)
                    .labels
                    .first()
                    .map(|found| found.label.section);
                label
                    .and_then(|section| self.placement.bank(section))
                    .ok_or_else(|| Box::new(Trouble::NoBank))
            }
        }
    }

    #[inline]
    pub fn symbol(&mut self, global: Global) -> Value {
        let symbol = self.modules.symbol(global);
        match symbol.definition {
            Definition::Label(place) => self.address(self.modules.position(global.module, place)),
            Definition::Equate(id) => match self.modules.objects[global.module].expr(id) {
                Expr::Constant(constant) => Ok(constant),
                _ => self.once(Memo::Equate(global), &symbol.name, |this| this.expression(global.module, id)),
            },
            Definition::Import { .. } => self.deeper(|this| this.named(&symbol.name)),
        }
    }

    pub fn named(&mut self, name: &str) -> Value {
        match (self.modules.bindings.get(name), self.target) {
            (Some(&Binding::Export(global)), _) => self.symbol(global),
            (Some(&Binding::Constant(constant)), _) => Ok(constant),
            (Some(Binding::Placed), _) => {
                self.placement.symbol(name).ok_or_else(|| Box::new(Trouble::NotPlaced))
            }
            (Some(&Binding::Configured(number)), Target::Config(config))
                if let Some(formula) = &config.symbols[number].value =>
            {
                self.once(Memo::Configured(number), name, |this| this.formula(formula))
            }
            _ => Err(Box::new(Trouble::Undefined(name.into()))),
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Value {
        formula.evaluate(|name| self.named(name), Box::new(Trouble::DivisionByZero))
    }

    fn once(&mut self, memo: Memo, name: &str, compute: impl FnOnce(&mut Self) -> Value) -> Value {
        if let Some(known) = self.known.get(&memo) {
            return known.ok_or_else(|| Box::new(Trouble::Circular(name.into())));
        }
        self.known.insert(memo, None);
        let value = self.deeper(compute);
        match value {
            Ok(value) => self.known.insert(memo, Some(value)),
            Err(_) => self.known.remove(&memo),
        };
        value
    }

    #[inline]
    fn deeper(&mut self, compute: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.depth > 2 * Expr::DEEPEST {
            return Err(Box::new(Trouble::TooDeep));
        }
        self.depth += 1;
        let value = compute(self);
        self.depth -= 1;
        value
    }
}
