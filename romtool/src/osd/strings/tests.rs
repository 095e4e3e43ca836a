use std::io::{Cursor, Write};
use std::sync::LazyLock;

use proptest::prelude::*;
use wtasm_chip::wt6804::{Font, GlyphCode};
use wtasm_diag::{Diagnostic, Sources};

use super::dictionary::Dictionary;
use super::{Strings, Table, TableFile};
use crate::osd::font::built_in;
use crate::testing::{mutated, seeded};

static FONT: LazyLock<Font> = LazyLock::new(built_in);

const CSV: &str = "id,width,en,fr\nSIZE,8,Size,Taille\nLIGHT,,\"Light, \"\"on\"\"\",Lumière\n";
const TOML: &str = "languages = ['en', 'fr']\n[[string]]\nid = 'SIZE'\nwidth = 8\nfr = 'Taille'\nen = 'Size'\n\
                    [[string]]\nid = 'LIGHT'\nen = 'Light, \"on\"'\nfr = 'Lumière'\n";
const PO: &str = "msgid \"\"\nmsgstr \"\"\n\"Language: fr\\n\"\n\"Content-Type: text/plain; charset=ISO-8859-1\\n\"\n\n\
                  #, max-length:8\nmsgctxt \"SIZE\"\nmsgid \"Size\"\nmsgstr \"Taille\"\n\n#, fuzzy\n#~ msgid \"Old\"\n#~ msgstr \"Vieux\"\n\n\
                  msgctxt \"LIGHT\"\nmsgid \"Light, \"\n  \"\\\"on\\\"\"\nmsgstr \"Lumière\"\n";

struct Built {
    strings: Option<Strings>,
    faults: Vec<Diagnostic>,
    sources: Sources,
}

fn build_with(files: &[(&str, &[u8])], font: &Font, code_page: Option<&str>, compress: bool) -> Built {
    let (mut sources, mut faults) = (Sources::new(), Vec::new());
    let files =
        files.iter().map(|&(name, bytes)| TableFile { path: name.into(), bytes: bytes.into() }).collect();
    let table = Table::read(&mut sources, files, code_page).report_to(&mut faults);
    let strings = table.and_then(|table| Strings::build(&table, font, compress).report_to(&mut faults));
    Built { strings, faults, sources }
}

fn build(name: &str, bytes: impl AsRef<[u8]>) -> Built {
    build_with(&[(name, bytes.as_ref())], &FONT, None, false)
}

impl Built {
    /// What the packed bytes hold, as lines of `ID|text|text` under a line of the languages.
    #[track_caller]
    fn unpacked(&self) -> String {
        let strings = self.strings.as_ref().unwrap_or_else(|| panic!("{:?}", self.faults));
        let mut out = Vec::from_iter(strings.languages()).join("|");
        for id in 0..strings.ids().len() {
            out += &format!("\n{}", strings.symbol(id));
            for language in 0..strings.languages().len() {
                out.push('|');
                out.extend(
                    strings
                        .unpack(id, language)
                        .into_iter()
                        .map(|code| FONT.character_of(GlyphCode::Plain(code)).unwrap()),
                );
            }
        }
        out
    }

