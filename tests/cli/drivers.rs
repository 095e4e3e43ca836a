//! The drivers in `include/`, by way of the projects in `tests/drivers/`.

mod costs;

use crate::manual::Page;
use crate::support::{Sandbox, has_peer, repository};

fn project(name: &str) -> Sandbox {
    Sandbox::copy_of(&format!("tests/drivers/{name}"))
}

fn passes(name: &str, flags: &str) {
    project(name).wtasm(&format!("test --deny warnings {flags}")).succeeds().says(" 0 failed");
}

#[test]
fn every_driver_works_on_a_wt6014() {
    passes("defaults", "--chip wt6014 --min-coverage 99");
}

#[test]
fn every_driver_works_on_a_wt6016() {
    passes("defaults", "--chip wt6016 --min-coverage 99");
}

#[test]
fn the_settings_take_effect() {
    passes("configured", "");
}

#[test]
fn a_stuck_bus_hangs_nothing() {
    passes("stuck_bus", "");
}

#[test]
fn a_wrong_setting_is_refused_by_name() {
    let cases = [
        ("-D TIMER_PERIOD=0", "TIMER_PERIOD must be"),
        ("-D TIMER_SLOW_TICKS=200", "TIMER_SLOW_TICKS must be"),
        ("-D KEYS_DEBOUNCE=0", "KEYS_DEBOUNCE must be"),
        ("-D VIDEO_CONFIRMATIONS=0", "VIDEO_CONFIRMATIONS must be"),
        ("-D EEPROM_PAGE_SIZE=12", "EEPROM_PAGE_SIZE must be"),
        ("-D OSD_DOTS=768", "OSD_DOTS must be"),
        ("-D OSD_OUTPUT_BITS=255", "OSD_OUTPUT_BITS must"),
        ("-D I2C_OTHER_OUTPUTS=16", "I2C_OTHER_OUTPUTS includes"),
        ("-D I2C_SCL=1", "set I2C_BIT_BANGED = 1"),
        ("--chip wt6014 -D I2C_SCL=3", "one bit each"),
        ("--chip wt6014 -D I2C_BIT_BANGED=0", "no I2C master"),
        ("--chip wt6014 -D SYNC_SEPARATES=1", "no sync separator"),
    ];
    let project = project("defaults");
    for (flags, message) in cases {
        project.wtasm(&format!("build --no-check {flags}")).exits(1).says(message);
    }
}

/// Each is included alone, and twice.
#[test]
fn each_driver_brings_in_what_it_needs_and_suits_ca65() {
    let project = project("defaults");
    project.wtasm("build --no-check").succeeds();
    let include = repository().join("include");
    for driver in costs::drivers(&Page::open("drivers.md")) {
        for chip in ["wt6014", "wt6016"] {
            let lines = [&format!("{chip}.inc"), driver.file, driver.file]
                .map(|file| format!(".include \"{file}\"\n"));
            project.write("alone.s", lines.concat());
            project.wtasm(&format!("asm alone.s --chip {chip} -I build --deny warnings")).succeeds();
            if has_peer("ca65") {
                let run = project.run("ca65", &["alone.s", "-I", "build", "-I", include.to_str().unwrap()]);
                assert_eq!(run.succeeds().stderr, "");
            }
        }
    }
}

#[test]
fn screens_can_be_played_with_no_strings_and_a_font_with_no_digits() {
    let project = project("stuck_bus");
    project.write("wtasm.toml", "chip = 'wt6016'\nosd = { screens = 'screens.toml', subset = true }");
    project.write(
        "screens.toml",
        "[[screen]]\nname = 'hello'\ntext = [{ row = 0, column = 0, text = 'Hello' }]",
    );
    project.edit("src/main.s", "\"eeprom.inc\"", "\"osd_play.inc\"\n.include \"osd_values.inc\"");
    project.edit(
        "src/main.s",
        "jsr i2c_init",
        "jsr i2c_init\nlda #<osd_screen_hello\nldx #>osd_screen_hello\njsr osd_play",
    );
    project.write("tests/faults.toml", "steps = [{ expect.osd = 'Hello', within = '20ms' }]");
    project.wtasm("test --deny warnings").succeeds();
}

#[test]
fn the_manuals_example_works() {
    let project = Sandbox::new();
    project.write("src/main.s", Page::open("drivers.md").file("main.s"));
    project.write("edid.toml", self::project("defaults").read("assets/edid.toml"));
    project.write("wtasm.toml", "chip = 'wt6014'\nedid.file = 'edid.toml'\nboard.keys.UP = 'PB0'");
    let steps = "steps = [
        { press = 'UP' }, { expect.pwm.DA0 = 129 }, { edid = 'ddc2b' },
        { press = 'UP', for = '6s' }, { expect.pwm.DA0 = 255 },
    ]";
    project.write("tests/up.toml", steps).wtasm("test --deny warnings").succeeds();
}
