//! The end of a module: what waited for later lines is settled, and the object is put together.

mod holes;
mod resolve;

use wtasm_diag::{FileId, Outcome};
use wtasm_obj::{Definition, Expr, Object, Symbol, SymbolId};

use crate::Assembly;
use crate::assembler::Assembler;
use crate::report::{limit_exceeded, unbalanced};
use crate::symbols::{Linkage, ScopeId, ScopeKind, State};

impl Assembler<'_> {
    /// `unsettled` says that the passes ran out while registers kept turning out to be the user's names.
    pub fn finish(mut self, file: FileId, unsettled: bool) -> Outcome<Assembly> {
        if unsettled {
            let message = "too many register names are redefined after their use";
            self.report(limit_exceeded(file.span(0..0), message, "move those definitions to the top"));
        }
        if self.check_blocks_are_closed() && !self.reports.gave_up && !self.missed_include {
            self.resolve_symbols();
            self.settle_equates();
            self.fill_holes();
            self.check_assertions();
        }
        let mut diagnostics = std::mem::take(&mut self.reports.diagnostics);
        if !self.reports.gave_up {
            // By the line of the main file that led to each, so that they read in source order.
            diagnostics.sort_by_key(|found| {
                let places = found
                    .labels
                    .iter()
                    .map(|label| label.location)
                    .filter(|_| found.location.is_some_and(|at| at.file() != file));
                found.location.into_iter().chain(places).rfind(|place| place.file() == file)
            });
        }
        if self.reports.errors > 0 {
            return Outcome::failed(diagnostics);
        }
        let (listing, messages) = (std::mem::take(&mut self.listing), std::mem::take(&mut self.messages));
        Outcome::new(Assembly { object: self.into_object(file), listing, messages }, diagnostics)
    }

    /// Says whether the lines at the end of the module were assembled, not swallowed.
    fn check_blocks_are_closed(&mut self) -> bool {
        let swallowing = match (&self.recording, self.conditionals.0.last(), self.types.last()) {
            (Some(recording), ..) => Some((recording.opened, recording.closing_directive())),
            (_, Some(conditional), _) => Some((conditional.opened, ".endif")),
            (.., Some(body)) => Some((body.opened, ".endstruct`, `.endunion` or `.endenum")),
            _ => None,
        };
        let scope = &self.symbols[self.symbols.current];
        let closer = if scope.kind == ScopeKind::Proc { ".endproc" } else { ".endscope" };
        let open_scope = (self.symbols.current != ScopeId::ROOT).then_some((scope.opened, closer));
        let Some((opened, closer)) = swallowing.or(open_scope) else { return true };
        self.report_in(
            opened.context,
            *unbalanced(opened.span, "this block is never closed", format!("add its `{closer}`")),
        );
        false
    }

    fn into_object(mut self, file: FileId) -> Object {
        let mut object = Object::default();
        object.symbols = self.symbols.ids().map(|id| self.object_symbol(id, file)).collect();
        for &(id, site) in &self.symbols.early_uses {
            if let Definition::Import { uses } =
                &mut object.symbols[self.imported_as(id).0 as usize].definition
            {
                uses.push(site.span.into());
            }
        }
        for section in &mut self.output.sections {
            let size = section.size();
            section.rows.pop_if(|row| row.offset == size);
            section.runs.pop_if(|run| run.offset == size);
            section.pins.iter_mut().for_each(|pin| pin.end = pin.end.min(size));
        }
        object.name = self.sources.stable_name(file);
        object.chip = self.options.chip.map(|chip| chip.name.clone());
        object.optimize = self.options.optimize;
        object.unplaced_org = self.output.first_unplaced_org.map(|site| site.span.into());
        object.sections = self.output.sections;
        object.expressions = self.expressions.nodes;
        object.procs = self.output.procs;
        object.assertions = self.assertions.into_iter().map(|(assertion, ..)| assertion).collect();
        object.table_entries = self.table_entries;
        object.forced_imports = self.symbols.forced;
        object.hints = self.hints;
        object
    }

    fn object_symbol(&mut self, id: SymbolId, main_file: FileId) -> Symbol {
        let symbol = &self.symbols[id];
        // Every module would otherwise carry the hundreds of names of the files that it includes.
        let is_only_declared = !symbol.referenced
            && symbol.linkage == Linkage::Private
            && symbol.site.is_some_and(|site| site.span.file != main_file);
        let bare_name = || symbol.name.map(|name| self.names.text(name).to_owned());
        let is_needed_import =
            symbol.state == State::Import && (symbol.referenced || self.symbols.forced.contains(&id));
        let name = match symbol.state {
            _ if is_needed_import => bare_name().unwrap_or_default(),
            State::Undefined | State::Import => String::new(),
            State::Constant(_) if is_only_declared => String::new(),
            _ if symbol.site.is_none() && symbol.linkage == Linkage::Private => String::new(),
            _ => self.full_name(id),
        };
        let export = bare_name().filter(|_| symbol.linkage != Linkage::Private && symbol.state.is_defined());
        let location = symbol.site.map(|site| site.span.into());
        let definition = match symbol.state {
            _ if is_needed_import => Definition::Import { uses: Vec::new() },
            State::Label(place) => Definition::Label(place),
            State::Equate(node) => Definition::Equate(node),
            State::Constant(constant) => Definition::Equate(self.expressions.add(Expr::Constant(constant))),
            State::Undefined | State::Import => Definition::Equate(self.expressions.add(Expr::Constant(0))),
        };
        Symbol { name, definition, export, location }
    }

    /// The outer symbol that a use inside a scope was tied to, or else the symbol itself.
    fn imported_as(&self, id: SymbolId) -> SymbolId {
        match self.symbols[id].state {
            State::Equate(node)
                if self.symbols[id].site.is_none()
                    && let Expr::Symbol(outer) = self.expressions.get(node) =>
            {
                outer
            }
            _ => id,
        }
    }
}
