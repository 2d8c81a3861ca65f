//! Converts a drawn frame to SVG. Lines, blocks and braille become shapes, so that they join up in any font.

use std::collections::BTreeMap;
use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

/// The size of a terminal cell, in pixels.
const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 18;
/// The pixels from the top of a cell to the baseline of its text.
const BASELINE: usize = 14;

/// The left, top, width and height of a rectangle, in pixels from the top left corner of a cell.
type Rectangle = [usize; 4];
/// The data of one SVG path for each fill colour.
type PathsByColor = BTreeMap<String, String>;

pub(super) fn render(buffer: &Buffer) -> String {
    document(buffer, &frame_elements(buffer))
}

/// Returns an SVG that shows `frames[order[0]]`, `frames[order[1]]` and so on in a loop, each for `millis` milliseconds.
pub(super) fn animate(frames: &[Buffer], order: &[usize], millis: usize) -> String {
    let group = |(index, frame): (usize, &Buffer)| {
        let visibility = |shown: &usize| if *shown == index { "visible" } else { "hidden" };
        let values = order.iter().map(visibility).collect::<Vec<_>>().join(";");
        format!(
            "<g visibility=\"{}\"><animate attributeName=\"visibility\" values=\"{values}\" dur=\"{}ms\" \
         calcMode=\"discrete\" repeatCount=\"indefinite\"/>\n{}</g>\n",
            visibility(&order[0]),
            order.len() * millis,
            frame_elements(frame)
        )
    };
    document(&frames[0], &frames.iter().enumerate().map(group).collect::<String>())
}

/// Returns the SVG elements that draw `buffer`.
fn frame_elements(buffer: &Buffer) -> String {
    let columns = usize::from(buffer.area.width);
    let page_color = colors(&buffer.content[0]).background;
    let mut backgrounds = PathsByColor::new();
    let mut blocks = PathsByColor::new();
    let mut lines = PathsByColor::new();
    let mut texts = String::new();
    for (row, cells) in buffer.content.chunks(columns).enumerate() {
        let y = row * CELL_HEIGHT;
        let mut x = 0;
        for run in cells.chunk_by(|left, right| left.style() == right.style()) {
            let Colors { foreground, background } = colors(&run[0]);
            if background != page_color {
                *backgrounds.entry(background).or_default() +=
                    &path_data(x, y, [0, 0, run.len() * CELL_WIDTH, CELL_HEIGHT]);
            }
            let mut letters = String::new();
            for cell in run {
                let mut parts = rectangles_of(cell.symbol().chars().next().unwrap());
                if parts.is_empty() && cell.symbol() != " " {
                    // Each letter has its own x, so the columns line up whatever the font's width.
                    let letter = cell.symbol().replace('&', "&amp;").replace('<', "&lt;");
                    write!(letters, "<tspan x=\"{x}\">{letter}</tspan>").unwrap();
                }
                if cell.modifier.contains(Modifier::UNDERLINED) {
                    parts.push([0, CELL_HEIGHT - 1, CELL_WIDTH, 1]);
                }
                let is_block = ("▀"..="▝").contains(&cell.symbol()) && cell.symbol() != "▕";
                let layer = if is_block { &mut blocks } else { &mut lines };
                for part in parts {
                    *layer.entry(foreground.clone()).or_default() += &path_data(x, y, part);
                }
                x += CELL_WIDTH;
            }
            if !letters.is_empty() {
                let weight =
                    if run[0].modifier.contains(Modifier::BOLD) { " font-weight=\"bold\"" } else { "" };
                write!(texts, "<text y=\"{}\" fill=\"{foreground}\"{weight}>{letters}</text>", y + BASELINE)
                    .unwrap();
            }
        }
        texts.push('\n');
    }
    // Only areas get crisp edges: thin lines would vanish with them when the picture is scaled down.
    let [backgrounds, blocks, lines]: [String; 3] = [backgrounds, blocks, lines].map(|paths| {
        paths.iter().map(|(color, path)| format!("<path fill=\"{color}\" d=\"{path}\"/>\n")).collect()
    });
    format!("<g shape-rendering=\"crispEdges\">\n{backgrounds}{blocks}</g>\n{lines}{texts}")
}

