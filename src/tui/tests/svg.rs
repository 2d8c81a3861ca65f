//! A drawn frame as SVG. Lines, blocks and braille become shapes, so that they join up in any font.

use std::collections::BTreeMap;
use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

const WIDTH: usize = 9;
const HEIGHT: usize = 18;

pub(super) fn render(buffer: &Buffer) -> String {
    document(buffer, &shapes(buffer))
}

/// Shows `frames[order[0]]`, `frames[order[1]]` and so on, over and over, each for so many milliseconds.
pub(super) fn animate(frames: &[Buffer], order: &[usize], millis: usize) -> String {
    let group = |(index, frame): (usize, &Buffer)| {
        let visibility = |shown: &usize| if *shown == index { "visible" } else { "hidden" };
        let values = order.iter().map(visibility).collect::<Vec<_>>().join(";");
        format!(
            "<g visibility=\"{}\"><animate attributeName=\"visibility\" values=\"{values}\" dur=\"{}ms\" \
         calcMode=\"discrete\" repeatCount=\"indefinite\"/>\n{}</g>\n",
            visibility(&order[0]),
            order.len() * millis,
            shapes(frame)
        )
    };
    document(&frames[0], &frames.iter().enumerate().map(group).collect::<String>())
}

fn shapes(buffer: &Buffer) -> String {
    let columns = usize::from(buffer.area.width);
    let paper = colors(&buffer.content[0]).1;
    let [mut backs, mut blocks, mut lines] = [const { BTreeMap::<String, String>::new() }; 3];
    let mut texts = String::new();
    for (row, cells) in buffer.content.chunks(columns).enumerate() {
        let (mut x, y) = (0, row * HEIGHT);
        for run in cells.chunk_by(|a, b| a.style() == b.style()) {
            let (ink, back) = colors(&run[0]);
            if back != paper {
                *backs.entry(back).or_default() += &rectangle(x, y, [0, 0, run.len() * WIDTH, HEIGHT]);
            }
            let mut letters = String::new();
            for cell in run {
                let parts = shape(cell.symbol().chars().next().unwrap());
                if parts.is_empty() && cell.symbol() != " " {
                    // Each letter has its own place, so the columns hold whatever the font's width.
                    let letter = cell.symbol().replace('&', "&amp;").replace('<', "&lt;");
                    write!(letters, "<tspan x=\"{x}\">{letter}</tspan>").unwrap();
                }
                let layer = if ("▀"..="▝").contains(&cell.symbol()) && cell.symbol() != "▕" {
                    &mut blocks
                } else {
                    &mut lines
                };
                let underline =
                    cell.modifier.contains(Modifier::UNDERLINED).then_some([0, HEIGHT - 1, WIDTH, 1]);
                for part in parts.into_iter().chain(underline) {
                    *layer.entry(ink.clone()).or_default() += &rectangle(x, y, part);
                }
                x += WIDTH;
            }
            if !letters.is_empty() {
                let weight =
                    if run[0].modifier.contains(Modifier::BOLD) { " font-weight=\"bold\"" } else { "" };
                write!(texts, "<text y=\"{}\" fill=\"{ink}\"{weight}>{letters}</text>", y + 14).unwrap();
            }
        }
        texts.push('\n');
    }
    // Only areas get crisp edges: thin lines would vanish with them when the picture is scaled down.
    let [backs, blocks, lines]: [String; 3] = [backs, blocks, lines].map(|paths| {
        paths.iter().map(|(color, path)| format!("<path fill=\"{color}\" d=\"{path}\"/>\n")).collect()
    });
    format!("<g shape-rendering=\"crispEdges\">\n{backs}{blocks}</g>\n{lines}{texts}")
}

fn document(buffer: &Buffer, body: &str) -> String {
    let paper = colors(&buffer.content[0]).1;
    let (width, height) =
        (usize::from(buffer.area.width) * WIDTH + 16, usize::from(buffer.area.height) * HEIGHT + 16);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-8 -8 {width} {height}\" width=\"{width}\" height=\"{height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{paper}\"/>\n\
         {body}</svg>\n"
    )
}

fn colors(cell: &Cell) -> (String, String) {
    let hex = |color: Color| color.to_string().to_lowercase();
    let (fg, bg) = (hex(cell.fg), hex(cell.bg));
    if cell.modifier.contains(Modifier::REVERSED) { (bg, fg) } else { (fg, bg) }
}

fn rectangle(x: usize, y: usize, [left, top, width, height]: [usize; 4]) -> String {
    format!("M{} {}h{width}v{height}h-{width}z", x + left, y + top)
}

/// The rectangles that draw a character, if it is one of those that must join their neighbours.
fn shape(symbol: char) -> Vec<[usize; 4]> {
    let lines = |arms: &str, thick: usize| {
        let arm = |side| match side {
            'l' => [0, 8, 4 + thick, thick],
            'r' => [4, 8, WIDTH - 4, thick],
            'u' => [4, 0, thick, 8 + thick],
            _ => [4, 8, thick, HEIGHT - 8],
        };
        arms.chars().map(arm).collect()
    };
    let boxes = [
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
    match symbol {
        '─' => vec![[0, 8, WIDTH, 1]],
        '━' => vec![[0, 8, WIDTH, 2]],
        '▕' => vec![[WIDTH - 1, 0, 1, HEIGHT]],
        '╌' => vec![[0, 8, 3, 1], [5, 8, 3, 1]],
        '╎' => vec![[4, 1, 1, 6], [4, 10, 1, 6]],
        '▉'..='▏' => vec![[0, 0, ('▐' as usize - symbol as usize) * WIDTH / 8, HEIGHT]],
        '▖' | '▗' | '▘' | '▝' => {
            let (left, width) =
                if "▖▘".contains(symbol) { (0, WIDTH / 2) } else { (WIDTH / 2, WIDTH.div_ceil(2)) };
            vec![[left, if symbol < '▘' { HEIGHT / 2 } else { 0 }, width, HEIGHT / 2]]
        }
        '▁'..='█' => {
            let height = (symbol as usize - '▀' as usize) * HEIGHT / 8;
            vec![[0, HEIGHT - height, WIDTH, height]]
        }
        '\u{2800}'..='\u{28ff}' => {
            let dots =
                [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)].into_iter().enumerate();
            let raised = dots.filter(|(bit, _)| symbol as usize >> bit & 1 == 1);
            raised.map(|(_, (column, row))| [1 + column * 9 / 2, 1 + row * 9 / 2, 2, 2]).collect()
        }
        _ => boxes
            .iter()
            .find(|(all, _)| all.contains(symbol))
            .map_or(Vec::new(), |(all, arms)| lines(arms, 1 + usize::from(all.ends_with(symbol)))),
    }
}
