use std::collections::BTreeSet;
use std::path::Path;

use proptest::prelude::*;
use wtasm_chip::wt6804::{Colour, ColourGlyph, Font, Glyph, GlyphCode};
use wtasm_diag::{Diagnostic, Sources};

use super::*;
use crate::testing::{mutated, seeded};

fn load(bytes: &[u8], map: Option<&str>, subset: Option<&str>) -> Result<Font, Diagnostic> {
    let mut sources = Sources::new();
    let artwork = if bytes.is_empty() {
        Artwork::built_in()
    } else {
        Artwork::read(&mut sources, Path::new("font"), bytes.to_vec())?
    };
    let map = map.map(|text| {
        let file = sources.add("charmap.toml", text);
        first_fault(CharacterMap::parse(&sources, file))
    });
    let subset: Option<BTreeSet<char>> = subset.map(|text| text.chars().collect());
    first_fault(artwork.into_font(map.transpose()?.as_ref(), subset.as_ref()))
}

fn first_fault<T>(mut outcome: Outcome<T>) -> Result<T, Diagnostic> {
    outcome.value.ok_or_else(|| outcome.diagnostics.remove(0))
}

#[track_caller]
fn assert_refused(result: Result<Font, Diagnostic>, cause: &str) {
    let fault = result.map(drop).unwrap_err();
    assert!(fault.message.contains(cause) && fault.location.is_some() && fault.help.is_some(), "{fault:?}");
}

fn glyph_for(font: &Font, character: char) -> Glyph {
    font.glyph(font.code_of(character).unwrap().byte())
}

fn dots(glyph: Glyph) -> Vec<(usize, usize)> {
    (0..18).flat_map(|y| (0..12).map(move |x| (x, y))).filter(|&(x, y)| glyph.dot(x, y)).collect()
}

fn picture(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [u8; 4]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<u8> = (0..width * height).flat_map(|at| pixel(at % width, at / width)).collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    bytes
}

/// An 8x16 font whose baseline is 4 lines up. Each glyph is a small L that starts one line below it.
fn bdf(charset: [&str; 2], encodings: impl IntoIterator<Item = i32>) -> Vec<u8> {
    let [registry, encoding] = charset;
    let glyph =
        |code| format!("STARTCHAR g\nENCODING {code}\nDWIDTH 8 0\nBBX 2 2 1 -1\nBITMAP\n80\nC0\nENDCHAR\n");
    let glyphs: String = encodings.into_iter().map(glyph).collect();
    format!(
        "STARTFONT 2.1\nCOMMENT ENDFONT\nFONTBOUNDINGBOX 8 16 0 -4\nSTARTPROPERTIES 2\nCHARSET_REGISTRY \"{registry}\"\n\
         CHARSET_ENCODING \"{encoding}\"\nENDPROPERTIES\n{glyphs}ENDFONT\n"
    )
    .into()
}

const UNICODE: [&str; 2] = ["ISO10646", "1"];

/// A blank glyph, then one whose first dots are white, black, transparent and white, with a white last dot.
fn mcm() -> String {
    let clear = |lines| "01010101\r\n".repeat(lines);
    format!("MAX7456\r\n{}10001110\r\n{}01010110\r\n{}", clear(64), clear(52), clear(10))
}

#[test]
fn the_built_in_font_has_ascii_at_its_own_codes_and_a_glyph_for_each_character() {
    let font = built_in();
    assert!((b' '..=b'~').all(|code| font.code_of(code.into()) == Some(GlyphCode::Plain(code))));
    assert!(font.glyph(0).is_blank() && font.glyphs().len() <= 0xF0);
    for (character, code) in font.characters() {
        assert_eq!(font.is_blank(code), character.is_whitespace(), "{character}");
    }
    let letters: Vec<Glyph> =
        "?äöüßéèêçñ¿åæøœ€AÀÁÂÄ".chars().map(|letter| glyph_for(&font, letter)).collect();
    assert!((1..letters.len()).all(|index| !letters[..index].contains(&letters[index])));
    let filled = "░▎▌▊█".chars().map(|bar| glyph_for(&font, bar).lines()[8]);
    assert_eq!(filled.collect::<Vec<_>>(), [0x000, 0xE00, 0xFC0, 0xFF8, 0xFFF]);
}

#[test]
fn glyphs_pack_two_lines_in_three_bytes() {
    let mut font = Font::default();
    font.set_glyph(1, Glyph::from_fn(|x, y| matches!((x, y), (0, 0) | (0 | 1 | 11, 1))));
    assert_eq!(rom_image(&font), [&[0; 27][..], &[0x80, 0x0C, 0x01], &[0; 24]].concat());
    font.set_colour_glyph(0xF0, ColourGlyph::from_fn(|_, _| Colour::from_bits(0b110)));
    assert_eq!(rom_image(&font)[6912..], [&[0xFF; 54][..], &[0; 27]].concat());
}

