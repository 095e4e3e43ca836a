//! The tables of constructors, destructors and interruptors.

use wtasm_diag::Location;
use wtasm_obj::{
    Content, Definition, Expr, ExprId, Fixup, FixupKind, Object, Place, Row, Run, Section, SectionId, Symbol,
    SymbolId,
};

use crate::Target;
use crate::config::Table;
use crate::modules::Modules;

/// Adds each table that a module imports.
pub fn add(modules: &mut Modules, target: Target<'_>) {
    let standard = || {
        ["CONSTRUCTOR", "DESTRUCTOR", "INTERRUPTOR"].into_iter().zip(0..).map(|(kind, number)| Table {
            number,
            segment: "RODATA".into(),
            label: format!("__{kind}_TABLE__"),
            count: Some(format!("__{kind}_COUNT__")),
            is_decreasing: false,
            import: None,
        })
    };
    let mut tables: Vec<Table> = match target {
        Target::Chip(_) => standard().collect(),
        Target::Config(config) => config.tables.clone(),
    };
    tables.retain(|table| {
        modules.is_missing(&table.label)
            || table.count.as_ref().is_some_and(|count| modules.is_missing(count))
    });
    tables.sort_by_key(|table| table.number);
    for table in tables {
        let mut entries = Vec::new();
        for object in &modules.objects {
            for entry in object.table_entries.iter().filter(|entry| entry.table == table.number) {
                let symbol = object.symbol(entry.symbol);
                entries.push((
                    entry.priority,
                    symbol.export.clone().unwrap_or_else(|| bare(&symbol.name)),
                    symbol.location,
                ));
            }
        }
        entries.sort();
        if table.is_decreasing {
            entries.reverse();
        }
        let count = entries.len() as i64;
        let mut object =
            words(&table.segment, entries.into_iter().map(|(_, name, location)| (name, location)));
        object.name = "(constructor tables)".into();
        let export = |name: &String, definition| Symbol {
            name: name.clone(),
            definition,
            export: Some(name.clone()),
            location: None,
        };
        object
            .symbols
            .push(export(&table.label, Definition::Label(Place { section: SectionId(0), offset: 0 })));
        object.symbols.extend(
            table
                .count
                .iter()
                .map(|name| export(name, Definition::Equate(ExprId(object.expressions.len() as u32)))),
        );
        object.expressions.push(Expr::Constant(count));
        modules.add_generated(object);
    }
}

fn bare(name: &str) -> String {
    name.rsplit("::").next().unwrap_or(name).into()
}

/// A module of one section, with a word for each of these symbols. A word counts as the line that defines its symbol.
pub fn words(segment: &str, symbols: impl Iterator<Item = (String, Option<Location>)>) -> Object {
    let (mut object, mut section) = (Object::default(), Section::new(segment, false));
    for ((name, location), number) in symbols.zip(0..) {
        object.symbols.push(Symbol {
            name,
            definition: Definition::Import { uses: Vec::new() },
            export: None,
            location,
        });
        object.expressions.push(Expr::Symbol(SymbolId(number)));
        section.fixups.push(Fixup { offset: 2 * number, kind: FixupKind::Word, expr: ExprId(number) });
        section.rows.push(Row {
            offset: 2 * number,
            content: Content::Data,
            location: location.unwrap_or(Location::File(Default::default())),
        });
        section.bytes.extend([0, 0]);
    }
    section.runs.extend((section.size() > 0).then_some(Run { offset: 0, owner: None }));
    object.sections.push(section);
    object
}
