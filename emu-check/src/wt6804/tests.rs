//! The model against the datasheet. Bytes and positions are written out as it gives them.

use wtasm_chip::wt6804::{Colour, ColourGlyph, Font, Glyph, GlyphCode};

use super::{Picture, Violation, Wt6804};

const VIDEO: [u8; 3] = [0x60; 3];
const BLACK: [u8; 3] = [0; 3];
const BLUE: [u8; 3] = [0, 0, 255];
const GREEN: [u8; 3] = [0, 255, 0];
const RED: [u8; 3] = [255, 0, 0];
const WHITE: [u8; 3] = [255; 3];

/// The corner of cell (0,0) after reset: $0F x 6 + 45 and 4 x 4 + 2.
const LEFT: usize = 135;
const TOP: usize = 18;

const DOT: u8 = 1;
const BLOCK: u8 = 2;

/// Letters at their ASCII codes, one dot at (5,8), a full block, and a colour glyph that is red on the left.
fn font() -> Font {
    let mut font = Font::default();
    (b'A'..=b'Z').for_each(|code| font.map(code.into(), GlyphCode::Plain(code)));
    font.set_glyph(DOT, Glyph::from_fn(|x, y| (x, y) == (5, 8)));
    font.set_glyph(BLOCK, Glyph::from_fn(|_, _| true));
    font.set_glyph(0xF1, Glyph::from_fn(|_, _| true));
    font.set_colour_glyph(0xF1, ColourGlyph::from_fn(|x, _| Colour::from_bits(if x < 6 { 4 } else { 0 })));
    font
}

fn send(osd: &mut Wt6804, bytes: &[u8]) -> Result<(), Violation> {
    osd.start(false)?;
    bytes.iter().try_for_each(|&byte| osd.write(byte))?;
    osd.stop()
}

/// A chip that is cleared and on, after these transfers.
fn showing(transfers: &[&[u8]]) -> Wt6804 {
    let mut osd = Wt6804::new();
    send(&mut osd, &[0x8F, 17, 0x82]).unwrap();
    transfers.iter().for_each(|bytes| send(&mut osd, bytes).unwrap());
    osd
}

/// The left, top, width and height of the smallest box around all pixels of a colour.
fn extent(picture: &Picture, colour: [u8; 3]) -> Option<[usize; 4]> {
    let pixels = picture.to_rgb();
    let found = || (0..pixels.len()).filter(|&at| pixels[at] == colour);
    let (xs, ys) = (|| found().map(|at| at % picture.width()), || found().map(|at| at / picture.width()));
    let (left, top) = (xs().min()?, ys().min()?);
    Some([left, top, xs().max()? + 1 - left, ys().max()? + 1 - top])
}

fn drawn(transfers: &[&[u8]], colour: [u8; 3]) -> Option<[usize; 4]> {
    extent(&showing(transfers).render(&font(), 0), colour)
}

#[track_caller]
fn assert_refused(osd: &mut Wt6804, bytes: &[u8], cause: &str) {
    let violation = send(osd, bytes).unwrap_err();
    assert!(violation.cause.contains(cause), "{violation:?}");
    osd.stop().ok();
}

#[test]
fn the_three_formats_and_their_legal_changes_write_the_same_cells() {
    let ways: [&[u8]; 6] = [
        &[0x81, 2, b'A', 0x81, 3, b'B', 0x81, 4, b'C'],
        &[0x81, 2, b'A', 3, b'B', 0x24, b'C'],
        &[0x81, 0x42, b'A', b'B', b'C'],
        &[0x81, 2, b'A', 0x81, 0x43, b'B', b'C'],
        &[0x81, 2, b'A', 3, b'B', 0x81, 4, b'C'],
        &[0x81, 2, b'A', 0x63, b'B', b'C'],
    ];
    for bytes in ways {
        assert_eq!(showing(&[bytes]).text(&font())[..3], ["", "  ABC", ""], "{bytes:02X?}");
    }
}

#[test]
fn a_run_takes_row_bytes_for_data_and_carries_after_32_columns() {
    let osd = showing(&[&[0x80, 0x40, b'A', 0x81, 0, b'B'], &[0x82, 0x5D, b'C', 0, 0, b'D']]);
    assert_eq!(osd.text(&font())[..4], ["A  B", "", &format!("{:>30}", "C"), "D"]);
}

