//! `wtasm edid`.

use super::{EDID, extended_edid, patterned, with_edid};
use crate::support::{files_under, has_peer, repository};

#[test]
fn every_version_is_as_edid_decode_wants_it() {
    if !has_peer("edid-decode") {
        return;
    }
    let sandbox = with_edid();
    let digital = EDID
        .replace(r#"sync = ["separate", "composite"]"#, "type = 'digital'\nbit_depth = 8\ninterface = 'dvi'");
    let timings_only = EDID.split("[[descriptor]]").take(2).collect::<Vec<_>>().join("[[descriptor]]");
    for (version, text) in
        [("1.0", &*timings_only), ("1.1", *EDID), ("1.2", *EDID), ("1.3", *EDID), ("1.4", &digital)]
    {
        sandbox.write("edid.toml", text.replace("1.3", version));
        sandbox.wtasm("edid build edid.toml -o edid.bin --deny warnings").succeeds();
        let report = sandbox.tool("edid-decode", "--check edid.bin");
        report
            .says(&format!("Revision: {version}"))
            .says("DTD 1:  1024x768    75.028582 Hz")
            .says("week 12 of 2001");
        // It has no quarrel with 1.0 but the filler that the standard asks for.
        assert!(version == "1.0" || report.stdout.contains("conformity: PASS"), "{report}");
    }
}

#[test]
fn the_samples_pass_edid_decode() {
    if !has_peer("edid-decode") {
        return;
    }
    let sandbox = with_edid();
    let samples =
        files_under(&repository().join("samples")).into_iter().filter(|path| path.ends_with("edid.toml"));
    for path in samples.chain([sandbox.path("edid.toml")]) {
        sandbox.write("sample.toml", std::fs::read(path).unwrap());
        sandbox.wtasm("edid build sample.toml -o sample.bin --deny warnings").succeeds();
        sandbox.tool("edid-decode", "--check sample.bin").succeeds();
    }
}

#[test]
fn decode_prints_for_people() {
    insta::assert_snapshot!(with_edid().wtasm("edid decode edid.bin").succeeds().stdout);
}

#[test]
fn check_fails_on_header_checksum_and_length_and_only_warns_of_the_rest() {
    let sandbox = with_edid();
    let sound = sandbox.read("edid.bin");
    let changed = |offset: usize| {
        let mut bytes = sound.clone();
        bytes[offset] ^= 1;
        bytes
    };
    let faulty = [
        (changed(1), "header is 00 FE FF"),
        (changed(60), "checksum of the EDID"),
        (changed(126), "calls for 256"),
        ([&sound[..], &[0; 2]].concat(), "has 130 bytes"),
    ];
    for (bytes, cause) in faulty {
        sandbox.write("bad.bin", &bytes).wtasm("edid check bad.bin").fails_with("edid-invalid").says(cause);
        sandbox.wtasm("edid decode bad.bin -o bad.toml").succeeds().says("edid-fault-kept");
        sandbox.wtasm("edid build bad.toml -o back.bin").succeeds().says("edid-fault-kept");
        assert_eq!(sandbox.read("back.bin"), bytes);
    }
    sandbox
        .write("bad.bin", &sound[..100])
        .wtasm("edid check bad.bin")
        .fails_with("edid-unreadable")
        .says("100 bytes");

    sandbox.write("narrow.toml", EDID.replace("[30, 70]", "[30, 62]"));
    sandbox.wtasm("edid check narrow.toml").succeeds().says("1280x1024@60").says("narrow.toml:24");
    sandbox.wtasm("edid check narrow.toml --deny warnings").fails_with("edid-nonconforming");
}

#[test]
fn an_edid_is_pulled_from_an_image_and_replaced_in_it() {
    let sandbox = with_edid();
    sandbox.wtasm("edid build edid.toml --serial X-42 -o new.bin").succeeds();
    let (old, new) = (sandbox.read("edid.bin"), sandbox.read("new.bin"));
    assert_eq!(&new[113..118], b"X-42\n");
    for offset in [0, 0x321] {
        let rom_with = |edid: &[u8]| {
            let mut rom = patterned(4096);
            rom[offset..offset + 128].copy_from_slice(edid);
            rom
        };
        sandbox.write("rom.bin", rom_with(&old)).wtasm("image rom.bin -o rom.hex").succeeds();
        for (input, output) in
            [("rom.bin", "a.bin"), ("rom.hex", "a.hex"), ("rom.hex", "a.srec"), ("rom.bin", "a.hex")]
        {
            sandbox.wtasm(&format!("edid extract {input} -o pulled.bin")).succeeds();
            assert_eq!(sandbox.read("pulled.bin"), old);
            sandbox.wtasm(&format!("edid replace {input} edid.toml --serial X-42 -o {output}")).succeeds();
            sandbox.wtasm(&format!("image {output} -o b.bin")).succeeds();
            assert!(sandbox.read("b.bin") == rom_with(&new), "{input} to {output}");
        }
    }
}

#[test]
fn replacing_never_guesses_and_never_overruns() {
    let sandbox = with_edid();
    sandbox.wtasm("edid build edid.toml --serial 2 -o second.bin").succeeds();
    sandbox.wtasm("edid build edid.toml --serial 3 -o third.bin").succeeds();
    let [first, second, third] = ["edid.bin", "second.bin", "third.bin"].map(|name| sandbox.read(name));
    let rom = |middle: &[u8]| [&patterned(256)[..], &first, middle, &patterned(3584)].concat();
    sandbox
        .write("rom.bin", rom(&second))
        .write("blank.bin", [0xFF; 4096])
        .write("long.toml", extended_edid());

    sandbox
        .wtasm("edid replace rom.bin third.bin -o a.bin")
        .fails_with("edid-ambiguous")
        .says("at offset 0x180");
    sandbox.wtasm("edid replace rom.bin long.toml --index 1 -o a.bin").fails_with("edid-no-room");
    sandbox.wtasm("edid replace blank.bin third.bin -o a.bin").fails_with("edid-unreadable");
    assert!(!sandbox.path("a.bin").exists());
    sandbox.wtasm("edid replace rom.bin third.bin --index 2 -o a.bin").succeeds();
    assert!(sandbox.read("a.bin") == rom(&third));
}
