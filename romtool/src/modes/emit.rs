//! The mode table as source: one array for each column, indexed by the mode.

use wtasm_chip::Role;
use wtasm_chip::video::Polarity;

use super::windows::Precision;
use super::{Mode, ModeTable};
use crate::source::{Assembly, Source, quoted};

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
struct Tables<'a> {
    source: &'a mut Source,
    exports: Vec<String>,
}

impl Tables<'_> {
    fn add(&mut self, name: String, bytes: &[u8], comment: &str) {
        self.source.table(&name, comment, |source| source.byte_table(bytes, ""));
        self.exports.push(name);
    }
}

impl ModeTable {
    pub fn assembly(&self) -> Assembly {
        let mut source = Source::new("Video modes: each array has a byte for each mode.");
        self.write_legend(&mut source);
        let exports = source.read_only(|source| self.write_tables(source));
        let mut include =
            Source::new("Video modes: their numbers, their arrays, and the macros that use them.");
        include.guarded("__MODES_INC__", |include| {
            self.write_constants(include);
            exports.iter().for_each(|name| include.line(format_args!(".global {name}")));
            include.line(format_args!("\n{}", self.find_macro()));
            self.write_apply_macro(include);
        });
        Assembly { source: source.finish(), include: include.finish() }
    }

    fn write_legend(&self, source: &mut Source) {
        source.line("\n;   #  Mode                    kHz       Hz  H V  H counts   V counts");
        for (index, Mode { name, signal, polarities, windows, .. }) in self.modes.iter().enumerate() {
            let [h_sign, v_sign] = polarities.map(|sign| sign.map_or("?".into(), |sign| sign.to_string()));
            let (name, khz, hz) = (quoted(name), signal.h.khz(), signal.v.hz());
            let [h, v] = windows.map(|window| window.to_string());
            source.line(format_args!(
                "; {index:>3}  {name:<18} {khz:>8.3} {hz:>8.2}  {h_sign} {v_sign}  {h:<10} {v}"
            ));
        }
    }

    /// Gives the names that they export.
    fn write_tables(&self, source: &mut Source) -> Vec<String> {
        let mut tables = Tables { source, exports: Vec::new() };
        self.add_windows(&mut tables);
        self.add_polarities(&mut tables);
        self.add_presets(&mut tables);
        for column in &self.columns.bytes {
            tables.add(label(&column.name), &column.values, "From `bytes`.");
        }
        for (column, _) in &self.columns.ports {
            tables.add(label(&column.name), &column.values, "The levels of the WT8043's outputs.");
        }
        tables.exports
    }

    fn add_windows(&self, tables: &mut Tables<'_>) {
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
                    tables.add(name, &bytes(2), "As in SYNC_COUNT.");
                } else {
                    tables.add(name.clone(), &bytes(0), "The low bytes.");
                    tables.add(name + "_hi", &bytes(8), "The high bytes.");
                }
            }
        }
    }

    fn add_polarities(&self, tables: &mut Tables<'_>) {
        let status = self.chip.with_role(Role::SyncStatus).next();
        let masks = ["H_POL", "V_POL"].map(|bit| status.map_or(0, |status| status.mask(bit)));
        let column = |is_set: fn(Polarity) -> bool| {
            let bit = |(sign, mask): (&Option<Polarity>, u8)| if sign.is_some_and(is_set) { mask } else { 0 };
            Vec::from_iter(self.modes.iter().map(|mode| mode.polarities.iter().zip(masks).map(bit).sum()))
        };
        tables.add("mode_polarity".into(), &column(Polarity::is_positive), "As in SYNC_STAT.");
        tables.add("mode_polarity_mask".into(), &column(|_| true), "The bits that must match.");
    }

    /// The presets lie back to back, so that a loop can step through one mode's by MODE_COUNT.
    fn add_presets(&self, tables: &mut Tables<'_>) {
        if self.columns.presets.is_empty() {
            return;
        }
        tables.source.table("mode_presets", "The presets, in the order of their PWMs.", |source| {
            for (column, pwm) in &self.columns.presets {
                let name = label(&column.name);
                source.line(format_args!(".export {name}\n{name}:"));
                source.byte_table(&column.values, &pwm.name);
                tables.exports.push(name);
            }
        });
        tables.exports.push("mode_presets".into());
        let addresses = Vec::from_iter(self.columns.presets.iter().map(|(_, pwm)| pwm.address.0 as u8));
        tables.add("mode_preset_pwms".into(), &addresses, "The PWM of each preset.");
    }

    fn write_constants(&self, source: &mut Source) {
        let (modes, presets) = (&self.modes, &self.columns.presets);
        source.constant("MODE_COUNT", modes.len(), "");
        source.constant("MODE_BITS", if self.precision == Precision::TopByte { 8 } else { 10 }, "");
        source.constant("MODE_PRESET_COUNT", presets.len(), "");
        source.line("");
        for (index, mode) in modes.iter().enumerate() {
            source.constant(&constant(&mode.name), index, "");
        }
        for (index, (column, _)) in presets.iter().enumerate() {
            source.constant(&preset_constant(&column.name), index, "");
        }
        for (column, mask) in &self.columns.ports {
            source.constant(&mask_constant(&column.name), format_args!("%{mask:08b}"), "");
        }
        source.line("");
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

    fn write_apply_macro(&self, source: &mut Source) {
        source.line("; Writes the presets of mode X to their PWMs. Changes A.\n.macro apply_mode_presets");
        for (column, pwm) in &self.columns.presets {
            source.line(format_args!("        lda {},x", label(&column.name)));
            source.line(format_args!("        sta ${:02X} ; {}", pwm.address.0, pwm.name));
        }
        source.line(".endmacro");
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
