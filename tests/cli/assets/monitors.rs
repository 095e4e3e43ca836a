//! The EDIDs of real monitors, beside edid-decode.

use serde_json::Value;

use crate::support::{Sandbox, files_under, has_peer, test_data};

/// Runs a check on each monitor's EDID, as `edid.bin` in a sandbox, with the name that it was published under.
fn each_monitor(check: impl Fn(&Sandbox, &str)) {
    let Some(folder) = test_data("edid") else { return };
    let files = Vec::from_iter(
        files_under(&folder).into_iter().filter(|path| path.extension().is_some_and(|end| end == "bin")),
    );
    assert!(!files.is_empty());
    let sandbox = Sandbox::new();
    for path in files {
        check(
            sandbox.write("edid.bin", std::fs::read(&path).unwrap()),
            path.file_name().unwrap().to_str().unwrap(),
        );
    }
}

#[test]
fn each_decodes_and_builds_to_the_same_bytes() {
    each_monitor(|sandbox, name| {
        sandbox.wtasm("edid decode edid.bin -o edid.toml").succeeds();
        sandbox.wtasm("edid build edid.toml -o back.bin --allow warnings").succeeds();
        assert_eq!(sandbox.read("back.bin"), sandbox.read("edid.bin"), "{name}");
        if name.starts_with("bad-ext") {
            sandbox.wtasm("edid check edid.bin").fails_with("edid-invalid");
        }
    });
}

#[test]
fn the_fields_agree_with_edid_decode() {
    if !has_peer("edid-decode") {
        return;
    }
    each_monitor(|sandbox, name| {
        let fields =
            sandbox.wtasm("edid decode edid.bin --message-format json").succeeds().records("edid").remove(0);
        let report = sandbox.tool("edid-decode", "--skip-hex-dump edid.bin").stdout;
        let report = report.split("\nChecksum:").next().unwrap();
        let lines = report.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ") + "\n");
        let peer = Peer { name, report: lines.collect() };
        peer.identity(&fields);
        peer.input(&fields["input"]);
        peer.display(&fields);
        peer.mode_lists(&fields);
        for descriptor in fields["descriptor"].as_array().into_iter().flatten() {
            peer.descriptor(descriptor);
        }
    });
}

/// What edid-decode says of the base block, with single spaces.
struct Peer<'a> {
    name: &'a str,
    report: String,
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn has(list: &Value, item: &str) -> bool {
    list.as_array().is_some_and(|items| items.contains(&item.into()))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(0.0)
}

