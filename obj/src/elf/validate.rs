//! The promises that the assembler keeps about an object, checked on one that comes from a file.

use crate::{Definition, Expr, ExprId, HintKind, Object, Place, ProcId, Section, SymbolId};

type Verdict = Result<(), &'static str>;

fn require(holds: bool, fault: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(fault) }
}

pub fn object(object: &Object) -> Verdict {
    let is_expr = |id: ExprId| (id.0 as usize) < object.expressions.len();
    let is_symbol = |id: SymbolId| (id.0 as usize) < object.symbols.len();
    let is_owner = |owner: Option<ProcId>| owner.is_none_or(|id| (id.0 as usize) < object.procs.len());
    let is_place = |Place { section, offset }| {
        object.sections.get(section.0 as usize).is_some_and(|section| offset <= section.size())
    };

    expressions(object)?;
    for section in &object.sections {
        layout(section)?;
        require(section.fixups.iter().all(|fixup| is_expr(fixup.expr)), "a fixup has no expression")?;
        require(section.runs.iter().all(|run| is_owner(run.owner)), "bytes belong to an unknown .proc")?;
    }
    let is_defined = |definition: &Definition| match *definition {
        Definition::Label(place) => is_place(place),
        Definition::Equate(expr) => is_expr(expr),
        Definition::Import { .. } => true,
    };
    require(object.symbols.iter().all(|symbol| is_defined(&symbol.definition)), "a symbol has no value")?;
    for (index, proc) in object.procs.iter().enumerate() {
        let is_nested = proc.parent.is_none_or(|parent| (parent.0 as usize) < index);
        let has_extent = proc.start.offset <= proc.end && is_place(Place { offset: proc.end, ..proc.start });
        require(is_symbol(proc.symbol) && is_nested && has_extent, "a .proc is out of place")?;
    }
    for assertion in &object.assertions {
        require(is_expr(assertion.condition) && is_owner(assertion.owner), "an assertion is incomplete")?;
    }
    let mut named =
        object.table_entries.iter().map(|entry| entry.symbol).chain(object.forced_imports.clone());
    require(named.all(is_symbol), "a list names an unknown symbol")?;
    require(object.table_entries.iter().all(|entry| entry.table <= 6), "a table has an unknown number")?;
    for hint in &object.hints {
        let has_targets = match &hint.kind {
            HintKind::Targets(targets) => targets.iter().copied().all(is_expr),
            HintKind::NamedBit { .. } => true,
        };
        require(is_place(hint.place) && has_targets, "a hint is out of place")?;
    }
    Ok(())
}

fn expressions(object: &Object) -> Verdict {
    let mut depths: Vec<usize> = Vec::with_capacity(object.expressions.len());
    for &expr in &object.expressions {
        let mut depth = 1;
        for operand in expr.operands() {
            depth = depth.max(1 + depths.get(operand.0 as usize).ok_or("an expression is out of order")?);
        }
        require(depth <= Expr::DEEPEST, "an expression is too deep")?;
        if let Expr::Symbol(symbol) = expr {
            require((symbol.0 as usize) < object.symbols.len(), "an expression names an unknown symbol")?;
        }
        depths.push(depth);
    }
    Ok(())
}

fn layout(section: &Section) -> Verdict {
    let size = section.size();
    let cover = |offsets: Vec<u32>| {
        offsets.first().unwrap_or(&size) == &0
            && offsets.iter().chain([&size]).is_sorted_by(|one, next| one < next)
    };
    let lie_apart = |ranges: Vec<(u32, u32)>| {
        let bounds =
            ranges.iter().flat_map(|&(start, size)| [start.into(), u64::from(start) + u64::from(size)]);
        bounds.chain([size.into()]).is_sorted()
    };
    let is_alignment = |alignment| (1..=0x1_0000).contains(&alignment);
    require(is_alignment(section.alignment), "a section has a wrong alignment")?;
    require(cover(section.rows.iter().map(|row| row.offset).collect()), "bytes have no line")?;
    require(cover(section.runs.iter().map(|run| run.offset).collect()), "bytes have no owner")?;
    let fixups = section.fixups.iter().map(|fixup| (fixup.offset, fixup.kind.size() as u32));
    require(lie_apart(fixups.collect()), "a relocation is out of place")?;
    let paddings = section.paddings.iter().map(|padding| (padding.offset, padding.size));
    require(lie_apart(paddings.collect()), "padding is out of place")?;
    require(
        section.paddings.iter().all(|padding| is_alignment(padding.alignment)),
        "padding has a wrong alignment",
    )?;
    require(section.pins.iter().all(|pin| pin.start <= pin.end && pin.end <= size), "a pin is out of place")
}

#[cfg(test)]
mod tests {
    use wtasm_diag::FileId;

    use super::*;
    use crate::{Content, Row, Run};

    #[test]
    fn every_row_needs_a_byte() {
        let with_rows = |offsets: &[u32]| {
            let row = |&offset| Row { offset, content: Content::Data, location: FileId::default().into() };
            let (rows, runs) = (offsets.iter().map(row).collect(), vec![Run { offset: 0, owner: None }]);
            layout(&Section { bytes: vec![0; 2], rows, runs, ..Section::new("CODE", false) })
        };
        assert_eq!(with_rows(&[0, 1]), Ok(()));
        for wrong in [&[][..], &[1], &[0, 0], &[0, 2]] {
            assert_eq!(with_rows(wrong), Err("bytes have no line"));
        }
    }
}
