//! The report of a run, for people and for programs.

use serde_json::{Map, Value, json};
use wtasm_chip::Cycles;
use wtasm_emu_check::emulator::{ChipTime, HandlerReport, PinState, Report};

use crate::board::describe_edid;
use crate::firmware::Firmware;

const PWMS_PER_LINE: usize = 7;

/// `osd` is the rows of the display, if it is on.
pub fn to_text(report: &Report, osd: Option<&[String]>, firmware: &Firmware) -> String {
    let time = |cycles| ChipTime::describe(cycles, &firmware.chip);
    let pwms: Vec<_> = report.pwms.iter().map(|(name, value)| format!("{name:<4} {value:>3}")).collect();
    let sections = [
        ("Stack", vec![format!("{} bytes at its deepest", report.deepest_stack)]),
        ("Watchdog", vec![watchdog(report, time(report.longest_watchdog_gap))]),
        ("INT0", vec![handler(report.int0)]),
        ("INT1", vec![handler(report.int1)]),
        ("PWM", pwms.chunks(PWMS_PER_LINE).map(|line| line.join("   ")).collect()),
        ("Pins", pins(report)),
        ("EDID", describe_edid(report, firmware).into_iter().chain(edid_name(report)).collect()),
        ("EEPROM", report.eeprom_writes.map(|count| format!("{count} write cycles")).into_iter().collect()),
        ("OSD", osd.map_or(Vec::new(), osd_rows)),
    ];
    let place = firmware
        .program
        .as_ref()
        .map_or(report.program_counter.to_string(), |program| program.describe(report.program_counter));
    let ending = if report.halted { "was stopped by a fault" } else { "ended" };
    let mut text = format!(
        "{} ran on the {} for {} ({} cycles), and {ending} at {place}\n",
        firmware.name,
        firmware.chip.title(),
        time(report.ran_for),
        report.ran_for,
    );
    for (title, lines) in sections {
        for (index, line) in lines.iter().enumerate() {
            text += &format!("  {:<9} {line}\n", if index == 0 { title } else { "" });
        }
    }
    text
}

fn watchdog(report: &Report, gap: String) -> String {
    match report.watchdog_resets {
        0 => format!("longest gap {gap}"),
        1 => "reset the chip once".into(),
        count => format!("reset the chip {count} times"),
    }
}

fn handler(HandlerReport { count, longest_latency, longest_run, .. }: HandlerReport) -> String {
    let times = if count == 1 { "once".into() } else { format!("{count} times") };
    match (count, longest_run) {
        (0, _) => "never taken".into(),
        (_, Cycles(0)) => format!("taken {times}, and never returned"),
        _ => format!(
            "taken {times}; longest latency {longest_latency} cycles, longest run {longest_run} cycles"
        ),
    }
}

/// The pins grouped by their state.
fn pins(report: &Report) -> Vec<String> {
    let mut groups: Vec<(PinState, Vec<&str>)> =
        vec![(PinState::Low, Vec::new()), (PinState::High, Vec::new())];
    for (name, state) in &report.pins {
        match groups.iter_mut().find(|(known, _)| known == state) {
            Some((_, names)) => names.push(name),
            None => groups.push((*state, vec![name])),
        }
    }
    let used = groups.iter().filter(|(_, names)| !names.is_empty());
    used.map(|(state, names)| format!("{state}: {}", names.join(" "))).collect()
}

/// Enough to tell which EDID it was.
fn edid_name(report: &Report) -> Option<String> {
    let edid = [&report.ddc2b, &report.ddc1].into_iter().flatten().find(|bytes| !bytes.is_empty())?;
    let &[high, low, product_low, product_high] = edid.get(8..12)? else { return None };
    let letter = |shift: u16| char::from(b'@' + (u16::from_be_bytes([high, low]) >> shift & 0x1F) as u8);
    let maker = String::from_iter([10, 5, 0].map(letter));
    Some(format!("{} bytes, manufacturer {maker}, product ${product_high:02X}{product_low:02X}", edid.len()))
}

fn osd_rows(rows: &[String]) -> Vec<String> {
    let used = rows.iter().enumerate().filter(|(_, text)| !text.is_empty());
    let lines: Vec<_> = used.map(|(row, text)| format!("{row:>2} |{text}")).collect();
    if lines.is_empty() { vec!["on, with no text".into()] } else { lines }
}

pub fn to_json(report: &Report, osd: Option<&[String]>, firmware: &Firmware) -> Value {
    let handler = |report: HandlerReport| json!({ "count": report.count, "longest_latency": report.longest_latency, "longest_run": report.longest_run });
    let hex = |bytes: &Option<Vec<u8>>| {
        bytes.as_ref().map(|bytes| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    };
    json!({
        "name": firmware.name,
        "chip": firmware.chip.name,
        "cycles": report.ran_for,
        "seconds": firmware.chip.seconds(report.ran_for),
        "halted": report.halted,
        "address": report.program_counter,
        "deepest_stack": report.deepest_stack,
        "longest_watchdog_gap": report.longest_watchdog_gap,
        "watchdog_resets": report.watchdog_resets,
        "interrupts": { "int0": handler(report.int0), "int1": handler(report.int1) },
        "pwm": report.pwms.iter().map(|(name, value)| (name.clone(), json!(value))).collect::<Map<_, _>>(),
        "pins": report.pins.iter().map(|(name, state)| (name.clone(), json!(state.to_string()))).collect::<Map<_, _>>(),
        "edid": { "ddc1": hex(&report.ddc1), "ddc2b": hex(&report.ddc2b) },
        "eeprom_writes": report.eeprom_writes,
        "osd": osd,
    })
}
