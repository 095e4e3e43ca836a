//! Finds the `.proc`s that the program can reach, and the bytes that must keep their distances.

mod search;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use wtasm_diag::{Diagnostic, did_you_mean};
use wtasm_obj::{Definition, ProcId};

use self::search::Search;
use crate::modules::{Global, Modules, SectionIndex};
use crate::{Options, Target};

/// The bytes of one `.proc` in one section, or those between `.proc`s.
struct Chunk {
    section: SectionIndex,
    range: Range<u32>,
    owner: Option<(usize, ProcId)>,
    is_live: bool,
}

pub struct Liveness {
    /// Sorted by section and offset.
    chunks: Vec<Chunk>,
    live_procs: FxHashSet<(usize, ProcId)>,
    /// For each section, sorted and apart once the search is over.
    pins: Vec<Vec<Range<u32>>>,
    pub imports: FxHashSet<Global>,
}

/// The symbols that `--keep` and the manifest name.
pub fn kept_by_name(modules: &Modules, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Vec<Global> {
    let mut kept = Vec::new();
    for (name, at) in &options.keep {
        let defined = || {
            modules.symbols().filter(|(_, symbol)| !matches!(symbol.definition, Definition::Import { .. }))
        };
        let before = kept.len();
        kept.extend(
            defined()
                .filter(|(_, symbol)| symbol.name == *name || symbol.export.as_ref() == Some(name))
                .map(|(global, _)| global),
        );
        if kept.len() == before {
            let help = did_you_mean(name, defined().map(|(_, symbol)| symbol.name.as_str()));
            let error =
                Diagnostic::new(wtasm_obj::codes::UNDEFINED_SYMBOL, format!("there is no `{name}` to keep"));
            diagnostics.push(
                error.maybe_at(*at).help(help.unwrap_or_else(|| "name a `.proc`, with its scopes".into())),
            );
        }
    }
    kept
}

impl Liveness {
    pub fn find(modules: &Modules, target: Target<'_>, kept: &[Global]) -> Self {
        let mut chunks = Vec::new();
        for index in modules.indices() {
            let (section, module) = (modules.section(index), modules.module_of(index));
            let ends = section.runs.iter().skip(1).map(|run| run.offset).chain([section.size()]);
            chunks.extend(section.runs.iter().zip(ends).map(|(run, end)| Chunk {
                section: index,
                range: run.offset..end,
                owner: run.owner.map(|owner| (module, owner)),
                is_live: false,
            }));
        }
        let pins = modules.indices().map(|index| merged(modules.section(index).pins.clone())).collect();
        let liveness = Self { chunks, live_procs: FxHashSet::default(), pins, imports: FxHashSet::default() };
        let mut search = Search::new(modules, liveness);
        search.mark_roots(target, kept);
        search.finish()
    }

    fn chunk_at(&self, section: SectionIndex, offset: u32) -> Option<usize> {
        let number =
            self.chunks.partition_point(|chunk| (chunk.section, chunk.range.end) <= (section, offset));
        self.chunks.get(number).filter(|chunk| chunk.section == section).map(|_| number)
    }

    pub fn is_dropped(&self, section: SectionIndex, offset: u32) -> bool {
        self.chunk_at(section, offset).is_some_and(|chunk| !self.chunks[chunk].is_live)
    }

    pub fn is_live_proc(&self, module: usize, proc: ProcId) -> bool {
        self.live_procs.contains(&(module, proc))
    }

    pub fn is_pinned(&self, section: SectionIndex, range: Range<u32>) -> bool {
        overlapping(&self.pins[section.0], &range).next().is_some()
    }

    pub fn dropped(&self, section: SectionIndex) -> impl Iterator<Item = Range<u32>> {
        let own = self.chunks[self.chunks.partition_point(|chunk| chunk.section < section)..].iter();
        own.take_while(move |chunk| chunk.section == section)
            .filter(|chunk| !chunk.is_live)
            .map(|chunk| chunk.range.clone())
    }

    pub fn dropped_procs(&self, modules: &Modules) -> Vec<(Global, u32)> {
        let mut sizes = std::collections::BTreeMap::new();
        for chunk in self.chunks.iter().filter(|chunk| !chunk.is_live) {
            *sizes.entry(chunk.owner).or_insert(0) += chunk.range.len() as u32;
        }
        let symbol = |(module, proc): (usize, ProcId)| Global {
            module,
            id: modules.objects[module].procs[proc.0 as usize].symbol,
        };
        sizes.into_iter().filter_map(|(owner, size)| Some((symbol(owner?), size))).collect()
    }
}

/// For each section that the linker places, the next one in its segment that has bytes.
pub fn following_sections(modules: &Modules) -> FxHashMap<SectionIndex, SectionIndex> {
    let mut following = FxHashMap::default();
    for (_, sections) in &modules.segments {
        let mut next = None;
        for &index in sections.iter().rev().filter(|&&index| modules.section(index).origin.is_none()) {
            following.extend(next.map(|next| (index, next)));
            next = Some(index).filter(|_| modules.section(index).size() > 0).or(next);
        }
    }
    following
}

/// Ranges that only touch stay apart, so that one's staying doesn't keep the other.
fn merged(mut ranges: Vec<Range<u32>>) -> Vec<Range<u32>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        kept.end = if overlaps { kept.end.max(next.end) } else { kept.end };
        overlaps
    });
    ranges
}

fn overlapping<'p>(
    pins: &'p [Range<u32>],
    range: &Range<u32>,
) -> impl Iterator<Item = &'p Range<u32>> + use<'p> {
    let end = range.end;
    pins[pins.partition_point(|pin| pin.end <= range.start)..].iter().take_while(move |pin| pin.start < end)
}