impl Peer<'_> {
    #[track_caller]
    fn says_if(&self, expected: bool, words: &str) {
        assert_eq!(self.report.contains(words), expected, "{}: `{words}` in\n{}", self.name, self.report);
    }

    #[track_caller]
    fn says(&self, words: String) {
        self.says_if(true, &words);
    }

    fn after(&self, label: &str) -> &str {
        self.report.split_once(label).and_then(|(_, rest)| rest.lines().next()).unwrap_or_default()
    }

    fn identity(&self, fields: &Value) {
        let product = &fields["product"];
        self.says(format!("Revision: {}\n", text(&fields["version"])));
        self.says(format!("Manufacturer: {}\nModel: {}\n", text(&product["manufacturer"]), product["code"]));
        self.says_if(
            product["serial_number"] != 0,
            &format!("\nSerial Number: {}\n", product["serial_number"]),
        );
        self.says(match product["week"].as_u64() {
            None => format!("Model year: {}\n", product["model_year"]),
            Some(0) => format!("Made in: {}\n", product["year"]),
            Some(week) => format!("Made in: week {week} of {}\n", product["year"]),
        });
    }

    fn input(&self, input: &Value) {
        self.says_if(input["type"] == "analog", "Analog display");
        self.says_if(input["setup"] == true, "Blank-to-black setup");
        self.says_if(input["interface"] == "displayport", "DisplayPort interface");
        self.says_if(input["bit_depth"] == "8", "Bits per primary color channel: 8");
        if let Some((white, sync)) = text(&input["signal_level"]).split_once('/') {
            self.says(format!("Signal Level Standard: {white} : {sync} :"));
        }
        let sync = self.after("\nSync:");
        for (ours, theirs) in
            [("separate", "Separate"), ("composite", "Composite"), ("on-green", "SyncOnGreen")]
        {
            assert_eq!(has(&input["sync"], ours), sync.contains(theirs), "{}", self.name);
        }
        assert_eq!(input["serration"] == true, sync.contains("Serration"), "{}", self.name);
    }

    fn display(&self, fields: &Value) {
        let (display, size) = (&fields["display"], &fields["display"]["size_cm"]);
        let has_size = number(&size[0]) * number(&size[1]) > 0.0;
        self.says_if(has_size, &format!("image size: {} cm x {} cm", size[0], size[1]));
        self.says_if(display["gamma"].is_number(), &format!("Gamma: {:.2}\n", number(&display["gamma"])));
        self.says_if(display["color"] == "rgb", "\nRGB color display");
        self.says_if(has(&display["encodings"], "ycrcb422"), "YCrCb 4:2:2");
        self.says_if(display["srgb"] == true, "(sRGB) color space");
        self.says_if(display["default_gtf"] == true, "Supports GTF timings");
        self.says_if(display["continuous_frequency"] == true, "is continuous frequency");
        for level in ["standby", "suspend", "off"] {
            assert_eq!(
                has(&display["dpms"], level),
                self.after("DPMS levels:").to_lowercase().contains(level),
                "{}",
                self.name
            );
        }
        for (ours, theirs) in [("red", "Red :"), ("green", "Green:"), ("blue", "Blue :"), ("white", "White:")]
        {
            let (x, y) = self.after(theirs).split_once(',').unwrap();
            for (index, theirs) in [x, y].into_iter().enumerate() {
                // It cuts the fifth decimal where we round it.
                let difference =
                    number(&fields["chromaticity"][ours][index]) - theirs.trim().parse::<f64>().unwrap();
                assert!(difference.abs() < 0.00011, "{}: {ours}", self.name);
            }
        }
    }

    /// The same modes in the same order. It shows a code once for each formula that could apply.
    fn mode_lists(&self, fields: &Value) {
        let mode = |line: &str| {
            let mut words = line.split_once(": ")?.1.split(' ');
            Some((words.next()?.replace('i', ""), words.next()?.parse::<f64>().ok()?))
        };
        let lists = self
            .report
            .split_once("Established Timings I")
            .unwrap()
            .1
            .split("Detailed Timing Desc")
            .next()
            .unwrap();
        let theirs = Vec::from_iter(lists.lines().filter(|line| !line.starts_with("CVT")).filter_map(mode));
        let names = ["established", "standard"]
            .into_iter()
            .flat_map(|list| fields["timings"][list].as_array().unwrap());
        let ours = Vec::from_iter(names.filter_map(|name| name.as_str()?.split_once('@')));
        let agree = |((size, hz), theirs): (&(&str, &str), &(String, f64))| {
            // The code 61 4C spells 72 Hz, but edid-decode takes it for DMT's mode of 70 Hz.
            let hz = if (*size, *hz) == ("1024x768", "72") { "70" } else { hz };
            *size == theirs.0 && (hz.trim_end_matches('i').parse::<f64>().unwrap() - theirs.1).abs() < 1.0
        };
        assert!(
            ours.len() == theirs.len() && ours.iter().zip(&theirs).all(agree),
            "{}: {ours:?} {theirs:?}",
            self.name
        );
    }

    fn descriptor(&self, keys: &Value) {
        let words = text(&keys["text"]);
        let is_plain =
            words.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ') && !words.trim().is_empty();
        let words = Vec::from_iter(words.split_whitespace()).join(" ");
        match text(&keys["type"]).as_str() {
            "timing" if number(&keys["pixel_clock_mhz"]) >= 10.0 => self.timing(keys),
            // It reads the text of notebook panels as a format of their own.
            "text" if self.report.contains("SPWG") => {}
            "name" | "serial" | "text" if is_plain => self.says(words),
            "range-limits" => {
                let (v, h) = (&keys["v_hz"], &keys["h_khz"]);
                self.says(format!("{}-{} Hz V, {}-{} kHz H", v[0], v[1], h[0], h[1]));
                self.says_if(
                    keys["max_clock_mhz"] != 0,
                    &format!("max dotclock {} MHz", keys["max_clock_mhz"]),
                );
                self.says_if(
                    keys["formula"] == "secondary-gtf",
                    &format!("M: {}%/kHz\nK: {}\n", keys["gtf_m"], keys["gtf_k"]),
                );
                self.says_if(
                    keys["formula"] == "cvt",
                    &format!("vertical refresh: {} Hz", keys["preferred_hz"]),
                );
            }
            "established-timings" | "standard-timings" => {
                for (size, _) in
                    keys["modes"].as_array().unwrap().iter().filter_map(|name| name.as_str()?.split_once('@'))
                {
                    self.says(format!(": {size} "));
                }
            }
            _ => {}
        }
    }

    fn timing(&self, keys: &Value) {
        let get = |key: &str| number(&keys[key]);
        let (lines, mark) =
            if keys["interlaced"] == true { (get("v_active") * 2.0, "i") } else { (get("v_active"), "") };
        self.says(format!(": {}x{lines}{mark} ", keys["h_active"]));
        self.says(format!(" {:.6} MHz", get("pixel_clock_mhz")));
        if keys["size_mm"][0] != 0 {
            self.says(format!("{} mm x {} mm", keys["size_mm"][0], keys["size_mm"][1]));
        }
        for (index, (key, axis)) in [("h", "H"), ("v", "V")].into_iter().enumerate() {
            let [blanking, front, sync] =
                ["blanking", "front_porch", "sync_width"].map(|part| get(&format!("{key}_{part}")));
            let back = blanking - front - sync - 2.0 * number(&keys["border"][index]);
            let polarity = match keys[format!("{key}_polarity")].as_str() {
                Some(sign) => format!(" {axis}pol {}", if sign == "+" { "P" } else { "N" }),
                None => String::new(),
            };
            self.says(format!("{axis}front {front} {axis}sync {sync} {axis}back {back}{polarity}"));
        }
    }
}
