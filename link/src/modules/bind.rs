//! Which definition each import means, and the names that have none or two.

use wtasm_diag::{Diagnostic, Location, did_you_mean};
use wtasm_obj::codes::{DUPLICATE_SYMBOL, UNDEFINED_SYMBOL};
use wtasm_obj::{Definition, Symbol};

use super::{Binding, Modules};
use crate::optimize::Plan;
use crate::{Options, Target, place};

impl Modules {
    /// Adds the symbols that come from the command line and the memory map.
    pub fn bind(&mut self, target: Target<'_>, options: &Options, diagnostics: &mut Vec<Diagnostic>) {
        let defines =
            options.defines.iter().map(|(name, value)| (name.clone(), Binding::Constant(*value), None));
        let mut strong: Vec<(String, Binding, Option<Location>)> = defines.collect();
        let mut weak: Vec<(String, Binding)> = Vec::new();
        match target {
            Target::Chip(_) => {
                let wanted = self.imported.iter().filter(|name| place::is_chip_symbol(name));
                weak.extend(wanted.map(|name| (name.clone(), Binding::Placed)));
            }
            Target::Config(config) => {
                strong
                    .extend(config.placed_symbols(self).map(|(name, at)| (name, Binding::Placed, Some(at))));
                for (number, symbol) in
                    config.symbols.iter().enumerate().filter(|(_, symbol)| symbol.value.is_some())
                {
                    match symbol.is_weak {
                        true => weak.push((symbol.name.clone(), Binding::Configured(number))),
                        false => strong.push((
                            symbol.name.clone(),
                            Binding::Configured(number),
                            Some(symbol.at.into()),
                        )),
                    }
                }
            }
        }
        for (name, binding, at) in strong {
            if let Some(Binding::Export(export)) = self.bindings.insert(name, binding) {
                diagnostics.push(duplicate(self.symbol(export), at, "the linker's own symbols"));
            }
        }
        for (name, binding) in weak {
            self.bindings.entry(name).or_insert(binding);
        }
    }

    /// An import that only dropped code uses needs no definition.
    pub fn report_undefined(&self, target: Target<'_>, plan: &Plan, diagnostics: &mut Vec<Diagnostic>) {
        const SHOWN_USES: usize = 8;
        let mut missing: std::collections::BTreeMap<&str, Vec<Location>> = std::collections::BTreeMap::new();
        for (global, symbol) in self.symbols() {
            if let Definition::Import { uses } = &symbol.definition
                && !self.bindings.contains_key(&symbol.name)
                && plan.needs_import(global)
            {
                missing
                    .entry(&symbol.name)
                    .or_default()
                    .extend(uses.iter().chain(symbol.location.iter().filter(|_| uses.is_empty())));
            }
        }
        if let Target::Config(config) = target {
            for (name, at) in config.forced_imports().filter(|(name, _)| !self.bindings.contains_key(*name)) {
                missing.entry(name).or_default().push(at.into());
            }
        }
        for (name, mut uses) in missing.into_iter().take(100) {
            uses.dedup();
            let mut error =
                Diagnostic::new(UNDEFINED_SYMBOL, format!("`{name}` is imported, but no module exports it"))
                    .maybe_at(uses.first().copied());
            for &place in uses.iter().take(SHOWN_USES).skip(1) {
                error = error.label(place, "also used here");
            }
            if uses.len() > SHOWN_USES {
                error = error.note(format!("and in {} more places", uses.len() - SHOWN_USES));
            }
            diagnostics.push(match self.unexported(name) {
                Some(place) => error
                    .label(place, "this one is not exported")
                    .help(format!("add `.export {name}` to the file that defines it")),
                None => error.help(
                    did_you_mean(name, self.bindings.keys().map(String::as_str))
                        .unwrap_or_else(|| "add the file that defines it to the link".into()),
                ),
            });
        }
    }

    /// Where a module defines this name and keeps it to itself.
    pub fn unexported(&self, name: &str) -> Option<Location> {
        let mut definitions =
            self.symbols().filter(|(_, symbol)| !matches!(symbol.definition, Definition::Import { .. }));
        definitions.find(|(_, symbol)| symbol.name == name)?.1.location
    }

    pub fn is_missing(&self, name: &str) -> bool {
        self.imported.contains(name) && !self.bindings.contains_key(name)
    }
}

pub fn duplicate(symbol: &Symbol, first: Option<Location>, first_module: &str) -> Diagnostic {
    let name = symbol.export.as_deref().unwrap_or_default();
    let error =
        Diagnostic::new(DUPLICATE_SYMBOL, format!("`{name}` is exported twice")).maybe_at(symbol.location);
    let error = match first.filter(|&first| Some(first) != symbol.location) {
        Some(first) => error.label(first, "first defined here"),
        None => error.note(format!("it is also in {first_module}")),
    };
    error.help("rename one, or export it from one file and import it in the others")
}
