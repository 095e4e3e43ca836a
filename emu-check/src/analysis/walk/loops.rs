//! Loops. One whose laps can be counted is followed lap by lap; any other until nothing new turns up.

use wtasm_chip::{Address, AddressRange, Vector};

use super::Walk;
use super::loop_shape::LoopShape;
use super::progress::Tally;
use crate::analysis::paths::Path;
use crate::analysis::routine::Gap;
use crate::analysis::state::State;
use crate::analysis::value::Trust;

/// Of the main line, for a loop that may also end early.
const MOST_UNCERTAIN_LAPS: usize = 32;
const EFFORT_PER_LOOP: usize = 10_000;
/// For a loop that pushes or pulls, which has no bound unless it is counted.
const EFFORT_PER_STACK_LOOP: usize = 60_000;
/// For a loop that only reads a table, whose index may matter once it ends.
const EFFORT_PER_SEARCH: usize = 600;
/// So many laps in a row may show nothing new.
const MOST_IDLE_LAPS: usize = 1;
/// Paths that entered apart may pass through the same state, so one repeat proves no endless loop.
const MOST_REPEATS: usize = 8;
/// A loop that is seen with this many depths is taken to grow for ever.
const MOST_DEPTHS: usize = 3;

/// A loop since it was last entered from outside.
pub(super) struct Loop {
    head: Address,
    frames: u64,
    laps: usize,
    steps_at_start: usize,
    depth: usize,
    can_end: bool,
    /// As it was after the last lap.
    tally: Tally,
    idle_laps: usize,
    /// The state at the last lap whose number is a power of two: to keep seeing it is to go round for ever.
    landmark: Option<State>,
    repeats: usize,
    /// Once laps are no longer told apart: what holds for them all, for each depth of the stack.
    invariants: Vec<State>,
}

/// What one lap showed.
#[derive(Clone, Copy, Default)]
struct Lap {
    is_first: bool,
    could_have_ended: bool,
    decided_something: bool,
}

impl Walk<'_, '_> {
    /// Goes on with the paths that jumped back to `head`.
    pub(super) fn go_round(&mut self, head: Address, paths: Vec<Path>) {
        self.progress.tally.rounds += 1;
        let laps: Vec<_> = paths.iter().map(|path| self.lap_behind(head, path)).collect();
        if laps.iter().flatten().all(|(lap, _)| lap.is_first) && !self.is_hurried() {
            let entered = |known: &Loop| paths.iter().any(|path| path.state.frames() == known.frames);
            if laps.iter().any(Option::is_some) {
                self.loops.retain(|known| known.head != head || !entered(known));
            }
        }
        for (Path { state, came_from, .. }, lap) in paths.into_iter().zip(laps) {
            let state = match lap {
                Some((lap, shape)) => self.next_lap(head, shape, lap, state),
                None => Some(state),
            };
            if let Some(state) = state {
                self.visit(head, state, came_from, lap.is_some());
            }
        }
    }

    /// Nothing if the path hasn't been at `head` before, as with a jump to a shared tail.
    fn lap_behind(&mut self, head: Address, path: &Path) -> Option<(Lap, LoopShape)> {
        let shape = self.loop_shape(head, self.visits[path.came_from?].block.last);
        if self.is_hurried() {
            return Some((Lap { could_have_ended: true, ..Lap::default() }, shape));
        }
        let frames = path.state.frames();
        let mut searched = 0;
        let start = std::iter::successors(path.came_from, |&index| self.visits[index].came_from)
            .inspect(|_| searched += 1)
            .find(|&index| self.visits[index].block.contains(head) && self.visits[index].frames == frames);
        self.spend(start.map_or(searched, |start| self.visits.len() - start) / 8);
        let since = &self.visits[start?..];
        let body = AddressRange { first: head, last: shape.end };
        let mut lap = Lap { is_first: !(since[0].is_lap && since[0].block.first == head), ..Lap::default() };
        for visit in since.iter().filter(|visit| body.contains(visit.block.last)) {
            lap.decided_something |= visit.ends_in_decided_branch;
            lap.could_have_ended |= visit.successors.is_some_and(|to| to.first < head || to.last > shape.end);
        }
        Some((lap, shape))
    }

