//! Turns findings into diagnostics: each once for its place, with its source line or else its disassembly.

use rustc_hash::FxHashSet;
use wtasm_chip::Address;
use wtasm_diag::{Code, Diagnostic, Location};

use super::flow::{Flow, Site};
use crate::disasm::instruction_text;

/// Of a longer chain of callers, the outer ones are left out.
const MOST_CALLERS: usize = 8;

pub(crate) struct Report<'a> {
    flow: &'a Flow<'a>,
    diagnostics: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Result<Location, Address>)>,
}

impl<'a> Report<'a> {
    pub fn new(flow: &'a Flow<'a>) -> Self {
        Self { flow, diagnostics: Vec::new(), seen: FxHashSet::default() }
    }

    /// Reports the instruction at `at`, which is the subject of `predicate`.
    pub fn instruction(
        &mut self,
        code: Code,
        site: Option<Site>,
        at: Address,
        predicate: &str,
        help: &str,
    ) -> Added<'_> {
        if !self.is_new(code, at) {
            return Added(None);
        }
        let mut diagnostic = Diagnostic::new(code, format!("{} {predicate}", self.subject(at))).help(help);
        diagnostic.notes.extend(site.and_then(|site| self.callers(site)));
        self.push(at, diagnostic)
    }

    pub fn place(&mut self, at: Address, diagnostic: Diagnostic) -> Added<'_> {
        if self.is_new(diagnostic.code, at) { self.push(at, diagnostic) } else { Added(None) }
    }

    /// Reports what may share its source line with another finding of its kind.
    pub fn push(&mut self, at: Address, diagnostic: Diagnostic) -> Added<'_> {
        self.diagnostics.push(diagnostic.maybe_at(self.location(at)).address(at));
        Added(self.diagnostics.last_mut().map(|diagnostic| (diagnostic, self.flow)))
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.address);
        self.diagnostics
    }

    fn is_new(&mut self, code: Code, at: Address) -> bool {
        self.seen.insert((code, self.location(at).ok_or(at)))
    }

    fn location(&self, at: Address) -> Option<Location> {
        self.flow.image.row(at).map(|row| row.location)
    }

    fn subject(&self, at: Address) -> String {
        let image = self.flow.image;
        let text = instruction_text(image.chip, image.rom, image.program, at);
        if self.location(at).is_some() {
            format!("`{text}`")
        } else {
            format!("`{text}` at {}", image.describe(at))
        }
    }

    fn callers(&self, site: Site) -> Option<String> {
        let calls = self.flow.calls_to(site).take(MOST_CALLERS);
        let names: Vec<_> = calls.map(|(_, at)| self.flow.image.describe(at)).collect();
        (!names.is_empty()).then(|| format!("called from {}", names.join(", from ")))
    }
}

/// A diagnostic that can still be added to, unless its place had one already.
pub(crate) struct Added<'r>(Option<(&'r mut Diagnostic, &'r Flow<'r>)>);

impl Added<'_> {
    /// Points at another place that takes part.
    pub fn label(mut self, at: Address, message: &str) -> Self {
        if let Some((diagnostic, flow)) = &mut self.0 {
            let labelled = diagnostic.clone();
            **diagnostic = match flow.image.row(at) {
                Some(row) => labelled.label(row.location, message),
                None => labelled.note(format!("{at}: {message}")),
            };
        }
        self
    }
}
