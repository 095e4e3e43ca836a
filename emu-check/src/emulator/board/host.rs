//! The computer at the other end of the cable. It works through its jobs one after the other.

mod ddc1;
pub(crate) mod ddc_ci;

use std::collections::VecDeque;

use wtasm_chip::video::edid::{BLOCK_SIZE, EXTENSION_COUNT};
use wtasm_chip::{Chip, Cycles};

use self::ddc1::Ddc1Reader;
use crate::emulator::i2c::{Controller, Edge, Ending, Lines, Reply, Transfer};
use crate::emulator::mcu::Ddc;
use crate::emulator::time::NEVER;
use crate::emulator::wave::Pulses;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Job {
    Wait(Cycles),
    Transfer(Transfer),
    EdidByDdc1,
    EdidByDdc2b,
    DdcCi(ddc_ci::Request),
    Capabilities,
}

/// A finished job, and what it read.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub job: Job,
    pub reply: Reply,
}

impl Answer {
    /// How the EDID was read, if that was the job.
    pub fn edid_way(&self) -> Option<&'static str> {
        match self.job {
            Job::EdidByDdc1 => Some("DDC1"),
            Job::EdidByDdc2b => Some("DDC2B"),
            _ => None,
        }
    }
}

/// The next part of a job.
enum Action {
    Pause(Cycles),
    Transfer(Transfer),
    ClockDdc1,
    Finish(Reply),
}

pub(crate) struct Host<'a> {
    chip: &'a Chip,
    controller: Controller,
    /// The first is under way.
    jobs: VecDeque<Job>,
    /// How many parts of that job are done, and what they have read.
    progress: usize,
    gathered: Vec<u8>,
    ddc1: Option<Ddc1Reader>,
    pause_until: Cycles,
}

impl<'a> Host<'a> {
    pub fn new(chip: &'a Chip) -> Self {
        let controller = Controller::new(chip, false);
        Self {
            chip,
            controller,
            jobs: VecDeque::new(),
            progress: 0,
            gathered: Vec::new(),
            ddc1: None,
            pause_until: NEVER,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.jobs.is_empty()
    }

    pub fn outputs(&self) -> Lines {
        self.controller.outputs()
    }

    /// What it puts on VSYNC in place of the video's pulses.
    pub fn ddc1_clock(&self) -> Option<Pulses> {
        self.ddc1.as_ref().map(|reader| reader.clock)
    }

    pub fn wake(&self) -> Cycles {
        self.controller.wake().min(self.pause_until)
    }

    pub fn add(&mut self, job: Job, now: Cycles) {
        if self.jobs.is_empty() {
            self.pause_until = now;
        }
        self.jobs.push_back(job);
    }

    /// Drops every job, and gives the one that was under way.
    pub fn cancel(&mut self) -> Option<Answer> {
        let job = self.jobs.pop_front();
        *self = Self::new(self.chip);
        Some(Answer { job: job?, reply: Reply { bytes: Vec::new(), ending: Ending::Interrupted } })
    }

    pub fn tick(&mut self, now: Cycles, lines: Lines) -> Option<Answer> {
        let reply = if let Some(reader) = &mut self.ddc1 {
            let finished = reader.sample(lines.sda);
            self.pause_until = reader.next_sample(now);
            finished?
        } else if self.pause_until <= now {
            Reply::default()
        } else {
            self.controller.tick(now, lines)?
        };
        self.advance(reply, now)
    }

    pub fn observe(&mut self, edge: Edge, now: Cycles) -> Option<Answer> {
        let reply = self.controller.observe(edge, now)?;
        self.advance(reply, now)
    }

    fn advance(&mut self, last: Reply, now: Cycles) -> Option<Answer> {
        (self.ddc1, self.pause_until) = (None, NEVER);
        let action =
            if last.ending == Ending::Acknowledged { self.next_action(last)? } else { Action::Finish(last) };
        self.progress += 1;
        match action {
            Action::Pause(time) => self.pause_until = now + time,
            Action::Transfer(transfer) => self.controller.begin(transfer, now),
            Action::ClockDdc1 => {
                let reader = self.ddc1.insert(Ddc1Reader::new(now, self.chip));
                self.pause_until = reader.next_sample(now);
            }
            Action::Finish(reply) => {
                let job = self.jobs.pop_front()?;
                self.gathered.clear();
                (self.progress, self.pause_until) = (0, if self.jobs.is_empty() { NEVER } else { now });
                return Some(Answer { job, reply });
            }
        }
        None
    }

    fn next_action(&mut self, last: Reply) -> Option<Action> {
        Some(match (self.jobs.front()?, self.progress) {
            (Job::Wait(time), 0) => Action::Pause(*time),
            (Job::Transfer(transfer), 0) => Action::Transfer(transfer.clone()),
            (Job::EdidByDdc1, 0) => Action::ClockDdc1,
            (Job::EdidByDdc2b, _) => self.next_edid_block(last),
            (Job::DdcCi(request), part) => request.action(part, last, self.chip),
            (Job::Capabilities, part) => {
                ddc_ci::next_for_capabilities(part, last, &mut self.gathered, self.chip)
            }
            _ => Action::Finish(last),
        })
    }

    /// One address byte reaches two blocks; more need a segment pointer, which the chips lack.
    fn next_edid_block(&mut self, last: Reply) -> Action {
        self.gathered.extend(last.bytes);
        let offset = self.gathered.len();
        if offset == 0 || offset == BLOCK_SIZE && self.gathered[EXTENSION_COUNT] > 0 {
            return Action::Transfer(Transfer::new(Ddc::EDID_ADDRESS, vec![offset as u8], BLOCK_SIZE));
        }
        Action::Finish(Reply { bytes: std::mem::take(&mut self.gathered), ending: Ending::Acknowledged })
    }
}
