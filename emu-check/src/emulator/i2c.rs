//! I2C at pin level: the bit engines that the chip, the host and the board's devices are built on.

mod master;
mod slave;
mod transfer;

pub(crate) use master::{Finished, Master, Operation};
pub(crate) use slave::{Slave, SlaveEvent};
pub(crate) use transfer::{Controller, Ending, Reply, Transfer};

use super::pins::{Pin, PinSet};

/// The two pins of a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BusPins {
    pub scl: Pin,
    pub sda: Pin,
}

impl BusPins {
    pub const DDC: Self = Self { scl: Pin::DDC_SCL, sda: Pin::DDC_SDA };
    pub const ON_CHIP: Self = Self { scl: Pin::I2C_SCL, sda: Pin::I2C_SDA };

    pub fn both(self) -> PinSet {
        self.scl.set() | self.sda.set()
    }

    pub fn lines(self, high: PinSet) -> Lines {
        Lines { scl: high.has(self.scl), sda: high.has(self.sda) }
    }

    pub fn pulled_low(self, outputs: Lines) -> PinSet {
        self.scl.when(!outputs.scl) | self.sda.when(!outputs.sda)
    }

    /// What a change of the pins means. If both lines move at once, it is a clock edge.
    pub fn edge(self, before: PinSet, after: PinSet) -> Option<Edge> {
        let (before, after) = (self.lines(before), self.lines(after));
        match (before.scl, after.scl) {
            (false, true) => Some(Edge::Rise { sda: after.sda }),
            (true, false) => Some(Edge::Fall),
            (true, true) if before.sda != after.sda => Some(if after.sda { Edge::Stop } else { Edge::Start }),
            _ => None,
        }
    }
}

/// The levels on a bus, or the open-drain outputs of one device on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lines {
    pub scl: bool,
    pub sda: bool,
}

impl Lines {
    pub const RELEASED: Self = Self { scl: true, sda: true };

    pub fn and(self, other: Self) -> Self {
        Self { scl: self.scl & other.scl, sda: self.sda & other.sda }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    Start,
    Stop,
    Rise { sda: bool },
    Fall,
}