#[test]
fn a_sheet_and_a_map_read_back_as_the_font_that_wrote_them() {
    let mut font = built_in();
    font.set_colour_glyph(0xF0, ColourGlyph::from_fn(|x, y| Colour::from_bits((x + y) as u8)));
    font.map('★', GlyphCode::MultiColour(0xF0));
    let read = load(&glyph_sheet(&font), Some(&CharacterMap::text_of(&font)), None).unwrap();
    assert_eq!(rom_image(&read), rom_image(&font));
    assert!(read.characters().eq(font.characters()));
}

#[test]
fn a_sheet_may_have_any_paper_and_grid_lines() {
    let (black, white, grey, clear) = ([0, 0, 0, 255], [255; 4], [128, 128, 128, 255], [9, 9, 9, 0]);
    let (blue, faint) = ([0, 0, 255, 255], [230, 230, 230, 255]);
    for (paper, ink, halo) in [
        (black, white, black),
        (white, black, faint),
        (clear, black, clear),
        (clear, white, black),
        (grey, white, black),
        (white, blue, white),
    ] {
        for (gap, frame) in [(0, 0), (1, 0), (1, 1)] {
            let (left, top) = (frame + 12 + gap, frame + 18 + gap);
            let sheet = picture(24 + gap + 2 * frame, 36 + gap + 2 * frame, |x, y| match (x, y) {
                _ if gap == 1 && (x == left - 1 || y == top - 1) => [255, 0, 0, 255],
                _ if (x, y) == (left + 3, top + 5) => ink,
                _ if (x, y) == (left + 4, top + 5) => halo,
                _ => paper,
            });
            let glyphs: Vec<_> =
                load(&sheet, None, None).unwrap().glyphs().iter().map(|&glyph| dots(glyph)).collect();
            assert_eq!(glyphs, [vec![], vec![], vec![], vec![(3, 5)]], "{paper:?} {ink:?} {gap} {frame}");
        }
    }
}

#[test]
fn a_sheet_of_the_wrong_size_is_refused() {
    assert_refused(load(&picture(16, 16, |_, _| [0; 4]), None, None), "16x16 is no grid");
    assert_refused(load(&picture(12, 9000, |_, _| [0; 4]), None, None), "8192 on a side");
    let extra = picture(12, 18 * 273, |_, y| [255, 255, 255, 255 * u8::from(y == 18 * 272)]);
    assert_refused(load(&extra, None, None), "cell 273");
}

#[test]
fn a_damaged_palette_is_refused() {
    for size in [4, 5, 3 * 257] {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 12, 18);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(vec![0; size]);
        encoder.write_header().unwrap().write_image_data(&[0; 12 * 18]).unwrap();
        assert_refused(load(&bytes, None, None), "the PNG file is damaged");
    }
}

#[test]
fn mcm_keeps_the_white_dots() {
    let font = load(mcm().as_bytes(), Some("[characters]\n' é' = 0"), None).unwrap();
    assert_eq!(dots(glyph_for(&font, 'é')), [(0, 0), (3, 0), (11, 17)]);
    assert_refused(
        load(mcm().as_bytes(), Some("[characters]\nAB = 1"), None),
        "`B` (U+0042): code $02 is blank",
    );
    assert_refused(load(&mcm().as_bytes()[..999], None, None), "ends inside glyph 1");
    assert_refused(load(mcm().replace("10001110", "1000111").as_bytes(), None, None), "eight binary digits");
}

#[test]
fn bdf_glyphs_sit_on_the_baseline_of_a_centred_box() {
    let font = load(&bdf(UNICODE, [0, -1, 0x41, 0xE9, 0x416]), None, None).unwrap();
    assert_eq!(dots(glyph_for(&font, 'A')), [(3, 12), (3, 13), (4, 13)]);
    let codes: Vec<_> = font.characters().map(|(character, code)| (character, code.byte())).collect();
    assert_eq!(codes, [('A', 0x41), ('é', 0xE9), ('Ж', 1)]);
    assert!(font.glyph(0).is_blank());
}

#[test]
fn bdf_encodings_follow_the_character_set() {
    let only =
        |charset, encoding| load(&bdf(charset, [encoding]), None, None).map(|font| font.characters().last());
    assert_eq!(only(["KOI8", "R"], 0xF6).unwrap().unwrap().0, 'Ж');
    assert_eq!(only(["ISO8859", "2"], 0xA3).unwrap().unwrap().0, 'Ł');
    assert_eq!(only(["Misc", "FontSpecific"], 0x41).unwrap(), Some(('A', GlyphCode::Plain(0x41))));
    assert_refused(load(&bdf(["Big5", "0"], [0xA440]), None, None), "BIG5-0 is not known");
}

