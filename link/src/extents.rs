//! How many bytes each label stands for.

use rustc_hash::FxHashMap;
use wtasm_obj::{Definition, Object, Place, SymbolId};

use crate::layout::Layout;
use crate::modules::{Global, Modules, Position};

pub struct Extent {
    pub symbol: Global,
    pub start: Position,
    /// After optimization.
    pub size: u32,
    /// It lies inside a `.proc` that starts elsewhere, whose size includes it.
    pub is_inner: bool,
}

/// A `.proc` reaches to its end; any other label to the next, or to the end of its `.proc`.
pub fn of_module(modules: &Modules, layout: &Layout, module: usize) -> Vec<Extent> {
    let object = &modules.objects[module];
    let procs: FxHashMap<SymbolId, _> = object.procs.iter().map(|proc| (proc.symbol, proc)).collect();
    let labels = sorted_labels(object);
    let mut open_proc: Option<Place> = None;
    let mut extents = Vec::with_capacity(labels.len());
    for (number, &(place, id)) in labels.iter().enumerate() {
        let section = object.section(place.section);
        let next_run = section.runs.get(section.runs.partition_point(|run| run.offset <= place.offset));
        let next_label =
            labels.get(number + 1).map(|next| next.0).filter(|next| next.section == place.section);
        let bounds = [next_run.map(|run| run.offset), next_label.map(|next| next.offset)];
        let end = procs
            .get(&id)
            .map_or_else(|| bounds.into_iter().flatten().min().unwrap_or(section.size()), |proc| proc.end);
        let is_inner = open_proc.is_some_and(|end| end.section == place.section && place.offset < end.offset);
        if procs.contains_key(&id) && !is_inner {
            open_proc = Some(Place { offset: end, ..place });
        }
        let start = modules.position(module, place);
        let size =
            layout.end_offset(start.section, end).saturating_sub(layout.offset(start.section, start.offset));
        extents.push(Extent { symbol: Global { module, id }, start, size, is_inner });
    }
    extents
}

/// Without the local ones. Of those at one place, a `.proc` comes first and so holds the others.
fn sorted_labels(object: &Object) -> Vec<(Place, SymbolId)> {
    let mut labels = Vec::new();
    for (symbol, id) in object.symbols.iter().zip(0..) {
        if let Definition::Label(place) = symbol.definition
            && !symbol.name.is_empty()
            && !symbol.name.contains(['@', '?', '#'])
        {
            labels.push((place, SymbolId(id)));
        }
    }
    labels.sort_by_key(|&(place, id)| (place.section, place.offset, object.symbol(id).location));
    labels
}
