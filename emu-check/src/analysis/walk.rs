//! Follows every path through one routine, lowest address first, so that paths meet before they go on.

mod accesses;
mod branches;
mod calls;
mod execute;
mod jumps;
mod loop_shape;
mod loops;
mod memory;
mod operand;
mod progress;
mod stack;

use std::cmp::Reverse;

use wtasm_chip::{Address, AddressRange, Mnemonic, Mode, OperandAccess, Region, Vector};

use super::explorer::{AMPLE_EFFORT, Explorer, MOST_EFFORT};
use super::image::{Image, Instruction, NotCode};
use super::paths::{Path, Paths};
use super::ram::RamSet;
use super::routine::{Fact, Gap, Kind, Routine};
use super::state::State;
use super::value::Inputs;
pub(crate) use loop_shape::LoopShape;
use loops::Loop;
use progress::Progress;

/// How many paths with the same stack are kept apart at one place.
const PATHS_APART: usize = 3;
/// The same, just before their values are sent to a register or jumped to.
const PATHS_APART_NEAR_USE: usize = 16;
/// How many instructions ahead that is.
const NEAR: usize = 8;
/// What one routine's own instructions may cost before precision is given up.
const EFFORT_PER_WALK: usize = 200_000;
/// What it costs to set a walk up, and to keep what it finds.
const EFFORT_TO_START: usize = 32;
/// A subroutine this cheap is worth following again just for its results.
const EFFORT_OF_A_HELPER: usize = 24;

pub(crate) struct Walk<'e, 'a> {
    explorer: &'e mut Explorer<'a>,
    image: &'a Image<'a>,
    routine: Routine,
    /// The next turn is last.
    waiting: Vec<(Turn, Paths)>,
    visits: Vec<Visit>,
    loops: Vec<Loop>,
    exits: Paths,
    steps: usize,
    /// Registers whose first value went where the analysis can't follow it.
    hidden: [bool; 3],
    /// The last store to half of a jump pointer, while the other half is still to come.
    half_pointer: Option<(Address, Address)>,
    reaches_into_caller: bool,
    follows_inline_calls: bool,
    /// A loop whose laps can't be counted has changed the depth, on any path.
    depth_in_doubt: bool,
    pulls_in_a_loop: bool,
    /// The variables whose known values have decided a branch of the main line.
    deciders: RamSet,
    progress: Progress,
}

/// When a place is followed: a jump backward waits until the rest of its loop is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    after: Address,
    backward: bool,
    target: Reverse<Address>,
}

/// One pass through a run of instructions.
struct Visit {
    block: AddressRange,
    came_from: Option<usize>,
    frames: u64,
    /// It starts a second or later lap of a loop.
    is_lap: bool,
    ends_in_decided_branch: bool,
    /// Spans every place that it went on to; all of memory if it returned.
    successors: Option<AddressRange>,
}

impl<'e, 'a> Walk<'e, 'a> {
    pub fn new(explorer: &'e mut Explorer<'a>, entry: Address, kind: Kind) -> Self {
        Self {
            image: explorer.image,
            explorer,
            routine: Routine { entry, kind, ..Routine::default() },
            waiting: Vec::new(),
            visits: Vec::new(),
            loops: Vec::new(),
            exits: Paths::default(),
            steps: 0,
            hidden: [false; 3],
            half_pointer: None,
            reaches_into_caller: false,
            follows_inline_calls: false,
            depth_in_doubt: false,
            pulls_in_a_loop: false,
            deciders: RamSet::default(),
            progress: Progress::default(),
        }
    }

    /// Nothing if a subroutine works on its caller's part of the stack.
    pub fn run(mut self, mut state: State) -> Option<Routine> {
        let entry = self.routine.entry;
        self.note_depth(entry, &mut state);
        self.explorer.effort += EFFORT_TO_START;
        if self.explorer.effort > MOST_EFFORT {
            self.gap(entry, Gap::TooComplex);
        } else {
            self.visit(entry, state, None, false);
        }
        while !self.reaches_into_caller
            && let Some((Turn { backward, target: Reverse(target), .. }, paths)) = self.waiting.pop()
        {
            if self.explorer.effort > MOST_EFFORT {
                self.gap(target, Gap::TooComplex);
                break;
            } else if backward {
                self.go_round(target, paths.finish());
            } else {
                for Path { state, came_from, .. } in paths.finish() {
                    self.visit(target, state, came_from, false);
                }
            }
        }
        self.withdraw_imbalances();
        let mut routine = self.routine;
        routine.exits = self.exits.finish().into_iter().map(|path| path.state).collect();
        routine.blocks = self.visits.iter().map(|visit| visit.block).collect();
        routine.blocks.sort_unstable_by_key(|block| (block.first, block.last));
        routine.blocks.dedup();
        routine.calls.sort_unstable_by_key(|&(at, callee)| (at, callee.0));
        routine.calls.dedup();
        if self.explorer.thread != Vector::Reset && !self.loops.is_empty() {
            routine.needs |= routine.tests;
        }
        if self.steps <= EFFORT_OF_A_HELPER {
            let results =
                routine.exits.iter().flat_map(|exit| &exit.cpu).filter(|value| value.saved.is_none());
            routine.wants |= results.fold(Inputs::NONE, |all, value| all | value.inputs.registers());
        }
        (!self.reaches_into_caller).then_some(routine)
    }

