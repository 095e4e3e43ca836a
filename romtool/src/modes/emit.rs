//! The mode table as source: one array for each column, indexed by the mode.

use std::fmt::Write;

use wtasm_chip::Role;
use wtasm_chip::video::Polarity;

use super::windows::Precision;
use super::{Mode, ModeTable};
use crate::assembly::{Assembly, byte_lines, inert, table};

/// The symbols that no name of the user's may become.
#[rustfmt::skip]
pub(super) const OWN_SYMBOLS: &[&str] = &[
    "MODE_COUNT", "MODE_BITS", "MODE_PRESET_COUNT",
    "mode_h_min", "mode_h_max", "mode_v_min", "mode_v_max",
    "mode_h_min_hi", "mode_h_max_hi", "mode_v_min_hi", "mode_v_max_hi",
    "mode_polarity", "mode_polarity_mask", "mode_presets", "mode_preset_pwms",
];

pub(super) fn label(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.fold("mode".into(), |label: String, word| label + "_" + &word.to_ascii_lowercase())
}

pub(super) fn constant(name: &str) -> String {
    label(name).to_ascii_uppercase()
}

pub(super) fn preset_constant(name: &str) -> String {
    constant(&format!("preset {name}"))
}

pub(super) fn mask_constant(name: &str) -> String {
    constant(&format!("{name} mask"))
}

/// The source of the tables, and the names that it exports.
#[derive(Default)]
struct Tables {
    source: String,
    exports: Vec<String>,
}

impl Tables {
    fn add(&mut self, name: String, bytes: &[u8], comment: &str) {
        self.source += &table(&name, &byte_lines(bytes, comment));
        self.exports.push(name);
    }
}

impl ModeTable {
    pub fn assembly(&self) -> Assembly {
        let mut tables = Tables { source: self.legend(), ..Tables::default() };
        self.add_windows(&mut tables);
        self.add_polarities(&mut tables);
        self.add_presets(&mut tables);
        for column in &self.columns.bytes {
            tables.add(label(&column.name), &column.values, "");
        }
        for (column, _) in &self.columns.ports {
            tables.add(label(&column.name), &column.values, "WT8043 levels");
        }
        let globals = String::from_iter(tables.exports.iter().map(|name| format!(".global {name}\n")));
        let declarations = [self.constants(), globals, self.find_macro(), self.apply_macro()].join("\n");
        Assembly::new("Video modes", &tables.source, "MODE_COUNT", &declarations)
    }

    fn legend(&self) -> String {
        let mut out = String::from("\n;   #  Mode                  kHz       Hz  H V  H counts   V counts\n");
        for (index, Mode { name, signal, polarities, windows, .. }) in self.modes.iter().enumerate() {
            let [h_sign, v_sign] = polarities.map(|sign| sign.map_or("?".into(), |sign| sign.to_string()));
            let (name, khz, hz, [h, v]) =
                (inert(name), signal.h.khz(), signal.v.hz(), windows.map(|window| window.to_string()));
            writeln!(out, "; {index:>3}  {name:<16} {khz:>8.3} {hz:>8.2}  {h_sign} {v_sign}  {h:<10} {v}")
                .ok();
        }
        out
    }

    fn add_windows(&self, tables: &mut Tables) {
        for (axis, letter) in ["h", "v"].into_iter().enumerate() {
            let windows = || self.modes.iter().map(|mode| mode.windows[axis]);
            let ends = [
                ("min", Vec::from_iter(windows().map(|w| w.min))),
                ("max", windows().map(|w| w.max).collect()),
            ];
            for (end, counts) in ends {
                let bytes = |shift: u32| Vec::from_iter(counts.iter().map(|count| (count >> shift) as u8));
                let name = format!("mode_{letter}_{end}");
                if self.precision == Precision::TopByte {
                    tables.add(name, &bytes(2), "as in SYNC_COUNT");
                } else {
                    tables.add(name.clone(), &bytes(0), "low byte");
                    tables.add(name + "_hi", &bytes(8), "high byte");
                }
            }
        }
    }

