//! The kinds of 18-byte descriptor, field by field.

use super::{DESCRIPTOR_SIZE, NO_STANDARD_TIMINGS, POINT, standard_codec};
use crate::edid::codec::*;
use crate::edid::field::{Field, Pass, bytes, field};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Timing,
    Serial,
    Text,
    RangeLimits,
    Name,
    WhitePoints,
    StandardTimings,
    ColorManagement,
    CvtCodes,
    EstablishedTimings,
    Dummy,
    /// What EDID 1.0, which has timings only, puts in a slot that it doesn't need.
    Unused,
    /// A manufacturer's own tag, or a reserved one.
    Other,
}

/// Each kind with its `type` in TOML, and its tag if it has one.
pub const KINDS: [(Kind, &str, Option<u8>); 13] = [
    (Kind::Timing, "timing", None),
    (Kind::Serial, "serial", Some(0xFF)),
    (Kind::Text, "text", Some(0xFE)),
    (Kind::RangeLimits, "range-limits", Some(0xFD)),
    (Kind::Name, "name", Some(0xFC)),
    (Kind::WhitePoints, "white-points", Some(0xFB)),
    (Kind::StandardTimings, "standard-timings", Some(0xFA)),
    (Kind::ColorManagement, "color-management", Some(0xF9)),
    (Kind::CvtCodes, "cvt-codes", Some(0xF8)),
    (Kind::EstablishedTimings, "established-timings", Some(0xF7)),
    (Kind::Dummy, "dummy", Some(0x10)),
    (Kind::Unused, "unused", None),
    (Kind::Other, "other", None),
];

const UNUSED: [u8; DESCRIPTOR_SIZE] = [1; DESCRIPTOR_SIZE];

impl Kind {
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0, 0, _, tag, ..] => {
                KINDS.iter().find(|row| row.2 == Some(*tag)).map_or(Self::Other, |row| row.0)
            }
            _ if bytes == UNUSED => Self::Unused,
            _ => Self::Timing,
        }
    }

    /// The kind of a slot that the user leaves out.
    pub fn filler(revision: u8) -> Self {
        if revision == 0 { Self::Unused } else { Self::Dummy }
    }

    pub fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub fn tag(self) -> Option<u8> {
        KINDS[self as usize].2
    }

    pub fn walk(self, pass: &mut impl Pass, revision: u8) {
        pass.fill(3, self.tag().as_slice());
        match self {
            Self::Timing => timing(pass),
            Self::Serial | Self::Text | Self::Name => pass.field("", &TEXT),
            Self::RangeLimits => range_limits(pass, revision),
            Self::WhitePoints => {
                repeat(pass, &["first", "second"], 5, WHITE_POINT);
                pass.fill(15, b"\n  ");
            }
            Self::StandardTimings => {
                pass.field("", &more_standard_timings(revision));
                pass.fill(17, b"\n");
            }
            Self::ColorManagement => pass.fields("", COLOR_MANAGEMENT),
            Self::CvtCodes => {
                pass.fill(5, &[1]);
                repeat(pass, &["first", "second", "third", "fourth"], 3, CVT_CODE);
            }
            Self::EstablishedTimings => {
                pass.fill(5, &[10]);
                pass.field("", &MORE_ESTABLISHED);
            }
            Self::Dummy => {}
            Self::Unused => pass.fill(0, &UNUSED),
            Self::Other => pass.fields("", &[TAG, DATA]),
        }
    }
}

