//! Who calls, jumps to and falls into whom, as far as the objects show it.

use std::ops::Range;

use rustc_hash::FxHashMap;
use wtasm_chip::{Mnemonic, Opcode, Vector};
use wtasm_obj::{Content, ProcId};

use super::liveness::{Liveness, following_sections};
use super::references::{References, continues_after, instruction_of, transfers_control};
use crate::modules::{Modules, Position, SectionIndex};
use crate::{Target, vectors};

/// A `.proc`, or a stretch outside any that ends where execution can't go on.
#[derive(Default)]
pub struct Node {
    pub proc: Option<(usize, ProcId)>,
    pub start: Option<Position>,
    /// With whether it is by JSR.
    pub successors: Vec<(usize, bool)>,
    /// The sections whose labels it uses other than to go there.
    pub touches: Vec<SectionIndex>,
    pub has_code: bool,
    pub enables_interrupts: bool,
    /// Something other than a jump or a vector holds the address of its code.
    pub is_address_taken: bool,
}

pub struct CallGraph {
    pub nodes: Vec<Node>,
    /// Sorted: the live bytes, each range with its node.
    pieces: Vec<(SectionIndex, Range<u32>, usize)>,
    /// Where each vector enters.
    pub entries: Vec<(Vector, usize)>,
}

impl CallGraph {
    pub fn new(modules: &Modules, liveness: &Liveness, target: Target<'_>) -> Self {
        let mut graph = Self { nodes: Vec::new(), pieces: Vec::new(), entries: Vec::new() };
        let falls = graph.cut_into_nodes(modules, liveness);
        let following = following_sections(modules);
        let node_at = |graph: &Self, position: Position| {
            graph.node_at(position).or_else(|| {
                graph.node_at(Position { section: *following.get(&position.section)?, offset: 0 })
            })
        };
        for (from, position) in falls {
            let to = node_at(&graph, position);
            graph.nodes[from].successors.extend(to.map(|to| (to, false)));
        }
        let vectors = vector_positions(modules, target);
        let mut jumps = Vec::new();
        for index in modules.indices() {
            let section = modules.section(index);
            for fixup in &section.fixups {
                let here = Position { section: index, offset: fixup.offset };
                let Some(from) = graph.node_at(here) else { continue };
                let jump = instruction_of(section, fixup).filter(|&opcode| transfers_control(opcode));
                for found in References::of(modules, modules.module_of(index), fixup.expr).labels {
                    let goal = Position {
                        offset: found.label.offset.saturating_add_signed(found.addend as i32),
                        ..found.label
                    };
                    let is_code = modules
                        .section(found.label.section)
                        .row_at(found.label.offset)
                        .is_none_or(|(row, _)| row.content == Content::Instruction);
                    match (jump, vectors.iter().find(|(_, position)| *position == here)) {
                        (Some(opcode), _) => jumps.extend(
                            node_at(&graph, goal)
                                .map(|to| (from, to, opcode.mnemonic == Mnemonic::Jsr, goal)),
                        ),
                        (_, Some(&(vector, _))) => {
                            graph.entries.extend(node_at(&graph, goal).map(|node| (vector, node)))
                        }
                        _ => {
                            graph.nodes[from].touches.push(found.label.section);
                            if let Some(node) =
                                graph.node_at(found.label).filter(|_| is_code && found.is_needed)
                            {
                                graph.nodes[node].is_address_taken = true;
                            }
                        }
                    }
                }
            }
        }
        for (from, to, is_call, goal) in jumps {
            let is_entry = graph.nodes[to].start == Some(goal);
            // A jump to the reset code starts afresh, and a call within a node is a local subroutine.
            let restarts = !is_call && is_entry && graph.entries.contains(&(Vector::Reset, to));
            if !restarts && (from != to || (is_call && is_entry)) {
                graph.nodes[from].successors.push((to, is_call));
            }
        }
        graph
    }

