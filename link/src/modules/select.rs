//! Which objects take part in a link, and whether they suit it.

use rustc_hash::FxHashSet;
use wtasm_diag::Diagnostic;
use wtasm_obj::{Definition, Object};

use super::bind::duplicate;
use super::{Binding, Global, Modules};
use crate::{Input, Target, codes};

impl Modules {
    pub fn select(inputs: Vec<Input>, target: Target<'_>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut modules = Self::default();
        if let Target::Config(config) = target {
            modules.imported.extend(config.forced_imports().map(|(name, _)| name.to_owned()));
        }
        for input in inputs {
            modules.first_modules.push(modules.objects.len());
            match input {
                Input::Object(object) => modules.admit(*object, target, diagnostics),
                Input::Archive(members) => modules.admit_needed(members, target, diagnostics),
            }
        }
        modules
    }

    /// Takes the members that define a missing symbol, in rounds, as ld65 does; they are then laid out in the archive's order.
    fn admit_needed(&mut self, members: Vec<Object>, target: Target<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let mut wanted = self.imported.clone();
        if let Target::Chip(_) = target {
            wanted.extend(wtasm_chip::Vector::ALL.map(|vector| vector.name().to_owned()));
        }
        let mut defined: FxHashSet<&str> = self.bindings.keys().map(String::as_str).collect();
        let mut taken = vec![false; members.len()];
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for (member, taken) in members.iter().zip(&mut taken).filter(|(_, taken)| !**taken) {
                let exports = || member.symbols.iter().filter_map(|symbol| symbol.export.as_deref());
                if exports().any(|name| wanted.contains(name) && !defined.contains(name)) {
                    (*taken, progress) = (true, true);
                    defined.extend(exports());
                    wanted.extend(imports(member, target));
                }
            }
        }
        for (member, _) in members.into_iter().zip(taken).filter(|&(_, taken)| taken) {
            self.admit(member, target, diagnostics);
        }
    }

    fn admit(&mut self, object: Object, target: Target<'_>, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.extend(mismatch(&object, target));
        let mut shared_files = FxHashSet::default();
        for symbol in &object.symbols {
            let Some(Binding::Export(first)) =
                symbol.export.as_ref().and_then(|name| self.bindings.get(name))
            else {
                continue;
            };
            let (first, first_module) = (self.symbol(*first).location, &self.objects[first.module].name);
            let error = duplicate(symbol, first, first_module);
            match first.filter(|_| first == symbol.location) {
                None => diagnostics.push(error),
                // One message stands for all that the file exports.
                Some(line) if shared_files.insert(line.file()) => diagnostics.push(error.help(format!(
                    "this file holds code, and is part of both {first_module} and {}; include it in one module only",
                    object.name
                ))),
                Some(_) => {}
            }
        }
        self.imported.extend(imports(&object, target));
        let module = self.objects.len();
        for (id, symbol) in self.add(object) {
            let earlier = self.bindings.insert(symbol, Binding::Export(Global { module, id }));
            if let Some(Binding::Export(first)) =
                earlier.filter(|it| matches!(it, Binding::Export(first) if first.module == module))
            {
                let object = &self.objects[module];
                diagnostics.push(duplicate(
                    object.symbol(id),
                    object.symbol(first.id).location,
                    &object.name,
                ));
            }
        }
    }
}

/// With what a configuration makes a module import for having a constructor.
fn imports(object: &Object, target: Target<'_>) -> Vec<String> {
    let own = object.symbols.iter().filter(|symbol| matches!(symbol.definition, Definition::Import { .. }));
    let mut names: Vec<String> = own.map(|symbol| symbol.name.clone()).collect();
    if let Target::Config(config) = target {
        let used = config
            .tables
            .iter()
            .filter(|table| object.table_entries.iter().any(|entry| entry.table == table.number));
        names.extend(used.filter_map(|table| table.import.clone()));
    }
    names
}

fn mismatch(object: &Object, target: Target<'_>) -> Option<Diagnostic> {
    let error = |cause: String| Diagnostic::new(codes::OBJECT_MISMATCH, format!("`{}` {cause}", object.name));
    match (target, &object.chip) {
        (Target::Chip(chip), Some(other)) if *other != chip.name => Some(
            error(format!("was assembled for the {}", other.to_uppercase()))
                .help(format!("assemble it with `--chip {}`", chip.name)),
        ),
        (Target::Chip(chip), _) => object.unplaced_org.map(|org| {
            error("was assembled without a chip, so its `.org` moves labels but no bytes".into())
                .at(org)
                .help(format!("assemble it with `--chip {}`", chip.name))
        }),
        (Target::Config(_), _) => {
            object.sections.iter().find(|section| section.origin.is_some()).map(|section| {
                let error = error("places code with `.org`, which a configuration can't honour".into());
                error
                    .maybe_at(section.location_at(0))
                    .help("assemble it without `--chip`, or link it with `--chip`")
            })
        }
    }
}