/// The same fields in each of several tables, `stride` bytes apart.
fn repeat(pass: &mut impl Pass, tables: &[&'static str], stride: usize, fields: &[Field]) {
    for (index, table) in tables.iter().enumerate() {
        fields.iter().for_each(|field| pass.field(table, &field.shifted(index * stride)));
    }
}

pub const TEXT: Field = field("text", &bytes::<13>(5), &Text);
pub const TAG: Field = field("tag", &[(3, 0xFF)], &COUNT);
const DATA: Field = field("data", &bytes::<13>(5), &Data).rare(0);

fn timing(pass: &mut impl Pass) {
    pass.field("", &PIXEL_CLOCK);
    pass.fields("", &HORIZONTAL);
    pass.fields("", &VERTICAL);
    pass.fields("", &[IMAGE_SIZE, BORDER, INTERLACED, STEREO, SYNC]);
    match pass.get(&SYNC) {
        SEPARATE_SYNC => pass.fields("", &[H_POLARITY, V_POLARITY]),
        DIGITAL_COMPOSITE => pass.fields("", &[H_POLARITY, SERRATION]),
        _ => pass.fields("", &[SYNC_ON_RGB, SERRATION]),
    }
}

pub const PIXEL_CLOCK: Field = field("pixel_clock_mhz", &[(1, 0xFF), (0, 0xFF)], &steps_of(0.01));
pub const HORIZONTAL: [Field; 4] = [
    field("h_active", &[(4, 0xF0), (2, 0xFF)], &COUNT),
    field("h_blanking", &[(4, 0x0F), (3, 0xFF)], &COUNT),
    field("h_front_porch", &[(11, 0xC0), (8, 0xFF)], &COUNT),
    field("h_sync_width", &[(11, 0x30), (9, 0xFF)], &COUNT),
];
pub const VERTICAL: [Field; 4] = [
    field("v_active", &[(7, 0xF0), (5, 0xFF)], &COUNT),
    field("v_blanking", &[(7, 0x0F), (6, 0xFF)], &COUNT),
    field("v_front_porch", &[(11, 0x0C), (10, 0xF0)], &COUNT),
    field("v_sync_width", &[(11, 0x03), (10, 0x0F)], &COUNT),
];
pub const IMAGE_SIZE: Field =
    field("size_mm", &[(14, 0xF0), (12, 0xFF), (14, 0x0F), (13, 0xFF)], &Pair("width, height", &COUNT));
const BORDER: Field = field("border", &bytes::<2>(15), &Pair("dots, lines", &COUNT)).rare(0);
pub const INTERLACED: Field = field("interlaced", &[(17, 0x80)], &Flag).rare(0);
#[rustfmt::skip]
const STEREO_KINDS: Choice = Choice(&[
    "none", "", "sequential-right", "interleaved-right", "sequential-left", "interleaved-left",
    "four-way", "side-by-side",
]);
const STEREO: Field = field("stereo", &[(17, 0x61)], &STEREO_KINDS).rare(0);
const SYNC_KINDS: Choice =
    Choice(&["analog-composite", "bipolar-composite", "digital-composite", "separate"]);
const DIGITAL_COMPOSITE: u128 = 2;
pub const SEPARATE_SYNC: u128 = 3;
pub const SYNC: Field = field("sync", &[(17, 0x18)], &SYNC_KINDS).optional(SEPARATE_SYNC);
pub const H_POLARITY: Field = field("h_polarity", &[(17, 0x02)], &Choice(&["-", "+"]));
pub const V_POLARITY: Field = field("v_polarity", &[(17, 0x04)], &Choice(&["-", "+"]));
const SERRATION: Field = field("serration", &[(17, 0x04)], &Flag).optional(0);
const SYNC_ON_RGB: Field = field("sync_on_rgb", &[(17, 0x02)], &Flag).optional(0);

fn range_limits(pass: &mut impl Pass, revision: u8) {
    pass.fields("", &rates(revision));
    pass.fields("", &[MAX_CLOCK, FORMULA.optional(if revision >= 4 { NO_FORMULA } else { 0 })]);
    match pass.get(&FORMULA) {
        SECONDARY_GTF_FORMULA => pass.fields("", SECONDARY_GTF),
        CVT_FORMULA => pass.fields("", CVT_SUPPORT),
        _ => pass.fill(11, b"\n      "),
    }
}

/// V, then H.
pub fn rates(revision: u8) -> [Field; 2] {
    const NARROW: Pair = Pair("lowest, highest", &COUNT);
    const WIDE: Pair = Pair("lowest, highest", &WideRate);
    const BEFORE_1_4: [Field; 2] =
        [field("v_hz", &bytes::<2>(5), &NARROW), field("h_khz", &bytes::<2>(7), &NARROW)];
    const SINCE_1_4: [Field; 2] = [
        field("v_hz", &[(4, 0x01), (5, 0xFF), (4, 0x02), (6, 0xFF)], &WIDE),
        field("h_khz", &[(4, 0x04), (7, 0xFF), (4, 0x08), (8, 0xFF)], &WIDE),
    ];
    if revision >= 4 { SINCE_1_4 } else { BEFORE_1_4 }
}

pub const MAX_CLOCK: Field = field("max_clock_mhz", &[(9, 0xFF)], &MaxClock);
pub const FORMULA: Field =
    field("formula", &[(10, 0xFF)], &Choice(&["default-gtf", "none", "secondary-gtf", "", "cvt"]));
pub const NO_FORMULA: u128 = 1;
const SECONDARY_GTF_FORMULA: u128 = 2;
const CVT_FORMULA: u128 = 4;
const SECONDARY_GTF: &[Field] = &[
    field("start_khz", &[(12, 0xFF)], &steps_of(2.0)),
    field("gtf_c", &[(13, 0xFF)], &steps_of(0.5)),
    field("gtf_m", &[(15, 0xFF), (14, 0xFF)], &COUNT),
    field("gtf_k", &[(16, 0xFF)], &COUNT),
    field("gtf_j", &[(17, 0xFF)], &steps_of(0.5)),
];
const CVT_RATIOS: &[&str] = &["4:3", "16:9", "16:10", "5:4", "15:9"];
const CVT_SUPPORT: &[Field] = &[
    field("cvt_version", &[(11, 0xFF)], &Version).optional(0x11),
    field("clock_reduction_mhz", &[(12, 0xFC)], &steps_of(0.25)).rare(0),
    field("max_h_active", &[(12, 0x03), (13, 0xFF)], &steps_of(8.0)).rare(0),
    field("aspect_ratios", &[(14, 0xF8)], &Set(CVT_RATIOS)),
    field("preferred_aspect_ratio", &[(15, 0xE0)], &Choice(CVT_RATIOS)).optional(0),
    field("blanking", &[(15, 0x18)], &Set(&["reduced", "standard"])).optional(1),
    field("scaling", &[(16, 0xF0)], &Set(&["h-shrink", "h-stretch", "v-shrink", "v-stretch"])).optional(0),
    field("preferred_hz", &[(17, 0xFF)], &COUNT),
];

const WHITE_POINT: &[Field] = &[
    field("index", &[(5, 0xFF)], &COUNT).rare(0),
    field("white", &[(7, 0xFF), (6, 0x0C), (8, 0xFF), (6, 0x03)], &POINT).rare(0),
    field("gamma", &[(9, 0xFF)], &Gamma).rare(0),
];

pub fn more_standard_timings(revision: u8) -> Field {
    const SLOTS: &[(usize, u8)] = &bytes::<12>(5);
    field("modes", SLOTS, standard_codec(revision)).optional(NO_STANDARD_TIMINGS >> 32)
}

const COLOR_MANAGEMENT: &[Field] = &[
    field("version", &[(5, 0xFF)], &COUNT).optional(3),
    field("red_a3", &[(7, 0xFF), (6, 0xFF)], &Coefficient),
    field("red_a2", &[(9, 0xFF), (8, 0xFF)], &Coefficient),
    field("green_a3", &[(11, 0xFF), (10, 0xFF)], &Coefficient),
    field("green_a2", &[(13, 0xFF), (12, 0xFF)], &Coefficient),
    field("blue_a3", &[(15, 0xFF), (14, 0xFF)], &Coefficient),
    field("blue_a2", &[(17, 0xFF), (16, 0xFF)], &Coefficient),
];

const CVT_CODE: &[Field] = &[
    field("lines", &[(7, 0xF0), (6, 0xFF)], &Number { base: 2.0, step: 2.0 }).rare(0),
    field("aspect_ratio", &[(7, 0x0C)], &Choice(&["4:3", "16:9", "16:10", "15:9"])).rare(0),
    field("preferred_hz", &[(8, 0x60)], &Choice(&["50", "60", "75", "85"])).rare(0),
    field("rates", &[(8, 0x1F)], &Set(&["50", "60", "75", "85", "60rb"])).rare(0),
];

#[rustfmt::skip]
const ESTABLISHED_III: Modes = Modes(&[
    "640x350@85", "640x400@85", "720x400@85", "640x480@85", "848x480@60", "800x600@85", "1024x768@85",
    "1152x864@75", "1280x768@60rb", "1280x768@60", "1280x768@75", "1280x768@85", "1280x960@60",
    "1280x960@85", "1280x1024@60", "1280x1024@85", "1360x768@60", "1440x900@60rb", "1440x900@60",
    "1440x900@75", "1440x900@85", "1400x1050@60rb", "1400x1050@60", "1400x1050@75", "1400x1050@85",
    "1680x1050@60rb", "1680x1050@60", "1680x1050@75", "1680x1050@85", "1600x1200@60", "1600x1200@65",
    "1600x1200@70", "1600x1200@75", "1600x1200@85", "1792x1344@60", "1792x1344@75", "1856x1392@60",
    "1856x1392@75", "1920x1200@60rb", "1920x1200@60", "1920x1200@75", "1920x1200@85", "1920x1440@60",
    "1920x1440@75",
]);
pub const MORE_ESTABLISHED: Field =
    field("modes", &[(6, 0xFF), (7, 0xFF), (8, 0xFF), (9, 0xFF), (10, 0xFF), (11, 0xF0)], &ESTABLISHED_III);
