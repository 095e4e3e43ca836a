//! An [`Object`] as a relocatable ELF file.

use std::ops::Range;

use object::elf::STT_NOTYPE;
use serde::{Deserialize, Serialize};
use wtasm_chip::Address;
use wtasm_diag::Sources;

use super::container::{self, FileKind, Home, Reader, Relocation, SectionKind, without_nul};
use super::locations::{Loader, StoredLocation, Storer};
use super::relocation::{Plain, symbol_plus_number};
use super::{Fault, record, validate};
use crate::{
    Assertion, Content, Definition, Expr, ExprId, Fixup, Hint, Object, Padding, Place, Proc, ProcId, Row,
    Run, Section, Symbol, SymbolId, TableEntry,
};

#[derive(Serialize, Deserialize)]
struct Record {
    name: String,
    chip: Option<String>,
    optimize: bool,
    unplaced_org: Option<StoredLocation>,
    sections: Vec<SectionRecord>,
    symbols: Vec<SymbolRecord>,
    /// The symbol behind each entry of ELF's symbol table.
    symbol_table: Vec<SymbolId>,
    expressions: Vec<Expr>,
    procs: Vec<Proc>,
    assertions: Vec<AssertionRecord>,
    table_entries: Vec<TableEntry>,
    forced_imports: Vec<SymbolId>,
    hints: Vec<Hint>,
    files: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct SectionRecord {
    origin: Option<u16>,
    /// Those that are not relocations.
    fixups: Vec<Fixup>,
    rows: Vec<(u32, Content, StoredLocation)>,
    runs: Vec<Run>,
    paddings: Vec<Padding>,
    pins: Vec<Range<u32>>,
}

#[derive(Serialize, Deserialize)]
struct SymbolRecord {
    name: String,
    definition: DefinitionRecord,
    export: Option<String>,
    location: Option<StoredLocation>,
}

#[derive(Serialize, Deserialize)]
enum DefinitionRecord {
    Label(Place),
    Equate(ExprId),
    Import(Vec<StoredLocation>),
}

#[derive(Serialize, Deserialize)]
struct AssertionRecord {
    condition: ExprId,
    is_error: bool,
    message: String,
    owner: Option<ProcId>,
    location: StoredLocation,
}

pub fn write(object: &Object, sources: &Sources) -> Vec<u8> {
    let ids = (0..object.symbols.len() as u32).map(SymbolId);
    let mut table: Vec<_> = ids.filter_map(|id| Some((id, elf_symbol(object, id)?))).collect();
    table.sort_by_key(|(_, symbol)| symbol.is_global);
    let (symbol_table, symbols): (Vec<_>, Vec<_>) = table.into_iter().unzip();
    let mut table_index = vec![0; object.symbols.len()];
    symbol_table.iter().enumerate().for_each(|(index, id)| table_index[id.0 as usize] = index);

    let record = record::write(&Record::new(object, symbol_table, sources));
    let mut sections = Vec::from_iter(object.sections.iter().map(|section| {
        let relocations = section.fixups.iter().filter_map(|fixup| {
            let Plain { kind, symbol, addend } = Plain::of(fixup, object)?;
            Some(Relocation { offset: fixup.offset, kind, symbol: table_index[symbol.0 as usize], addend })
        });
        container::Section {
            zero_page: section.zero_page,
            alignment: section.alignment,
            relocations: relocations.collect(),
            ..container::Section::new(&section.segment, kind_of(section), &section.bytes)
        }
    }));
    sections.push(container::Section::new(record::SECTION, SectionKind::Information, &record));
    container::write(FileKind::Object, &sections, &symbols)
}

fn kind_of(section: &Section) -> SectionKind {
    if section.rows.iter().any(|row| row.content == Content::Instruction) {
        SectionKind::Code
    } else if !section.bytes.is_empty()
        && section.is_reserved()
        && section.bytes.iter().all(|&byte| byte == 0)
    {
        SectionKind::Variables
    } else {
        SectionKind::Data
    }
}

/// Every label and import has an entry, and so has every exported equate.
fn elf_symbol(object: &Object, id: SymbolId) -> Option<container::Symbol<'_>> {
    let symbol = object.symbol(id);
    let at = |place: &Place, addend| {
        (Home::Section(place.section.0 as usize), place.offset.wrapping_add_signed(addend))
    };
    let (home, value) = match &symbol.definition {
        Definition::Label(place) => at(place, 0),
        Definition::Import { .. } => (Home::Undefined, 0),
        Definition::Equate(_) if symbol.export.is_none() => return None,
        &Definition::Equate(expr) => {
            let base =
                symbol_plus_number(expr, object).map(|(id, addend)| (&object.symbol(id).definition, addend));
            match (object.expr(expr), base) {
                (_, Some((Definition::Label(place), addend))) => at(place, addend),
                (Expr::Constant(value), _) => (Home::Absolute, value as u32),
                // Only the record can say what it is.
                _ => (Home::Absolute, 0),
            }
        }
    };
    let name = symbol.export.as_ref().unwrap_or(&symbol.name);
    Some(container::Symbol {
        name: if name.is_empty() { format!(".L{}", id.0).into() } else { without_nul(name) },
        home,
        value,
        size: 0,
        kind: STT_NOTYPE,
        is_global: symbol.export.is_some() || matches!(home, Home::Undefined),
    })
}