#[test]
fn forbidden_bytes_are_named() {
    let osd = &mut Wt6804::new();
    assert_refused(osd, &[0x05, 0, 0], "expects a row byte");
    assert_refused(osd, &[0xC0, 0, 0], "expects a row byte");
    assert_refused(osd, &[0x80, 0x81, 0], "expects a column byte");
    assert_refused(osd, &[0x80], "no column or data");
    assert_refused(osd, &[0x80, 0, b'A', 1], "(0,1) with no data");
    assert_refused(osd, &[0x80, 31, 0], "(0,31)");
    assert_refused(osd, &[0xA0, 30, 0], "no attribute");
    assert_refused(osd, &[0xAF, 17, 0], "no attribute");
    assert_refused(osd, &[0x91, 0, 0], "(17,0)");
    assert_refused(osd, &[0x8F, 26, 0], "(15,26)");
    assert_refused(osd, &[0x8F, 0x59, 0x80, 0x8F], "format (c)");
    assert_refused(osd, &[0x8F, 12, 0], "VS");
    assert_refused(osd, &[0x8F, 13, 0], "HS");
    assert_refused(osd, &[0x8F, 31, 1], "test register");
    assert!(osd.start(true).is_err());
    for sound in [&[][..], &[0x80, 0x40], &[0x8F, 31, 8, 12, 1, 13, 1], &[0x8F, 0x59, 0x80, 0, 0, 0, 0, 0, 0]]
    {
        send(osd, sound).unwrap();
    }
}

#[test]
fn ram_needs_a_dot_clock_24_times_scl() {
    let osd = &mut Wt6804::new();
    assert_refused(osd, &[0x8F, 25, 0x00, 0x80, 0, b'A'], "no dot clock");
    send(osd, &[0x8F, 25, 0x40, 0x80, 0, b'A']).unwrap();
    osd.set_video(Some(31_469.0), None);
    osd.set_scl_hz(62_500.0);
    // 42 dots make 1.32 MHz and 54 make 1.70; 24 x SCL is 1.5.
    assert_refused(osd, &[0x8F, 25, 0x80, 15, 3, 0xA0, 0, 7], "1/24");
    send(osd, &[0x8F, 15, 4, 0xA0, 0, 7]).unwrap();
    osd.set_scl_hz(100_000.0);
    send(osd, &[0x8F, 16, 0]).unwrap();
    osd.set_scl_hz(120_000.0);
    assert_refused(osd, &[0x8F, 16, 0], "120 kHz");
}

#[test]
fn the_pll_must_be_in_range_when_the_display_comes_on() {
    let osd = &mut Wt6804::new();
    osd.set_video(Some(31_469.0), None);
    send(osd, &[0x8F, 15, 0x20]).unwrap();
    assert_refused(osd, &[0x8F, 17, 0x80], "12.3 MHz");
    assert_refused(osd, &[0x8F, 15, 0x40, 18, 0xFE, 17, 0x80], "VCO set for 26-52 MHz");
    send(osd, &[0x8F, 17, 0x80, 18, 0xFD]).unwrap();
}

#[test]
fn a_screen_that_the_video_changes_under_is_judged_by_either_mode() {
    // The video changes in frame 100, and the free-running syncs take over in 102.
    for (vco, off_in, on_in, is_legal) in [
        (2, 99, 107, true),
        (2, 103, 110, true),
        (2, 110, 117, false),
        (2, 99, 140, false),
        (3, 99, 107, false),
    ] {
        let osd = &mut Wt6804::new();
        osd.set_video(Some(60_023.0), None);
        send(osd, &[0x8F, 18, 0xFC | vco]).unwrap();
        for frame in 90..=on_in {
            osd.set_frame(frame);
            osd.set_video(
                Some(match frame {
                    ..100 => 60_023.0,
                    100..102 => 31_469.0,
                    _ => 31_250.0,
                }),
                None,
            );
            if frame == off_in {
                send(osd, &[0x8F, 17, 0]).unwrap();
            }
        }
        assert_eq!(send(osd, &[0x8F, 17, 0x80]).is_ok(), is_legal, "{vco} {off_in} {on_in}");
    }
}

