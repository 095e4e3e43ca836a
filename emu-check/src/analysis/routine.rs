//! What following one routine found: how it returns, what it costs, and the facts that the rules judge.

use wtasm_chip::{Address, AddressRange, Memory, OperandAccess, Vector};

use super::image::{Instruction, NotCode};
use super::ram::RamSet;
use super::state::{Control, Interrupts, State};
use super::value::{Cpu, Inputs, Range, Value};
use super::variables::Footprint;

/// What an interrupt pushes: the return address and the flags.
pub(crate) const INTERRUPT_FRAME: usize = 3;
pub(crate) const RETURN_ADDRESS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RoutineId(pub usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Runs from reset or from a TXS, on an empty stack. S is missing if it was computed.
    MainLine {
        stack_pointer: Option<u8>,
    },
    Handler(Vector),
    #[default]
    Subroutine,
}

/// One routine for one set of arguments. Code that it jumps or falls into is part of it.
#[derive(Debug, Default)]
pub(crate) struct Routine {
    pub entry: Address,
    pub kind: Kind,
    /// The states in which it returns.
    pub exits: Vec<State>,
    pub effects: Effects,
    /// The deepest stack under each set of interrupts that can be taken.
    pub peaks: [Option<Peak>; 4],
    /// It or a callee uses the I flag or the enables. If not, it does the same whatever they are.
    pub uses_control: bool,
    /// The place that keeps its time from having a bound.
    pub untimed: Option<Address>,
    /// The arguments that decide an address, a jump or what a register is sent.
    pub needs: Inputs,
    /// Those that only sharpen its results or its stores to RAM, and so are not asked of the callers' callers.
    pub wants: Inputs,
    /// The arguments that decide a branch.
    pub tests: Inputs,
    /// How many calls away it went astray, which known arguments may prevent.
    pub trouble: Option<u8>,
    pub facts: Vec<Fact>,
    pub calls: Vec<(Address, RoutineId)>,
    pub restarts: Vec<Restart>,
    /// From the first to the last instruction of each block.
    pub blocks: Vec<AddressRange>,
    /// The RAM that its own instructions name.
    pub touched: RamSet,
    pub footprints: Vec<Footprint>,
}

impl Routine {
    /// Whether what was found in one set of modes holds in another.
    pub fn serves(&self, followed_in: Control, wanted: Control) -> bool {
        followed_in == wanted || (!self.uses_control && followed_in.decimal == wanted.decimal)
    }

    /// For a subroutine that leaves them alone, the interrupts must be those at its call.
    pub fn peak(&self, exposure: Interrupts) -> Option<Peak> {
        match self.kind {
            Kind::Subroutine if !self.uses_control => self.peaks.into_iter().flatten().next(),
            _ => self.peaks[exposure.index()],
        }
    }
}

/// What a routine and its callees may do.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effects {
    pub read: RamSet,
    pub stored: RamSet,
    /// Within reach of a store whose address isn't known.
    pub smeared: RamSet,
    /// What those stores reach if they stay inside their arrays.
    pub arrays: RamSet,
    pub enables: Interrupts,
}

impl Effects {
    pub fn add(&mut self, other: &Self) {
        self.read.add(&other.read);
        self.stored.add(&other.stored);
        self.smeared.add(&other.smeared);
        self.arrays.add(&other.arrays);
        self.enables = self.enables.or(other.enables);
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    /// With the callees', and without the routine's own return address.
    pub depth: usize,
    pub at: Address,
    pub callee: Option<RoutineId>,
}

/// A TXS that abandons the stack, so that what follows is a main line of its own.
#[derive(Clone, Debug)]
pub(crate) struct Restart {
    pub entry: Address,
    pub stack_pointer: Option<u8>,
    pub state: State,
}

#[derive(Clone, Debug)]
pub(crate) enum Fact {
    /// Any access but one to RAM or a read of ROM.
    Access(Access),
    Stray {
        from: Address,
        to: Address,
        found: NotCode,
    },
    IndirectJump {
        at: Address,
        pointer: Address,
    },
    Unbalanced {
        at: Address,
        how: Imbalance,
    },
    Clobber {
        at: Address,
        register: Cpu,
        changed_at: Address,
    },
    /// The INT1 handler loads a register from where it was saved, and where the INT0 handler stores too.
    SharedSave {
        at: Address,
        register: Cpu,
        variable: Address,
    },
    /// The first thing on a main line's path that needs the stack.
    FirstPush {
        at: Address,
        by_interrupt: bool,
    },
    Gap {
        at: Address,
        why: Gap,
    },
    /// Where a computed jump goes, and the ROM bytes that said so.
    Dispatch {
        target: Address,
        stored_at: Option<TableEntry>,
    },
    /// A jump to the address in a variable, plus `step`.
    PointerJump {
        pointer: Address,
        step: i32,
    },
    /// A store to such a variable. The second of a pair names the first, and the addresses that they make.
    PointerStore {
        at: Address,
        pointer: Address,
        pair: Option<(Address, Vec<Address>)>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TableEntry {
    pub low: Address,
    pub high: Address,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Access {
    pub instruction: Instruction,
    /// The instruction's own, unless this is the read of its pointer.
    pub direction: OperandAccess,
    pub reach: Reach,
    /// What is written, or else what is read.
    pub value: Value,
}

impl Access {
    pub fn reads(&self) -> bool {
        self.direction != OperandAccess::Write
    }

    pub fn writes(&self) -> bool {
        self.direction != OperandAccess::Read
    }
}

/// The addresses that an operand may mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reach {
    pub base: Address,
    pub index: Range,
    pub wraps_in_page: bool,
}

impl Reach {
    pub fn at(self, index: u8, memory: &Memory) -> Address {
        let address = self.base.offset(index.into());
        memory.unmirror(if self.wraps_in_page { Address(address.0 & 0xFF) } else { address })
    }

    pub fn iter(self, memory: &Memory) -> impl Iterator<Item = Address> {
        self.index.iter().map(move |index| self.at(index, memory))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Imbalance {
    /// Bytes are left on the stack, or if negative, too many were pulled.
    Depth(isize),
    RtsFromHandler,
    RtiFromSubroutine,
    NoCaller,
    NothingToPull,
}

/// Why the stack has no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    Recursion(Address),
    UnresolvedJump,
    CodeInRam(Address),
    ComputedStackPointer,
    /// A loop leaves more on the stack with each lap.
    GrowingLoop {
        endless: bool,
    },
    DepthInDoubt,
    Reentry(Vector),
    TooComplex,
}
