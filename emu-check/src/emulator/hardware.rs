//! Everything but the CPU and its memory: the chip's peripherals and the board, joined at the pins.
//!
//! Nothing here runs cycle by cycle. Each part says when it next has something to do, and the CPU
//! calls [`Hardware::catch_up`] once that time has come.

mod registers;

pub(crate) use registers::Decoded;
use wtasm_chip::{Chip, Cycles, Role};

use super::board::{Answer, Board, Job};
use super::fault::Fault;
use super::i2c::BusPins;
use super::mcu::{Mcu, SyncInputs};
use super::pins::{Pin, PinSet, Pinout};
use super::time::NEVER;
use super::vcd::Recorder;
use super::wave::{Wave, cycle_of, fine};
use super::wiring::Wiring;

/// From the firmware's enabling DDC to the host's first read.
const PLUG_AND_PLAY_SECONDS: f64 = 0.05;

pub(crate) struct Hardware<'a> {
    pub chip: &'a Chip,
    pub pinout: Pinout,
    decoded: Box<[Decoded; 256]>,
    pub mcu: Mcu,
    pub board: Board<'a>,
    /// False while the chip is held in reset.
    pub is_running: bool,
    pub watchdog_expired: bool,
    /// The host is yet to read the EDID both ways, as soon as DDC is enabled.
    pub plug_and_play: bool,
    inputs: SyncInputs,
    /// The level of each pin, as far as it is not a wave.
    high: PinSet,
    irq_edge: Cycles,
    pub next_event: Cycles,
    int0_is_asserted: bool,
    /// When INT0 was asserted, until the CPU takes it.
    pub int0_edge: Option<Cycles>,
    pub int1_causes: u8,
    pub int1_changed_at: Cycles,
    /// The causes of INT1 that have gone away since the CPU last reset this.
    pub int1_cleared: u8,
    /// Goes up whenever anything happens that a repeat of the same instructions would not repeat.
    pub changes: u64,
    /// The CPU must look at its interrupt inputs, or at one of the lists below.
    pub wants_attention: bool,
    pub faults: Vec<(Cycles, Fault)>,
    pub answers: Vec<(Cycles, Answer)>,
    pub recorder: Option<Box<Recorder>>,
}

impl<'a> Hardware<'a> {
    /// The board, with the chip held in reset.
    pub fn new(chip: &'a Chip, wiring: &'a Wiring) -> Self {
        let board = Board::new(chip, wiring);
        let mut hardware = Self {
            chip,
            pinout: Pinout::of(chip),
            decoded: Decoded::table(chip),
            mcu: Mcu::new(chip, Cycles(0)),
            is_running: false,
            watchdog_expired: false,
            plug_and_play: false,
            inputs: board.sync_inputs(),
            high: !board.pulled_low(),
            board,
            irq_edge: NEVER,
            next_event: NEVER,
            int0_is_asserted: false,
            int0_edge: None,
            int1_causes: 0,
            int1_changed_at: Cycles(0),
            int1_cleared: 0,
            changes: 0,
            wants_attention: false,
            faults: Vec::new(),
            answers: Vec::new(),
            recorder: None,
        };
        hardware.board_changed(Cycles(0));
        hardware
    }

    /// Resets the chip, and then lets it run or holds it. The host gives up what it was doing.
    pub fn reset(&mut self, runs: bool, now: Cycles) {
        let longest_gap = self.longest_watchdog_gap(now);
        self.mcu = Mcu::new(self.chip, now);
        self.mcu.watchdog.longest_gap = longest_gap;
        (self.is_running, self.watchdog_expired, self.int0_edge) = (runs, false, None);
        self.board.devices.lose_master();
        self.answers.extend(self.board.host.cancel().map(|answer| (now, answer)));
        self.wants_attention = true;
        self.board_changed(now);
    }