    fn add_polarities(&self, tables: &mut Tables) {
        let status = self.chip.with_role(Role::SyncStatus).next();
        let masks = ["H_POL", "V_POL"].map(|bit| status.map_or(0, |status| status.mask(bit)));
        let column = |is_set: fn(Polarity) -> bool| {
            let bit = |(sign, mask): (&Option<Polarity>, u8)| if sign.is_some_and(is_set) { mask } else { 0 };
            Vec::from_iter(self.modes.iter().map(|mode| mode.polarities.iter().zip(masks).map(bit).sum()))
        };
        tables.add("mode_polarity".into(), &column(Polarity::is_positive), "as in SYNC_STAT");
        tables.add("mode_polarity_mask".into(), &column(|_| true), "the bits that must match");
    }

    /// The presets lie back to back, so that a loop can step through one mode's by MODE_COUNT.
    fn add_presets(&self, tables: &mut Tables) {
        if self.columns.presets.is_empty() {
            return;
        }
        let mut body = String::new();
        for (column, pwm) in &self.columns.presets {
            let name = label(&column.name);
            write!(body, "        .export {name}\n{name}:\n{}", byte_lines(&column.values, &pwm.name)).ok();
            tables.exports.push(name);
        }
        tables.source += &table("mode_presets", &body);
        tables.exports.push("mode_presets".into());
        let addresses = Vec::from_iter(self.columns.presets.iter().map(|(_, pwm)| pwm.address.0 as u8));
        tables.add("mode_preset_pwms".into(), &addresses, "the PWM of each preset");
    }

    fn constants(&self) -> String {
        let (modes, presets) = (&self.modes, &self.columns.presets);
        let bits = if self.precision == Precision::TopByte { 8 } else { 10 };
        let mut out = format!(
            "MODE_COUNT = {}\nMODE_BITS = {bits}\nMODE_PRESET_COUNT = {}\n\n",
            modes.len(),
            presets.len()
        );
        let names = modes.iter().map(|mode| constant(&mode.name)).enumerate();
        for (index, name) in
            names.chain(presets.iter().map(|(column, _)| preset_constant(&column.name)).enumerate())
        {
            writeln!(out, "{name} = {index}").ok();
        }
        for (column, mask) in &self.columns.ports {
            writeln!(out, "{} = %{mask:08b}", mask_constant(&column.name)).ok();
        }
        out
    }

    fn find_macro(&self) -> String {
        let (counts, compare) = match self.precision {
            Precision::TopByte => ("bytes as read from SYNC_COUNT", COMPARE_BYTE),
            Precision::Full => ("words that hold ten-bit counts", COMPARE_WORD),
        };
        let [h, v] = ["h", "v"].map(|axis| compare.replace("AXIS", axis));
        format!(
            "; Sets X to the mode that matches, or to $FF and N if none does. Changes A.
; h_count and v_count are {counts}.
; status is a byte read from SYNC_STAT; leave it out to ignore the polarities.
.macro find_mode h_count, v_count, status
        .local @try, @next, @done
        ldx #MODE_COUNT - 1
@try:
{h}{v}    .ifnblank status
        lda status
        eor mode_polarity,x
        and mode_polarity_mask,x
    .else
        lda #0
    .endif
        beq @done
@next:  dex
        bpl @try
@done:
.endmacro
"
        )
    }

    fn apply_macro(&self) -> String {
        let mut out = String::from(
            "; Writes the presets of mode X to their PWMs. Changes A.\n.macro apply_mode_presets\n",
        );
        for (column, pwm) in &self.columns.presets {
            writeln!(
                out,
                "        lda {},x\n        sta ${:02X} ; {}",
                label(&column.name),
                pwm.address.0,
                pwm.name
            )
            .ok();
        }
        out + ".endmacro\n"
    }
}

const COMPARE_BYTE: &str = "        lda AXIS_count
        cmp mode_AXIS_min,x
        bcc @next
        lda mode_AXIS_max,x
        cmp AXIS_count
        bcc @next
";

const COMPARE_WORD: &str = "        lda AXIS_count
        cmp mode_AXIS_min,x
        lda AXIS_count + 1
        sbc mode_AXIS_min_hi,x
        bcc @next
        lda mode_AXIS_max,x
        cmp AXIS_count
        lda mode_AXIS_max_hi,x
        sbc AXIS_count + 1
        bcc @next
";
