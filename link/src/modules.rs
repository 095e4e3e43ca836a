//! The modules of one link, with their sections and symbols numbered across all of them.

mod bind;
mod select;

use rustc_hash::{FxHashMap, FxHashSet};
use wtasm_obj::{Object, Place, Section, SectionId, Symbol, SymbolId};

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