    pub fn longest_watchdog_gap(&self, now: Cycles) -> Cycles {
        let watchdog = &self.mcu.watchdog;
        if self.is_running { watchdog.longest_gap_until(now) } else { watchdog.longest_gap }
    }

    pub fn ddc_is_enabled(&self) -> bool {
        let interrupts = &self.mcu.interrupts;
        interrupts.enables_ddc() && !interrupts.resets_ddc() && !self.mcu.ports.owns_ddc_pins
    }

    /// Lets everything happen that is due by `now`.
    #[inline]
    pub fn catch_up(&mut self, now: Cycles) {
        while self.next_event <= now {
            self.run_event(self.next_event);
        }
    }

    /// Call it after changing the board from outside.
    pub fn board_changed(&mut self, now: Cycles) {
        self.mcu.adc.inputs_changed(now);
        self.route_syncs(now);
        self.settle(now);
    }

    /// What a probe on a pin shows. Where the chip and the board disagree, low wins.
    pub fn pin(&self, pin: Pin) -> Wave {
        if !self.high.has(pin) {
            Wave::Steady(false)
        } else if !self.mcu.wave_pins().has(pin) {
            if self.board.wave_pins.has(pin) { self.board.wave(pin) } else { Wave::Steady(true) }
        } else if pin == Pin::PAT {
            self.mcu.sync.pat()
        } else if pin == Pin::HLFO {
            self.mcu.sync.hlfo(self.pin(Pin::HLFI))
        } else {
            self.mcu.port_a_wave(pin, &self.inputs)
        }
    }

    pub fn sync_inputs(&self) -> SyncInputs {
        self.inputs
    }

    #[inline(never)]
    fn run_event(&mut self, now: Cycles) {
        if self.is_running {
            self.tick_chip(now);
        }
        if self.board.host.wake() <= now {
            let clock = self.board.host.ddc1_clock();
            let answer = self.board.host.tick(now, BusPins::DDC.lines(self.high));
            self.take_answer(answer, now);
            if self.board.host.ddc1_clock() != clock {
                self.route_syncs(now);
            }
        }
        if let Some(bus) = self.board.wiring.bus.filter(|_| self.board.peer.wake() <= now)
            && let Some(reply) = self.board.peer.tick(now, bus.lines(self.high))
        {
            self.board.peer_reply = Some(reply);
        }
        self.settle(now);
    }

    fn tick_chip(&mut self, now: Cycles) {
        if self.mcu.timer.wake <= now {
            self.mcu.timer.tick();
        }
        if self.mcu.counter.wake <= now {
            self.mcu.counter.tick(now);
        }
        if self.mcu.adc.wake <= now {
            self.mcu.adc.tick([0, 1].map(|channel| self.board.adc_level(channel)));
        }
        if self.mcu.i2c.wake() <= now {
            self.mcu.i2c.tick(now, BusPins::ON_CHIP.lines(self.high));
        }
        if self.mcu.ddc.wake() <= now
            && let Some(fault) = self.mcu.ddc.tick(now, self.high.has(Pin::DDC_SCL), self.ddc_is_enabled())
        {
            self.raise(fault, now);
        }
        if self.mcu.watchdog.wake <= now && self.mcu.watchdog.tick(now) {
            self.mcu.watchdog.wake = NEVER;
            (self.watchdog_expired, self.wants_attention) = (true, true);
        }
    }

    /// Hands the sync signals to all that use them.
    fn route_syncs(&mut self, now: Cycles) {
        self.inputs = self.board.sync_inputs();
        self.board.update_pins();
        self.mcu.counter.set_input(self.mcu.sync.selected(&self.inputs), now);
        let vsync = self.inputs.v.pulses().filter(|_| self.chip.has(Role::DdcData));
        self.mcu.ddc.set_vsync(vsync.map(|pulses| pulses.edges(true)), now);
        self.board.devices.set_flyback(self.mcu.sync.generated().unwrap_or(self.board.syncs), now, self.chip);
    }

