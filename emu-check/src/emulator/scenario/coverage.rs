//! Which source lines the scenarios have run.

use std::collections::BTreeMap;

use wtasm_diag::FileId;
use wtasm_obj::Content;

use super::Verdict;
use crate::emulator::Bench;

pub struct Coverage {
    /// By row of the line table: the index into `lines`, if the row is an instruction.
    rows: Vec<Option<usize>>,
    /// Sorted, with the count of runs.
    lines: Vec<((FileId, u32), u64)>,
}

/// The lines of one file that hold instructions.
#[non_exhaustive]
pub struct FileCoverage {
    pub file: FileId,
    /// Each line's number, and how many runs came to it.
    pub lines: Vec<(u32, u64)>,
}

impl Coverage {
    pub fn new(bench: &Bench<'_>) -> Self {
        let rows = bench.program.iter().flat_map(|program| &program.lines);
        let lines: Vec<_> = rows
            .map(|row| {
                let line = bench.sources.position(row.location)?.line;
                (row.content == Content::Instruction).then_some((row.location.file(), line))
            })
            .collect();
        let sorted =
            Vec::from_iter(lines.iter().flatten().map(|&line| (line, 0)).collect::<BTreeMap<_, _>>());
        let index = |line: Option<_>| sorted.binary_search_by_key(&line?, |&(line, _)| line).ok();
        Self { rows: lines.into_iter().map(index).collect(), lines: sorted }
    }

    pub fn add(&mut self, verdict: &Verdict) {
        let mut run = vec![false; self.lines.len()];
        let rows = self
            .rows
            .iter()
            .zip(&verdict.rows_run)
            .filter_map(|(&index, &has_run)| index.filter(|_| has_run));
        rows.for_each(|index| run[index] = true);
        self.lines.iter_mut().zip(run).for_each(|((_, count), has_run)| *count += u64::from(has_run));
    }

    pub fn files(&self) -> Vec<FileCoverage> {
        let files = self.lines.chunk_by(|((first, _), _), ((second, _), _)| first == second);
        let file = |lines: &[((FileId, u32), u64)]| FileCoverage {
            file: lines[0].0.0,
            lines: lines.iter().map(|&((_, line), count)| (line, count)).collect(),
        };
        files.map(file).collect()
    }
}