    /// Runs from an address that holds code up to the next transfer of control.
    fn visit(&mut self, first: Address, mut state: State, came_from: Option<usize>, is_lap: bool) {
        let block = AddressRange { first, last: first };
        let frames = state.frames();
        self.visits.push(Visit {
            block,
            came_from,
            frames,
            is_lap,
            ends_in_decided_branch: false,
            successors: None,
        });
        self.half_pointer = None;
        // A path that falls into a place where others wait must meet them.
        let meeting = self.waiting.last().filter(|(turn, _)| !turn.backward).map(|(turn, _)| turn.after);
        let mut at = first;
        loop {
            let known =
                self.explorer.decoded[usize::from(at.0)].then(|| Instruction::decode(self.image.rom, at));
            let instruction = match known.flatten().map_or_else(|| self.image.fetch(at), Ok) {
                Ok(instruction) => instruction,
                Err(found) => return self.stray(self.visits[self.visits.len() - 1].block.last, at, found),
            };
            self.spend(1);
            self.explorer.decoded[usize::from(at.0)] = true;
            self.this_visit().block.last = at;
            state.cycles = state.cycles.saturating_add(instruction.opcode.cycles.into());
            match instruction.opcode.mnemonic {
                _ if instruction.opcode.mode == Mode::Relative => return self.branch(instruction, state),
                Mnemonic::Jmp => return self.jump(instruction, state),
                Mnemonic::Jsr => return self.call(instruction, state),
                Mnemonic::Rts => return self.return_from_subroutine(instruction, state),
                Mnemonic::Rti => return self.return_from_interrupt(instruction, state),
                Mnemonic::Brk => return self.software_interrupt(instruction, state),
                _ if self.execute(instruction, &mut state).is_none() => return,
                _ if Some(instruction.next()) == meeting => return self.go(at, instruction.next(), state),
                _ => at = instruction.next(),
            }
        }
    }

    /// Lets a path wait for its turn at `target`.
    fn go(&mut self, from: Address, target: Address, state: State) {
        if !self.explorer.decoded[usize::from(target.0)] {
            match self.image.fetch(target) {
                Ok(_) => {}
                Err(NotCode::Outside(Region::Ram)) => {
                    return self.lose_track(from, Gap::CodeInRam(target), state);
                }
                Err(found) => return self.stray(from, target, found),
            }
        }
        self.note_successor(AddressRange { first: target, last: target });
        let backward = target <= from;
        let after = if backward { self.loop_shape(target, from).end } else { target };
        let turn = Turn { after, backward, target: Reverse(target) };
        let index = self.waiting.binary_search_by(|(other, _)| turn.cmp(other)).unwrap_or_else(|index| {
            self.waiting.insert(index, (turn, Paths::default()));
            index
        });
        self.spend(2 + self.waiting[index].1.count() + state.stack.len() / 2 + self.waiting.len() / 64);
        let most = match self.waiting[index].1.count() {
            _ if self.is_hurried() => 1,
            PATHS_APART.. if !backward && self.uses_values_soon(target) => PATHS_APART_NEAR_USE,
            _ => PATHS_APART,
        };
        self.waiting[index].1.add(state, self.visits.len().checked_sub(1), most);
    }

    fn uses_values_soon(&self, at: Address) -> bool {
        let sends = |Instruction { opcode, operand, .. }: Instruction| {
            opcode.access() == OperandAccess::Write
                && (self.image.region(Address(operand)) == Region::Register
                    || self.explorer.pointers.containing(Address(operand)).is_some())
        };
        let found = self.image.run_from(at).take(NEAR).find(|&next| sends(next) || next.transfers_control());
        found.is_some_and(|found| sends(found) || self.image.is_computed_jump(found))
    }

    fn exit(&mut self, state: State) {
        self.leave();
        self.exits.add(state, None, PATHS_APART);
    }

    fn leave(&mut self) {
        self.note_successor(AddressRange { first: Address(0), last: Address(0xFFFF) });
    }

    fn note_successor(&mut self, new: AddressRange) {
        let all = self.this_visit().successors.get_or_insert(new);
        *all = AddressRange { first: all.first.min(new.first), last: all.last.max(new.last) };
    }

    fn this_visit(&mut self) -> &mut Visit {
        self.visits.last_mut().expect("a walk starts with a visit")
    }

    fn stray(&mut self, from: Address, to: Address, found: NotCode) {
        self.trouble(from, Fact::Stray { from, to, found });
    }

    fn gap(&mut self, at: Address, why: Gap) {
        self.trouble(at, Fact::Gap { at, why });
    }

    fn trouble(&mut self, at: Address, fact: Fact) {
        self.routine.trouble = Some(0);
        self.routine.untimed.get_or_insert(at);
        self.routine.facts.push(fact);
    }

    fn spend(&mut self, effort: usize) {
        self.steps += effort;
        self.explorer.effort += effort;
    }

    fn is_hurried(&self) -> bool {
        self.steps > EFFORT_PER_WALK || self.explorer.effort > AMPLE_EFFORT
    }
}
