//! Follows the firmware from its three vectors, one routine at a time.
//!
//! A subroutine is first followed with unknown arguments. Only if that shows that some of them matter
//! is it followed again for the callers that know them.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use wtasm_chip::{Address, Vector};

use super::arguments::{self, Wanted};
use super::image::Image;
use super::pointers::Pointers;
use super::ram::RamSet;
use super::routine::{INTERRUPT_FRAME, Kind, Restart, Routine, RoutineId};
use super::state::{Control, Interrupts, State};
use super::tables::Mentions;
use super::value::{Id, Inputs, Place, Value};
use super::walk::{LoopShape, Walk};

/// Effort is counted in instructions followed. Past this much, nothing more is followed.
pub(crate) const MOST_EFFORT: usize = 1_200_000;
/// Past this much, precision is given up for speed.
pub(crate) const AMPLE_EFFORT: usize = MOST_EFFORT / 2;
/// What one subroutine may cost before its callers' arguments are ignored.
const EFFORT_PER_SUBROUTINE: usize = 4000;
/// How many calls an argument is followed through, in the hope that it keeps a callee from going astray.
const FURTHEST_TROUBLE: u8 = 2;
const MOST_VAIN_TRIES: usize = 2;
/// More return addresses than this don't fit in the stack's page.
const DEEPEST_CALL: usize = 128;

pub(crate) struct Explorer<'a> {
    pub image: &'a Image<'a>,
    pub pointers: &'a Pointers,
    pub routines: Vec<Rc<Routine>>,
    pub effort: usize,
    /// The vector whose code is being followed.
    pub thread: Vector,
    /// What an interrupt may change behind that code's back.
    pub volatile: RamSet,
    /// What the INT0 handler stores in and doesn't restore.
    pub changed_by_int0: RamSet,
    pub enabled_by_handlers: Interrupts,
    pub int1_returns: bool,
    /// RAM that is sent anything but zeros, and so may hold code.
    pub loaded: RamSet,
    pub loop_shapes: FxHashMap<Address, LoopShape>,
    /// For each address, whether an instruction was seen to start there.
    pub decoded: Vec<bool>,
    pub mentions: Mentions,
    subroutines: FxHashMap<Address, Subroutine>,
    call_depth: usize,
    last_id: u32,
}

#[derive(Default)]
struct Subroutine {
    in_progress: bool,
    handles_its_return_address: bool,
    for_any_arguments: Vec<(Control, RoutineId)>,
    for_known_arguments: Vec<(State, RoutineId)>,
    effort: usize,
    /// How often it went astray with known arguments too.
    vain_tries: usize,
}

pub(crate) enum Callee {
    Summarized {
        id: RoutineId,
        needs: Inputs,
        used: Inputs,
    },
    /// It must be followed as part of its caller.
    Inline,
    Recursive,
    TooDeep,
}

/// The routines that start at the vectors.
#[derive(Default)]
pub(crate) struct Roots {
    pub main_lines: Vec<RoutineId>,
    pub int0: Option<RoutineId>,
    pub int1: Option<RoutineId>,
}

impl<'a> Explorer<'a> {
    pub fn new(image: &'a Image<'a>, pointers: &'a Pointers, effort: usize) -> Self {
        Self {
            image,
            pointers,
            routines: Vec::new(),
            effort,
            thread: Vector::Int0,
            volatile: RamSet::default(),
            changed_by_int0: RamSet::default(),
            enabled_by_handlers: Interrupts::NONE,
            int1_returns: false,
            loaded: RamSet::default(),
            loop_shapes: FxHashMap::default(),
            decoded: vec![false; 0x1_0000],
            mentions: Mentions::default(),
            subroutines: FxHashMap::default(),
            call_depth: 0,
            last_id: 0,
        }
    }

