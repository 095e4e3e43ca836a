//! A master outside the chip, which carries out whole transfers.

use wtasm_chip::{Chip, Cycles};

use super::{Edge, Finished, Lines, Master, Operation};

/// A write, a read, or a write and then a read after a repeated START.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Transfer {
    pub address: u8,
    pub write: Vec<u8>,
    pub read: usize,
    /// The read ends where its second byte says, as a DDC/CI reply does.
    pub reads_length: bool,
    pub clock_hz: f64,
    /// The master gives up after this many clock pulses.
    pub abort_after: Option<u32>,
    /// Without a STOP it just lets go of the lines.
    pub stop: bool,
    /// It starts at the same moment as the next master that does.
    pub contend: bool,
}

impl Transfer {
    /// The highest that the DDC interface and the WT6804 take.
    pub const STANDARD_CLOCK_HZ: f64 = 100_000.0;

    pub fn new(address: u8, write: Vec<u8>, read: usize) -> Self {
        let clock_hz = Self::STANDARD_CLOCK_HZ;
        Self {
            address,
            write,
            read,
            reads_length: false,
            clock_hz,
            abort_after: None,
            stop: true,
            contend: false,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reply {
    pub bytes: Vec<u8>,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Every address and every byte written was acknowledged.
    #[default]
    Acknowledged,
    Refused,
    Lost,
    Stuck,
    /// The chip was reset meanwhile.
    Interrupted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    AwaitingBus,
    Starting { reading: bool, retries: u8 },
    Writing { sent: usize },
    AddressingRead,
    Reading,
    Stopping,
}

#[derive(Clone, Debug)]
pub(crate) struct Controller {
    master: Master,
    clock_hz: f64,
    /// How long it waits for the bus, or for a master to contend with.
    patience: Cycles,
    /// Whether another master may be using the bus.
    shares_bus: bool,
    bus_is_busy: bool,
    transfer: Transfer,
    stage: Stage,
    reply: Reply,
}

impl Controller {
    const PATIENCE_SECONDS: f64 = 0.1;
    const CONTEND_PATIENCES: u64 = 50;
    /// A slave that holds SDA lets go within a byte and its acknowledge.
    const RECOVERY_CLOCKS: u8 = 10;

    pub fn new(chip: &Chip, shares_bus: bool) -> Self {
        let patience = chip.cycles(Self::PATIENCE_SECONDS);
        Self {
            master: Master::new(Cycles(1), patience),
            clock_hz: chip.clock_hz.into(),
            patience,
            shares_bus,
            bus_is_busy: false,
            transfer: Transfer::new(0, Vec::new(), 0),
            stage: Stage::Stopping,
            reply: Reply::default(),
        }
    }

    pub fn outputs(&self) -> Lines {
        self.master.outputs
    }

    pub fn wake(&self) -> Cycles {
        self.master.wake
    }

    pub fn begin(&mut self, transfer: Transfer, now: Cycles) {
        self.master.half_period = Cycles(((self.clock_hz / transfer.clock_hz / 2.0).ceil() as u64).max(2));
        (self.transfer, self.reply, self.stage) = (transfer, Reply::default(), Stage::AwaitingBus);
        match (self.transfer.contend, self.bus_is_busy && self.shares_bus) {
            (true, _) => self.master.wake = now + self.patience * Self::CONTEND_PATIENCES,
            (false, true) => self.master.wake = now + self.patience,
            (false, false) => self.start(now),
        }
    }

    pub fn cancel(&mut self) {
        self.master.release();
        (self.stage, self.bus_is_busy) = (Stage::Stopping, false);
    }

    pub fn tick(&mut self, now: Cycles, lines: Lines) -> Option<Reply> {
        if self.stage == Stage::AwaitingBus {
            self.start(now);
            return None;
        }
        let finished = self.master.tick(now, lines)?;
        self.advance(finished, now)
    }

    pub fn observe(&mut self, edge: Edge, now: Cycles) -> Option<Reply> {
        if matches!(edge, Edge::Start | Edge::Stop) {
            self.bus_is_busy = edge == Edge::Start;
            if self.stage == Stage::AwaitingBus && self.bus_is_busy == self.transfer.contend {
                self.start(now);
            }
            if edge == Edge::Start && self.shares_bus && matches!(self.stage, Stage::Starting { .. }) {
                self.master.join(now);
            }
        }
        let finished = self.master.observe(edge, now)?;
        self.advance(finished, now)
    }

    fn start(&mut self, now: Cycles) {
        let reading = self.transfer.write.is_empty() && self.transfer.read > 0;
        self.go(Stage::Starting { reading, retries: Self::RECOVERY_CLOCKS }, Operation::Start, now);
    }

    fn advance(&mut self, finished: Finished, now: Cycles) -> Option<Reply> {
        match (finished, self.stage) {
            (Finished::Lost, Stage::Starting { reading, retries: retries @ 1.. }) => {
                self.master.pull_clock();
                self.go(Stage::Starting { reading, retries: retries - 1 }, Operation::Start, now);
            }
            (Finished::Lost, _) => return self.finish(Ending::Lost),
            (Finished::Stuck, _) => return self.finish(Ending::Stuck),
            (Finished::Stop, _) => return self.finish(self.reply.ending),
            (Finished::Start, stage) => {
                let reading = matches!(stage, Stage::Starting { reading: true, .. });
                let stage = if reading { Stage::AddressingRead } else { Stage::Writing { sent: 0 } };
                self.go(stage, Operation::send(self.transfer.address << 1 | u8::from(reading)), now);
            }
            (Finished::Byte { .. }, Stage::Stopping) => self.stop(now),
            (Finished::Byte { value, .. }, Stage::Reading) => self.take(value, now),
            (Finished::Byte { acknowledged: false, .. }, _) => {
                self.reply.ending = Ending::Refused;
                self.stop(now);
            }
            (Finished::Byte { .. }, Stage::Writing { sent }) => self.write_next(sent, now),
            (Finished::Byte { .. }, _) => self.read_next(now),
        }
        None
    }

    fn write_next(&mut self, sent: usize, now: Cycles) {
        match self.transfer.write.get(sent) {
            Some(&byte) => self.go(Stage::Writing { sent: sent + 1 }, Operation::send(byte), now),
            None if self.transfer.read == 0 => self.stop(now),
            None => self.go(Stage::Starting { reading: true, retries: 0 }, Operation::Start, now),
        }
    }

    fn take(&mut self, byte: u8, now: Cycles) {
        self.reply.bytes.push(byte);
        if self.transfer.reads_length && self.reply.bytes.len() == 2 {
            self.transfer.read = self.transfer.read.min(usize::from(byte & 0x7F) + 3);
        }
        self.read_next(now);
    }

    fn read_next(&mut self, now: Cycles) {
        match self.transfer.read.saturating_sub(self.reply.bytes.len()) {
            0 => self.stop(now),
            left => self.go(Stage::Reading, Operation::receive(left > 1), now),
        }
    }

    fn stop(&mut self, now: Cycles) {
        self.go(Stage::Stopping, if self.transfer.stop { Operation::Stop } else { Operation::Abandon }, now);
    }

    /// Begins an operation, cut short if the transfer is to be aborted within it.
    fn go(&mut self, stage: Stage, mut operation: Operation, now: Cycles) {
        self.stage = stage;
        if let (Operation::Bits { count, .. }, Some(left)) = (&mut operation, &mut self.transfer.abort_after)
        {
            if *left == 0 {
                return self.stop(now);
            }
            if *left < u32::from(*count) {
                (*count, self.stage) = (*left as u8, Stage::Stopping);
            }
            *left -= u32::from(*count);
        }
        self.master.begin(operation, now);
    }

    fn finish(&mut self, ending: Ending) -> Option<Reply> {
        self.stage = Stage::Stopping;
        Some(Reply { bytes: std::mem::take(&mut self.reply.bytes), ending })
    }
}
