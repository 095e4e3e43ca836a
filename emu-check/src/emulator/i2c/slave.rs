//! Turns clock edges into bytes, and drives SDA for a slave.

use super::{Edge, Lines};

#[derive(Clone, Debug, Default)]
pub(crate) struct Slave {
    state: State,
    shift: u8,
    bits: u8,
    pulls_sda: bool,
    /// The R/W bit of the latest address.
    reading: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    /// Until the next START.
    #[default]
    Ignoring,
    Address,
    Receiving,
    Acknowledging,
    AwaitingByte,
    Sending,
    AwaitingAcknowledge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlaveEvent {
    Start,
    Stop,
    /// The rest of the transfer is ignored unless [`Slave::acknowledge`] follows.
    Address {
        address: u8,
        reading: bool,
    },
    /// As for an address.
    Received(u8),
    /// The clock has fallen after an acknowledge. If [`Slave::wants_byte`], [`Slave::send`] must follow.
    Acknowledged,
    /// The master has not acknowledged the byte sent.
    Refused,
}

impl Slave {
    pub fn outputs(&self) -> Lines {
        Lines { scl: true, sda: !self.pulls_sda }
    }

    pub fn acknowledge(&mut self) {
        (self.state, self.pulls_sda) = (State::Acknowledging, true);
    }

    pub fn wants_byte(&self) -> bool {
        self.state == State::AwaitingByte
    }

    pub fn send(&mut self, byte: u8) {
        (self.state, self.shift, self.bits, self.pulls_sda) = (State::Sending, byte, 0, byte & 0x80 == 0);
    }

    pub fn observe(&mut self, edge: Edge) -> Option<SlaveEvent> {
        match edge {
            Edge::Start => {
                *self = Self { state: State::Address, ..Self::default() };
                Some(SlaveEvent::Start)
            }
            Edge::Stop => {
                *self = Self::default();
                Some(SlaveEvent::Stop)
            }
            Edge::Rise { .. } if self.state == State::Ignoring => None,
            Edge::Rise { sda } => {
                self.shift = self.shift << 1 | u8::from(sda);
                self.bits = self.bits.saturating_add(1);
                None
            }
            Edge::Fall => self.clock_fell(),
        }
    }

    fn clock_fell(&mut self) -> Option<SlaveEvent> {
        let (state, event) = match (self.state, self.bits) {
            (State::Address, 8) => {
                self.reading = self.shift & 1 != 0;
                (
                    State::Ignoring,
                    Some(SlaveEvent::Address { address: self.shift >> 1, reading: self.reading }),
                )
            }
            (State::Receiving, 8) => (State::Ignoring, Some(SlaveEvent::Received(self.shift))),
            (State::Sending, 8) => (State::AwaitingAcknowledge, None),
            (State::Sending, _) => {
                self.pulls_sda = self.shift & 0x80 == 0;
                return None;
            }
            (State::AwaitingAcknowledge, _) if self.shift & 1 != 0 => {
                (State::Ignoring, Some(SlaveEvent::Refused))
            }
            (State::Acknowledging | State::AwaitingAcknowledge, _) => (
                if self.reading { State::AwaitingByte } else { State::Receiving },
                Some(SlaveEvent::Acknowledged),
            ),
            _ => return None,
        };
        (self.state, self.bits, self.pulls_sda) = (state, 0, false);
        event
    }
}