    /// Goes by falling priority, since each thread must know what those that interrupt it change.
    pub fn explore(&mut self) -> Roots {
        let int0 = self.follow_handler(Vector::Int0);
        self.changed_by_int0 = int0.map(|id| self.changed_by(id)).unwrap_or_default();
        let int1 = self.follow_handler(Vector::Int1);
        self.int1_returns = int1.is_some_and(|id| !self.routines[id.0].exits.is_empty());
        let main_lines = self.follow_main_lines(int0.into_iter().chain(int1).collect());
        Roots { main_lines, int0, int1 }
    }

    pub fn fresh_id(&mut self) -> Id {
        self.last_id += 1;
        Id(self.last_id)
    }

    pub fn callee(&mut self, entry: Address, caller: &State) -> Callee {
        let known = self.subroutines.entry(entry).or_default();
        // That a dispatcher is entered again is no recursion, unless it is by the same call.
        if known.handles_its_return_address || (known.in_progress && self.image.is_dispatcher(entry)) {
            return Callee::Inline;
        } else if known.in_progress {
            return Callee::Recursive;
        } else if self.call_depth > DEEPEST_CALL {
            return Callee::TooDeep;
        }
        let has_tries_left = known.vain_tries < MOST_VAIN_TRIES;
        let found = known
            .for_any_arguments
            .iter()
            .find(|&&(control, id)| self.routines[id.0].serves(control, caller.control));
        let Some(general) =
            found.map(|&(_, id)| id).or_else(|| self.follow_for_any_arguments(entry, caller.control))
        else {
            return Callee::Inline;
        };
        let callee = &*self.routines[general.0];
        let troubled = is_troubled(callee) && (has_tries_left || self.image.is_dispatcher(entry));
        let mut wanted = Wanted { inputs: callee.needs, callee, anything: troubled };
        if troubled {
            wanted.inputs |= callee.tests;
        } else if wanted.is_any_known(caller) {
            wanted.inputs |= callee.tests.registers();
        }
        let (needs, used) = (wanted.inputs, wanted.inputs | callee.wants);
        let arguments = Wanted { inputs: used, ..wanted }.passed(caller);
        let special =
            arguments.and_then(|arguments| self.follow_for_known_arguments(entry, arguments, troubled));
        match special {
            Some(id) => Callee::Summarized { id, needs, used },
            None => Callee::Summarized { id: general, needs, used: Inputs::NONE },
        }
    }

    fn follow_for_any_arguments(&mut self, entry: Address, control: Control) -> Option<RoutineId> {
        let id = self.follow_subroutine(entry, State::at_entry(control));
        let known = self.subroutines.entry(entry).or_default();
        known.handles_its_return_address = id.is_none();
        known.for_any_arguments.push((control, id?));
        id
    }

    fn follow_for_known_arguments(
        &mut self,
        entry: Address,
        state: State,
        troubled: bool,
    ) -> Option<RoutineId> {
        let known = self.subroutines.entry(entry).or_default();
        self.effort += known.for_known_arguments.len() / 8;
        let fits = |(seen, id): &&(State, RoutineId)| {
            arguments::are_same(seen, &state) && self.routines[id.0].serves(seen.control, state.control)
        };
        if let Some(&(_, id)) = known.for_known_arguments.iter().find(fits) {
            return Some(id);
        } else if self.effort > AMPLE_EFFORT || (known.effort > EFFORT_PER_SUBROUTINE && !troubled) {
            return None;
        }
        let before = self.effort;
        let id = self.follow_subroutine(entry, state.clone());
        let known = self.subroutines.entry(entry).or_default();
        known.effort += self.effort - before;
        known.for_known_arguments.push((state, id?));
        known.vain_tries += usize::from(is_troubled(&self.routines[id?.0]));
        id
    }

    fn follow_subroutine(&mut self, entry: Address, state: State) -> Option<RoutineId> {
        self.subroutines.entry(entry).or_default().in_progress = true;
        self.call_depth += 1;
        let id = self.follow(entry, Kind::Subroutine, state);
        self.call_depth -= 1;
        self.subroutines.entry(entry).or_default().in_progress = false;
        id
    }

