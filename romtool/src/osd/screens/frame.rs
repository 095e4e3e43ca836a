//! The `[frame]` section: the registers that depend on the video mode.

use std::collections::BTreeMap;

use toml::Spanned;
use wtasm_chip::video::{Frequency, Polarity, VideoMode};
use wtasm_chip::wt6804::register::{self, CH, DCH, Field, HORR, HPOL, HR, HS, RSP, VCO, VPOL, VS};
use wtasm_chip::wt6804::{
    CELL_WIDTH, Cell, CharacterHeight, DotsPerLine, FASTEST_H_HZ, PLL_HZ, Scale, vco_band,
};
use wtasm_diag::Diagnostic;

use super::settings::Settings;
use super::stream::Op;
use super::texts::Texts;
use super::{Context, layout, plan};
use crate::osd::codes;

#[non_exhaustive]
pub struct Frame {
    pub h: Frequency,
    pub line: DotsPerLine,
    /// Known if the mode is named.
    pub lines: Option<u32>,
    output: u8,
}

impl Frame {
    pub fn dot_clock(&self) -> Frequency {
        Frequency::from_hz(self.line.dot_clock_hz(self.h.hz()))
    }

    pub(super) fn new(section: &Spanned<layout::Frame>, context: &Context<'_>) -> Result<Self, Diagnostic> {
        let frame = section.get_ref();
        let (h, lines) = match (&frame.mode, frame.h) {
            (Some(name), None) => {
                let signal =
                    VideoMode::find(name.get_ref()).map_err(|error| error.at(context.at(name)))?.signal;
                (signal.h, Some((signal.h.hz() / signal.v.hz()).round() as u32))
            }
            (None, Some(h)) => (h, None),
            _ => {
                return Err(context
                    .invalid(section, "the frame needs one of `mode` and `h`")
                    .help("write `mode = \"640x480@60\"` or `h = \"31.469 kHz\"`"));
            }
        };
        let fastest = Frequency::from_hz(FASTEST_H_HZ.into());
        if h > fastest {
            let fault = Diagnostic::new(
                codes::PLL_RANGE,
                format!("H is {h}, and the WT6804's PLL follows up to {fastest}"),
            );
            return Err(fault.at(context.at(section)).help("check the H frequency and its unit"));
        }
        let (fewest, most) = DotsPerLine::RANGE.into_inner();
        let line = DotsPerLine::nearest(*frame.dots.get_ref()).ok_or_else(|| {
            context
                .invalid(&frame.dots, format!("the WT6804 makes {fewest} to {most} dots a line"))
                .help("choose a number in that range")
        })?;
        let vco = vco_band(line.dot_clock_hz(h.hz()))
            .ok_or_else(|| out_of_range(h, line).at(context.at(&frame.dots)))?;
        let negative = |field: Field, polarity: Option<Polarity>| {
            field.with(polarity.is_some_and(|sign| !sign.is_positive()).into())
        };
        let cleared = negative(HPOL, frame.h_polarity) | negative(VPOL, frame.v_polarity);
        Ok(Self { h, line, lines, output: register::OUTPUT.reset & !cleared | VCO.with(vco) })
    }

    pub(super) fn stream(&self) -> Vec<Op> {
        let values = [
            (HR.column, HR.with(self.line.hr())),
            (VCO.column, self.output),
            (HORR.column, HORR.with(self.line.horr())),
        ];
        plan::overlay(
            BTreeMap::from(values.map(|(column, value)| (Cell::register(column), value))),
            Vec::new(),
        )
    }

    /// Refuses a screen that reaches into the next line or the next frame.
    pub(super) fn check_fit(&self, name: &str, settings: &Settings, texts: &Texts) -> Result<(), Diagnostic> {
        let height = CharacterHeight(settings.field(CH)).glyph_lines().count() as u32;
        let row_height = |row| (height << DCH.of(texts.row_size(row))) + u32::from(settings.field(RSP));
        let (mut right, mut bottom) = (0, 0);
        for corner in settings.corners().chain(texts.corners()) {
            let left = u32::from(Scale::LEFT.amount(settings.field(HS)) + corner.shadow[0]);
            let top = u32::from(Scale::TOP.amount(settings.field(VS)) + corner.shadow[1]);
            right = right.max(left + u32::from(corner.columns) * CELL_WIDTH as u32);
            bottom = bottom.max(top + (0..corner.rows).map(row_height).sum::<u32>());
        }
        let overrun = |message: String, help| {
            Err(Diagnostic::new(codes::OVERRUN, format!("screen `{name}` {message}")).help(help))
        };
        match self.lines {
            _ if right > self.line.dots().into() => overrun(
                format!("reaches dot {right}, and a line has {}", self.line.dots()),
                "lower its `x`, or raise the frame's `dots`",
            ),
            Some(lines) if bottom > lines => overrun(
                format!("reaches line {bottom}, and the mode has {lines}"),
                "lower its `y`, `character_height` or `row_spacing`",
            ),
            _ => Ok(()),
        }
    }
}

/// The lower right corner of something that is drawn: the rows and columns up to it, and its shadow.
pub(super) struct Corner {
    pub rows: u8,
    pub columns: u8,
    pub shadow: [u16; 2],
}

fn out_of_range(h: Frequency, line: DotsPerLine) -> Diagnostic {
    let [slowest, fastest] = [PLL_HZ.start(), PLL_HZ.end()].map(|&hz| Frequency::from_hz(hz.into()));
    let clock = Frequency::from_hz(line.dot_clock_hz(h.hz()));
    let lines = DotsPerLine::RANGE.filter_map(DotsPerLine::nearest);
    let possible: Vec<u16> =
        lines.filter(|line| vco_band(line.dot_clock_hz(h.hz())).is_some()).map(DotsPerLine::dots).collect();
    let message =
        format!("{} dots at {h} need a PLL at {clock}, and it runs from {slowest} to {fastest}", line.dots());
    Diagnostic::new(codes::PLL_RANGE, message).help(match (possible.first(), possible.last()) {
        (Some(fewest), Some(most)) => format!("choose {fewest} to {most} dots"),
        _ => "check the H frequency and its unit".into(),
    })
}
