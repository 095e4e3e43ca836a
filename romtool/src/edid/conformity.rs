//! Where an EDID departs from the standard in ways that hosts put up with.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use toml::Value;
use wtasm_chip::video::edid::HEADER;
use wtasm_diag::Diagnostic;

use super::field::Field;
use super::layout::{self, Kind};
use super::timing::{Advertised, StandardTiming};
use super::{Descriptor, Edid};
use crate::codes;

const LAST_MANUFACTURER_TAG: u128 = 0x0F;

impl Edid {
    /// Every departure from the standard in the base block.
    pub fn nonconformities(&self) -> Vec<Diagnostic> {
        let mut review = Review { edid: self, found: Vec::new() };
        review.identity();
        review.features();
        review.descriptor_set();
        review.reserved_bits();
        self.descriptors().for_each(|descriptor| review.descriptor(descriptor));
        review.found
    }
}

struct Review<'a> {
    edid: &'a Edid,
    found: Vec<Diagnostic>,
}

impl Review<'_> {
    fn identity(&mut self) {
        let version = self.text(&layout::VERSION);
        if !(0x100..=0x104).contains(&self.get(&layout::VERSION)) {
            self.warn(&layout::VERSION, format!("there is no EDID version {version}"), "use 1.0 to 1.4");
        }
        let letters = self.text(&layout::MANUFACTURER);
        if !letters.bytes().all(|letter| letter.is_ascii_uppercase()) {
            let cause = format!("the manufacturer `{letters}` is not three letters");
            self.warn(&layout::MANUFACTURER, cause, "give your PNP ID");
        }
        if let week @ 55..=254 = self.get(&layout::WEEK) {
            self.warn(&layout::WEEK, format!("a year has no week {week}"), "give 1 to 54, or 0 for none");
        }
    }

    fn features(&mut self) {
        if self.get(&layout::SRGB) == 1 {
            if layout::CHROMATICITY.map(|primary| self.get(&primary)) != layout::SRGB_CHROMATICITY {
                let cause = "the EDID claims sRGB, but has another chromaticity";
                self.warn(&layout::CHROMATICITY[0], cause, "clear `srgb`, or leave out [chromaticity]");
            }
            if self.get(&layout::GAMMA) != layout::GAMMA_2_2 {
                let cause = "the EDID claims sRGB, but its gamma is not 2.2";
                self.warn(&layout::GAMMA, cause, "clear `srgb`, or correct `gamma`");
            }
        }
        let is_flagged = self.get(&layout::PREFERRED_TIMING) == 1;
        let has_first = self.edid.descriptors().next().is_some_and(|first| first.kind == Kind::Timing);
        if !has_first && (is_flagged || self.edid.revision() >= 3) {
            let remedy = "put a `timing` first; before EDID 1.3, `preferred_timing = false` will do";
            self.warn_at(layout::DESCRIPTORS[0], "the first descriptor is not the preferred timing", remedy);
        } else if !is_flagged && self.edid.revision() == 3 {
            let cause = "EDID 1.3 requires the first timing to be marked as preferred";
            self.warn(&layout::PREFERRED_TIMING, cause, "set `preferred_timing = true`");
        }
        self.standard_timings(layout::standard_timings(self.edid.revision()));
    }

    fn standard_timings(&mut self, list: Field) {
        let bytes = Vec::from_iter(list.offsets().map(|offset| self.edid.bytes[offset]));
        if let Some(code) = bytes.chunks(2).find(|code| code[0] <= 1 && *code != StandardTiming::UNUSED) {
            let cause =
                format!("the standard timing {:02X} {:02X} is neither a mode nor unused", code[0], code[1]);
            self.warn(&list, cause, "remove it from the list");
        }
    }

    fn descriptor_set(&mut self) {
        let (edid, revision) = (self.edid, self.edid.revision());
        let is_continuous = self.get(&layout::CONTINUOUS) == 1;
        for (kind, is_required) in
            [(Kind::Name, revision == 3), (Kind::RangeLimits, revision == 3 || is_continuous)]
        {
            if is_required && edid.descriptor(kind).is_none() {
                let reason = if revision == 3 { "version 1.3" } else { "a timing formula" };
                let cause = format!("an EDID with {reason} requires a `{}` descriptor", kind.name());
                self.warn(&layout::VERSION, cause, "add one");
            }
        }
        let is_timing = |descriptor: &Descriptor<'_>| matches!(descriptor.kind, Kind::Timing | Kind::Unused);
        let Some(other) = edid.descriptors().find(|descriptor| !is_timing(descriptor)) else { return };
        if revision == 0 {
            self.warn_at(other.offset, "EDID 1.0 has no descriptors but timings", "use version 1.1 or later");
        }
        let late = edid.descriptors().skip(other.number).find(|late| late.raster().is_some());
        if let Some(late) = late.filter(|_| revision >= 3) {
            self.warn_in(late, "is a timing after another kind of descriptor", "put the timings first");
        }
    }

    fn reserved_bits(&mut self) {
        let mut offsets = self.edid.base_decoder().unexplained();
        offsets.retain(|&offset| offset >= HEADER.len());
        for offset in offsets {
            let cause = format!("byte 0x{offset:02X} of the EDID has bits that its version gives no meaning");
            self.warn_at(offset, cause, "remove them from `reserved`");
        }
    }

    fn descriptor(&mut self, descriptor: Descriptor<'_>) {
        match descriptor.kind {
            Kind::Timing => self.timing(descriptor),
            Kind::Name | Kind::Serial | Kind::Text => self.string(descriptor),
            Kind::RangeLimits => self.range_limits(descriptor),
            Kind::StandardTimings => {
                self.standard_timings(
                    layout::more_standard_timings(self.edid.revision()).shifted(descriptor.offset),
                );
            }
            Kind::Unused if self.edid.revision() >= 3 => {
                self.warn_in(descriptor, "is filled as before EDID 1.3", "make it a `dummy`");
            }
            Kind::Other if descriptor.bytes.iter().all(|&byte| byte == 0) => {
                self.warn_in(descriptor, "is all zeros", "make it a `dummy`");
            }
            Kind::Other if layout::TAG.read(descriptor.bytes) > LAST_MANUFACTURER_TAG => {
                self.warn_in(descriptor, "has a reserved tag", "a manufacturer's own tags are 0x00 to 0x0F");
            }
            _ => {}
        }
        if let Some(offset) = self.edid.descriptor_decoder(descriptor).unexplained().first() {
            let cause = format!("has wrong padding or reserved bits, from its byte 0x{offset:02X}");
            self.warn_in(descriptor, &cause, "remove its `reserved`");
        }
    }

    fn timing(&mut self, descriptor: Descriptor<'_>) {
        if descriptor.raster().is_none() {
            let remedy = "give it 10 MHz or more, a picture, and sync pulses that lie inside the blanking";
            return self.warn_in(descriptor, "is no timing that a host can send", remedy);
        }
        let [width, height] = pair(&layout::IMAGE_SIZE, descriptor.bytes);
        let [most_across, most_down] = pair(&layout::SIZE, &self.edid.bytes);
        // The display's size is rounded to centimetres.
        let is_too_large = width / 10 > most_across || height / 10 > most_down;
        let is_in_cm = width * height != 0 && width <= most_across && height <= most_down;
        if most_across * most_down != 0 && (is_too_large || is_in_cm) {
            let cause = format!(
                "has a picture of {width} x {height} mm on a display of {most_across} x {most_down} cm"
            );
            self.warn_in(descriptor, &cause, "correct `size_mm` or `size_cm`");
        }
    }

    fn string(&mut self, descriptor: Descriptor<'_>) {
        let text = self.text(&layout::TEXT.shifted(descriptor.offset));
        if !text.chars().all(|c| matches!(c, ' '..='~')) {
            self.warn_in(descriptor, &format!("has the text {text:?}"), "keep to printable ASCII");
        } else if text.trim().is_empty() {
            self.warn_in(descriptor, "has no text", "give it some, or remove it");
        } else if text.ends_with(' ') {
            self.warn_in(descriptor, "has spaces at the end of its text", "remove them");
        }
    }

    fn range_limits(&mut self, descriptor: Descriptor<'_>) {
        let revision = self.edid.revision();
        let has_formula = layout::FORMULA.read(descriptor.bytes) != layout::NO_FORMULA;
        if revision >= 4 && has_formula && self.get(&layout::CONTINUOUS) == 0 {
            let remedy = "set `continuous_frequency = true`, or `formula = \"none\"`";
            self.warn_in(descriptor, "names a timing formula for a display of fixed frequencies", remedy);
        }
        let [v_hz, h_khz] =
            layout::rates(revision).map(|rate| pair(&rate, descriptor.bytes)).map(|[low, high]| low..=high);
        if [&v_hz, &h_khz].iter().any(|range| range.is_empty() || *range.start() == 0) {
            return self.warn_in(
                descriptor,
                "has a range that is empty or starts at 0",
                "give [lowest, highest]",
            );
        }
        let limits = Limits { v_hz, h_khz, clock_mhz: layout::MAX_CLOCK.read(descriptor.bytes) as i64 * 10 };
        let mut seen = HashSet::new();
        // Before EDID 1.2 nothing says how a host times a mode that VESA doesn't list.
        for mode in self.edid.advertised().into_iter().filter(|mode| revision >= 2 || !mode.is_by_formula) {
            if let Some(excess) = limits.excess(&mode).filter(|_| seen.insert(mode.name.clone())) {
                let warning = Diagnostic::new(
                    codes::EDID_NONCONFORMING,
                    format!("the EDID lists {}, {excess}", mode.name),
                );
                self.found.push(warning.at(mode.location).help("remove the mode, or widen the range limits"));
            }
        }
    }

    fn get(&self, field: &Field) -> u128 {
        field.read(&self.edid.bytes)
    }

    fn text(&self, field: &Field) -> String {
        field.value(&self.edid.bytes).as_ref().and_then(Value::as_str).unwrap_or_default().into()
    }

    fn warn(&mut self, field: &Field, cause: impl Into<String>, remedy: &str) {
        self.warn_at(field.offsets().next().unwrap_or_default(), cause, remedy);
    }

    fn warn_in(&mut self, descriptor: Descriptor<'_>, fault: &str, remedy: &str) {
        let cause = format!("descriptor {} ({}) {fault}", descriptor.number, descriptor.kind.name());
        self.warn_at(descriptor.offset, cause, remedy);
    }

    fn warn_at(&mut self, offset: usize, cause: impl Into<String>, remedy: &str) {
        self.found
            .push(Diagnostic::new(codes::EDID_NONCONFORMING, cause).at(self.edid.place(offset)).help(remedy));
    }
}