    /// Lets each change of a pin have its effects, until the pins are still.
    fn settle(&mut self, now: Cycles) {
        loop {
            let high = !(self.mcu.pulled_low() | self.board.pulled_low());
            let before = std::mem::replace(&mut self.high, high);
            if before == high {
                break;
            }
            self.show_edges(before, now);
        }
        self.update_interrupts(now);
        self.changes += 1;
        let chip = if self.is_running { self.mcu.next_wake().min(self.irq_edge) } else { NEVER };
        self.next_event = chip.min(self.board.next_wake());
        if let Some(mut recorder) = self.recorder.take() {
            recorder.record(self, now);
            self.recorder = Some(recorder);
        }
    }

    fn show_edges(&mut self, before: PinSet, now: Cycles) {
        if let Some(edge) = BusPins::DDC.edge(before, self.high) {
            if self.is_running && !self.mcu.ports.owns_ddc_pins {
                self.mcu.ddc.observe(edge, now);
            }
            let answer = self.board.host.observe(edge, now);
            self.take_answer(answer, now);
        }
        if let Some(edge) = BusPins::ON_CHIP.edge(before, self.high).filter(|_| self.mcu.i2c.is_enabled()) {
            self.mcu.i2c.observe(edge, now);
        }
        if let Some(edge) = self.board.wiring.bus.and_then(|bus| bus.edge(before, self.high)) {
            if let Err(violation) = self.board.devices.observe(edge, now) {
                self.raise(Fault::Osd(violation), now);
            }
            if let Some(reply) = self.board.peer.observe(edge, now) {
                self.board.peer_reply = Some(reply);
            }
        }
    }

    fn update_interrupts(&mut self, now: Cycles) {
        self.watch_irq_pin(now);
        let requests = self.mcu.requests();
        let int0 = requests.ddc && self.mcu.interrupts.enables_ddc();
        if std::mem::replace(&mut self.int0_is_asserted, int0) != int0 {
            if int0 {
                self.int0_edge.get_or_insert(now);
            } else if self.board.wiring.int0_is_masked() {
                self.int0_edge = None;
            }
            self.wants_attention |= int0;
        }
        let causes = self.mcu.interrupts.int1_causes(requests);
        let before = std::mem::replace(&mut self.int1_causes, causes);
        self.int1_cleared |= before & !causes;
        if (before == 0) != (causes == 0) {
            (self.int1_changed_at, self.wants_attention) = (now, true);
        }
    }

    /// A wave on /IRQ needs an event for each edge, but only while its interrupt is enabled.
    fn watch_irq_pin(&mut self, now: Cycles) {
        let pin = self.pinout.irq;
        let (mut is_high, mut next_edge) = (self.high.has(pin), None);
        if self.board.wave_pins.has(pin) {
            let wave = self.pin(pin);
            is_high = wave.level(fine(now));
            next_edge = wave.next_edge(fine(now)).filter(|_| self.mcu.interrupts.enables_pin());
        }
        self.irq_edge = next_edge.map_or(NEVER, cycle_of);
        self.mcu.interrupts.observe_pin(!is_high, !self.mcu.ports.outputs().has(pin));
    }

    fn start_plug_and_play(&mut self, now: Cycles) {
        if self.plug_and_play && self.ddc_is_enabled() && self.board.host.is_idle() {
            let jobs =
                [Job::Wait(self.chip.cycles(PLUG_AND_PLAY_SECONDS)), Job::EdidByDdc1, Job::EdidByDdc2b];
            jobs.into_iter().for_each(|job| self.board.host.add(job, now));
        }
    }

    fn take_answer(&mut self, answer: Option<Answer>, now: Cycles) {
        if let Some(answer) = answer {
            self.plug_and_play &= answer.job != Job::EdidByDdc2b;
            self.answers.push((now, answer));
            self.wants_attention = true;
        }
    }

    fn raise(&mut self, fault: Fault, now: Cycles) {
        self.faults.push((now, fault));
        self.wants_attention = true;
    }
}