    /// Each fault as `line:column code: message`.
    fn report(&self) -> String {
        let line = |fault: &Diagnostic| {
            assert!(fault.help.is_some());
            let at = self
                .sources
                .position(fault.location.unwrap())
                .map(|at| format!("{}:{} ", at.line, at.column));
            format!("{}{}: {}", at.unwrap_or_default(), fault.code, fault.message)
        };
        self.faults.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

fn archive(parts: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        let stored =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        writer.start_file(*name, stored).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// The parts of a workbook whose second sheet has these rows. Style 1 is a percentage, and 2 a date.
fn workbook_parts(rows: &str) -> Vec<(&'static str, Vec<u8>)> {
    let link = |id: &str, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!("<Relationship Id='{id}' Type='{kinds}/{kind}' Target='{target}'/>")
    };
    let sheets = link("a", "worksheet", "worksheets/a.xml") + &link("b", "worksheet", "worksheets/b.xml");
    let sheet = |rows: &str| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    let formats = "<xf numFmtId='0'/><xf numFmtId='9'/><xf numFmtId='14'/>";
    [
        ("_rels/.rels", format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml", "<workbook><sheets><sheet name='Notes' r:id='a'/><sheet name='OSD' r:id='b'/></sheets></workbook>".into()),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{sheets}</Relationships>")),
        ("xl/sharedStrings.xml", "<sst uniqueCount='1'><si><r><t>Lum</t></r><r><t>ière</t></r></si></sst>".into()),
        ("xl/styles.xml", format!("<styleSheet><cellXfs count='3'>{formats}</cellXfs></styleSheet>")),
        ("xl/worksheets/a.xml", sheet("<row r='1'><c r='A1' s='2'><v>36526</v></c></row>")),
        ("xl/worksheets/b.xml", sheet(rows)),
    ]
    .map(|(name, content)| (name, content.into()))
    .into()
}

fn workbook(rows: &str) -> Vec<u8> {
    archive(&workbook_parts(rows))
}

/// A sound archive with one damaged part.
fn damaged_workbook() -> impl Strategy<Value = Vec<u8>> {
    let parts = workbook_parts(&workbook_rows());
    let last = parts.len() - 1;
    prop_oneof![0..last, Just(last)].prop_flat_map(move |index| {
        let parts = parts.clone();
        mutated(parts[index].1.clone()).prop_map(move |content| {
            let mut parts = parts.clone();
            parts[index].1 = content;
            archive(&parts)
        })
    })
}

fn workbook_rows() -> String {
    let cells = |cells: &[(&str, &str)]| {
        cells
            .iter()
            .map(|(place, text)| format!("<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>"))
            .collect::<String>()
    };
    format!(
        "<row r='2'>{}</row><row r='3'>{}<c r='C3'><v>8</v></c>{}</row><row r='900000'>{}<c r='E900000' t='s'><v>0</v></c></row>",
        cells(&[("B2", "id"), ("C2", "width"), ("D2", "en"), ("E2", "fr")]),
        cells(&[("B3", "SIZE")]),
        cells(&[("D3", "Size"), ("E3", "Taille")]),
        cells(&[("B900000", "LIGHT"), ("D900000", "Light, &quot;on&quot;")]),
    )
}

#[test]
fn every_format_and_way_of_saving_gives_the_same_table() {
    let utf16: Vec<u8> = format!("\u{FEFF}{CSV}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spreadsheet = "sep=;\r\n\"Menu; texts\";;\r\n\r\nComment; ID ;Width;en;fr;\r\n;# Geometry;;;;\r\n\
                       \"two\r\nlines\";size;8,0;Size\u{A0};Taille;\r\n;;;;;\r\n;Light;; \"Light, \"\"on\"\"\" ;Lumie\u{300}re";
    for (name, bytes) in [
        ("a.csv", CSV.into()),
        ("a.txt", utf16),
        ("a.csv", spreadsheet.into()),
        ("a.tsv", "id\ten\tfr\nSIZE\tSize\tTaille\nLIGHT\tLight, \"on\"\tLumière".into()),
        ("a.csv", CSV.replace('8', "1.2E+01").into()),
        ("a.toml", TOML.into()),
        ("a.po", latin_1(PO)),
        ("a.xlsx", workbook(&workbook_rows())),
    ] {
        let built = build(name, bytes);
        assert_eq!(
            built.unpacked(),
            "en|fr\nSTR_SIZE|Size|Taille\nSTR_LIGHT|Light, \"on\"|Lumière",
            "{name}"
        );
        assert_eq!(built.report(), "");
    }
}

#[test]
fn a_code_page_is_named_and_never_guessed() {
    assert_eq!(
        build("a.csv", latin_1(CSV)).report(),
        "3:24 text-encoding: row 3: this text is in a code page that the file doesn't name"
    );
    let named = build_with(&[("a.csv", b"id,en\nA,Lumi\x8Fre")], &FONT, Some("macintosh"), false);
    assert_eq!(named.unpacked(), "en\nSTR_A|Lumière");
    assert_eq!(build("a.csv", b"id,en,note\nA,B,\xA4\xA4").unpacked(), "en\nSTR_A|B");
}

#[test]
fn faults_name_row_language_and_character() {
    for (csv, report) in [
        (
            "id,en,de\n\nA,ok,Maß✓",
            "3:6 osd-missing-glyph: row 3: `A` in `de`: the font has no glyph for `✓` (U+2713)",
        ),
        (
            "id,note,en\nA,\"x\ny\",a\nB,,\"b\nc\"",
            "4:4 osd-missing-glyph: row 3: `B` in `en`: the font has no glyph for a line break",
        ),
        (
            "id,width,en\nA,2,abc",
            "2:5 osd-too-wide: row 2: `A` in `en` has 3 characters, and its width is 2: it is cut off at `c` (U+0063)",
        ),
        (
            "id,width,en\nA,40,123456789012345678901234567890!",
            "2:6 osd-too-wide: row 2: `A` in `en` has 31 characters, and a row has 30: it is cut off at `!` (U+0021)",
        ),
        (
            "id,en\nh size,a\nH_SIZE,b",
            "3:1 osd-duplicate-id: row 3: the ID `STR_H_SIZE` is used twice, first in row 2",
        ),
        (
            "id,en,de\nA,,b",
            "2:1 osd-table-invalid: row 2: `A` in `en` has no text, and the other languages fall back to it",
        ),
        ("id,en\nA=1;,b", "2:1 osd-table-invalid: row 2: the ID `A=1;` has `=` (U+003D) in it"),
        ("id,en,de\nA,b,#N/A", "2:5 osd-table-invalid: row 2: `#N/A` is an error"),
        ("id,width,length,en\nA,1,1,b", "1:10 osd-table-invalid: row 1: there are two `width` columns"),
        ("id,en\n,b", "2:2 osd-table-invalid: row 2: `b` has no ID"),
        ("id,en\nA,b,c", "2:5 osd-table-invalid: row 2: `c` is in column 3, which has no heading"),
        (
            "id,en\nA,\"b\nC,d",
            "2:3 osd-table-invalid: row 2: this cell opens a quote that doesn't close at its end",
        ),
        (
            "id,en\nA,\"b\" c",
            "2:3 osd-table-invalid: row 2: this cell opens a quote that doesn't close at its end",
        ),
        ("id,width,en\nA,1.5,b", "2:3 osd-table-invalid: row 2: `1.5` is no width"),
        ("id,width,en\nA,1.000,b", "2:3 osd-table-invalid: row 2: `1.000` is no width"),
        ("id,en,EN\nA,b,c", "1:7 osd-table-invalid: row 1: `EN` is named twice"),
        ("id,en\n", "1:4 osd-table-invalid: the table has no strings"),
        ("key,en\nA,b", "osd-table-invalid: the table has no header row with `id` and a language"),
    ] {
        let built = build("a.csv", csv);
        assert_eq!((built.report().as_str(), built.strings.is_none()), (report, true));
    }
}

#[test]
fn a_missing_translation_falls_back_with_a_warning() {
    let built = build("a.csv", "id,en,de,fr\nA,␣a,,c\nB,b");
    assert_eq!(built.unpacked(), "en|de|fr\nSTR_A| a| a|c\nSTR_B|b|b|b");
    assert!(built.report().starts_with(
        "2:1 osd-missing-translation: row 2: `A` in `de` has no translation, so `en` is shown\n"
    ));
    assert_eq!(build("a.po", "msgid \"a\"\nmsgstr \"␣\"").unpacked(), "a\nSTR_A| ");
    let many = build("a.csv", (0..60).fold("id,en,de\n".to_owned(), |csv, id| format!("{csv}S{id},a\n")));
    assert_eq!(
        (many.faults.len(), many.faults[49].notes[0].as_str()),
        (50, "10 more of this kind are not shown")
    );
}

#[test]
fn po_files_are_merged_by_id() {
    let merged = |files: &[(&str, &str)]| {
        let files: Vec<_> = files.iter().map(|&(name, text)| (name, text.as_bytes())).collect();
        build_with(&files, &FONT, None, false).unpacked()
    };
    let de = ("de.po", "msgid \"No signal!\"\nmsgstr \"Kein Signal!\"");
    let fuzzy = ("fr.po", "#, fuzzy\nmsgid \"No signal!\"\nmsgstr \"Signal\"");
    assert_eq!(merged(&[de, fuzzy]), "en|de|fr\nSTR_NO_SIGNAL|No signal!|Kein Signal!|No signal!");
    assert_eq!(
        merged(&[de, ("en.po", "msgid \"No signal!\"\nmsgstr \"No input\"")]),
        "en|de\nSTR_NO_SIGNAL|No input|Kein Signal!"
    );
    let keyed =
        [("de.po", "msgid \"menu.exit\"\nmsgstr \"Ende\""), ("fr.po", "msgid \"menu.exit\"\nmsgstr \"Fin\"")];
    assert_eq!(merged(&keyed), "de|fr\nSTR_MENU_EXIT|Ende|Fin");
    assert!(
        build("a.po", "msgid \"a\"\nmsgid_plural \"b\"")
            .report()
            .starts_with("2:1 osd-table-invalid: firmware can't")
    );
}

#[test]
fn a_cell_that_a_spreadsheet_shows_otherwise_is_refused_where_it_is_text() {
    let with = |column: char, cell: &str| {
        let row = format!("<row r='900000'><c r='{column}900000' {cell}</c></row>");
        build("a.xlsx", workbook(&(workbook_rows() + &row)))
    };
    for (cell, fault) in [
        ("t='e'><v>#NAME?</v>", "`#NAME?` is an error"),
        ("><v>0.5</v>", "`0.5` is a number whose look depends on its format"),
        ("s='1'><v>1</v>", "`1` is a number whose look depends on its format"),
        ("s='2'><v>36526</v>", "`36526` is a date or a time"),
    ] {
        let rows = workbook_rows().replace("t='s'><v>0</v>", cell);
        assert_eq!(
            build("a.xlsx", workbook(&rows)).report(),
            format!("osd-table-invalid: row 900000: {fault}")
        );
        // The first column has no heading, and is ignored.
        assert_eq!(with('A', cell).report(), "");
    }
    let rows = workbook_rows().replace("t='s'><v>0</v>", "s='0'><v>9300</v>");
    assert!(build("a.xlsx", workbook(&rows)).unpacked().ends_with("|9300"));
    assert!(build("a.xls", b"\xD0\xCF\x11\xE0").report().contains("old .xls format"));
}

#[test]
fn a_column_of_limits_is_no_language() {
    for heading in ["Max length", "max_len", "Max. chars", "MAX", "Limit"] {
        let table = |width| build("a.csv", format!("id,{heading},en\nA,{width},Size"));
        assert_eq!(table(4).unpacked(), "en\nSTR_A|Size");
        assert!(table(3).report().contains("osd-too-wide"), "{heading}");
    }
}

#[test]
fn the_dictionary_takes_the_commonest_pair_first() {
    let pieces: [&[u8]; 4] = [b"abcabc", b"abc", b"ab", b"aaaaa"];
    let (dictionary, tokens) = Dictionary::build(b"abc".into(), pieces.into_iter());
    // `aa` fits only twice, which wouldn't pay for its entry.
    assert_eq!(dictionary.pairs, [[1, 2], [4, 3]]);
    assert_eq!(tokens, [vec![5, 5], vec![5], vec![4], vec![1; 5]]);
}

#[test]
fn equal_strings_and_tails_are_stored_once() {
    let sizes =
        build("a.csv", "id,en,de\nA,H size,size\nB,size,ze\nC,V size,H size").strings.unwrap().sizes();
    let pointers = 2 * 2 + 6 * 2;
    assert_eq!((sizes.separate, sizes.shared), (pointers + 28 + 6, pointers + 2 * 7));
}

#[test]
fn the_end_mark_is_a_code_that_no_string_uses() {
    let mut font = Font::default();
    (0..=u8::MAX).zip('一'..).for_each(|(code, character)| font.map(character, GlyphCode::Plain(code)));
    let using = |codes: usize| {
        let rows: String = ('一'..)
            .take(codes)
            .map(|character| format!("S{},{character}\n", u32::from(character)))
            .collect();
        build_with(&[("a.csv", format!("id,zh\n{rows}").as_bytes())], &font, None, true)
    };
    let strings = using(255).strings.unwrap();
    assert_eq!((strings.packed.end, strings.unpack(0, 0)), (255, vec![0]));
    assert!(using(256).report().contains("all 256 codes"));
}

#[test]
fn a_string_can_t_have_both_kinds_of_glyph_at_f0() {
    let mut font = Font::default();
    font.map('p', GlyphCode::Plain(0xF3));
    font.map('c', GlyphCode::MultiColour(0xF0));
    assert_eq!(build_with(&[("a.csv", b"id,en\nA,p\nB,c")], &font, None, false).report(), "");
    assert!(
        build_with(&[("a.csv", b"id,en\nA,pc")], &font, None, false)
            .report()
            .contains("beside the multi-colour `c`")
    );
}

/// Few words make many repeats, tails and deep pairs; free text makes none.
fn rows() -> impl Strategy<Value = Vec<Vec<String>>> {
    let text = prop_oneof!["(size|H |Bild|a|é){0,7}", "a{0,30}", "[ -~à-ÿ]{0,30}"];
    (1..4usize).prop_flat_map(move |languages| {
        prop::collection::vec(prop::collection::vec(text.clone(), languages), 1..40)
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_table_unpacks_to_its_text(rows in rows(), compress: bool) {
        let languages = &["a", "b", "c"][..rows[0].len()];
        let (mut toml, mut expected) = (format!("languages = {languages:?}\n"), languages.join("|"));
        for (id, texts) in rows.iter().enumerate() {
            toml += &format!("[[string]]\nid = 'S{id}'\n");
            toml.extend(languages.iter().zip(texts).map(|(language, text)| format!("{language} = {text:?}\n")));
            expected += &format!("\nSTR_S{id}|{}", texts.join("|"));
        }
        let built = build_with(&[("a.toml", toml.as_bytes())], &FONT, None, compress);
        prop_assert_eq!(built.unpacked(), expected);
        let packed = built.strings.unwrap().packed;
        prop_assert!(packed.sizes.compressed.is_none_or(|size| compress && size + packed.sizes.decoder < packed.sizes.shared));
        prop_assert!(packed.dictionary.is_none_or(|dictionary| (1..=4).contains(&dictionary.depth())));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_file_is_packed_or_refused_with_a_place((name, bytes) in prop_oneof![
        (Just("a.csv"), mutated(CSV)),
        (Just("a.csv"), "id,en,de\n[a-c,\"\n é#]{0,30}".prop_map(String::into_bytes)),
        (Just("a.toml"), mutated(TOML)),
        (Just("a.po"), mutated(PO)),
        (Just("a.xlsx"), mutated(workbook(&workbook_rows()))),
        (Just("a.xlsx"), damaged_workbook()),
        (prop::sample::select(&["a.csv", "a.toml", "a.po"][..]), prop::collection::vec(any::<u8>(), 0..60)),
    ]) {
        let built = build(name, &bytes);
        let is_placed = |fault: &Diagnostic| fault.location.is_some() && fault.help.is_some();
        prop_assert!(built.faults.iter().all(is_placed), "{:?}", built.faults);
        match built.strings {
            Some(strings) => prop_assert!(strings.assembly().source.contains(".endproc")),
            None => prop_assert!(built.faults.iter().any(Diagnostic::is_error)),
        }
    }
}
