//! The registers that a screen sets: position, effects and windows.

use std::collections::{BTreeMap, BTreeSet};

use toml::Spanned;
use wtasm_chip::wt6804::register::{
    self, BKS, BSEN, CH, CS_RGB, DISH, DISV, ENOSD, FADE, FBKGC, FVC, Field, HS, RSP, SHADW, VS, WINDOWS,
    WS_RGB,
};
use wtasm_chip::wt6804::{COLUMNS, Cell, CharacterHeight, ROWS, Scale};
use wtasm_diag::Diagnostic;

use super::Context;
use super::frame::Corner;
use super::layout::{Edge, Fade, Number, Screen, Window};
use crate::osd::codes;

#[derive(Default)]
pub(super) struct Settings {
    /// By column, with those of the screen below.
    values: BTreeMap<u8, u8>,
    /// The columns that this screen writes.
    own: BTreeSet<u8>,
    /// The control register, as it is while the screen is shown.
    pub control: u8,
}

impl Settings {
    pub fn new(screen: &Screen, base: Option<&Self>, context: &mut Context<'_>) -> Self {
        let mut settings = Self::default();
        let result = settings.read_frame_keys(screen, context);
        context.faults.take(result);
        if let Some(base) = base {
            context.faults.take(refuse_frame_keys(screen, context));
            settings = Self { values: base.values.clone(), own: BTreeSet::new(), control: base.control };
        }
        for window in &screen.window {
            let result = settings.add_window(window, context);
            context.faults.take(result);
        }
        settings
    }

    pub fn field(&self, field: Field) -> u8 {
        let reset = || register::at(field.column).map_or(0, |register| register.reset);
        field.of(self.values.get(&field.column).copied().unwrap_or_else(reset))
    }

    pub fn writes(&self) -> impl Iterator<Item = (Cell, u8)> {
        self.own.iter().map(|column| (Cell::register(*column), self.values[column]))
    }

    /// Those that it writes which change the look of any screen.
    pub fn frame_registers(&self) -> impl Iterator<Item = Cell> {
        [VS, HS, CH, RSP, BKS]
            .into_iter()
            .filter(|field| self.own.contains(&field.column))
            .map(|field| Cell::register(field.column))
    }

    pub fn corners(&self) -> impl Iterator<Item = Corner> {
        WINDOWS.iter().filter(|window| self.field(window.enable) != 0).map(|window| Corner {
            rows: self.field(window.rows[1]) + 1,
            columns: self.field(window.columns[1]) + 1,
            shadow: window.shadow_size.map(|size| {
                Scale::WINDOW_SHADOW.amount(self.field(size)) * u16::from(self.field(window.shadow))
            }),
        })
    }

    fn set(&mut self, field: Field, value: u8) {
        let byte = self.values.entry(field.column).or_default();
        *byte = *byte & !field.mask | field.with(value);
        self.own.insert(field.column);
    }

    fn read_frame_keys(&mut self, screen: &Screen, context: &Context<'_>) -> Result<(), Diagnostic> {
        let edge = screen.edge.as_ref().map_or(Edge::None, |edge| *edge.get_ref());
        let fade = screen.fade.as_ref().map_or(Fade::None, |fade| *fade.get_ref());
        let translucent = screen.translucent.as_ref().is_some_and(|flag| *flag.get_ref());
        let flags = [
            (BSEN, edge != Edge::None),
            (SHADW, edge == Edge::Shadow),
            (FADE, fade != Fade::None),
            (FBKGC, translucent),
        ];
        self.control =
            flags.into_iter().fold(ENOSD.mask, |control, (flag, is_set)| control | flag.with(is_set.into()));
        if edge != Edge::None {
            self.set(CS_RGB, screen.edge_colour.as_ref().map_or(0, |colour| colour.get_ref().0.bits()));
        }
        if let Some(colour) = &screen.shadow_colour {
            self.set(WS_RGB, colour.get_ref().0.bits());
        }
        match fade {
            Fade::Horizontal => self.set(DISV, 1),
            Fade::Vertical => self.set(DISH, 1),
            Fade::Both | Fade::None => {}
        }
        for (field, scale, number, unit) in [
            (HS, Scale::LEFT, &screen.x, "dots"),
            (VS, Scale::TOP, &screen.y, "lines"),
            (RSP, Scale::ROW_SPACING, &screen.row_spacing, "lines"),
            (FVC, Scale::FADE, &screen.fade_rows, "rows a frame"),
            (BKS, Scale::BLINK, &screen.blink_frames, "frames"),
        ] {
            let Some(number) = number else { continue };
            let value = scale.nearest(*number.get_ref());
            self.set(field, value.ok_or_else(|| out_of_range(number, scale.range(), unit, context))?);
        }
        if let Some(lines) = &screen.character_height {
            let height = CharacterHeight::from_lines(*lines.get_ref());
            self.set(
                CH,
                height.ok_or_else(|| out_of_range(lines, CharacterHeight::RANGE, "lines", context))?.0,
            );
        }
        Ok(())
    }