impl Record {
    fn new(object: &Object, symbol_table: Vec<SymbolId>, sources: &Sources) -> Self {
        let mut locations = Storer::new(sources);
        let sections = Vec::from_iter(object.sections.iter().map(|section| {
            SectionRecord {
                origin: section.origin.map(|origin| origin.0),
                fixups: section
                    .fixups
                    .iter()
                    .filter(|fixup| Plain::of(fixup, object).is_none())
                    .copied()
                    .collect(),
                rows: section
                    .rows
                    .iter()
                    .map(|row| (row.offset, row.content, locations.store(row.location)))
                    .collect(),
                runs: section.runs.clone(),
                paddings: section.paddings.clone(),
                pins: section.pins.clone(),
            }
        }));
        let symbols = Vec::from_iter(object.symbols.iter().map(|symbol| SymbolRecord {
            name: symbol.name.clone(),
            definition: match &symbol.definition {
                &Definition::Label(place) => DefinitionRecord::Label(place),
                &Definition::Equate(expr) => DefinitionRecord::Equate(expr),
                Definition::Import { uses } => {
                    DefinitionRecord::Import(uses.iter().map(|&at| locations.store(at)).collect())
                }
            },
            export: symbol.export.clone(),
            location: symbol.location.map(|at| locations.store(at)),
        }));
        let assertions = Vec::from_iter(object.assertions.iter().map(|assertion| AssertionRecord {
            condition: assertion.condition,
            is_error: assertion.is_error,
            message: assertion.message.clone(),
            owner: assertion.owner,
            location: locations.store(assertion.location),
        }));
        Self {
            name: object.name.clone(),
            chip: object.chip.clone(),
            optimize: object.optimize,
            unplaced_org: object.unplaced_org.map(|at| locations.store(at)),
            sections,
            symbols,
            symbol_table,
            expressions: object.expressions.clone(),
            procs: object.procs.clone(),
            assertions,
            table_entries: object.table_entries.clone(),
            forced_imports: object.forced_imports.clone(),
            hints: object.hints.clone(),
            files: locations.file_names(),
        }
    }
}

pub fn read(file: &Reader<'_>, sources: &mut Sources) -> Result<Object, Fault> {
    let Some(mut record) = record::read::<Record>(file)? else {
        let cause = "is another assembler's object".into();
        return Err(Fault { cause, remedy: "assemble its source with `wtasm asm`" });
    };
    let locations = Loader::new(&record.files, sources);
    let stored = file.memory_sections()?;
    if stored.len() != record.sections.len() {
        return Err(Fault::damaged("a section is missing"));
    }
    let sections = stored.into_iter().zip(record.sections).map(|(stored, section)| {
        section.load(stored, &record.symbol_table, &mut record.expressions, &locations)
    });
    let sections = sections.collect::<Result<_, _>>()?;
    let symbols = record.symbols.into_iter().map(|symbol| symbol.load(&locations));
    let assertions = record.assertions.into_iter().map(|stored| {
        let AssertionRecord { condition, is_error, message, owner, location } = stored;
        Ok(Assertion { condition, is_error, message, owner, location: locations.load(location)? })
    });
    let object = Object {
        name: record.name,
        chip: record.chip,
        optimize: record.optimize,
        unplaced_org: locations.load_optional(record.unplaced_org)?,
        sections,
        symbols: symbols.collect::<Result<_, _>>()?,
        expressions: record.expressions,
        procs: record.procs,
        assertions: assertions.collect::<Result<_, _>>()?,
        table_entries: record.table_entries,
        forced_imports: record.forced_imports,
        hints: record.hints,
    };
    validate::object(&object).map(|()| object).map_err(Fault::damaged)
}

impl SectionRecord {
    fn load(
        self,
        stored: container::Section<'_>,
        symbol_table: &[SymbolId],
        expressions: &mut Vec<Expr>,
        locations: &Loader,
    ) -> Result<Section, Fault> {
        let mut fixups = self.fixups;
        for Relocation { offset, kind, symbol, addend } in stored.relocations {
            let plain = symbol_table.get(symbol).map(|&symbol| Plain { kind, symbol, addend });
            let fixup = plain.and_then(|plain| plain.to_fixup(offset, expressions));
            fixups.push(fixup.ok_or_else(|| Fault::damaged("a relocation has an unknown kind or symbol"))?);
        }
        fixups.sort_by_key(|fixup| fixup.offset);
        let mut bytes = stored.bytes.to_vec();
        bytes.resize(stored.size as usize, 0);
        let rows = self.rows.into_iter();
        let rows =
            rows.map(|(offset, content, at)| Ok(Row { offset, content, location: locations.load(at)? }));
        Ok(Section {
            segment: stored.name.into_owned(),
            zero_page: stored.zero_page,
            alignment: stored.alignment,
            origin: self.origin.map(Address),
            bytes,
            fixups,
            rows: rows.collect::<Result<_, _>>()?,
            runs: self.runs,
            paddings: self.paddings,
            pins: self.pins,
        })
    }
}

impl SymbolRecord {
    fn load(self, locations: &Loader) -> Result<Symbol, Fault> {
        let definition = match self.definition {
            DefinitionRecord::Label(place) => Definition::Label(place),
            DefinitionRecord::Equate(expr) => Definition::Equate(expr),
            DefinitionRecord::Import(uses) => Definition::Import {
                uses: uses.into_iter().map(|at| locations.load(at)).collect::<Result<_, _>>()?,
            },
        };
        let location = locations.load_optional(self.location)?;
        Ok(Symbol { name: self.name, definition, export: self.export, location })
    }
}