#[test]
fn a_damaged_bdf_file_is_refused() {
    let text = String::from_utf8(bdf(UNICODE, [0x41])).unwrap();
    for (sound, damaged, cause) in [
        ("BBX 2 2 1", "BBX 2 2 9", "outside the WT6804's 12x18"),
        ("BBX 2 2", "BBX 2 1", "ENDCHAR is expected"),
        ("C0\n", "", "hex digits"),
        ("ENCODING 65", "ENCODING A", "whole number"),
        ("ENDCHAR\nENDFONT", "ENDCHAR", "ends before ENDFONT"),
    ] {
        assert_refused(load(text.replace(sound, damaged).as_bytes(), None, None), cause);
    }
}

#[test]
fn a_large_font_needs_a_subset_or_a_map() {
    let large = bdf(UNICODE, 0x4E00..0x5000);
    assert_refused(load(&large, None, None), "more glyphs");
    assert_refused(load(&large, None, Some(&('一'..'伀').collect::<String>())), "needs 256 glyphs");
    assert_eq!(load(&large, None, Some("亮一")).unwrap().code_of('亮'), Some(GlyphCode::Plain(2)));
    assert_eq!(load(&large, Some("[characters]\n'亮' = 9"), None).unwrap().glyphs().len(), 10);
    assert_refused(load(&large, Some("[characters]\nA = 9"), None), "no glyph for `A`");
}

#[test]
fn a_subset_keeps_its_glyphs_and_their_order() {
    let (whole, cut) = (built_in(), load(b"", None, Some("█b░'’aЖ")).unwrap());
    let codes: Vec<u8> = "░█'’abЖ".chars().map(|character| cut.code_of(character).unwrap().byte()).collect();
    assert_eq!((codes, cut.glyphs().len()), (vec![1, 2, 3, 3, 4, 5, 6], 7));
    assert!("░█'ab".chars().all(|character| glyph_for(&cut, character) == glyph_for(&whole, character)));
}

#[test]
fn a_map_alone_borrows_the_built_in_glyphs() {
    let font = load(b"", Some("[characters]\nAB = 0x0B\nab = 0x0B\n\"e\u{301}亮\" = 0x20"), None).unwrap();
    assert_eq!(font.glyph(0x0C), glyph_for(&built_in(), 'B'));
    assert_eq!(
        [font.code_of('b'), font.code_of('é'), font.code_of('C')],
        [Some(0x0C), Some(0x20), None].map(|code| code.map(GlyphCode::Plain))
    );
    assert!(!font.glyph(0x21).is_blank());
    assert_refused(load(b"", Some("[characters]\nAB = 1\nB = 3"), None), "two codes");
    assert_refused(load(b"", Some("[characters]\nAB = 255"), None), "past $FF");
    assert_refused(load(b"", Some("[multi_colour]\nA = 1"), None), "no multi-colour glyph");
}

/// Sound PNG files of every colour type and depth, mostly of a size that makes a sheet.
fn any_picture() -> impl Strategy<Value = Vec<u8>> {
    use png::BitDepth::{Eight, Four, One, Sixteen};
    use png::ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgb, Rgba};
    let kinds = vec![
        (Grayscale, One),
        (Grayscale, Sixteen),
        (GrayscaleAlpha, Eight),
        (Indexed, Four),
        (Rgb, Eight),
        (Rgba, Sixteen),
    ];
    let sizes = prop_oneof![3 => prop::sample::select(&[(12, 18), (25, 37), (27, 20)][..]), 1 => (1..30_u32, 1..40_u32)];
    let noise = prop::collection::vec(any::<u8>(), 1..48);
    (prop::sample::select(kinds), sizes, noise).prop_map(|((colour, depth), (width, height), noise)| {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(colour);
        encoder.set_depth(depth);
        if colour == Indexed {
            encoder.set_palette(noise.clone());
            encoder.set_trns(&noise[..noise.len() / 6]);
        }
        let size = (width as usize * colour.samples() * depth as usize).div_ceil(8) * height as usize;
        let samples = Vec::from_iter(noise.iter().copied().cycle().take(size));
        encoder.write_header().unwrap().write_image_data(&samples).unwrap();
        bytes
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_font_file_is_read_or_refused_with_a_place(bytes in prop_oneof![
        mutated(bdf(UNICODE, [0x41, 0x416])),
        mutated(mcm()),
        mutated(picture(24, 18, |x, y| [(x * y) as u8; 4])),
        any_picture(),
        prop::collection::vec(any::<u8>(), 1..100),
    ]) {
        match load(&bytes, None, None) {
            Ok(font) => prop_assert_eq!(rom_image(&font).len(), 27 * font.glyphs().len()),
            Err(fault) => prop_assert!(fault.location.is_some() && fault.help.is_some()),
        }
    }

    #[test]
    fn any_character_map_is_refused_or_survives_being_written(bytes in mutated("[characters]\n'09é\\' = 0x30\n[multi_colour]\n'★' = 254\n")) {
        match load(b"", Some(&String::from_utf8_lossy(&bytes)), None) {
            Ok(font) => prop_assert_eq!(load(b"", Some(&CharacterMap::text_of(&font)), None).unwrap(), font),
            Err(fault) => prop_assert!(fault.location.is_some() && fault.help.is_some()),
        }
    }
}