#[test]
fn a_reference_picture_with_a_damaged_palette_is_no_picture() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(vec![0; 4]);
    encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
    assert_eq!(Picture::filled(1, 1, super::picture::Pixel::VIDEO).matches_png(&file), None);
}

#[test]
fn reset_and_clearing_do_what_the_datasheet_lists() {
    let mut osd = showing(&[&[0x80, 0, b'A', 0xA0, 0, 0x1C, 0x8F, 0x40, 0x00, 0x04, 0x02]]);
    send(&mut osd, &[0x8F, 17, 0x86, 0x80, 0, DOT]).unwrap();
    let picture = osd.render(&font(), 32);
    assert_eq!(extent(&picture, RED), Some([LEFT + 5, TOP + 8, 1, 1]), "the colour stays, blinking doesn't");
    assert_eq!((extent(&picture, BLUE), extent(&picture, GREEN)), (None, None));
    assert_eq!(osd.undefined_in_picture(), None);

    send(&mut osd, &[0x90, 31, 0]).unwrap();
    assert!(!osd.is_on());
    send(&mut osd, &[0x8F, 17, 0x80]).unwrap();
    assert_eq!(osd.undefined_in_picture().unwrap(), "the background of cell (0,0)");
    send(&mut osd, &[0x8F, 17, 0xC2]).unwrap();
    assert_eq!(osd.undefined_in_picture().unwrap(), "CS_RGB of register (15,19)");
}

const WHITE_BLOCK: &[u8] = &[0x80, 0, BLOCK, 0xA0, 0, 0x07];

#[test]
fn position_height_and_spacing_place_the_cells() {
    assert_eq!(drawn(&[WHITE_BLOCK], WHITE), Some([LEFT, TOP, 12, 18]));
    assert_eq!(drawn(&[WHITE_BLOCK, &[0x8F, 0x4C, 10, 2, 0x7F]], WHITE), Some([57, 42, 12, 71]));
    assert_eq!(drawn(&[WHITE_BLOCK, &[0x80, 30, 3]], WHITE), Some([LEFT, TOP, 24, 36]));
    let second_row: &[u8] = &[0x81, 1, BLOCK, 0xA1, 1, 0x07];
    assert_eq!(drawn(&[second_row, &[0x80, 30, 2, 0x8F, 16, 5]], WHITE), Some([LEFT + 12, TOP + 41, 12, 18]));
    assert_eq!(drawn(&[second_row, &[0x81, 30, 1]], WHITE), None, "double width hides odd columns");
    assert_eq!(showing(&[&[0x8F, 15, 0x2A, 23, 1]]).render(&font(), 0).width(), 516);
}

#[test]
fn borders_and_shadows_are_one_dot() {
    let dot: &[u8] = &[0x80, 0, DOT, 0xA0, 0, 0x17, 0x8F, 19, 0x04];
    assert_eq!(drawn(&[dot], RED), None);
    assert_eq!(drawn(&[dot], BLUE), Some([LEFT, TOP, 12, 18]));
    assert_eq!(drawn(&[dot, &[0x8F, 17, 0xC0]], RED), Some([LEFT + 4, TOP + 7, 3, 3]));
    assert_eq!(drawn(&[dot, &[0x8F, 17, 0xE0]], RED), Some([LEFT + 5, TOP + 8, 2, 2]));
    assert_eq!(drawn(&[WHITE_BLOCK, &[0x8F, 19, 0x04, 17, 0xC0]], RED), None, "clipped to the cell");
}

#[test]
fn window_1_is_in_front_and_casts_its_shadow() {
    // Window 1: rows 1-2, columns 2-4, blue, shadow. Window 2: rows 1-2, columns 2-9, green.
    let windows: &[u8] = &[0x8F, 0x40, 0x12, 0x15, 0x21, 0x12, 0x14, 0x4A];
    let shadow: &[u8] = &[0x8F, 19, 0x40, 21, 0x03, 22, 0x01];
    assert_eq!(drawn(&[windows, shadow], BLUE), Some([LEFT + 24, TOP + 18, 36, 36]));
    assert_eq!(drawn(&[windows, shadow], GREEN), Some([LEFT + 60, TOP + 18, 60, 36]));
    assert_eq!(drawn(&[windows, shadow], RED), Some([LEFT + 32, TOP + 22, 36, 36]));
    assert_eq!(drawn(&[windows, shadow, &[0x8F, 0, 0x21]], BLUE), None, "it starts after its end");
    assert!(
        drawn(&[windows, shadow, &[0x8F, 17, 0x81]], [0x60, 0x60, 255]).is_some(),
        "FBKGC adds the video"
    );
}

