//! Makes a program smaller without changing what it does.
//!
//! [`liveness`] finds what can go and what must not move, [`locals`] lets variables share RAM, and
//! [`settle`] resizes instructions until every address is final.

mod call_graph;
mod liveness;
mod locals;
pub mod references;
mod relax;

use wtasm_diag::Diagnostic;
use wtasm_obj::Assertion;

use self::liveness::Liveness;
use self::locals::Locals;
use self::references::References;
pub use self::relax::settle;
use crate::modules::{Global, Modules, SectionIndex};
use crate::{Options, Target};

/// What is decided before any address is known.
#[derive(Default)]
pub struct Plan {
    /// Missing in a plain link.
    liveness: Option<Liveness>,
    pub locals: Locals,
}

impl Plan {
    pub fn new(
        modules: &Modules,
        target: Target<'_>,
        options: &Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let kept = liveness::kept_by_name(modules, options, diagnostics);
        if !options.optimize && !modules.objects.iter().any(|object| object.optimize) {
            return Self::default();
        }
        let liveness = Liveness::find(modules, target, &kept);
        let locals = Locals::share(modules, &liveness, target, diagnostics);
        Self { liveness: Some(liveness), locals }
    }

    pub fn is_optimizing(&self) -> bool {
        self.liveness.is_some()
    }

    #[inline]
    pub fn is_dropped(&self, section: SectionIndex, offset: u32) -> bool {
        self.liveness.as_ref().is_some_and(|liveness| liveness.is_dropped(section, offset))
    }

    pub fn needs_import(&self, import: Global) -> bool {
        self.liveness.as_ref().is_none_or(|liveness| liveness.imports.contains(&import))
    }

    /// An assertion goes with the `.proc` that it is in or about.
    pub fn keeps_assertion(&self, modules: &Modules, module: usize, assertion: &Assertion) -> bool {
        let Some(liveness) = &self.liveness else { return true };
        let references = References::of(modules, module, assertion.condition);
        let is_unbound = |&import: &Global| !modules.bindings.contains_key(&modules.symbol(import).name);
        assertion.owner.is_none_or(|owner| liveness.is_live_proc(module, owner))
            && !references
                .labels
                .iter()
                .any(|found| found.is_needed && liveness.is_dropped(found.label.section, found.label.offset))
            && !references.imports.iter().any(is_unbound)
    }

    /// Each `.proc` that went, with its bytes.
    pub fn dropped_procs(&self, modules: &Modules) -> Vec<(Global, u32)> {
        self.liveness.as_ref().map(|liveness| liveness.dropped_procs(modules)).unwrap_or_default()
    }
}
