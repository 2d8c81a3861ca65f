//! Writes the cells of a frame to the terminal.
//!
//! crossterm sends the sixteen basic colours as `38;5;N`, which a terminal with only sixteen may not understand. This
//! backend sends their own codes, and leaves everything but the drawing of cells to crossterm.

use std::io::{self, Write};

use anstyle::{Ansi256Color, AnsiColor, Effects, Reset, RgbColor, Style};
use crossterm::cursor::MoveTo;
use crossterm::queue;
use ratatui::backend::{Backend, ClearType, CrosstermBackend, WindowSize};
use ratatui::buffer::Cell;
use ratatui::layout::{Position, Size};
use ratatui::style::{Color, Modifier};

/// Each modifier that a theme can use, with the effect that shows it.
const EFFECTS: [(Modifier, Effects); 6] = [
    (Modifier::BOLD, Effects::BOLD),
    (Modifier::DIM, Effects::DIMMED),
    (Modifier::ITALIC, Effects::ITALIC),
    (Modifier::UNDERLINED, Effects::UNDERLINE),
    (Modifier::REVERSED, Effects::INVERT),
    (Modifier::CROSSED_OUT, Effects::STRIKETHROUGH),
];

pub(super) struct AnsiBackend<W: Write> {
    crossterm: CrosstermBackend<W>,
}

impl<W: Write> AnsiBackend<W> {
    pub(super) fn new(output: W) -> Self {
        Self { crossterm: CrosstermBackend::new(output) }
    }

    /// Returns the stream that frames are written to.
    pub(super) fn output(&mut self) -> &mut impl Write {
        &mut self.crossterm
    }
}

impl<W: Write> Backend for AnsiBackend<W> {
    type Error = io::Error;

    fn draw<'a, I>(&mut self, cells: I) -> io::Result<()>
    where
        I: Iterator<Item = (u16, u16, &'a Cell)>,
    {
        // An old Windows console takes calls in place of escape sequences, and crossterm makes those.
        if cfg!(windows) {
            return self.crossterm.draw(cells);
        }
        let output = self.output();
        let mut current_style = Style::new();
        let mut next_position = None;
        for (x, y, cell) in cells {
            if next_position != Some((x, y)) {
                queue!(output, MoveTo(x, y))?;
            }
            let style = style_of(cell);
            if style != current_style {
                write!(output, "{Reset}{style}")?;
                current_style = style;
            }
            output.write_all(cell.symbol().as_bytes())?;
            next_position = Some((x + 1, y));
        }
        write!(output, "{Reset}")
    }

    fn hide_cursor(&mut self) -> io::Result<()> {
        self.crossterm.hide_cursor()
    }

    fn show_cursor(&mut self) -> io::Result<()> {
        self.crossterm.show_cursor()
    }

    fn get_cursor_position(&mut self) -> io::Result<Position> {
        self.crossterm.get_cursor_position()
    }

    fn set_cursor_position<P: Into<Position>>(&mut self, position: P) -> io::Result<()> {
        self.crossterm.set_cursor_position(position)
    }

    fn clear(&mut self) -> io::Result<()> {
        self.crossterm.clear()
    }

    fn clear_region(&mut self, clear_type: ClearType) -> io::Result<()> {
        self.crossterm.clear_region(clear_type)
    }

    fn size(&self) -> io::Result<Size> {
        self.crossterm.size()
    }

    fn window_size(&mut self) -> io::Result<WindowSize> {
        self.crossterm.window_size()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output().flush()
    }
}

fn style_of(cell: &Cell) -> Style {
    let foreground = ansi_color(cell.fg);
    let mut effects = Effects::new();
    for (modifier, effect) in EFFECTS {
        effects = effects.set(effect, cell.modifier.contains(modifier));
    }
    // Many terminals show bold black as grey, which is hard to read on a colour.
    if foreground == Some(AnsiColor::Black.into()) {
        effects = effects.remove(Effects::BOLD);
    }
    Style::new().fg_color(foreground).bg_color(ansi_color(cell.bg)).effects(effects)
}

/// Returns `color` in the form that the most terminals understand, or `None` for the terminal's default colour.
fn ansi_color(color: Color) -> Option<anstyle::Color> {
    let basic = match color {
        Color::Reset => return None,
        Color::Rgb(red, green, blue) => return Some(RgbColor(red, green, blue).into()),
        Color::Indexed(index) => match Ansi256Color(index).into_ansi() {
            Some(basic) => basic,
            None => return Some(Ansi256Color(index).into()),
        },
        Color::Black => AnsiColor::Black,
        Color::Red => AnsiColor::Red,
        Color::Green => AnsiColor::Green,
        Color::Yellow => AnsiColor::Yellow,
        Color::Blue => AnsiColor::Blue,
        Color::Magenta => AnsiColor::Magenta,
        Color::Cyan => AnsiColor::Cyan,
        Color::Gray => AnsiColor::White,
        Color::DarkGray => AnsiColor::BrightBlack,
        Color::LightRed => AnsiColor::BrightRed,
        Color::LightGreen => AnsiColor::BrightGreen,
        Color::LightYellow => AnsiColor::BrightYellow,
        Color::LightBlue => AnsiColor::BrightBlue,
        Color::LightMagenta => AnsiColor::BrightMagenta,
        Color::LightCyan => AnsiColor::BrightCyan,
        Color::White => AnsiColor::BrightWhite,
    };
    Some(basic.into())
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use ratatui::style::Style;

    use super::*;

    /// Returns the escape sequences that set `style` for a cell, with `^` in place of each `ESC [`.
    fn codes(style: Style) -> String {
        let mut cell = Cell::new("x");
        cell.set_style(style);
        let mut bytes = Vec::new();
        AnsiBackend::new(&mut bytes).draw([(0, 0, &cell)].into_iter()).unwrap();
        let written = String::from_utf8(bytes).unwrap().replace("\x1b[", "^");
        written.strip_prefix("^1;1H^0m").unwrap().strip_suffix("x^0m").unwrap().into()
    }

    #[test]
    fn the_sixteen_colours_have_their_own_codes() {
        assert_eq!(codes(Style::new().fg(Color::Red).bg(Color::Gray)), "^31m^47m");
        assert_eq!(codes(Style::new().fg(Color::LightBlue).bg(Color::White)), "^94m^107m");
        assert_eq!(codes(Style::new().fg(Color::Indexed(15)).bg(Color::Indexed(2))), "^97m^42m");
        assert_eq!(
            codes(Style::new().fg(Color::Indexed(16)).bg(Color::Rgb(1, 2, 3))),
            "^38;5;16m^48;2;1;2;3m"
        );
    }

    #[test]
    fn every_modifier_is_sent_except_bold_on_black_text() {
        assert_eq!(codes(Style::new().bold().dim().italic().underlined()), "^1m^2m^3m^4m");
        assert_eq!(codes(Style::new().reversed().crossed_out()), "^7m^9m");
        assert_eq!(codes(Style::new().bold().fg(Color::Black)), "^30m");
    }
}
