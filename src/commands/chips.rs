//! `wtasm chips`.

use std::fmt::Write;
use std::path::Path;

use serde_json::{Value, json};
use wtasm_chip::{Access, Bit, Chip, Register, Vector};

use crate::session::{Result, Session};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm chips wt6016")]
pub struct Args {
    /// A chip's name, or a description file
    chip: Option<String>,
    /// Print the chip's symbols as an include file for ca65
    #[arg(long, requires = "chip")]
    include_file: bool,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let Some(name) = args.chip else {
        for chip in Chip::all_built_in() {
            let (rom, ram) = (chip.memory.rom.size(), chip.memory.ram.size());
            session.print(&format!("{}  {rom:>5} B ROM  {ram} B RAM  {}\n", chip.name, chip.description));
            session.record("chip", || to_json(&chip));
        }
        return Ok(());
    };
    let chip = session.load_chip(&name, Path::new(""), None)?;
    if args.include_file {
        session.print(&chip.include_file());
        session.record("include-file", || json!({ "text": chip.include_file() }));
    } else {
        session.print(&describe(&chip));
        session.record("chip", || to_json(&chip));
    }
    Ok(())
}

fn describe(chip: &Chip) -> String {
    let memory = chip.memory;
    let mirror = if memory.page_1_mirrors_page_0 { "; page 1 mirrors page 0" } else { "" };
    let vectors = Vector::ALL.map(|vector| format!("{} {}", vector.name(), chip.vector(vector)));
    let mut out = format!("{}: {}\n\n", chip.title(), chip.description);
    writeln!(out, "Clock    {} MHz", f64::from(chip.clock_hz) / 1e6).ok();
    writeln!(out, "ROM      {}, {} bytes", memory.rom, memory.rom.size()).ok();
    writeln!(out, "RAM      {}, {} bytes{mirror}", memory.ram, memory.ram.size()).ok();
    writeln!(out, "Stack    starts at S = ${:02X}", memory.stack_top()).ok();
    writeln!(out, "Vectors  {}\n", vectors.join(", ")).ok();
    out += "Addr  Register    Side  Reset  Bits 7 to 0 (0, 1: must be written so; -: no function)\n";
    for register in chip.registers() {
        let Register { name, address, description, .. } = register;
        let reset = register.reset.map_or("-".into(), |value| format!("${value:02X}"));
        let (side, bits) = (side(register), bit_words(register).join(" "));
        writeln!(out, "${:02X}   {name:<11} {side:<5} {reset:<6} {bits}\n{:31}{description}", address.0, "")
            .ok();
    }
    out
}

fn to_json(chip: &Chip) -> Value {
    let (rom, ram) = (chip.memory.rom, chip.memory.ram);
    let registers = chip.registers().iter().map(|register| {
        json!({
            "name": register.name,
            "address": register.address,
            "readable": register.access.is_readable(),
            "writable": register.access.is_writable(),
            "reset": register.reset,
            "bits": bit_words(register),
            "must_be_zero": register.must_be_zero(),
            "must_be_one": register.must_be_one(),
            "description": register.description,
        })
    });
    json!({
        "name": chip.name,
        "description": chip.description,
        "clock_hz": chip.clock_hz,
        "rom": { "start": rom.first, "size": rom.size() },
        "ram": { "start": ram.first, "size": ram.size() },
        "page_1_mirrors_page_0": chip.memory.page_1_mirrors_page_0,
        "vectors": Value::from_iter(Vector::ALL.map(|vector| (vector.name(), chip.vector(vector).0))),
        "registers": Value::from_iter(registers),
    })
}

fn side(register: &Register) -> &'static str {
    match register.access {
        Access::Read => "R",
        Access::Write => "W",
        Access::ReadWrite => "R/W",
    }
}

fn bit_words(register: &Register) -> Vec<&str> {
    let word = |bit| match bit {
        Bit::Named(name) => name,
        Bit::Unused => "-",
        Bit::MustBeZero => "0",
        Bit::MustBeOne => "1",
    };
    register.bits().map(word).collect()
}
