//! The short ways to write a detailed timing: a mode's name, or an X modeline.

use toml::{Table, Value};
use wtasm_chip::video::{Axis, Frequency, Polarity, Raster, VideoMode};

use super::layout::{H_POLARITY, HORIZONTAL, INTERLACED, PIXEL_CLOCK, V_POLARITY, VERTICAL};

const SHAPE: &str = "write the MHz, four H numbers, four V numbers and the flags, \
    as in \"25.175 640 656 752 800 480 490 492 525 -hsync -vsync\"";

/// The keys that a built-in mode stands for, or else a remedy.
pub(super) fn keys_of_mode(name: &str) -> Result<Table, String> {
    let mode = VideoMode::find(name).map_err(|error| error.help.unwrap_or_default())?;
    let raster = mode.raster.ok_or("only the frequencies of this mode are known: give a `modeline`")?;
    Ok(keys(&raster))
}

/// The keys that a modeline stands for, or else a remedy. `Modeline` and the name may be left out.
pub(super) fn keys_of_modeline(line: &str) -> Result<Table, String> {
    let line = line.split('#').next().unwrap_or_default().to_lowercase();
    let after_name = line.rsplit('"').next().unwrap_or_default();
    let words = after_name.split_whitespace().skip_while(|word| word.parse::<f64>().is_err());
    let words: Vec<&str> = words.collect();
    let (numbers, flags) = words.split_at_checked(9).ok_or(SHAPE)?;
    let known = ["+hsync", "-hsync", "+vsync", "-vsync", "interlace"];
    if let Some(flag) = flags.iter().find(|flag| !known.contains(flag)) {
        return Err(format!("remove `{flag}`: the flags are `{}`", known.join("`, `")));
    }
    let polarity = |sync: &str| match ["+", "-"].map(|sign| flags.contains(&&*format!("{sign}{sync}"))) {
        [true, false] => Ok(Polarity::Positive),
        [false, true] => Ok(Polarity::Negative),
        _ => Err(format!("give one of `+{sync}` and `-{sync}`")),
    };
    let interlaced = flags.contains(&"interlace");
    Ok(keys(&Raster {
        pixel_clock: Frequency::from_hz(numbers[0].parse::<f64>().map_err(|_| SHAPE)? * 1e6),
        h: axis(&numbers[1..5], 1, polarity("hsync")?)?,
        v: axis(&numbers[5..], if interlaced { 2 } else { 1 }, polarity("vsync")?)?,
        interlaced,
    }))
}

/// A modeline counts the lines of a frame, and EDID those of each of its `fields`.
fn axis(words: &[&str], fields: u16, polarity: Polarity) -> Result<Axis, String> {
    let edges: Vec<u16> = words.iter().filter_map(|word| word.parse().ok()).collect();
    if edges.len() != 4 || !edges.is_sorted() {
        return Err(format!("`{}` must be four whole numbers that rise", words.join(" ")));
    }
    let [active, sync_start, sync_end, total] = [0, 1, 2, 3].map(|index| edges[index] / fields);
    let (front_porch, sync, back_porch) = (sync_start - active, sync_end - sync_start, total - sync_end);
    Ok(Axis { active, front_porch, sync, back_porch, polarity })
}

fn keys(raster: &Raster) -> Table {
    let mut keys = Table::new();
    let mut set = |key: &str, value: Value| keys.insert(key.into(), value);
    set(PIXEL_CLOCK.key, raster.pixel_clock.mhz().into());
    set(INTERLACED.key, raster.interlaced.into());
    for (axis, fields, polarity) in [(raster.h, HORIZONTAL, H_POLARITY), (raster.v, VERTICAL, V_POLARITY)] {
        let active = u32::from(axis.active);
        let values = [active, axis.total() - active, axis.front_porch.into(), axis.sync.into()];
        for (field, value) in fields.iter().zip(values) {
            set(field.key, value.into());
        }
        set(polarity.key, axis.polarity.to_string().into());
    }
    keys
}
