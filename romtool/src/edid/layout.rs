//! The base block of EDID 1.0 to 1.4, field by field.

mod descriptor;

use std::ops::Range;

pub(super) use descriptor::*;
use wtasm_chip::video::edid::{EXTENSION_COUNT, HEADER};

use super::codec::*;
use super::field::{Field, Pass, bytes, field};

pub(super) const REVISION: usize = 19;
pub(super) const DESCRIPTORS: [usize; 4] = [54, 72, 90, 108];
pub(super) const DESCRIPTOR_SIZE: usize = 18;
pub(super) const CHECKSUM: usize = 127;

pub(super) const PARTS: [(Range<usize>, &str); 12] = [
    (0..8, "header"),
    (8..18, "product"),
    (18..20, "version"),
    (20..25, "input and display"),
    (25..35, "chromaticity"),
    (35..38, "established timings"),
    (38..54, "standard timings"),
    (54..72, "descriptor 1"),
    (72..90, "descriptor 2"),
    (90..108, "descriptor 3"),
    (108..126, "descriptor 4"),
    (126..128, "extension count, checksum"),
];

/// Everything but the descriptors and the checksum.
pub(super) fn base_block(pass: &mut impl Pass, extensions: u8) {
    pass.fill(0, &HEADER);
    pass.field("", &VERSION);
    pass.field("", &field("extension_count", &[(EXTENSION_COUNT, 0xFF)], &COUNT).rare(extensions.into()));
    let revision = pass.canvas().bytes[REVISION];
    pass.fields("product", &[MANUFACTURER, PRODUCT_CODE, SERIAL_NUMBER, MODEL_YEAR, WEEK, MADE_IN]);

    pass.field("input", &INPUT_TYPE);
    let is_digital = pass.get(&INPUT_TYPE) == 1;
    match (is_digital, revision) {
        (false, _) => pass.fields("input", ANALOG_INPUT),
        (true, ..4) => pass.field("input", &DFP),
        (true, 4..) => pass.fields("input", DIGITAL_INPUT),
    }

    if revision >= 4 {
        pass.field("display", &ASPECT_RATIO);
    }
    let color = if is_digital && revision >= 4 { ENCODINGS } else { COLOR };
    let formula = if revision >= 4 { CONTINUOUS } else { DEFAULT_GTF };
    pass.fields("display", &[SIZE, GAMMA, DPMS, color, SRGB, PREFERRED_TIMING, formula]);

    let is_srgb = pass.get(&SRGB) == 1;
    for (primary, srgb) in CHROMATICITY.iter().zip(SRGB_CHROMATICITY) {
        pass.field("chromaticity", &if is_srgb { primary.optional(srgb) } else { *primary });
    }
    pass.fields("timings", &[ESTABLISHED, standard_timings(revision), MANUFACTURER_TIMINGS]);
}

pub(super) const VERSION: Field = field("version", &bytes::<2>(18), &Version);

pub(super) const MANUFACTURER: Field = field("manufacturer", &[(8, 0x7F), (9, 0xFF)], &Manufacturer);
pub(super) const PRODUCT_CODE: Field = field("code", &[(11, 0xFF), (10, 0xFF)], &COUNT);
pub(super) const SERIAL_NUMBER: Field =
    field("serial_number", &[(15, 0xFF), (14, 0xFF), (13, 0xFF), (12, 0xFF)], &COUNT).optional(0);
const MODEL_YEAR: Field = field("model_year", &bytes::<2>(16), &ModelYear).alternative();
pub(super) const WEEK: Field = field("week", &[(16, 0xFF)], &COUNT).optional(0);
const MADE_IN: Field = field("year", &[(17, 0xFF)], &YEAR);