    /// The state to start the next lap with, unless it can show nothing new.
    fn next_lap(&mut self, head: Address, shape: LoopShape, lap: Lap, mut state: State) -> Option<State> {
        let index = self.find_loop(head, &state);
        let is_timed = self.explorer.thread != Vector::Reset && self.routine.untimed.is_none();
        let is_hurried = self.is_hurried();
        let this = &mut self.loops[index];
        let is_certain = lap.decided_something && !lap.could_have_ended;
        this.laps += 1;
        this.can_end |= lap.could_have_ended;
        self.depth_in_doubt |= this.changes_depth_blindly(&state);
        self.pulls_in_a_loop |= shape.growth < 0;
        if !is_certain {
            state.values_mut().for_each(|value| value.lower_trust(Trust::Doubtful));
        }
        let effort = self.steps - this.steps_at_start;
        // The data behind a call must be read to its end, to find where that call returns.
        this.note_tally(self.progress.tally, effort < EFFORT_PER_SEARCH || self.follows_inline_calls);
        let is_worth_it = match shape.growth != 0 || this.depth != state.stack.len() {
            true => effort < EFFORT_PER_STACK_LOOP,
            false => effort < EFFORT_PER_LOOP && this.idle_laps <= MOST_IDLE_LAPS,
        };
        let is_counted = shape.worth_counting
            && lap.decided_something
            && is_worth_it
            && (!this.can_end || this.laps <= MOST_UNCERTAIN_LAPS);
        if (is_timed || is_counted)
            && !is_hurried
            && this.invariants.is_empty()
            && this.makes_progress(&state)
        {
            return Some(state);
        }
        self.routine.untimed.get_or_insert(head);
        state.forget_ids();
        if let Some(invariant) = this.invariants.iter_mut().find(|known| known.has_shape_of(&state)) {
            if !invariant.covers(&state) {
                invariant.widen(&state, !this.can_end || is_certain);
            } else if invariant.variables.iter().any(|(address, _)| self.deciders.contains(*address)) {
                // Code that waits for a flag is meant to run, even if nothing seems to set that flag.
                invariant.variables.retain(|address, _| !self.deciders.contains(address));
            } else {
                return None;
            }
            return Some(invariant.clone());
        }
        let shallower = this.invariants.iter().filter(|known| known.stack.len() < state.stack.len());
        if shallower.count() >= MOST_DEPTHS {
            let endless = !(this.can_end || (shape.ends_in_branch && lap.decided_something));
            self.gap(shape.end, Gap::GrowingLoop { endless });
            return None;
        }
        this.invariants.push(state.clone());
        Some(state)
    }

    fn find_loop(&mut self, head: Address, state: &State) -> usize {
        let frames = state.frames();
        self.spend(self.loops.len() / 16);
        self.loops.iter().rposition(|known| (known.head, known.frames) == (head, frames)).unwrap_or_else(
            || {
                self.loops.push(Loop {
                    head,
                    frames,
                    laps: 0,
                    steps_at_start: self.steps,
                    depth: state.stack.len(),
                    can_end: false,
                    tally: Tally::default(),
                    idle_laps: 0,
                    landmark: None,
                    repeats: 0,
                    invariants: Vec::new(),
                });
                self.loops.len() - 1
            },
        )
    }
}

impl Loop {
    fn note_tally(&mut self, tally: Tally, may_search: bool) {
        // Several paths may go round together.
        if tally.rounds > self.tally.rounds {
            let shows_more = tally.effects > self.tally.effects
                || (tally.table_reads > self.tally.table_reads && may_search);
            self.idle_laps = if shows_more { 0 } else { self.idle_laps + 1 };
            self.tally = tally;
        }
    }

    fn changes_depth_blindly(&self, state: &State) -> bool {
        self.can_end && self.depth != state.stack.len()
    }

    fn makes_progress(&mut self, state: &State) -> bool {
        let repeats = self.landmark.as_ref().is_some_and(|seen| {
            let is_alike = || seen.has_shape_of(state) && seen.covers(state) && state.covers(seen);
            seen.cycles < state.cycles && seen.decisions.misses() >= state.decisions.misses() && is_alike()
        });
        if self.laps.is_power_of_two() {
            self.landmark = Some(state.clone());
        }
        let runs_off = self.changes_depth_blindly(state) && self.laps > MOST_UNCERTAIN_LAPS;
        self.repeats += usize::from(repeats);
        self.repeats <= MOST_REPEATS && !runs_off
    }
}
