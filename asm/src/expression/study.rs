//! What can be told about an expression before linking: whether it is constant, and its address size.
//!
//! The size decides between zero-page and absolute addressing, so it follows what ca65 does in
//! every case, the surprising ones too: `label - label` is a constant of absolute size.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use wtasm_diag::Span;
use wtasm_obj::{BinaryOp, Expr, ExprId, Place, SectionId, SymbolId, UnaryOp};

use super::Value;
use super::linear::{Base, Linear};
use crate::assembler::Assembler;
use crate::codes;
use crate::report::{Step, division_by_zero, fault};
use crate::symbols::State;
use crate::text::token::{Token, span_of};

/// The size of a sum is the largest of its parts'. The numbers are those of `.addrsize`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Size {
    ZeroPage = 1,
    Absolute,
    Far,
    Long,
    Unknown,
}

impl Size {
    #[inline]
    pub fn of_constant(value: i64) -> Self {
        match value {
            0..=0xFF => Self::ZeroPage,
            0x100..=0xFFFF => Self::Absolute,
            0x1_0000..=0xFF_FFFF => Self::Far,
            _ => Self::Long,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Study {
    linear: Option<Linear>,
    pub size: Size,
    /// Its value can change when the linker moves code.
    pub uses_labels: bool,
    /// To ca65 it is a plain number, whose size goes by its value.
    literal: bool,
    /// Every symbol in it is defined, so that it stays as it is.
    settled: bool,
    pub divides_by_zero: bool,
}

impl Study {
    const UNKNOWN: Self = Self {
        linear: None,
        size: Size::Unknown,
        uses_labels: false,
        literal: false,
        settled: false,
        divides_by_zero: false,
    };

    fn of_constant(value: i64) -> Self {
        Self {
            linear: Some(Linear::constant(value)),
            size: Size::of_constant(value),
            literal: true,
            settled: true,
            ..Self::UNKNOWN
        }
    }

    pub fn constant(&self) -> Option<i64> {
        self.linear?.value()
    }

    /// How far it lies past a place, if that is known.
    pub fn distance_from(&self, place: &Self) -> Option<i64> {
        self.linear?.plus(place.linear?, -1)?.value()
    }

    /// A whole expression that is a sum of addresses has their size, whatever is added to them.
    /// A constant is at least as large as its value.
    fn concluded(mut self) -> Self {
        let sizes = self.linear.iter().flat_map(|linear| linear.terms).flatten().map(|(_, _, size)| size);
        self.size = sizes.max().unwrap_or(self.size);
        self.size = self.constant().map_or(self.size, |value| self.size.max(Size::of_constant(value)));
        self
    }

    fn unary(self, operator: UnaryOp) -> Self {
        let linear = match (operator, self.constant()) {
            (_, Some(value)) => Some(Linear::constant(operator.apply(value))),
            (UnaryOp::Negate, None) => self.linear.and_then(|linear| Linear::constant(0).plus(linear, -1)),
            _ => None,
        };
        let size = match operator {
            UnaryOp::Negate | UnaryOp::BitNot => self.size,
            UnaryOp::LowWord | UnaryOp::HighWord => Size::Absolute,
            UnaryOp::Not | UnaryOp::LowByte | UnaryOp::HighByte | UnaryOp::BankByte => Size::ZeroPage,
        };
        Self { linear, size, ..self }.sized_if_literal()
    }

    fn binary(self, operator: BinaryOp, right: Self) -> Self {
        let constants = (self.constant(), right.constant());
        let both = self.linear.zip(right.linear);
        let linear = match (operator, constants) {
            (_, (Some(left), Some(right))) => operator.apply(left, right).map(Linear::constant),
            (BinaryOp::Add, _) => both.and_then(|(left, right)| left.plus(right, 1)),
            (BinaryOp::Subtract, _) => both.and_then(|(left, right)| left.plus(right, -1)),
            (BinaryOp::Multiply, (Some(factor), _)) => {
                both.and_then(|(_, right)| Linear::constant(0).plus(right, factor))
            }
            (BinaryOp::Multiply, (_, Some(factor))) => {
                both.and_then(|(left, _)| Linear::constant(0).plus(left, factor))
            }
            _ => None,
        };
        let size = match (operator, constants) {
            _ if operator.is_boolean() => Size::ZeroPage,
            (BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply, _) => self.size.max(right.size),
            (_, (Some(_), Some(_))) => self.size,
            _ => self.size.max(right.size),
        };
        Self {
            linear,
            size,
            uses_labels: self.uses_labels || right.uses_labels,
            literal: self.literal && right.literal,
            settled: self.settled && right.settled,
            divides_by_zero: self.divides_by_zero
                || right.divides_by_zero
                || (constants.1 == Some(0) && operator.apply(0, 0).is_none()),
        }
        .sized_if_literal()
    }

    /// Only fixed labels keep an operation from being folded although ca65 folds it.
    fn sized_if_literal(mut self) -> Self {
        self.literal &= self.uses_labels;
        if let Some(value) = self.constant().filter(|_| self.literal) {
            self.size = Size::of_constant(value);
        }
        self
    }
}

/// One look at an expression.
#[derive(Default)]
struct Inquiry {
    /// Take a name that this scope hasn't defined for the outer scope's, as ca65 only does at the end.
    borrow_outer: bool,
    borrowed: Vec<SymbolId>,
    /// What was found for symbols that may yet change.
    seen: FxHashMap<SymbolId, Study>,
    depth: usize,
    steps: usize,
}

impl Assembler<'_> {
    #[inline]
    pub fn size_of(&mut self, value: Value) -> Size {
        match value {
            Value::Constant(constant) => Size::of_constant(constant),
            Value::Node(node) => match self.expressions.get(node) {
                Expr::Symbol(id) if matches!(self.symbols[id].state, State::Label(_)) => {
                    self.symbols[id].size
                }
                _ => self.study(node).size,
            },
        }
    }

    pub fn study(&mut self, node: ExprId) -> Study {
        self.study_node(node, &mut Inquiry::default()).concluded()
    }

    /// `.const`. Whether a distance is known doesn't depend on its value, so it pins nothing.
    pub fn is_constant(&mut self, value: Value) -> bool {
        match value {
            Value::Constant(_) => true,
            Value::Node(node) => self.study(node).constant().is_some(),
        }
    }

    /// The value of an expression that must be known on this line.
    pub fn constant(&mut self, tokens: &[Token]) -> Step<i64> {
        let value = self.value(tokens)?;
        self.require_constant(value, span_of(tokens).unwrap_or(self.here))
    }

    pub fn require_constant(&mut self, value: Value, at: Span) -> Step<i64> {
        let node = match value {
            Value::Constant(constant) => return Ok(constant),
            Value::Node(node) => node,
        };
        let mut inquiry = Inquiry { borrow_outer: true, ..Inquiry::default() };
        let study = self.study_node(node, &mut inquiry);
        if study.divides_by_zero {
            return Err(division_by_zero(at));
        }
        let constant = study.constant().ok_or_else(|| self.not_constant(value, at))?;
        for id in inquiry.borrowed {
            self.symbols.borrowed.entry(id).or_insert(at);
        }
        if study.uses_labels {
            self.pin_labels(value);
        }
        Ok(constant)
    }

    pub fn study_place(&self, place: Place) -> Study {
        let section = &self.output.sections[place.section.0 as usize];
        let study = match section.origin {
            Some(origin) => Study::of_constant(i64::from(origin.0) + i64::from(place.offset)),
            None => {
                let size = if section.zero_page { Size::ZeroPage } else { Size::Absolute };
                let linear = Some(Linear::based(Base::Section(place.section), size, place.offset.into()));
                Study { linear, size, settled: true, ..Study::UNKNOWN }
            }
        };
        Study { uses_labels: true, ..study }
    }

    fn study_node(&mut self, node: ExprId, inquiry: &mut Inquiry) -> Study {
        const MOST_STEPS: usize = 4 * crate::limits::EXPRESSION_TOKENS;
        inquiry.steps += 1;
        // A cycle ends here too. It is reported at the end of the module.
        if inquiry.depth > 2 * Expr::DEEPEST || inquiry.steps > MOST_STEPS {
            return Study::UNKNOWN;
        }
        inquiry.depth += 1;
        let study = match self.expressions.get(node) {
            Expr::Constant(constant) => Study::of_constant(constant),
            Expr::Symbol(id) => self.study_symbol(id, inquiry),
            Expr::Unary(operator, operand) => self.study_node(operand, inquiry).unary(operator),
            Expr::Bank(label) => Study {
                linear: None,
                size: Size::Absolute,
                literal: false,
                ..self.study_node(label, inquiry)
            },
            Expr::Binary(operator, left, right) => {
                let left = self.study_node(left, inquiry);
                match left.constant().and_then(|left| operator.short_circuit(left)) {
                    Some(result) => left.binary(operator, Study::of_constant(result)),
                    None => left.binary(operator, self.study_node(right, inquiry)),
                }
            }
        };
        inquiry.depth -= 1;
        study
    }

    fn study_symbol(&mut self, id: SymbolId, inquiry: &mut Inquiry) -> Study {
        let symbol = &self.symbols[id];
        match symbol.state {
            State::Label(place) => self.study_place(place),
            State::Constant(constant) => Study::of_constant(constant),
            State::Import => Study {
                linear: Some(Linear::based(Base::Import(id), symbol.size, 0)),
                size: symbol.size,
                settled: true,
                ..Study::UNKNOWN
            },
            State::Equate(node) => self.study_equate(id, node, inquiry),
            State::Undefined
                if inquiry.borrow_outer
                    && let Some(outer) = self.symbols.outer_definition(id) =>
            {
                inquiry.borrowed.push(id);
                Study { settled: false, ..self.study_symbol(outer, inquiry) }
            }
            State::Undefined => Study { size: self.symbols.expected_size(id), ..Study::UNKNOWN },
        }
    }

    fn study_equate(&mut self, id: SymbolId, node: ExprId, inquiry: &mut Inquiry) -> Study {
        if let Some(&known) = self.symbols.studies.get(&id).or(inquiry.seen.get(&id)) {
            return known;
        }
        inquiry.seen.insert(id, Study::UNKNOWN);
        let mut study = self.study_node(node, inquiry).concluded();
        let symbol = &self.symbols[id];
        if symbol.size != Size::Unknown {
            study.size = symbol.size;
        }
        study.literal |= symbol.name.is_none();
        if study.settled { &mut self.symbols.studies } else { &mut inquiry.seen }.insert(id, study);
        study
    }

    /// Keeps the linker from changing the distances that a constant was computed from.
    fn pin_labels(&mut self, value: Value) {
        let mut reaches: Vec<(SectionId, Range<u32>)> = Vec::new();
        let (mut pending, mut seen) = (self.expressions.symbols_in(value), FxHashSet::default());
        while let Some(id) = pending.pop() {
            match self.symbols[id].state {
                _ if !seen.insert(id) => {}
                State::Equate(node) => pending.extend(self.expressions.symbols_in(Value::Node(node))),
                State::Undefined => pending.extend(self.symbols.outer_definition(id)),
                State::Label(Place { section, offset }) => {
                    match reaches.iter_mut().find(|reach| reach.0 == section) {
                        Some((_, reach)) => *reach = reach.start.min(offset)..reach.end.max(offset),
                        None if self.output.sections[section.0 as usize].origin.is_some() => {
                            reaches.push((section, 0..offset))
                        }
                        None => reaches.push((section, offset..offset)),
                    }
                }
                State::Constant(_) | State::Import => {}
            }
        }
        self.input.expanded += seen.len();
        reaches.into_iter().for_each(|(section, reach)| self.output.pin(section, reach));
    }

    #[cold]
    fn not_constant(&mut self, value: Value, at: Span) -> crate::report::Fault {
        let is_undefined = |&id: &SymbolId| {
            self.symbols[id].state == State::Undefined && self.symbols.outer_definition(id).is_none()
        };
        let Some(id) = self.expressions.symbols_in(value).into_iter().find(is_undefined) else {
            let help = "use constants defined above this line, or the distance between two labels of one segment; `.assert` can test addresses";
            return fault(
                codes::NOT_CONSTANT,
                at,
                "this value is needed now, but isn't known until later",
                help,
            );
        };
        // One report is enough if it never gets defined.
        self.symbols[id].reported = true;
        let name = self.symbols[id]
            .name
            .map_or("an unnamed label".into(), |name| format!("`{}`", self.names.text(name)));
        let help = self.suggest_symbol(id).unwrap_or_else(|| "define it above this line".into());
        fault(
            codes::NOT_CONSTANT,
            at,
            format!("this value is needed now, but {name} isn't defined yet"),
            help,
        )
    }
}