    fn follow(&mut self, entry: Address, kind: Kind, state: State) -> Option<RoutineId> {
        let routine = Walk::new(self, entry, kind).run(state)?;
        self.routines.push(Rc::new(routine));
        Some(RoutineId(self.routines.len() - 1))
    }

    /// Nothing for a vector that is broken, or that restarts the firmware.
    fn follow_handler(&mut self, vector: Vector) -> Option<RoutineId> {
        let entry = self.start_thread(vector).filter(|&entry| entry != self.vector(Vector::Reset))?;
        let mut state = State::at_entry(Control { enabled: Interrupts::BOTH, ..Control::default() });
        state.stack = vec![Value::UNKNOWN; INTERRUPT_FRAME];
        let id = self.follow(entry, Kind::Handler(vector), state)?;
        let handler = &self.routines[id.0];
        if !handler.exits.is_empty() {
            self.volatile.add(&handler.effects.stored);
            self.volatile.add(&handler.effects.arrays);
            self.enabled_by_handlers = self.enabled_by_handlers.or(handler.effects.enables);
        }
        Some(id)
    }

    fn changed_by(&self, id: RoutineId) -> RamSet {
        let Routine { effects, exits, .. } = &*self.routines[id.0];
        let is_changed = |address: Address, exit: &State| {
            exit.variables
                .get(address)
                .is_some_and(|value| !value.is_entry_value_of(Place::Variable(address)))
        };
        let stored = self.image.chip.memory.ram.iter().filter(|&address| effects.stored.contains(address));
        stored.filter(|&address| exits.iter().any(|exit| is_changed(address, exit))).collect()
    }

    fn follow_main_lines(&mut self, mut unsearched: Vec<RoutineId>) -> Vec<RoutineId> {
        let stack_pointer = Some(wtasm_chip::Memory::RESET_STACK_POINTER);
        let state = State::at_entry(Control::default());
        let mut waiting = Vec::from_iter(self.start_thread(Vector::Reset).map(|entry| Restart {
            entry,
            stack_pointer,
            state,
        }));
        let mut started: FxHashMap<_, State> = FxHashMap::default();
        let (mut main_lines, mut searched) = (Vec::new(), Vec::new());
        loop {
            while let Some(Restart { entry, stack_pointer, state }) = waiting.pop() {
                let state = match started.entry((entry, stack_pointer)) {
                    Entry::Vacant(place) => place.insert(state).clone(),
                    Entry::Occupied(earlier) if earlier.get().covers(&state) => continue,
                    Entry::Occupied(mut earlier) => {
                        earlier.get_mut().widen(&state, false);
                        earlier.get().clone()
                    }
                };
                let id = self.follow(entry, Kind::MainLine { stack_pointer }, state);
                main_lines.extend(id);
                unsearched.extend(id);
            }
            let Some(id) = unsearched.pop() else { return main_lines };
            searched.resize(self.routines.len(), false);
            if !std::mem::replace(&mut searched[id.0], true) {
                waiting.extend(self.routines[id.0].restarts.iter().cloned());
                unsearched.extend(self.routines[id.0].calls.iter().map(|&(_, callee)| callee));
            }
        }
    }

    fn start_thread(&mut self, vector: Vector) -> Option<Address> {
        self.thread = vector;
        self.subroutines.clear();
        let entry = self.vector(vector);
        super::rules::vector_range::fault(self.image, entry).is_none().then_some(entry)
    }

    fn vector(&self, vector: Vector) -> Address {
        self.image.rom.vector(self.image.chip, vector)
    }
}

fn is_troubled(routine: &Routine) -> bool {
    routine.trouble.is_some_and(|calls| calls <= FURTHEST_TROUBLE)
}
