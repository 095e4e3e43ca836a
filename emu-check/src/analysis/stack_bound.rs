//! The deepest that the stack can get.
//!
//! INT1 can interrupt the main line. INT0 can interrupt either, and itself once: the STOP of a DDC transfer
//! may follow within microseconds of the cause that its handler has just cleared.

use wtasm_chip::{Address, Memory, Vector};

use super::flow::{Flow, Site};
use super::routine::{Fact, Gap, INTERRUPT_FRAME, Kind, RETURN_ADDRESS, Routine};
use super::state::Interrupts;
use super::{Frame, StackUse};

pub(crate) struct StackBound {
    /// The one that comes closest to its limit, for each main line that pushes at all.
    pub stacks: Vec<Stack>,
    /// Why there is no bound.
    pub gaps: Vec<(Option<Site>, Address, Gap)>,
    /// A fault that is reported by another rule hides what follows it.
    is_cut_short: bool,
    default_room: usize,
}

pub(crate) struct Stack {
    pub top: u8,
    pub chain: Vec<Frame>,
    /// The main line's instruction that goes deepest.
    pub at: Address,
    pub room: usize,
    /// The first address that the stack must not reach.
    pub limit: Address,
}

impl Stack {
    pub fn depth(&self) -> usize {
        depth(&self.chain)
    }

    pub fn figures(&self) -> StackUse {
        StackUse { bound: Some(self.depth()), room: self.room, chain: self.chain.clone() }
    }
}

impl StackBound {
    pub fn of(flow: &Flow<'_>) -> Self {
        let mut bound = Self {
            stacks: flow.main_lines().filter_map(|line| deepest(flow, line)).collect(),
            gaps: Vec::new(),
            is_cut_short: flow.main_lines().next().is_none(),
            default_room: room(flow, flow.image.chip.memory.stack_top()).0,
        };
        for (site, fact) in flow.facts().filter(|&(site, _)| flow.is_enabled(flow.thread(site))) {
            match *fact {
                Fact::Gap { at, why } => bound.gaps.push((Some(site), at, why)),
                Fact::Stray { .. } | Fact::Unbalanced { .. } => bound.is_cut_short = true,
                _ => {}
            }
        }
        for vector in [Vector::Int0, Vector::Int1].into_iter().filter(|&vector| flow.is_enabled(vector)) {
            bound.check_nesting(flow, vector);
        }
        bound
    }

    pub fn figures(&self) -> StackUse {
        let Some(worst) = self.stacks.iter().max_by_key(|stack| stack.depth()) else {
            return StackUse {
                bound: self.is_proven().then_some(0),
                room: self.default_room,
                chain: Vec::new(),
            };
        };
        StackUse { bound: self.is_proven().then(|| worst.depth()), ..worst.figures() }
    }

    fn is_proven(&self) -> bool {
        self.gaps.is_empty() && !self.is_cut_short
    }

    fn check_nesting(&mut self, flow: &Flow<'_>, vector: Vector) {
        let entry = |vector| flow.image.rom.vector(flow.image.chip, vector);
        let open = match flow.handler(vector) {
            Some(handler) => {
                let mut peaks =
                    Interrupts::EVERY_SET.into_iter().zip(handler.peaks).filter(|(set, _)| set.int1);
                peaks.find_map(|(_, peak)| peak).filter(|_| flow.is_enabled(Vector::Int1)).map(|peak| peak.at)
            }
            None if entry(vector) == entry(Vector::Reset) => {
                flow.main_lines().all(|line| line.restarts.is_empty()).then_some(entry(vector))
            }
            None => return self.is_cut_short = true,
        };
        self.gaps.extend(open.map(|at| (None, at, Gap::Reentry(vector))));
    }
}