    /// Gives each node that can run on into the next byte, with that byte's position.
    fn cut_into_nodes(&mut self, modules: &Modules, liveness: &Liveness) -> Vec<(usize, Position)> {
        let mut node_of_proc: FxHashMap<(usize, ProcId), usize> = FxHashMap::default();
        let mut falls = Vec::new();
        for index in modules.indices() {
            let (section, module) = (modules.section(index), modules.module_of(index));
            let (mut run, mut current, mut continues) = (0, None::<usize>, false);
            for (number, row) in section.rows.iter().enumerate() {
                while section.runs.get(run + 1).is_some_and(|next| next.offset <= row.offset) {
                    run += 1;
                }
                if liveness.is_dropped(index, row.offset) {
                    current = None;
                    continue;
                }
                let (proc, start) = (
                    section.runs[run].owner.map(|owner| (module, owner)),
                    Position { section: index, offset: row.offset },
                );
                let node = match (proc, current) {
                    (Some(proc), _) => *node_of_proc.entry(proc).or_insert(self.nodes.len()),
                    (None, Some(current))
                        if self.nodes[current].proc.is_none()
                            && (continues || row.content != Content::Instruction) =>
                    {
                        current
                    }
                    (None, _) => self.nodes.len(),
                };
                if node == self.nodes.len() {
                    let entry = proc.map(|(_, proc)| {
                        modules.position(module, modules.objects[module].procs[proc.0 as usize].start)
                    });
                    self.nodes.push(Node { proc, start: entry.or(Some(start)), ..Node::default() });
                }
                falls.extend(
                    current.filter(|&current| continues && current != node).map(|current| (current, start)),
                );
                match self.pieces.last_mut().filter(|_| current == Some(node)) {
                    Some((_, range, _)) => range.end = section.row_range(number).end,
                    None => self.pieces.push((index, section.row_range(number), node)),
                }
                let opcode = Opcode::decode(section.bytes[row.offset as usize])
                    .filter(|_| row.content == Content::Instruction);
                self.nodes[node].has_code |= opcode.is_some();
                self.nodes[node].enables_interrupts |=
                    opcode.is_some_and(|opcode| matches!(opcode.mnemonic, Mnemonic::Cli | Mnemonic::Brk));
                (current, continues) =
                    (Some(node), continues_after(section, number).unwrap_or(continues && current.is_some()));
            }
            falls.extend(
                current
                    .filter(|_| continues)
                    .map(|current| (current, Position { section: index, offset: section.size() })),
            );
        }
        falls
    }

    pub fn node_at(&self, Position { section, offset }: Position) -> Option<usize> {
        let (found, range, node) = self
            .pieces
            .get(self.pieces.partition_point(|(index, range, _)| (*index, range.end) <= (section, offset)))?;
        (*found == section && range.contains(&offset)).then_some(*node)
    }

    /// For each node that `from` leads to, itself included, the node that it is first reached from.
    pub fn reach(&self, from: impl IntoIterator<Item = usize>) -> Vec<Option<usize>> {
        let mut parents = vec![None; self.nodes.len()];
        let mut queue: std::collections::VecDeque<_> = from.into_iter().map(|node| (node, node)).collect();
        while let Some((node, parent)) = queue.pop_front() {
            if parents[node].is_none() {
                parents[node] = Some(parent);
                queue.extend(self.nodes[node].successors.iter().map(|&(next, _)| (next, node)));
            }
        }
        parents
    }
}

/// A configuration doesn't say which bytes are vectors, but a VECTORS segment of three words does.
fn vector_positions(modules: &Modules, target: Target<'_>) -> Vec<(Vector, Position)> {
    let position = |vector: Vector| match target {
        Target::Chip(chip) => vectors::holder(modules, chip, chip.vector(vector)),
        Target::Config(_) => {
            let section = *modules
                .segment(vectors::SEGMENT)?
                .iter()
                .find(|&&index| modules.section(index).size() == 6)?;
            Some(Position { section, offset: 2 * vector as u32 })
        }
    };
    Vector::ALL.into_iter().filter_map(|vector| Some((vector, position(vector)?))).collect()
}
