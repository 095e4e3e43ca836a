//! Lets the `LOCALS` of `.proc`s that are never active together share RAM.
//!
//! A frame is in use while its `.proc`, or anything else that names one of its variables, is
//! active. Two frames collide if a user of one can lead to a user of the other.

use std::fmt;

use rustc_hash::FxHashMap;
use wtasm_chip::Vector;
use wtasm_diag::Diagnostic;
use wtasm_obj::Section;

use super::call_graph::CallGraph;
use super::liveness::Liveness;
use crate::modules::{Global, Modules, Position, SectionIndex};
use crate::{Target, codes};

#[derive(Default)]
pub struct Locals {
    /// Sorted by offset.
    pub frames: Vec<Frame>,
    offsets: FxHashMap<SectionIndex, u32>,
    /// Of all the frames together.
    pub size: u32,
}

/// One `.proc`'s variables.
pub struct Frame {
    pub section: SectionIndex,
    pub owner: Global,
    pub size: u32,
    pub context: Context,
    offset: u32,
    users: Vec<usize>,
    /// For each node, whether a user leads to it.
    below: Vec<bool>,
}

/// When a frame can be in use. Only the first two share, each among themselves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Context {
    Main,
    Int1,
    Reentrant(Vector),
    Several,
    Unknown,
}

impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Main => write!(f, "main line"),
            Self::Int1 => write!(f, "int1"),
            Self::Reentrant(vector) => {
                write!(f, "{}; not shared, since it can interrupt itself", vector.name())
            }
            Self::Several => {
                write!(f, "not shared, since more than one of the main line, int0 and int1 reach it")
            }
            Self::Unknown => write!(f, "not shared, since it is reached through an address"),
        }
    }
}

impl Locals {
    pub fn share(
        modules: &Modules,
        liveness: &Liveness,
        target: Target<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        /// Far more than RAM can hold. The rest are laid end to end, and overflow.
        const MOST_FRAMES: usize = 4096;
        let is_frame = |&index: &SectionIndex| {
            let section = modules.section(index);
            section.origin.is_none()
                && section.alignment == 1
                && matches!(section.runs[..], [run] if run.owner.is_some())
                && !liveness.is_dropped(index, 0)
        };
        let sections: Vec<_> = modules
            .segment(Section::LOCALS)
            .unwrap_or_default()
            .iter()
            .copied()
            .filter(is_frame)
            .take(MOST_FRAMES)
            .collect();
        if sections.is_empty() {
            return Self::default();
        }
        let graph = CallGraph::new(modules, liveness, target);
        let mut users: FxHashMap<SectionIndex, Vec<usize>> = FxHashMap::default();
        for (number, node) in graph.nodes.iter().enumerate() {
            node.touches.iter().for_each(|&section| users.entry(section).or_default().push(number));
        }
        let contexts = contexts(&graph);
        let mut frames = Vec::new();
        for section in sections {
            let Some(node) = graph.node_at(Position { section, offset: 0 }) else { continue };
            let Some((module, proc)) = graph.nodes[node].proc else { continue };
            let mut users = users.remove(&section).unwrap_or_default();
            users.extend(graph.nodes[node].has_code.then_some(node));
            users.sort_unstable();
            users.dedup();
            let owner = Global { module, id: modules.objects[module].procs[proc.0 as usize].symbol };
            diagnostics.extend(recursion(modules, &graph, node, owner));
            let context = users
                .iter()
                .map(|&user| contexts[user])
                .reduce(|a, b| if a == b { a } else { Context::Several.max(a).max(b) });
            let below = graph.reach(users.iter().copied()).iter().map(Option::is_some).collect();
            let size = modules.section(section).size();
            frames.push(Frame {
                section,
                owner,
                size,
                context: context.unwrap_or(Context::Unknown),
                offset: 0,
                users,
                below,
            });
        }
        Self::allocate(frames)
    }

