//! The modules of one link, and which definition each import means.

use rustc_hash::{FxHashMap, FxHashSet};
use wtasm_diag::{Diagnostic, Location, did_you_mean};
use wtasm_obj::codes::{DUPLICATE_SYMBOL, UNDEFINED_SYMBOL};
use wtasm_obj::{Definition, Object, Place, Section, SectionId, Symbol, SymbolId};

use crate::optimize::Plan;
use crate::{Input, Options, Target, codes, place};

/// A section among those of all modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SectionIndex(pub usize);

/// A symbol among those of all modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Global {
    pub module: usize,
    pub id: SymbolId,
}

/// What an imported name stands for.
#[derive(Clone, Copy)]
pub enum Binding {
    Export(Global),
    Constant(i64),
    /// The entry of this number in the configuration's SYMBOLS.
    Configured(usize),
    /// An address or a size that placement gives.
    Placed,
}

#[derive(Default)]
pub struct Modules {
    pub objects: Vec<Object>,
    /// The first module that each input gave.
    pub first_modules: Vec<usize>,
    first_sections: Vec<usize>,
    sections: Vec<(usize, SectionId)>,
    pub bindings: FxHashMap<String, Binding>,
    /// Each segment with its sections, in the order of first appearance.
    pub segments: Vec<(String, Vec<SectionIndex>)>,
    segment_numbers: FxHashMap<String, usize>,
    imported: FxHashSet<String>,
}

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

    /// Adds a module of the linker's own making.
    pub fn add_generated(&mut self, object: Object) {
        let module = self.objects.len();
        for (id, name) in self.add(object) {
            self.bindings.insert(name, Binding::Export(Global { module, id }));
        }
    }

    /// Gives its exports.
    fn add(&mut self, object: Object) -> Vec<(SymbolId, String)> {
        self.first_sections.push(self.sections.len());
        for (id, section) in object.sections.iter().enumerate() {
            let number = *self.segment_numbers.entry(section.segment.clone()).or_insert(self.segments.len());
            if number == self.segments.len() {
                self.segments.push((section.segment.clone(), Vec::new()));
            }
            self.segments[number].1.push(SectionIndex(self.sections.len()));
            self.sections.push((self.objects.len(), SectionId(id as u32)));
        }
        let exports = object
            .symbols
            .iter()
            .zip(0..)
            .filter_map(|(symbol, id)| Some((SymbolId(id), symbol.export.clone()?)))
            .collect();
        self.objects.push(object);
        exports
    }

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

    pub fn symbols(&self) -> impl Iterator<Item = (Global, &Symbol)> {
        self.objects.iter().enumerate().flat_map(|(module, object)| {
            object
                .symbols
                .iter()
                .zip(0..)
                .map(move |(symbol, id)| (Global { module, id: SymbolId(id) }, symbol))
        })
    }

    #[inline]
    pub fn symbol(&self, global: Global) -> &Symbol {
        self.objects[global.module].symbol(global.id)
    }

    #[inline]
    pub fn index(&self, module: usize, section: SectionId) -> SectionIndex {
        SectionIndex(self.first_sections[module] + section.0 as usize)
    }

    #[inline]
    pub fn position(&self, module: usize, place: Place) -> Position {
        Position { section: self.index(module, place.section), offset: place.offset }
    }

    pub fn section_count(&self) -> usize {
        self.sections.len()
    }

    pub fn indices(&self) -> impl Iterator<Item = SectionIndex> + use<> {
        (0..self.sections.len()).map(SectionIndex)
    }

    #[inline]
    pub fn section(&self, index: SectionIndex) -> &Section {
        let (module, id) = self.sections[index.0];
        self.objects[module].section(id)
    }

    #[inline]
    pub fn module_of(&self, index: SectionIndex) -> usize {
        self.sections[index.0].0
    }

    pub fn segment(&self, name: &str) -> Option<&[SectionIndex]> {
        self.segment_numbers.get(name).map(|&number| self.segments[number].1.as_slice())
    }
}

/// A byte of a section, as assembled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    pub section: SectionIndex,
    pub offset: u32,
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

fn duplicate(symbol: &Symbol, first: Option<Location>, first_module: &str) -> Diagnostic {
    let name = symbol.export.as_deref().unwrap_or_default();
    let error =
        Diagnostic::new(DUPLICATE_SYMBOL, format!("`{name}` is exported twice")).maybe_at(symbol.location);
    let error = match first.filter(|&first| Some(first) != symbol.location) {
        Some(first) => error.label(first, "first defined here"),
        None => error.note(format!("it is also in {first_module}")),
    };
    error.help("rename one, or export it from one file and import it in the others")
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
