//! The counts that match a mode. No reading ever matches two.

use std::fmt;

use wtasm_chip::video::SyncCounts;
use wtasm_diag::Diagnostic;

use super::Mode;
use crate::codes;

/// How much of a count firmware compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Precision {
    /// The eight bits in SYNC_COUNT.
    TopByte,
    Full,
}

impl Precision {
    /// The counts that firmware sees as one.
    pub fn step(self) -> u16 {
        if self == Self::TopByte { 4 } else { 1 }
    }

    /// The counts that firmware can't tell from those of a window.
    pub fn widen(self, window: Window) -> Window {
        let low_bits = self.step() - 1;
        Window { min: window.min & !low_bits, max: window.max | low_bits }
    }
}

/// Ten-bit counts, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Window {
    pub min: u16,
    pub max: u16,
}

impl Window {
    /// The H and V readings of a signal that is up to `percent` off, and at least one count either way.
    pub fn around(counts: SyncCounts, percent: f64) -> [Self; 2] {
        let (slow, fast) = (1.0 - percent / 100.0, 1.0 + percent / 100.0);
        let window = |count: f64, low: f64, high: f64| Self {
            min: low.floor().min(count.round() - 1.0) as u16,
            max: (high.ceil().max(count.round() + 1.0) as u16).min(SyncCounts::MAX),
        };
        let SyncCounts { h, v, .. } = counts;
        [window(h, h * slow, h * fast), window(v, v / fast, v / slow)]
    }

    /// Whether the readings on both sides of an exact count are inside.
    pub fn holds(self, count: f64) -> bool {
        (f64::from(self.min)..=f64::from(self.max)).contains(&count)
    }

    /// The counts between two windows; negative if they overlap.
    fn gap(self, other: Self) -> i32 {
        i32::from(self.min.max(other.min)) - i32::from(self.max.min(other.max)) - 1
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.min, self.max)
    }
}

/// Narrows windows that overlap, and refuses modes that would still meet with no tolerance at all.
pub(super) fn separate(modes: &mut [Mode], precision: Precision, found: &mut Vec<Diagnostic>) {
    for later in 1..modes.len() {
        let (earlier, [mode, ..]) = modes.split_at_mut(later) else { continue };
        for other in earlier {
            if !mode.accepts(other.polarities)
                || (0..2).any(|axis| mode.windows[axis].gap(other.windows[axis]) >= 0)
            {
                continue;
            }
            let gap =
                |&axis: &usize| precision.widen(mode.cores[axis]).gap(precision.widen(other.cores[axis]));
            let Some(axis) = (0..2).filter(|axis| gap(axis) >= 0).max_by_key(gap) else {
                found.push(ambiguous(mode, other, precision));
                break;
            };
            share(axis, mode, other, precision);
            found.push(narrowed(axis, mode, other));
        }
    }
}

/// Gives each of two modes half of the gap between them.
fn share(axis: usize, one: &mut Mode, other: &mut Mode, precision: Precision) {
    let (low, high) = if one.cores[axis].min < other.cores[axis].min { (one, other) } else { (other, one) };
    let [below, above] = [&low, &high].map(|mode| precision.widen(mode.cores[axis]));
    let middle = (below.max + 1 + above.min) / 2 / precision.step() * precision.step();
    // Neither gives up counts that the other doesn't want.
    let border = middle.clamp(high.windows[axis].min, low.windows[axis].max + 1);
    (low.windows[axis].max, high.windows[axis].min) = (border - 1, border);
}

fn ambiguous(mode: &Mode, other: &Mode, precision: Precision) -> Diagnostic {
    let describe =
        |mode: &Mode| format!("{}: H counts {}, V counts {}", mode.signal, mode.cores[0], mode.cores[1]);
    let is_apart = (0..2).any(|axis| mode.cores[axis].gap(other.cores[axis]) >= 0);
    let is_open = [mode, other].iter().any(|mode| mode.polarities.contains(&None));
    let help = match precision {
        Precision::TopByte if is_apart => "set `bits = 10`, to match the two low bits of each count too",
        _ if is_open => "remove one of them, or give each a `polarity` of its own",
        _ => "remove one of them; the other then matches both signals",
    };
    Diagnostic::new(
        codes::MODE_AMBIGUOUS,
        format!("the counter can't tell `{}` from `{}`", mode.name, other.name),
    )
    .at(mode.location)
    .label(mode.location, describe(mode))
    .label(other.location, describe(other))
    .help(help)
}

fn narrowed(axis: usize, mode: &Mode, other: &Mode) -> Diagnostic {
    let counts = |mode: &Mode| format!("now matches {} counts {}", ["H", "V"][axis], mode.windows[axis]);
    let cause = format!("`{}` and `{}` are too close to keep their full tolerance", mode.name, other.name);
    Diagnostic::new(codes::MODE_TOLERANCE_CUT, cause)
        .at(mode.location)
        .label(mode.location, counts(mode))
        .label(other.location, counts(other))
        .help("give them a lower `tolerance_percent`")
}