    fn add_window(&mut self, entry: &Spanned<Window>, context: &Context<'_>) -> Result<(), Diagnostic> {
        let window = entry.get_ref();
        let fields = self.choose_window(entry, context)?;
        let rows = first_and_last(&window.rows, ROWS, "row", context)?;
        let columns = first_and_last(&window.columns, COLUMNS, "column", context)?;
        for (field, value) in fields.rows.into_iter().zip(rows).chain(fields.columns.into_iter().zip(columns))
        {
            self.set(field, value);
        }
        self.set(fields.enable, 1);
        self.set(fields.colour, window.colour.0.bits());
        self.set(fields.shadow, window.shadow.is_some().into());
        if let Some(shadow) = &window.shadow {
            let scale = Scale::WINDOW_SHADOW;
            for (field, size) in fields.shadow_size.into_iter().zip(pair(shadow, "[dots, lines]", context)?) {
                self.set(
                    field,
                    scale
                        .nearest(size)
                        .ok_or_else(|| out_of_range(shadow, scale.range(), "dots or lines", context))?,
                );
            }
            self.set(WS_RGB, self.field(WS_RGB));
        }
        Ok(())
    }

    /// The window that is asked for by number, or else the frontmost one that is free.
    fn choose_window(
        &self,
        entry: &Spanned<Window>,
        context: &Context<'_>,
    ) -> Result<register::Window, Diagnostic> {
        let Some(number) = &entry.get_ref().number else {
            return WINDOWS.into_iter().find(|window| self.field(window.enable) == 0).ok_or_else(|| {
                Diagnostic::new(
                    codes::OVERRUN,
                    format!("the WT6804 has {} windows, and all are in use", WINDOWS.len()),
                )
                .at(context.at(entry))
                .help("remove one, or give cells a `background` instead")
            });
        };
        match usize::from(*number.get_ref()).checked_sub(1).and_then(|index| WINDOWS.get(index)) {
            Some(window) if self.own.contains(&window.enable.column) => Err(Diagnostic::new(
                codes::OVERLAP,
                format!("this screen already has a window {}", number.get_ref()),
            )
            .at(context.at(number))
            .help("windows without a `number` take the lowest free one; number them all")),
            Some(window) => Ok(*window),
            None => Err(context
                .invalid(number, "there is no such window")
                .help(format!("use 1, in front, to {}", WINDOWS.len()))),
        }
    }
}

fn refuse_frame_keys(screen: &Screen, context: &Context<'_>) -> Result<(), Diagnostic> {
    let numbers: [&Option<Number>; 6] = [
        &screen.x,
        &screen.y,
        &screen.character_height,
        &screen.row_spacing,
        &screen.fade_rows,
        &screen.blink_frames,
    ];
    let colours = [&screen.edge_colour, &screen.shadow_colour];
    let mut places = (numbers.into_iter().flatten().map(|key| context.at(key)))
        .chain(colours.into_iter().flatten().map(|key| context.at(key)))
        .chain(screen.edge.iter().map(|key| context.at(key)))
        .chain(screen.fade.iter().map(|key| context.at(key)))
        .chain(screen.translucent.iter().map(|key| context.at(key)));
    places.next().map_or(Ok(()), |place| {
        Err(Diagnostic::new(
            wtasm_diag::codes::INVALID_VALUE,
            "a screen with `over` takes this from the one below it",
        )
        .at(place)
        .help("set it there"))
    })
}

fn pair(list: &Spanned<Vec<u16>>, form: &str, context: &Context<'_>) -> Result<[u16; 2], Diagnostic> {
    let numbers = list.get_ref().as_slice().try_into();
    numbers
        .map_err(|_| context.invalid(list, "two numbers are expected here").help(format!("write `{form}`")))
}

fn first_and_last(
    list: &Spanned<Vec<u16>>,
    count: u8,
    what: &str,
    context: &Context<'_>,
) -> Result<[u8; 2], Diagnostic> {
    let [first, last] = pair(list, "[first, last]", context)?;
    if first > last {
        return Err(context
            .invalid(list, format!("the window's first {what} comes after its last"))
            .help("write `[first, last]`"));
    }
    if last >= count.into() {
        return Err(Diagnostic::new(
            codes::OVERRUN,
            format!("the window reaches {what} {last}, and the last is {}", count - 1),
        )
        .at(context.at(list))
        .help("rows and columns count from 0"));
    }
    Ok([first as u8, last as u8])
}

fn out_of_range<T>(
    value: &Spanned<T>,
    range: std::ops::RangeInclusive<u16>,
    unit: &str,
    context: &Context<'_>,
) -> Diagnostic {
    context.invalid(value, "the WT6804 can't be set to this").help(format!(
        "choose {} to {} {unit}",
        range.start(),
        range.end()
    ))
}