fn deepest(flow: &Flow<'_>, line: &Routine) -> Option<Stack> {
    let Kind::MainLine { stack_pointer: Some(top) } = line.kind else { return None };
    let chains = Interrupts::EVERY_SET.into_iter().zip(line.peaks).filter_map(|(exposure, peak)| {
        let mut chain = calls(flow, line, exposure);
        chain.extend(interrupts(flow, exposure));
        Some((chain, peak?.at))
    });
    let (chain, at) = chains.max_by_key(|(chain, _)| depth(chain)).filter(|(chain, _)| depth(chain) > 0)?;
    let (room, limit) = room(flow, top);
    // To clear RAM by pushing, and then to set S, is no use of the stack.
    let only_pushes = line.calls.is_empty() && chain.len() == 1 && line.touched.count() == 0;
    let stays_in_ram = || flow.image.chip.memory.ram.contains(stack_address(flow, top, depth(&chain) - 1));
    if only_pushes && !line.restarts.is_empty() && stays_in_ram() && depth(&chain) > room {
        return None;
    }
    Some(Stack { top, chain, at, room, limit })
}

/// The deepest that interrupts can go on top of code that is open to them.
fn interrupts(flow: &Flow<'_>, exposure: Interrupts) -> Vec<Frame> {
    let int0 = || {
        let once =
            handler_chains(flow, Vector::Int0).map(|(_, chain)| chain).max_by_key(|chain| depth(chain));
        let once = once.filter(|_| exposure.int0).unwrap_or_default();
        [once.clone(), once].concat()
    };
    let int1 = handler_chains(flow, Vector::Int1).filter(|_| exposure.int1);
    let nested = int1.map(|(inside, chain)| if inside.int0 { [chain, int0()].concat() } else { chain });
    nested.chain([int0()]).max_by_key(|chain| depth(chain)).unwrap_or_default()
}

fn handler_chains(flow: &Flow<'_>, vector: Vector) -> impl Iterator<Item = (Interrupts, Vec<Frame>)> {
    Interrupts::EVERY_SET.into_iter().filter(move |_| flow.is_enabled(vector)).map(move |exposure| {
        let entry = flow.image.rom.vector(flow.image.chip, vector);
        let restart = || {
            vec![Frame { routine: flow.image.describe(entry), bytes: INTERRUPT_FRAME, is_interrupt: true }]
        };
        (exposure, flow.handler(vector).map_or_else(restart, |handler| calls(flow, handler, exposure)))
    })
}

fn calls(flow: &Flow<'_>, outermost: &Routine, exposure: Interrupts) -> Vec<Frame> {
    let peak = |routine: &Routine| routine.peak(exposure);
    let callee = |routine: &Routine| Some(flow.routine(peak(routine)?.callee?));
    let frame = |routine: &Routine| {
        let beyond = callee(routine).and_then(peak).map_or(0, |peak| RETURN_ADDRESS + peak.depth);
        let to_enter = if routine.kind == Kind::Subroutine { RETURN_ADDRESS } else { 0 };
        let name = flow.image.describe(routine.entry);
        // A main line starts after its TXS, a few bytes into the routine that names it.
        let name = match routine.kind {
            Kind::MainLine { .. } => name.split('+').next().unwrap_or_default().to_owned(),
            _ => name,
        };
        let is_interrupt = matches!(routine.kind, Kind::Handler(_));
        Some(Frame { routine: name, bytes: to_enter + peak(routine)?.depth - beyond, is_interrupt })
    };
    std::iter::successors(Some(outermost), |routine| callee(routine)).map_while(frame).collect()
}

fn depth(chain: &[Frame]) -> usize {
    chain.iter().map(|frame| frame.bytes).sum()
}

/// How many bytes are free from S downward, and the address that ends them.
fn room(flow: &Flow<'_>, top: u8) -> (usize, Address) {
    let memory: &Memory = &flow.image.chip.memory;
    let is_free = |&depth: &usize| {
        let address = stack_address(flow, top, depth);
        memory.ram.contains(address) && !flow.variables.contains(&address)
    };
    let room = (0..=top.into()).take_while(is_free).count();
    (room, stack_address(flow, top, room))
}

/// Where a push goes when the stack holds `depth` bytes.
fn stack_address(flow: &Flow<'_>, top: u8, depth: usize) -> Address {
    flow.image.chip.memory.stack_address(top.wrapping_sub(depth as u8))
}
