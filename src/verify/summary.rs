//! The figures that end a build or a check, for people and as JSON.

use std::fmt;

use serde_json::{Value, json};
use wtasm_chip::{Memory, Vector};
use wtasm_emu_check::analysis::Handler;

use super::Verdict;
use crate::firmware::Firmware;

/// In an image with no source, so many bytes of fill in a row count as free.
const SHORTEST_GAP: usize = 16;

pub(super) struct Summary<'a> {
    firmware: &'a Firmware,
    verdict: Option<&'a Verdict>,
    rom: Usage,
    ram: Usage,
}

struct Usage {
    used: usize,
    size: usize,
}

impl Usage {
    fn free(&self) -> usize {
        self.size.saturating_sub(self.used)
    }

    fn to_json(&self, estimated: bool) -> Value {
        json!({ "used": self.used, "free": self.free(), "size": self.size, "estimated": estimated })
    }
}

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} bytes used, {} free", self.used, self.size, self.free())
    }
}

impl<'a> Summary<'a> {
    pub fn new(firmware: &'a Firmware, verdict: Option<&'a Verdict>) -> Self {
        let memory = &firmware.chip.memory;
        let reserved = || firmware.program.as_ref().map_or(0, |program| program.ram_used());
        let variables = verdict.map_or_else(reserved, |verdict| verdict.analysis.variable_bytes);
        let rom = Usage { used: rom_used(firmware), size: memory.rom.size() };
        Self { firmware, verdict, rom, ram: Usage { used: variables, size: memory.ram.size() } }
    }

    pub fn to_json(&self) -> Value {
        let Firmware { name, chip, rom, program, .. } = self.firmware;
        let analysis = self.verdict.map(|verdict| &verdict.analysis);
        let stack = analysis.map(|analysis| {
            let frames = analysis.stack.chain.iter();
            let chain = frames.map(|frame| json!({ "routine": frame.routine, "bytes": frame.bytes, "interrupt": frame.is_interrupt }));
            json!({ "bound": analysis.stack.bound, "room": analysis.stack.room, "chain": Value::from_iter(chain) })
        });
        let handler = |handler: &Handler| {
            (handler.vector.name(), json!({ "enabled": handler.enabled, "cycles": handler.cycles }))
        };
        let boot = self.verdict.and_then(|verdict| {
            let boot = verdict.boot.as_ref()?;
            Some(json!({
                "passed": verdict.booted_cleanly,
                "cycles": boot.ran_for,
                "seconds": chip.seconds(boot.ran_for),
                "deepest_stack": boot.deepest_stack,
                "remarks": boot.remarks,
            }))
        });
        json!({
            "name": name,
            "chip": chip.name,
            "passed": self.verdict.map(|verdict| verdict.passed),
            "rom": self.rom.to_json(program.is_none()),
            "ram": self.ram.to_json(program.is_none()),
            "vectors": Value::from_iter(Vector::ALL.map(|vector| (vector.name(), rom.vector(chip, vector).0))),
            "stack": stack,
            "handlers": analysis.map(|analysis| Value::from_iter(analysis.handlers.iter().map(handler))),
            "boot": boot,
        })
    }

    fn write_checks(&self, verdict: &Verdict, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (stack, chip) = (&verdict.analysis.stack, &self.firmware.chip);
        let bound = stack.bound.map_or("no known bound".into(), |bytes| format!("at most {bytes} bytes"));
        writeln!(f, "  Stack     {bound}, with room for {}", stack.room)?;
        let handlers = verdict.analysis.handlers.each_ref().map(|handler| match handler.cycles {
            _ if !handler.enabled => format!("{} never enabled", handler.vector.name()),
            Some(cycles) => format!("{} at most {cycles} cycles", handler.vector.name()),
            None => format!("{} has no known time limit", handler.vector.name()),
        });
        writeln!(f, "  Handlers  {}", handlers.join(", "))?;
        let Some(boot) = &verdict.boot else { return Ok(()) };
        let remarks: String = boot.remarks.iter().map(|remark| format!(", {remark}")).collect();
        let result = if verdict.booted_cleanly { "ok" } else { "failed" };
        writeln!(f, "  Boot      {result}: ran {:.1} s{remarks}", chip.seconds(boot.ran_for))
    }
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Firmware { name, chip, rom, program, .. } = self.firmware;
        let about = if program.is_none() { "about " } else { "" };
        let vectors = Vector::ALL.map(|vector| format!("{} {}", vector.name(), rom.vector(chip, vector)));
        writeln!(f, "{name} for the {}", chip.title())?;
        writeln!(f, "  ROM       {about}{}", self.rom)?;
        writeln!(f, "  RAM       {about}{}", self.ram)?;
        writeln!(f, "  Vectors   {}", vectors.join(", "))?;
        match self.verdict {
            Some(verdict) => self.write_checks(verdict, f),
            None => writeln!(f, "  Boot      not checked"),
        }
    }
}

/// For a bare image, all but its long runs of fill. Other linkers fill with zeros.
pub(super) fn rom_used(firmware: &Firmware) -> usize {
    if let Some(program) = &firmware.program {
        return program.rom_used();
    }
    let bytes = firmware.rom.bytes();
    let gaps = |fill: u8| {
        let runs = bytes.chunk_by(|one, next| one == next);
        runs.filter(|run| run[0] == fill && run.len() >= SHORTEST_GAP).map(<[u8]>::len).sum::<usize>()
    };
    bytes.len() - gaps(Memory::FILL).max(gaps(0))
}
