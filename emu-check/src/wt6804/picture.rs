//! What the monitor shows, and its PNG form.

use std::ops::Range;

use wtasm_chip::wt6804::{CELL_HEIGHT, CELL_WIDTH, Colour, Font, GlyphCode};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<Pixel>,
}

/// The levels of the colour pins, and whether the video shows through; also its place in the palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pixel(u8);

impl Pixel {
    pub const VIDEO: Self = Self(8);

    pub fn solid(colour: Colour) -> Self {
        Self(colour.bits())
    }

    pub fn over_video(colour: Colour) -> Self {
        Self(Self::VIDEO.0 | colour.bits())
    }

    fn palette() -> [[u8; 3]; 16] {
        std::array::from_fn(|index| Self(index as u8).rgb())
    }

    fn rgb(self) -> [u8; 3] {
        const GREY: u8 = 0x60;
        let off = if self.0 & Self::VIDEO.0 == 0 { 0 } else { GREY };
        Colour::from_bits(self.0).rgb().map(|on| if on { 0xFF } else { off })
    }
}

impl Picture {
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Red, green and blue of each pixel, line by line from the top left.
    pub fn to_rgb(&self) -> Vec<[u8; 3]> {
        let palette = Pixel::palette();
        self.pixels.iter().map(|pixel| palette[usize::from(pixel.0)]).collect()
    }

    pub fn to_png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(Pixel::palette().concat());
        let indices: Vec<u8> = self.pixels.iter().map(|pixel| pixel.0).collect();
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&indices))
            .expect("a picture is never empty, and memory takes every write");
        bytes
    }

    /// Whether a PNG file shows this picture, however it was saved. Nothing if it is no PNG file.
    pub fn matches_png(&self, file: &[u8]) -> Option<bool> {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().ok()?;
        // The decoder would panic on a damaged palette.
        if reader
            .info()
            .palette
            .as_ref()
            .is_some_and(|palette| palette.len() % 3 != 0 || palette.len() > 3 * 256)
        {
            return None;
        }
        if reader.info().size() != (self.width as u32, self.height as u32) {
            return Some(false);
        }
        let mut samples = vec![0; reader.output_buffer_size()?];
        let channels = reader.next_frame(&mut samples).ok()?.color_type.samples();
        let rgb = |pixel: &[u8]| if channels < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
        Some(samples.chunks(channels).map(rgb).eq(self.to_rgb()))
    }

    /// Lays pictures out `across` to a row, each under its caption and cut to the part where any has a display.
    pub fn contact_sheet(pictures: &[(String, Self)], across: usize, caption_font: &Font) -> Self {
        const GAP: usize = 6;
        let (dots, lines) = Self::drawn_part(pictures.iter().map(|(_, picture)| picture));
        let longest = pictures.iter().map(|(caption, _)| caption.chars().count()).max().unwrap_or(0);
        let tile_width = dots.len().max(longest * CELL_WIDTH) + GAP;
        let tile_height = CELL_HEIGHT + lines.len() + GAP;
        let across = across.max(1);
        let (width, height) =
            (GAP + across * tile_width, GAP + pictures.len().div_ceil(across) * tile_height);
        let mut sheet = Self::filled(width, height, Pixel::solid(Colour::BLACK));
        for (index, (caption, picture)) in pictures.iter().enumerate() {
            let (left, top) = (GAP + index % across * tile_width, GAP + index / across * tile_height);
            sheet.write(left, top, caption, caption_font);
            for (x, y, pixel) in
                picture.each_pixel().filter(|(x, y, _)| dots.contains(x) && lines.contains(y))
            {
                sheet.set(left + x - dots.start, top + CELL_HEIGHT + y - lines.start, pixel);
            }
        }
        sheet
    }

    pub(super) fn filled(width: usize, height: usize, pixel: Pixel) -> Self {
        Self { width, height, pixels: vec![pixel; width * height] }
    }

    /// What falls outside is lost, as it is on the tube.
    pub(super) fn set(&mut self, x: usize, y: usize, pixel: Pixel) {
        if x < self.width && y < self.height {
            self.pixels[y * self.width + x] = pixel;
        }
    }

    pub(super) fn fill(&mut self, dots: Range<usize>, lines: Range<usize>, pixel: Pixel) {
        for y in lines {
            dots.clone().for_each(|x| self.set(x, y, pixel));
        }
    }

    pub(super) fn force_channels(&mut self, channels: Colour, levels: Colour) {
        let (kept, set) = (!channels.bits(), levels.bits() & channels.bits());
        for pixel in &mut self.pixels {
            pixel.0 = pixel.0 & kept | set;
        }
    }

    fn each_pixel(&self) -> impl Iterator<Item = (usize, usize, Pixel)> {
        let lines = self.pixels.chunks(self.width).enumerate();
        lines.flat_map(|(y, line)| line.iter().enumerate().map(move |(x, &pixel)| (x, y, pixel)))
    }

    /// The dots and lines that hold all that isn't video, with a margin.
    fn drawn_part<'a>(pictures: impl Iterator<Item = &'a Self>) -> (Range<usize>, Range<usize>) {
        let drawn = pictures.flat_map(Self::each_pixel).filter(|&(_, _, pixel)| pixel != Pixel::VIDEO);
        let corners = drawn.map(|(x, y, _)| [x, y, x, y]);
        let [left, top, right, bottom] = corners
            .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
            .unwrap_or_default();
        let with_margin = |first: usize, last: usize| first.saturating_sub(CELL_WIDTH)..last + 1 + CELL_WIDTH;
        (with_margin(left, right), with_margin(top, bottom))
    }

    fn write(&mut self, left: usize, top: usize, text: &str, font: &Font) {
        for (index, character) in text.chars().enumerate() {
            let Some(GlyphCode::Plain(code)) = font.code_of(character) else { continue };
            let glyph = font.glyph(code);
            for y in 0..CELL_HEIGHT {
                for x in (0..CELL_WIDTH).filter(|&x| glyph.dot(x, y)) {
                    self.set(left + index * CELL_WIDTH + x, top + y, Pixel::solid(Colour::WHITE));
                }
            }
        }
    }
}
