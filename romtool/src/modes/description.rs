//! The TOML file of a mode table, and the modes that it lists.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;
use wtasm_chip::Chip;
use wtasm_chip::video::{Frequency, Polarity, Signal, SyncCounts, VideoMode, Wt8043Pin};
use wtasm_diag::codes::{INVALID_VALUE, LIMIT_EXCEEDED};
use wtasm_diag::{Diagnostic, FileId, Location, Outcome};

use super::Mode;
use super::windows::{Precision, Window};
use crate::codes;

/// The matching loop counts down to a negative index.
const MOST_MODES: usize = 128;
const DEFAULT_TOLERANCE: f64 = 1.0;
const WT8043_GROUP: &str = "wt8043";

pub(super) type Keyed<T> = BTreeMap<Spanned<String>, Spanned<T>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Description {
    tolerance_percent: Option<Spanned<f64>>,
    bits: Option<Spanned<u8>>,
    /// Built-in modes that take every default.
    #[serde(default)]
    modes: Vec<Spanned<String>>,
    #[serde(default)]
    pub pwm: Keyed<String>,
    #[serde(default)]
    pub wt8043: Keyed<Vec<Spanned<PortBit>>>,
    #[serde(default)]
    pub defaults: Defaults,
    #[serde(default)]
    mode: Vec<Entry>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Defaults {
    #[serde(default)]
    pub presets: Keyed<u8>,
    #[serde(default)]
    pub bytes: Keyed<u8>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    name: Spanned<String>,
    h: Option<Frequency>,
    v: Option<Frequency>,
    polarity: Option<Polarities>,
    tolerance_percent: Option<Spanned<f64>>,
    #[serde(default)]
    pub presets: Keyed<u8>,
    #[serde(default)]
    pub bytes: Keyed<u8>,
}

/// Of H and V: `+`, `-`, or `?` for either.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Polarities([Option<Polarity>; 2]);

impl TryFrom<String> for Polarities {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let sign = |c| match c {
            '+' => Some(Some(Polarity::Positive)),
            '-' => Some(Some(Polarity::Negative)),
            _ => (c == '?').then_some(None),
        };
        match Vec::from_iter(text.chars().filter(|c| !" ,/".contains(*c)).map(sign))[..] {
            [Some(h), Some(v)] => Ok(Self([h, v])),
            _ if text == "any" => Ok(Self([None; 2])),
            _ => Err(format!("{text:?} is not a polarity for H and one for V, each + or - or ? for either")),
        }
    }
}

/// What a bit of a port is wired to: an output of the WT8043, or `-` for anything else.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct PortBit(pub Option<Wt8043Pin>);

impl TryFrom<String> for PortBit {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Ok(Self(if name == "-" { None } else { Some(name.parse()?) }))
    }
}

impl Description {
    /// The modes in the order of their indices, each with the entry that holds its values.
    pub fn resolve(&self, file: FileId, chip: &Chip) -> Outcome<(Precision, Vec<(Mode, Entry)>)> {
        let entries = self.entries();
        let (precision, tolerance) = match self.settings(entries.len(), file) {
            Ok(settings) => settings,
            Err(error) => return Outcome::failed(vec![error]),
        };
        let (mut modes, mut errors) = (Vec::new(), Vec::new());
        for entry in entries {
            match entry.resolve(precision, tolerance, file, chip) {
                Ok(mode) => modes.push((mode, entry)),
                Err(error) => errors.push(error),
            }
        }
        Outcome::new((precision, modes), errors)
    }

    fn settings(&self, count: usize, file: FileId) -> Result<(Precision, f64), Diagnostic> {
        if count == 0 {
            let help = "add `modes = [\"640x480@60\"]`, or a [[mode]] with a `name`";
            return Err(Diagnostic::new(INVALID_VALUE, "the table has no modes").at(file).help(help));
        }
        if count > MOST_MODES {
            let cause = format!("the table has more modes than the limit of {MOST_MODES}");
            return Err(Diagnostic::new(LIMIT_EXCEEDED, cause).at(file).help("remove some"));
        }
        let precision = match self.bits.as_ref().map(|bits| (*bits.get_ref(), bits.span())) {
            None | Some((8, _)) => Precision::TopByte,
            Some((10, _)) => Precision::Full,
            Some((bits, span)) => {
                let error =
                    Diagnostic::new(INVALID_VALUE, format!("`bits` can't be {bits}")).at(file.span(span));
                return Err(error.help("give 8 to match SYNC_COUNT alone, or 10 for the whole count"));
            }
        };
        Ok((precision, tolerance(self.tolerance_percent.as_ref(), DEFAULT_TOLERANCE, file)?))
    }

