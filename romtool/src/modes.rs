//! The table of video modes that firmware matches against the SYNC counter.

mod columns;
mod description;
mod emit;
#[cfg(test)]
mod tests;
mod windows;

use std::collections::HashSet;

use wtasm_chip::Chip;
use wtasm_chip::video::{Polarity, Signal, SyncCounts};
use wtasm_diag::{Diagnostic, FileId, Location, Outcome, Sources, parse_toml};

use crate::codes;
use crate::edid::Edid;
use crate::faults::Faults;
use columns::Columns;
use description::Description;
use windows::{Precision, Window};

#[derive(Debug)]
pub struct ModeTable {
    chip: Chip,
    file: FileId,
    precision: Precision,
    modes: Vec<Mode>,
    columns: Columns,
}

#[derive(Debug)]
struct Mode {
    name: String,
    location: Location,
    /// With the polarities that the mode usually has, even if any are accepted.
    signal: Signal,
    /// Those of H and V that it must have.
    polarities: [Option<Polarity>; 2],
    /// The H and V counts that it matches.
    windows: [Window; 2],
    /// The counts of the exact signal, give or take one.
    cores: [Window; 2],
}

impl ModeTable {
    /// Reads a TOML list of modes, and fits a window of counts to each.
    pub fn parse(sources: &Sources, file: FileId, chip: &Chip) -> Outcome<Self> {
        let description: Description = match parse_toml(sources, file) {
            Ok(description) => description,
            Err(error) => return Outcome::failed(vec![error]),
        };
        let mut found = Vec::new();
        let Some((precision, entries)) = description.resolve(file, chip).report_to(&mut found) else {
            return Outcome::failed(found);
        };
        let columns = Columns::gather(&description, &entries, file, chip, &mut found);
        let mut modes = Vec::from_iter(entries.into_iter().map(|(mode, _)| mode));
        windows::separate(&mut modes, precision, &mut found);
        Faults::from_iter(found).finish(Self { chip: chip.clone(), file, precision, modes, columns })
    }

    /// In the order of their indices.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.modes.iter().map(|mode| mode.name.as_str())
    }

    /// A warning for each mode that an EDID invites hosts to send, and that firmware would not recognise.
    pub fn missing_from(&self, edid: &Edid) -> Vec<Diagnostic> {
        let mut seen = HashSet::new();
        let mut missing = edid.advertised();
        missing
            .retain(|mode| !self.covers(&mode.signal, mode.has_polarities) && seen.insert(mode.name.clone()));
        let warn = |mode: crate::edid::Advertised| {
            let cause = format!("the EDID lists {} ({}), which the mode table lacks", mode.name, mode.signal);
            Diagnostic::new(codes::MODE_MISSING, cause)
                .at(if matches!(mode.location, Location::Span(_)) { mode.location } else { self.file.into() })
                .help("add the mode to the table, or remove it from the EDID")
        };
        missing.into_iter().map(warn).collect()
    }

    /// Whether every reading of a signal matches one and the same mode.
    fn covers(&self, signal: &Signal, has_polarities: bool) -> bool {
        let counts = SyncCounts::of(signal, &self.chip);
        let polarities = [signal.h_polarity, signal.v_polarity].map(|sign| has_polarities.then_some(sign));
        let holds = |mode: &Mode| mode.windows[0].holds(counts.h) && mode.windows[1].holds(counts.v);
        self.modes.iter().any(|mode| mode.accepts(polarities) && holds(mode))
    }
}

impl Mode {
    fn accepts(&self, polarities: [Option<Polarity>; 2]) -> bool {
        self.polarities.iter().zip(polarities).all(|(own, other)| own.zip(other).is_none_or(|(a, b)| a == b))
    }
}