/// Wraps `body` in an SVG document of the size of `buffer`, with a margin of 8 pixels.
fn document(buffer: &Buffer, body: &str) -> String {
    let page_color = colors(&buffer.content[0]).background;
    let width = usize::from(buffer.area.width) * CELL_WIDTH + 16;
    let height = usize::from(buffer.area.height) * CELL_HEIGHT + 16;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-8 -8 {width} {height}\" width=\"{width}\" height=\"{height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{page_color}\"/>\n\
         {body}</svg>\n"
    )
}

/// The colours of a cell, as SVG writes them.
struct Colors {
    foreground: String,
    background: String,
}

fn colors(cell: &Cell) -> Colors {
    let hex = |color: Color| color.to_string().to_lowercase();
    if cell.modifier.contains(Modifier::REVERSED) {
        Colors { foreground: hex(cell.bg), background: hex(cell.fg) }
    } else {
        Colors { foreground: hex(cell.fg), background: hex(cell.bg) }
    }
}

/// Returns the path data of a rectangle in the cell whose top left pixel is at `x` and `y`.
fn path_data(x: usize, y: usize, [left, top, width, height]: Rectangle) -> String {
    format!("M{} {}h{width}v{height}h-{width}z", x + left, y + top)
}

/// Returns the rectangles of a corner, a junction or a vertical line, or nothing for any other `symbol`.
fn box_drawing_rectangles(symbol: char) -> Vec<Rectangle> {
    /// Characters, and the arms that they have: left, right, up and down. The last character of a group is heavy.
    const GROUPS: [(&str, &str); 10] = [
        ("│┃", "ud"),
        ("╭┌┏", "rd"),
        ("╮┐┓", "ld"),
        ("╰└┗", "ru"),
        ("╯┘┛", "lu"),
        ("┴┷", "lru"),
        ("┯", "lrd"),
        ("┠", "udr"),
        ("┨", "udl"),
        ("╋", "udlr"),
    ];
    let Some((group, arms)) = GROUPS.iter().find(|(group, _)| group.contains(symbol)) else {
        return Vec::new();
    };
    let thickness = if group.ends_with(symbol) { 2 } else { 1 };
    let arm = |side| match side {
        'l' => [0, 8, 4 + thickness, thickness],
        'r' => [4, 8, CELL_WIDTH - 4, thickness],
        'u' => [4, 0, thickness, 8 + thickness],
        _ => [4, 8, thickness, CELL_HEIGHT - 8],
    };
    arms.chars().map(arm).collect()
}

/// Returns the rectangles that draw `symbol`, if it must join its neighbours. Returns nothing for a letter.
fn rectangles_of(symbol: char) -> Vec<Rectangle> {
    match symbol {
        '─' => vec![[0, 8, CELL_WIDTH, 1]],
        '━' => vec![[0, 8, CELL_WIDTH, 2]],
        '▕' => vec![[CELL_WIDTH - 1, 0, 1, CELL_HEIGHT]],
        '╌' => vec![[0, 8, 3, 1], [5, 8, 3, 1]],
        '╎' => vec![[4, 1, 1, 6], [4, 10, 1, 6]],
        '▉'..='▏' => vec![[0, 0, ('▐' as usize - symbol as usize) * CELL_WIDTH / 8, CELL_HEIGHT]],
        '▖' | '▗' | '▘' | '▝' => {
            let (left, width) = if "▖▘".contains(symbol) {
                (0, CELL_WIDTH / 2)
            } else {
                (CELL_WIDTH / 2, CELL_WIDTH.div_ceil(2))
            };
            vec![[left, if symbol < '▘' { CELL_HEIGHT / 2 } else { 0 }, width, CELL_HEIGHT / 2]]
        }
        '▁'..='█' => {
            let height = (symbol as usize - '▀' as usize) * CELL_HEIGHT / 8;
            vec![[0, CELL_HEIGHT - height, CELL_WIDTH, height]]
        }
        '\u{2800}'..='\u{28ff}' => {
            let dots =
                [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)].into_iter().enumerate();
            let raised = dots.filter(|(bit, _)| symbol as usize >> bit & 1 == 1);
            raised.map(|(_, (column, row))| [1 + column * 9 / 2, 1 + row * 9 / 2, 2, 2]).collect()
        }
        _ => box_drawing_rectangles(symbol),
    }
}