    /// Those of `modes`, each replaced by the [[mode]] of its name if there is one, then the other [[mode]]s.
    fn entries(&self) -> Vec<Entry> {
        let built_in = |name: &Spanned<String>| VideoMode::find(name.get_ref()).ok().map(|mode| mode.name);
        let mut entries = Vec::new();
        for listed in self.modes.iter().take(MOST_MODES + 1) {
            let plain = |name: &str| Entry::plain(Spanned::new(listed.span(), name.into()));
            if listed.get_ref().eq_ignore_ascii_case(WT8043_GROUP) {
                entries.extend(
                    VideoMode::all().iter().filter(|mode| mode.in_wt8043).map(|mode| plain(mode.name)),
                );
            } else {
                entries.push(plain(listed.get_ref()));
            }
        }
        let mut open = Vec::from_iter(entries.iter().take(MOST_MODES).map(|entry| built_in(&entry.name)));
        for entry in self.mode.iter().take(MOST_MODES + 1) {
            let name = built_in(&entry.name);
            match open.iter().position(|listed| listed.is_some() && *listed == name) {
                Some(index) => (entries[index], open[index]) = (entry.clone(), None),
                None => entries.push(entry.clone()),
            }
        }
        entries
    }
}

impl Entry {
    fn plain(name: Spanned<String>) -> Self {
        let (presets, bytes) = Default::default();
        Self { name, h: None, v: None, polarity: None, tolerance_percent: None, presets, bytes }
    }

    fn resolve(
        &self,
        precision: Precision,
        percent: f64,
        file: FileId,
        chip: &Chip,
    ) -> Result<Mode, Diagnostic> {
        let location = Location::from(file.span(self.name.span()));
        let (name, signal, usual) = self.identify().map_err(|error| error.at(location))?;
        let polarities = self.polarity.map_or(usual, |given| given.0);
        let h_polarity = polarities[0].unwrap_or(signal.h_polarity);
        let signal = Signal { h_polarity, v_polarity: polarities[1].unwrap_or(signal.v_polarity), ..signal };

        let counts = SyncCounts::of(&signal, chip);
        if !counts.is_measurable() {
            return Err(unmeasurable(name, &signal, chip).at(location));
        }
        let percent = tolerance(self.tolerance_percent.as_ref(), percent, file)?;
        let windows = Window::around(counts, percent).map(|window| precision.widen(window));
        Ok(Mode {
            name: name.into(),
            location,
            signal,
            polarities,
            windows,
            cores: Window::around(counts, 0.0),
        })
    }

    /// The name, the signal and the polarities that the mode has unless it says otherwise.
    fn identify(&self) -> Result<(&str, Signal, [Option<Polarity>; 2]), Diagnostic> {
        let name = self.name.get_ref().trim();
        match (self.h, self.v) {
            (None, None) => {
                let VideoMode { name, signal, .. } = *VideoMode::find(name)
                    .map_err(|error| error.note("a mode of your own is a [[mode]] with `h` and `v`"))?;
                Ok((name, signal, [Some(signal.h_polarity), Some(signal.v_polarity)]))
            }
            (Some(h), Some(v)) => {
                let negative = Polarity::Negative;
                Ok((name, Signal { h, v, h_polarity: negative, v_polarity: negative }, [None; 2]))
            }
            _ => Err(Diagnostic::new(INVALID_VALUE, format!("`{name}` has only one of `h` and `v`"))
                .help("give both, or neither for a built-in mode")),
        }
    }
}

fn tolerance(given: Option<&Spanned<f64>>, default: f64, file: FileId) -> Result<f64, Diagnostic> {
    match given {
        Some(given) if !(0.0..=25.0).contains(given.get_ref()) => {
            let cause = format!("`tolerance_percent` can't be {}", given.get_ref());
            Err(Diagnostic::new(INVALID_VALUE, cause).at(file.span(given.span())).help("give 0 to 25"))
        }
        _ => Ok(given.map_or(default, |given| *given.get_ref())),
    }
}

fn unmeasurable(name: &str, signal: &Signal, chip: &Chip) -> Diagnostic {
    let per_count = |cycles| 1.0 / chip.seconds(cycles);
    let (h_step, v_clock, most) =
        (per_count(chip.timing.h_gate), per_count(chip.timing.v_count), f64::from(SyncCounts::MAX));
    let [h_low, h_high, v_low, v_high] =
        [h_step, h_step * most, v_clock / most, v_clock].map(Frequency::from_hz);
    Diagnostic::new(
        codes::MODE_UNMEASURABLE,
        format!("the counter can't measure `{name}`, at {} and {}", signal.h, signal.v),
    )
    .help(format!("it takes H from {h_low} to {h_high}, and V from {v_low} to {v_high}"))
}