const INPUT_TYPE: Field = field("type", &[(20, 0x80)], &Choice(&["analog", "digital"])).optional(0);
const SIGNAL_LEVELS: Choice = Choice(&["0.700/0.300", "0.714/0.286", "1.000/0.400", "0.700/0.000"]);
const ANALOG_INPUT: &[Field] = &[
    field("signal_level", &[(20, 0x60)], &SIGNAL_LEVELS).optional(0),
    field("setup", &[(20, 0x10)], &Flag).optional(0),
    field("sync", &[(20, 0x0E)], &Set(&["separate", "composite", "on-green"])).optional(0b100),
    field("serration", &[(20, 0x01)], &Flag).optional(0),
];
const DFP: Field = field("dfp", &[(20, 0x01)], &Flag).optional(0);
const INTERFACES: Choice = Choice(&["undefined", "dvi", "hdmi-a", "hdmi-b", "mddi", "displayport"]);
const DIGITAL_INPUT: &[Field] = &[
    field("bit_depth", &[(20, 0x70)], &Choice(&["undefined", "6", "8", "10", "12", "14", "16"])).optional(0),
    field("interface", &[(20, 0x0F)], &INTERFACES).optional(0),
];

const ASPECT_RATIO: Field = field("aspect_ratio", &bytes::<2>(21), &AspectRatio).alternative();
pub(super) const SIZE: Field = field("size_cm", &bytes::<2>(21), &Pair("width, height", &COUNT));
pub(super) const GAMMA_2_2: u128 = 120;
pub(super) const GAMMA: Field = field("gamma", &[(23, 0xFF)], &Gamma).optional(GAMMA_2_2);
const DPMS: Field = field("dpms", &[(24, 0xE0)], &Set(&["standby", "suspend", "off"])).optional(0);
const COLOR: Field =
    field("color", &[(24, 0x18)], &Choice(&["monochrome", "rgb", "non-rgb", "undefined"])).optional(1);
const ENCODINGS: Field = field("encodings", &[(24, 0x18)], &Set(&["ycrcb422", "ycrcb444"])).optional(0);
pub(super) const SRGB: Field = field("srgb", &[(24, 0x04)], &Flag).optional(0);
pub(super) const PREFERRED_TIMING: Field = field("preferred_timing", &[(24, 0x02)], &Flag).optional(1);
pub(super) const CONTINUOUS: Field = field("continuous_frequency", &[(24, 0x01)], &Flag).optional(0);
const DEFAULT_GTF: Field = field("default_gtf", &[(24, 0x01)], &Flag).optional(0);

const POINT: Pair = Pair("x, y", &steps_of(1.0 / 1024.0));
pub(super) const CHROMATICITY: [Field; 4] = [
    field("red", &[(27, 0xFF), (25, 0xC0), (28, 0xFF), (25, 0x30)], &POINT),
    field("green", &[(29, 0xFF), (25, 0x0C), (30, 0xFF), (25, 0x03)], &POINT),
    field("blue", &[(31, 0xFF), (26, 0xC0), (32, 0xFF), (26, 0x30)], &POINT),
    field("white", &[(33, 0xFF), (26, 0x0C), (34, 0xFF), (26, 0x03)], &POINT),
];
/// x and y in 1024ths.
pub(super) const SRGB_CHROMATICITY: [u128; 4] =
    [655 << 10 | 338, 307 << 10 | 614, 154 << 10 | 61, 320 << 10 | 337];

#[rustfmt::skip]
const ESTABLISHED_MODES: Modes = Modes(&[
    "720x400@70", "720x400@88", "640x480@60", "640x480@67", "640x480@72", "640x480@75", "800x600@56",
    "800x600@60", "800x600@72", "800x600@75", "832x624@75", "1024x768@87i", "1024x768@60", "1024x768@70",
    "1024x768@75", "1280x1024@75", "1152x870@75",
]);
pub(super) const ESTABLISHED: Field =
    field("established", &[(35, 0xFF), (36, 0xFF), (37, 0x80)], &ESTABLISHED_MODES).optional(0);
const MANUFACTURER_TIMINGS: Field = field("manufacturer", &[(37, 0x7F)], &COUNT).rare(0);

/// Every byte 1, which marks a standard timing as unused.
const NO_STANDARD_TIMINGS: u128 = u128::MAX / 0xFF;

pub(super) fn standard_timings(revision: u8) -> Field {
    const SLOTS: &[(usize, u8)] = &bytes::<16>(38);
    field("standard", SLOTS, standard_codec(revision)).optional(NO_STANDARD_TIMINGS)
}

fn standard_codec(revision: u8) -> &'static StandardTimings {
    if revision < 3 { &StandardTimings { revision: 2 } } else { &StandardTimings { revision: 3 } }
}
