//! Random layouts: whatever formats a stream picks, the chip shows what writing each cell by itself gives.

use fastrand::Rng;
use wtasm_chip::wt6804::Colour;
use wtasm_diag::Sources;
use wtasm_emu_check::wt6804::Wt6804;
use wtasm_romtool::osd::font::built_in;
use wtasm_romtool::osd::screens::{Layout, Screens};
use wtasm_romtool::osd::strings::{Strings, Table, TableFile};

use super::send;

const WORDS: [[&str; 2]; 3] = [["On", "Ein"], ["Size", "G"], ["Reset all", "Zzzzzz"]];

/// A screen as TOML, and as transfers in format (a) for each language.
struct Screen {
    toml: String,
    cells: [Vec<u8>; 2],
}

impl Screen {
    fn random(name: &str, random: &mut Rng) -> Self {
        let mut screen = Self { toml: format!("[[screen]]\nname = '{name}'\n"), cells: Default::default() };
        screen.write(0x8F, 17, 0x82);
        if random.bool() {
            let spacing = random.u8(..4);
            screen.toml += &format!("row_spacing = {spacing}\n");
            screen.write(0x8F, 16, spacing);
        }
        for row in 0..15 {
            if random.u8(..3) == 0 {
                screen.row(row, random);
            }
        }
        screen
    }

    fn write(&mut self, row_byte: u8, column: u8, value: u8) {
        self.cells.iter_mut().for_each(|cells| cells.extend([row_byte, column, value]));
    }

    fn row(&mut self, row: u8, random: &mut Rng) {
        let size = [0, 0, 0, 1, 2, 3][random.usize(..6)];
        let pitch = 1 + size % 2;
        self.write(0x80 + row, 30, 0);
        let mut column = pitch * random.u8(..3);
        loop {
            let literal: String =
                (0..random.usize(..8)).map(|_| ['a', 'a', 'a', 'b'][random.usize(..4)]).collect();
            let (content, texts) = match random.usize(..6) {
                id @ ..3 => (format!("id = 'S{id}'"), WORDS[id]),
                _ => (format!("text = '{literal}'"), [literal.as_str(); 2]),
            };
            let width = texts[0].len().max(texts[1].len()).max(1) as u8 + random.u8(..2) * random.u8(..4);
            if column + width * pitch > 30 {
                return;
            }
            let (align, colour, background) =
                (random.u8(..3), random.u8(6..8), random.u8(..2) * random.u8(1..3));
            self.toml += &format!(
                "[[screen.text]]\nrow = {row}\ncolumn = {column}\nwidth = {width}\n{content}\nalign = '{}'\ncolour = '{}'\n\
                 double_width = {}\ndouble_height = {}\n",
                ["left", "centre", "right"][usize::from(align)],
                Colour::NAMES[usize::from(colour)],
                size % 2 == 1,
                size >= 2,
            );
            if background != 0 {
                self.toml += &format!("background = '{}'\n", Colour::NAMES[usize::from(background)]);
            }
            self.write(0x80 + row, 30, size);
            (0..width)
                .for_each(|place| self.write(0xA0 + row, column + place * pitch, background << 4 | colour));
            for (cells, text) in self.cells.iter_mut().zip(texts) {
                let indent = (width - text.len() as u8) * align / 2;
                cells.extend(
                    (indent..)
                        .zip(text.bytes())
                        .flat_map(|(place, code)| [0x80 + row, column + place * pitch, code]),
                );
            }
            column += pitch * (width + random.u8(..4));
        }
    }
}

#[test]
fn a_stream_draws_its_screen_whatever_was_shown_before() {
    let (font, mut sources) = (built_in(), Sources::new());
    let rows: String = WORDS.iter().enumerate().map(|(id, [en, de])| format!("S{id},{en},{de}\n")).collect();
    let file = TableFile { path: "strings.csv".into(), bytes: format!("id,en,de\n{rows}").into() };
    let strings = Strings::build(&Table::read(&mut sources, vec![file], None).value.unwrap(), &font, false)
        .value
        .unwrap();
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let (before, wanted, language) =
            (Screen::random("a", &mut random), Screen::random("b", &mut random), random.usize(..2));
        let file = sources.add("screens.toml", before.toml + &wanted.toml);
        let built = Screens::build(&Layout::parse(&sources, file).unwrap(), &font, Some(&strings));
        let screens = built.value.unwrap_or_else(|| panic!("{:?}", built.diagnostics));

        let (mut played, mut written) = (Wt6804::new(), Wt6804::new());
        for screen in screens.screens() {
            screens
                .transfers(screen, Some(&strings), language)
                .iter()
                .for_each(|bytes| send(&mut played, bytes));
            assert_eq!(played.undefined_in_picture(), None);
        }
        send(&mut written, &wanted.cells[language]);
        assert_eq!(played.text(&font), written.text(&font), "seed {seed}");
        assert!(played.render(&font, 0) == written.render(&font, 0), "seed {seed}");
    }
}
