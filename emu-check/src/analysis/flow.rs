//! The recovered control flow: the routines that the vectors really reach, and the variables that they use.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use wtasm_chip::{Address, Vector};

use super::explorer::{Explorer, MOST_EFFORT, Roots};
use super::image::{Image, Instruction};
use super::pointers::Pointers;
use super::ram::RamSet;
use super::routine::{Access, Fact, Routine, RoutineId};
use super::state::Interrupts;
use super::variables;

pub(crate) struct Flow<'a> {
    pub image: &'a Image<'a>,
    pub variables: BTreeSet<Address>,
    /// RAM that is sent anything but zeros.
    pub loaded: RamSet,
    routines: Vec<Rc<Routine>>,
    roots: Roots,
    /// Callers before their callees.
    reached: Vec<Reached>,
    enabled: Interrupts,
    starts_instruction: Vec<bool>,
    is_operand: Vec<bool>,
}

/// A routine, and the shortest way to it.
#[derive(Clone, Copy)]
struct Reached {
    id: RoutineId,
    thread: Vector,
    caller: Option<(Site, Address)>,
}

/// Where a fact was found: one of the routines that are reached.
#[derive(Clone, Copy)]
pub(crate) struct Site(usize);

impl<'a> Flow<'a> {
    pub fn recover(image: &'a Image<'a>) -> Self {
        let mut pointers = Pointers::default();
        let mut effort = 0;
        loop {
            let mut explorer = Explorer::new(image, &pointers, effort);
            let roots = explorer.explore();
            let gave_up = effort > MOST_EFFORT;
            // Setting up a pass costs too, however little it follows.
            effort = explorer.effort + MOST_EFFORT / 1000;
            let mut flow = Self {
                image,
                variables: BTreeSet::new(),
                loaded: explorer.loaded,
                reached: reach(&explorer.routines, &roots),
                enabled: enabled(&explorer, &roots),
                routines: explorer.routines,
                roots,
                starts_instruction: vec![false; 0x1_0000],
                is_operand: vec![false; 0x1_0000],
            };
            if !pointers.learn(flow.facts().map(|(_, fact)| fact)) || gave_up {
                flow.find_instructions();
                flow.variables = variables::find(image, flow.routines());
                return flow;
            }
        }
    }

    pub fn routine(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0]
    }

    pub fn routine_at(&self, site: Site) -> &Routine {
        self.routine(self.reached[site.0].id)
    }

    pub fn routines(&self) -> impl Iterator<Item = &Routine> {
        self.reached.iter().map(|reached| self.routine(reached.id))
    }

    pub fn main_lines(&self) -> impl Iterator<Item = &Routine> {
        self.roots.main_lines.iter().map(|&id| self.routine(id))
    }

    pub fn handler(&self, vector: Vector) -> Option<&Routine> {
        if vector == Vector::Int0 { self.roots.int0 } else { self.roots.int1 }.map(|id| self.routine(id))
    }

    pub fn is_enabled(&self, vector: Vector) -> bool {
        match vector {
            Vector::Int0 => self.enabled.int0,
            Vector::Int1 => self.enabled.int1,
            Vector::Reset => true,
        }
    }

    pub fn thread(&self, site: Site) -> Vector {
        self.reached[site.0].thread
    }

    /// The JSRs that lead to a site, innermost first.
    pub fn calls_to(&self, site: Site) -> impl Iterator<Item = (Site, Address)> {
        std::iter::successors(self.reached[site.0].caller, |(caller, _)| self.reached[caller.0].caller)
    }

    pub fn facts(&self) -> impl Iterator<Item = (Site, &Fact)> {
        let routines = self.routines().enumerate();
        routines.flat_map(|(index, routine)| routine.facts.iter().map(move |fact| (Site(index), fact)))
    }

    /// Those that the program means: the read of an instruction that only skips another is none.
    pub fn accesses(&self) -> impl Iterator<Item = (Site, &Access)> {
        self.facts().filter_map(|(site, fact)| match fact {
            Fact::Access(access) if !self.is_skip(access.instruction) => Some((site, access)),
            _ => None,
        })
    }

    pub fn starts_instruction(&self, address: Address) -> bool {
        self.starts_instruction[usize::from(address.0)]
    }

    /// Whether an instruction that runs has this address as its operand.
    pub fn is_named(&self, address: Address) -> bool {
        self.is_operand[usize::from(address.0)]
    }

    pub fn is_skip(&self, instruction: Instruction) -> bool {
        self.image.is_skip(instruction, |address| self.starts_instruction(address))
    }

    fn find_instructions(&mut self) {
        let blocks = self.reached.iter().flat_map(|reached| &self.routines[reached.id.0].blocks);
        for block in blocks {
            for instruction in self.image.run_from(block.first).take_while(|found| block.contains(found.at)) {
                self.starts_instruction[usize::from(instruction.at.0)] = true;
                self.is_operand[usize::from(instruction.operand)] = true;
            }
        }
    }
}

fn reach(routines: &[Rc<Routine>], roots: &Roots) -> Vec<Reached> {
    let main_lines = roots.main_lines.iter().map(|&id| (id, Vector::Reset));
    let handlers = [(roots.int0, Vector::Int0), (roots.int1, Vector::Int1)];
    let starts = main_lines.chain(handlers.into_iter().filter_map(|(id, vector)| Some((id?, vector))));
    let mut waiting: VecDeque<_> = starts.map(|(id, thread)| Reached { id, thread, caller: None }).collect();
    let (mut reached, mut seen) = (Vec::new(), vec![false; routines.len()]);
    while let Some(next) = waiting.pop_front() {
        if !std::mem::replace(&mut seen[next.id.0], true) {
            let calls = routines[next.id.0].calls.iter();
            waiting.extend(calls.map(|&(at, id)| Reached {
                id,
                caller: Some((Site(reached.len()), at)),
                ..next
            }));
            reached.push(next);
        }
    }
    reached
}

fn enabled(explorer: &Explorer<'_>, roots: &Roots) -> Interrupts {
    let main_lines = roots.main_lines.iter().map(|id| explorer.routines[id.0].effects.enables);
    match main_lines.fold(Interrupts::NONE, Interrupts::or) {
        Interrupts::NONE => Interrupts::NONE,
        enabled => enabled.or(explorer.enabled_by_handlers),
    }
}
