//! Replaces the characters of a finished frame with ASCII, for a theme that asks for that.

use ratatui::buffer::Buffer;

use super::Theme;

impl Theme {
    /// Replaces every character in `buffer` that is not ASCII, if this is an ASCII theme.
    ///
    /// This covers what does not come from the theme's glyphs: punctuation, plots and the program's own text.
    pub(crate) fn finish(&self, buffer: &mut Buffer) {
        if !self.is_ascii {
            return;
        }
        for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
            let character = cell.symbol().chars().next().unwrap_or_default();
            cell.set_char(nearest_ascii(character));
        }
    }
}

fn nearest_ascii(character: char) -> char {
    match character {
        '→' | '▸' | '▶' | '›' | '»' => '>',
        '←' | '≤' | '◂' | '◀' | '‹' | '«' => '<',
        '↑' | '▴' | '▲' => '^',
        '↓' | '▾' | '▼' => 'v',
        // The low byte of a braille character has one bit for each dot.
        '\u{2800}'..='\u{28ff}' => ascii_for_braille(character as u8),
        '·' | '…' | '░' | '▒' => '.',
        '–' | '─' | '−' | '╌' | '┄' => '-',
        '━' => '=',
        '│' | '┃' | '▕' => '|',
        '┊' | '╎' => ':',
        '┌' | '┐' | '└' | '┘' | '╭' | '╮' | '╰' | '╯' | '┼' | '╋' | '┠' | '┨' | '┷' | '┯' | '├' | '┤' => {
            '+'
        }
        '█' | '▓' | '▀' | '▄' => '#',
        '◥' | '◣' | '↗' | '↙' => '/',
        '◤' | '◢' | '↖' | '↘' => '\\',
        '°' | '•' | '●' | '○' => 'o',
        '↻' => ')',
        '↺' => '(',
        '↵' => '$',
        '↔' => '-',
        '×' => 'x',
        '±' | '≈' => '~',
        _ => '?',
    }
}

/// Returns the ASCII character whose direction is most like that of the braille dots whose bits are set in `dots`.
fn ascii_for_braille(dots: u8) -> char {
    /// The `[x, y]` of the dot that each bit stands for. The y axis points down.
    const DOT_POSITIONS: [[i32; 2]; 8] = [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [1, 2], [0, 3], [1, 3]];
    let count = dots.count_ones() as i32;
    let sum = |term: fn([i32; 2]) -> i32| -> i32 {
        (0..8).filter(|bit| dots >> bit & 1 == 1).map(|bit| term(DOT_POSITIONS[bit])).sum()
    };
    let sum_x = sum(|[x, _]| x);
    let sum_y = sum(|[_, y]| y);
    // Both are multiplied by the square of `count`, so that they stay integers.
    let covariance = count * sum(|[x, y]| x * y) - sum_x * sum_y;
    let y_variance = count * sum(|[_, y]| y * y) - sum_y * sum_y;
    if count == 0 {
        ' '
    } else if count == 1 {
        '.'
    } else if covariance > 0 {
        '\\'
    } else if covariance < 0 {
        '/'
    } else if y_variance > count * count / 2 {
        '|'
    } else {
        '-'
    }
}