#[test]
fn blinking_follows_bks() {
    for (bks, frames) in [(0x00, 32), (0x04, 40), (0x08, 48), (0x0C, 56)] {
        let osd = showing(&[&[0x80, 0, BLOCK, 0xA0, 0, 0x0F, 0x8F, 23, bks]]);
        let shown = [frames - 1, frames, 2 * frames - 1, 2 * frames];
        assert_eq!(
            shown.map(|frame| extent(&osd.render(&font(), frame), WHITE).is_some()),
            [true, false, false, true]
        );
    }
}

#[test]
fn a_fade_moves_a_column_and_fvc_rows_a_frame() {
    let size =
        |osd: &Wt6804, frame| extent(&osd.render(&font(), frame), BLUE).map(|[_, _, w, h]| (w / 12, h / 18));
    for (effects, after_3) in
        [(0x00, (3, 3)), (0x30, (3, 12)), (0x80, (30, 3)), (0x40, (3, 15)), (0xC0, (30, 15))]
    {
        let mut osd = showing(&[&[0x8F, 17, 0, 23, effects, 0x40, 0x0E, 0x04, 0xE9]]);
        osd.set_frame(100);
        send(&mut osd, &[0x8F, 17, 0x90]).unwrap();
        assert_eq!((size(&osd, 103), size(&osd, 130)), (Some(after_3), Some((30, 15))));
        osd.set_frame(200);
        send(&mut osd, &[0x8F, 17, 0x10]).unwrap();
        assert_eq!(size(&osd, 230), None);
        if effects == 0 {
            assert_eq!(size(&osd, 203), Some((27, 12)));
        }
    }
}

#[test]
fn cfont_swaps_in_the_colour_glyphs() {
    let cell: &[u8] = &[0x80, 0, 0xF1, 0xA0, 0, 0x17];
    assert_eq!(drawn(&[cell], WHITE), Some([LEFT, TOP, 12, 18]));
    assert_eq!(drawn(&[cell, &[0x8F, 20, 1]], RED), Some([LEFT, TOP, 6, 18]));
    assert_eq!(drawn(&[cell, &[0x8F, 20, 1]], BLUE), Some([LEFT + 6, TOP, 6, 18]));
}

#[test]
fn blanking_and_general_outputs_act_on_the_whole_frame() {
    assert_eq!(drawn(&[&[0x8F, 17, 0x08]], VIDEO), None);
    assert_eq!(drawn(&[&[0x8F, 17, 0x08, 24, 0x22]], BLACK), None);
    assert_eq!(drawn(&[WHITE_BLOCK, &[0x8F, 24, 0x30]], RED), Some([LEFT, TOP, 12, 18]));
    assert_eq!(
        [0x08, 0x80, 0x88].map(|pins| showing(&[&[0x8F, 24, pins]]).pout()),
        [None, Some(false), Some(true)]
    );
}

#[test]
fn a_picture_is_known_again_from_its_png() {
    let picture = showing(&[WHITE_BLOCK]).render(&font(), 0);
    assert_eq!(picture.matches_png(&picture.to_png()), Some(true));
    assert_eq!(picture.matches_png(&showing(&[]).render(&font(), 0).to_png()), Some(false));
    assert_eq!(picture.matches_png(b"GIF89a"), None);
}

#[test]
fn any_traffic_can_be_drawn() {
    let mut random = fastrand::Rng::with_seed(6804);
    let mut osd = Wt6804::new();
    for _ in 0..40 {
        for _ in 0..50 {
            let start = [[0x8F, 0x40], [random.u8(..), random.u8(..)]][random.usize(..2)];
            osd.start(false).ok();
            start.into_iter().chain((0..40).map(|_| random.u8(..))).for_each(|byte| drop(osd.write(byte)));
        }
        let picture = osd.render(&font(), random.u64(..));
        assert_eq!(picture.to_rgb().len(), picture.width() * picture.height());
        assert!(osd.text(&font()).iter().all(|row| row.chars().count() <= 30));
    }
}