struct Limits {
    v_hz: RangeInclusive<i64>,
    h_khz: RangeInclusive<i64>,
    /// 0 for none.
    clock_mhz: i64,
}

impl Limits {
    /// The limits are whole numbers, so a rate that rounds to one of them is inside.
    fn excess(&self, mode: &Advertised) -> Option<String> {
        let outside = |range: &RangeInclusive<i64>, rate: f64| {
            rate + 0.5 < *range.start() as f64 || rate - 0.5 >= *range.end() as f64
        };
        let (h, v, clock) = (mode.signal.h, mode.signal.v, mode.pixel_clock);
        Some(if outside(&self.h_khz, h.khz()) {
            format!("whose {h} is outside its {}-{} kHz", self.h_khz.start(), self.h_khz.end())
        } else if outside(&self.v_hz, v.hz()) {
            format!("whose {v} is outside its {}-{} Hz", self.v_hz.start(), self.v_hz.end())
        } else if self.clock_mhz != 0 && clock.mhz() > self.clock_mhz as f64 {
            format!("whose {clock} is above its {} MHz", self.clock_mhz)
        } else {
            return None;
        })
    }
}

fn pair(field: &Field, bytes: &[u8]) -> [i64; 2] {
    let value = field.value(bytes);
    [0, 1].map(|index| value.as_ref().and_then(|pair| pair.get(index)?.as_integer()).unwrap_or(0))
}
