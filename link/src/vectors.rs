//! A chip's three vectors: supplying them from exports, and checking where they point.

use wtasm_chip::{Address, Chip, Vector};
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::{VECTOR_MISSING, VECTOR_RANGE};
use wtasm_obj::Content;

use crate::modules::{Binding, Modules, Position};
use crate::{Linked, Target, tables};

pub const SEGMENT: &str = "VECTORS";

/// Makes each vector that no bytes cover from the exported symbol of its name.
pub fn add(modules: &mut Modules, target: Target<'_>) {
    let Target::Chip(chip) = target else { return };
    for vector in Vector::ALL {
        let address = chip.vector(vector);
        if let (None, Some(&Binding::Export(symbol))) =
            (holder(modules, chip, address), modules.bindings.get(vector.name()))
        {
            let mut object =
                tables::words(SEGMENT, [(vector.name().into(), modules.symbol(symbol).location)].into_iter());
            object.name = "(vectors)".into();
            object.sections[0].origin = Some(address);
            modules.add_generated(object);
        }
    }
}

/// The byte that lands on an address of the vector table, as far as that is known before placement.
pub fn holder(modules: &Modules, chip: &Chip, address: Address) -> Option<Position> {
    let mut next_in_segment = u32::from(chip.vector_table().first.0);
    modules.indices().find_map(|index| {
        let section = modules.section(index);
        let start = match section.origin {
            Some(origin) => origin.0.into(),
            None if section.segment == SEGMENT => {
                next_in_segment += section.size();
                next_in_segment - section.size()
            }
            None => return None,
        };
        let offset = u32::from(address.0).checked_sub(start).filter(|&offset| offset < section.size())?;
        Some(Position { section: index, offset })
    })
}

pub fn check(linked: &Linked, target: Target<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let Target::Chip(chip) = target else { return };
    let rom = linked.program.rom(chip);
    let mut missing = Vec::new();
    for vector in Vector::ALL {
        let address = chip.vector(vector);
        let given = |address| linked.row_at(address).filter(|row| row.content != Content::Reserved);
        let Some(row) = given(address).filter(|_| given(address.offset(1)).is_some()) else {
            missing.push(vector);
            continue;
        };
        let goal = rom.vector(chip, vector);
        let place = if !chip.memory.rom.contains(goal) {
            format!("outside ROM ({})", chip.memory.rom)
        } else if chip.vector_table().contains(goal) {
            "inside the vectors".into()
        } else if given(goal).is_none() {
            "where ROM is empty".into()
        } else {
            continue;
        };
        let message = format!("the {} vector points at {goal}, {place}", vector.name());
        diagnostics.push(
            Diagnostic::new(VECTOR_RANGE, message)
                .at(row.location)
                .address(address)
                .help("point it at the first instruction of its handler"),
        );
    }
    diagnostics.extend(missing.into_iter().map(|vector| missing_vector(&linked.modules, chip, vector)));
}

fn missing_vector(modules: &Modules, chip: &Chip, vector: Vector) -> Diagnostic {
    let name = vector.name();
    let error =
        Diagnostic::new(VECTOR_MISSING, format!("there is no {name} vector at {}", chip.vector(vector)))
            .address(chip.vector(vector));
    let short_segment = modules.segment(SEGMENT).into_iter().flatten().map(|&index| modules.section(index));
    let short_segment =
        short_segment.filter(|section| section.origin.is_none()).find_map(|section| section.location_at(0));
    match (short_segment, modules.unexported(name)) {
        (Some(segment), _) => error.at(segment).help("the VECTORS segment needs all three: `.word int0, reset, int1`"),
        (_, Some(label)) => error.at(label).help(format!("add `.export {name}` to make this label the vector")),
        _ if vector == Vector::Reset => error.help("export a label named `reset`, or put `.word int0, reset, int1` in a VECTORS segment"),
        _ => error.help(format!("export a label named `{name}` (one `rti` will do), or put `.word int0, reset, int1` in a VECTORS segment")),
    }
}
