//! An ld65 configuration.

mod rules;
mod syntax;

use wtasm_diag::{FileId, Location, Outcome, Sources, Span};
use wtasm_obj::BinaryOp;

use crate::modules::Modules;

#[derive(Default)]
pub struct Config {
    pub(crate) areas: Vec<AreaRule>,
    pub(crate) segments: Vec<SegmentRule>,
    pub(crate) symbols: Vec<SymbolRule>,
    pub(crate) tables: Vec<Table>,
}

impl Config {
    /// `start_address` is the value of `%S`, and beats the configuration's own default.
    pub fn parse(sources: &Sources, file: FileId, start_address: Option<i64>) -> Outcome<Self> {
        match syntax::parse(file, sources.file(file).text()) {
            Ok(blocks) => rules::interpret(&blocks, start_address),
            Err(error) => Outcome::failed(vec![error]),
        }
    }

    /// Its `type = import` symbols.
    pub(crate) fn forced_imports(&self) -> impl Iterator<Item = (&str, Span)> {
        self.symbols
            .iter()
            .filter(|symbol| symbol.value.is_none())
            .map(|symbol| (symbol.name.as_str(), symbol.at))
    }

    /// The names that `define = yes` asks for.
    pub(crate) fn placed_symbols(
        &self,
        modules: &Modules,
    ) -> impl Iterator<Item = (String, Location)> + use<> {
        let areas = self
            .areas
            .iter()
            .filter(|area| area.define)
            .map(|area| (&area.name, area.at, &["START", "SIZE", "LAST", "FILEOFFS"][..]));
        let segments = self.segments.iter().filter(|rule| rule.define && rule.exists(modules));
        let all = areas.chain(segments.map(|rule| (&rule.name, rule.at, &["LOAD", "RUN", "SIZE"][..])));
        let names = all.flat_map(|(name, at, suffixes)| {
            suffixes.iter().map(move |suffix| (format!("__{name}_{suffix}__"), at.into()))
        });
        names.collect::<Vec<_>>().into_iter()
    }
}

pub(crate) struct AreaRule {
    pub name: String,
    pub at: Span,
    pub start: Formula,
    pub size: Formula,
    pub bank: Option<Formula>,
    /// With `%O` still in it; empty for none.
    pub file: String,
    pub fill: bool,
    pub fill_value: u8,
    pub define: bool,
    pub is_read_only: bool,
}

pub(crate) struct SegmentRule {
    pub name: String,
    pub at: Span,
    /// Indices of areas.
    pub load: usize,
    pub run: usize,
    pub kind: SegmentKind,
    pub position: Position,
    pub load_alignment: u32,
    pub fill: Option<u8>,
    pub define: bool,
}

impl SegmentRule {
    /// One that doesn't exist takes no alignment and defines no symbols. Every ca65 object has the standard ones.
    pub fn exists(&self, modules: &Modules) -> bool {
        modules.segment(&self.name).is_some()
            || ["CODE", "RODATA", "DATA", "BSS", "ZEROPAGE", "NULL"].contains(&self.name.as_str())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SegmentKind {
    ReadOnly,
    ReadWrite,
    Bss,
    ZeroPage,
    Overwrite,
}

impl SegmentKind {
    pub fn is_stored(self) -> bool {
        !matches!(self, Self::Bss | Self::ZeroPage)
    }
}

/// Where a segment runs within its area.
pub(crate) enum Position {
    Aligned(u32),
    Start(Formula),
    Offset(Formula),
}

pub(crate) struct SymbolRule {
    pub name: String,
    pub at: Span,
    /// Missing for an import.
    pub value: Option<Formula>,
    pub is_weak: bool,
}

/// A CONDES feature.
#[derive(Clone)]
pub(crate) struct Table {
    pub number: u8,
    pub segment: String,
    pub label: String,
    pub count: Option<String>,
    pub is_decreasing: bool,
    pub import: Option<String>,
}

/// An expression in postfix order.
#[derive(Clone)]
pub(crate) struct Formula {
    pub terms: Vec<Term>,
    pub at: Span,
}

impl Formula {
    pub fn evaluate<E>(
        &self,
        mut symbol: impl FnMut(&str) -> Result<i64, E>,
        division_by_zero: E,
    ) -> Result<i64, E> {
        let mut stack: Vec<i64> = Vec::new();
        for term in &self.terms {
            let value = match term {
                Term::Number(number) => Some(*number),
                Term::Symbol(name) => Some(symbol(name)?),
                Term::Operator(operator) => {
                    stack.pop().zip(stack.pop()).and_then(|(right, left)| operator.apply(left, right))
                }
            };
            let Some(value) = value else { return Err(division_by_zero) };
            stack.push(value);
        }
        Ok(stack.pop().unwrap_or(0))
    }
}

#[derive(Clone)]
pub(crate) enum Term {
    Number(i64),
    Symbol(String),
    Operator(BinaryOp),
}