    /// Callers first, each at the lowest offset that is free of all that it collides with.
    fn allocate(mut frames: Vec<Frame>) -> Self {
        frames.sort_by_cached_key(|frame| {
            (frame.context, std::cmp::Reverse(frame.below.iter().filter(|&&below| below).count()))
        });
        for number in 0..frames.len() {
            let (placed, rest) = frames.split_at_mut(number);
            let frame = &mut rest[0];
            let mut taken: Vec<_> = placed
                .iter()
                .filter(|other| other.collides_with(frame))
                .map(|other| (other.offset, other.size))
                .collect();
            taken.sort_unstable();
            for (offset, size) in taken {
                if frame.offset + frame.size > offset {
                    frame.offset = frame.offset.max(offset + size);
                }
            }
        }
        frames.sort_by_key(|frame| (frame.offset, frame.section));
        let size = frames.iter().map(|frame| frame.offset + frame.size).max().unwrap_or(0);
        Self { offsets: frames.iter().map(|frame| (frame.section, frame.offset)).collect(), frames, size }
    }

    pub fn offset(&self, section: SectionIndex) -> Option<u32> {
        self.offsets.get(&section).copied()
    }
}

impl Frame {
    fn collides_with(&self, other: &Self) -> bool {
        let leads_to = |a: &Self, b: &Self| b.users.iter().any(|&user| a.below[user]);
        self.context != other.context
            || self.context > Context::Int1
            || leads_to(self, other)
            || leads_to(other, self)
    }
}

/// The context of each node.
fn contexts(graph: &CallGraph) -> Vec<Context> {
    let mut contexts: Vec<Option<Context>> = vec![None; graph.nodes.len()];
    for vector in Vector::ALL {
        let reached =
            graph.reach(graph.entries.iter().filter(|entry| entry.0 == vector).map(|entry| entry.1));
        let reached: Vec<usize> = (0..graph.nodes.len()).filter(|&node| reached[node].is_some()).collect();
        let context = match vector {
            Vector::Reset => Context::Main,
            Vector::Int1 if !reached.iter().any(|&node| graph.nodes[node].enables_interrupts) => {
                Context::Int1
            }
            _ => Context::Reentrant(vector),
        };
        reached
            .into_iter()
            .for_each(|node| contexts[node] = Some(contexts[node].map_or(context, |_| Context::Several)));
    }
    // Any indirect jump may lead to code whose address is taken, and so to all that it calls.
    let indirect = graph.reach((0..graph.nodes.len()).filter(|&node| graph.nodes[node].is_address_taken));
    contexts
        .into_iter()
        .zip(indirect)
        .map(|(context, indirect)| context.filter(|_| indirect.is_none()).unwrap_or(Context::Unknown))
        .collect()
}

/// A way from a `.proc` back into itself with a JSR on it. Jumps alone are only a loop.
fn recursion(modules: &Modules, graph: &CallGraph, node: usize, owner: Global) -> Option<Diagnostic> {
    let down = graph.reach([node]);
    let below = (0..graph.nodes.len()).filter(|&caller| down[caller].is_some());
    let calls: Vec<(usize, usize)> = below
        .flat_map(|caller| {
            graph.nodes[caller].successors.iter().filter(|edge| edge.1).map(move |edge| (caller, edge.0))
        })
        .collect();
    let back = graph.reach(calls.iter().map(|call| call.1));
    back[node]?;
    let way = |parents: &[Option<usize>], to: usize| {
        let mut way: Vec<usize> =
            std::iter::successors(Some(to), |&step| parents[step].filter(|&parent| parent != step)).collect();
        way.reverse();
        way
    };
    let from_call = way(&back, node);
    let &(caller, _) = calls.iter().find(|call| call.1 == from_call[0])?;
    let name = |step: &usize| match graph.nodes[*step].proc {
        Some((module, proc)) => modules.objects[module]
            .symbol(modules.objects[module].procs[proc.0 as usize].symbol)
            .name
            .as_str(),
        None => "(code outside any .proc)",
    };
    let cycle: Vec<&str> = way(&down, caller).iter().chain(&from_call).map(name).collect();
    let symbol = modules.symbol(owner);
    let message = format!("`{}` has LOCALS, but can call itself: {}", symbol.name, cycle.join(" -> "));
    let help = "break the cycle; or move the variables to ZEROPAGE or BSS, and save them around the call";
    Some(Diagnostic::new(codes::LOCALS_RECURSION, message).maybe_at(symbol.location).help(help))
}
