//! Screens as assembly source.

use wtasm_chip::wt6804::Cell;

use super::stream::{self, Op};
use super::{Screen, Screens};
use crate::source::{Source, hex_operands};

const FRAME_STREAM: &str = "osd_frame_setup";

const OPERATIONS: [(&str, u8, &str); 7] = [
    ("OSD_OP_END", stream::END, "STOP, and the stream ends"),
    ("OSD_OP_STRING", stream::STRING, "ID: send that string"),
    ("OSD_OP_WIDE_STRING", stream::WIDE_STRING, "ID: send each character of it twice"),
    ("OSD_OP_BY_LANGUAGE", stream::BY_LANGUAGE, "a byte for each language: send the current one's"),
    ("OSD_OP_FILL", stream::FILL, "+ n, a byte: send it n times"),
    ("OSD_OP_SEND", stream::SEND, "+ n, n bytes: send them"),
    ("OSD_OP_START", stream::START, "+ n, n bytes: STOP unless first, START, $7A, then them"),
];

pub(super) fn include_file(screens: &Screens) -> String {
    let mut source =
        Source::new("OSD screens: their streams' names and operations, and the places of named texts.");
    constants(screens, &mut source);
    source.finish()
}

pub(super) fn source(screens: &Screens) -> String {
    let mut source = Source::new("OSD screens, as streams of I2C transfers to the WT6804.");
    constants(screens, &mut source);
    source.read_only(|source| {
        if let Some(frame) = &screens.frame {
            let comment = format!("{} dots a line at {}: {}.", frame.line.dots(), frame.h, frame.dot_clock());
            source.table(FRAME_STREAM, &comment, |source| operations(&frame.stream(), source));
        }
        for screen in &screens.screens {
            let over = screen.base.map(|base| format!(", drawn over {}", screens.screens[base].name));
            let comment =
                format!("Screen {}{}: {} bytes.", screen.name, over.unwrap_or_default(), screen.size());
            source.table(&label(screen), &comment, |source| operations(&screen.stream, source));
        }
    });
    source.finish()
}

fn label(screen: &Screen) -> String {
    format!("osd_screen_{}", screen.symbol.to_lowercase())
}

fn constants(screens: &Screens, source: &mut Source) {
    let hex = |byte: u8| format!("${byte:02X}");
    source.guarded("__OSD_SCREENS_INC__", |source| {
        for (name, value, meaning) in OPERATIONS {
            source.constant(name, hex(value), meaning);
        }
        source.constant("OSD_OP_COUNT", hex(stream::COUNT), "the bits of n");
        let mut ops = screens.screens.iter().flat_map(|screen| &screen.stream);
        let uses_strings = ops.any(|op| matches!(op, Op::String { .. } | Op::ByLanguage(_)));
        source.constant("OSD_SCREENS_USE_STRINGS", u8::from(uses_strings), "whether a player needs them");
        if screens.frame.is_some() {
            source.line(format_args!("\n.global {FRAME_STREAM}"));
        }
        for screen in &screens.screens {
            source.line(format_args!("\n.global {}\n.scope SCREEN_{}", label(screen), screen.symbol));
            source.constant(
                "        CONTROL",
                hex(screen.settings.control),
                "register (15,17) while it is shown",
            );
            for field in &screen.texts.fields {
                let Some(name) = &field.symbol else { continue };
                for (key, value) in [("ROW", field.row), ("COLUMN", field.column), ("WIDTH", field.width)] {
                    source.constant(&format!("        {name}_{key}"), value, "");
                }
                source.constant(&format!("        {name}_ATTRIBUTE"), hex(field.attribute), "");
            }
            source.line(".endscope");
        }
    });
}

fn operations(ops: &[Op], source: &mut Source) {
    for op in ops {
        let (first, rest) = op.parts();
        let (name, base, _) =
            OPERATIONS.iter().rfind(|(_, base, _)| *base <= first).unwrap_or(&OPERATIONS[0]);
        let operation =
            if first == *base { (*name).to_owned() } else { format!("{name} + {}", first - base) };
        let comment = match op {
            Op::Start(bytes) => describe_row(bytes[0]),
            Op::String { symbol, .. } => symbol.clone(),
            _ => String::new(),
        };
        if rest.len() <= 3 {
            source.bytes(&format!("{operation}, {}", hex_operands(rest)), &comment);
        } else {
            source.bytes(&operation, &comment);
            source.byte_table(rest, "");
        }
    }
    source.bytes(OPERATIONS[0].0, "");
}

fn describe_row(byte: u8) -> String {
    match byte & Cell::NUMBER {
        Cell::REGISTER_ROW => "registers".into(),
        row if byte & Cell::ATTRIBUTE_FLAG == 0 => format!("row {row}"),
        row => format!("attributes of row {row}"),
    }
}
