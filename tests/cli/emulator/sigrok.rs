//! An outside decoder reads our recordings of the two buses.

use super::{CHIPS, demo};
use crate::support::{Sandbox, has_peer};

/// What a stack of decoders makes of `pins.vcd`, sampled at 1 MHz.
fn decode(sandbox: &Sandbox, decoders: &str, annotations: &str) -> Vec<String> {
    let run = sandbox
        .tool("sigrok-cli", &format!("-I vcd:downsample=10 -i pins.vcd -P {decoders} -A {annotations}"));
    run.succeeds().stdout.lines().filter_map(|line| Some(line.split_once(": ")?.1.to_owned())).collect()
}

fn bytes(annotations: &[String]) -> Vec<u8> {
    annotations.iter().filter_map(|text| u8::from_str_radix(text.rsplit_once(": ")?.1, 16).ok()).collect()
}

#[test]
fn sigrok_reads_the_edid_and_the_osd_traffic() {
    for chip in CHIPS.into_iter().filter(|_| has_peer("sigrok-cli")) {
        let sandbox = demo(chip);
        sandbox.wtasm("run --time 200ms --vcd pins.vcd").succeeds();
        sandbox.wtasm("edid build edid.toml -o edid.bin").succeeds();

        let ddc = "i2c:scl=ddc_scl:sda=ddc_sda";
        assert_eq!(bytes(&decode(&sandbox, ddc, "i2c=data-read")), sandbox.read("edid.bin"), "{chip}");
        let fields = decode(&sandbox, &format!("{ddc},edid"), "edid").join("\n");
        for field in ["WTS", "Product 0x0914", "1999", "Bench 14", "(OK)"] {
            assert!(fields.contains(field), "{chip}: no `{field}` in {fields}");
        }

        let osd = bytes(&decode(&sandbox, "i2c:scl=i2c_scl:sda=i2c_sda", "i2c=address-write:data-write"));
        let greeting: [&[u8]; 5] = [
            b"\x3D\x8F\x19\x80",
            b"\x3D\x8F\x11\x06",
            b"\x3D\x82\x43HI",
            b"\x3D\xA2\x43\x07\x07",
            b"\x3D\x8F\x11\x80",
        ];
        assert_eq!(osd, greeting.concat(), "{chip}");
    }
}
