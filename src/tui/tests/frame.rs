//! The state that is always in view. Each check reads the cells of the screen, and compares them with a plain run.

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::cube::{self, Face, Hypercube};
use crate::lang::gallery::EXAMPLES;
use crate::lang::{klein, spin4};
use crate::machine::Machine;
use crate::tui::theme::{Role, TILES};
use crate::{Run, Status};

const SIZES: [(u16, u16); 2] = [(80, 24), (120, 36)];
/// An example of more steps than this is checked at its first steps, and then at steps spread over the rest.
const MAX_SINGLE_STEPS: u64 = 1200;

/// Returns the value of `expression` in `run`.
fn value(run: &Run, expression: &str) -> String {
    run.evaluate(expression).unwrap().to_string()
}

/// Returns the items of the list `expression` in `run`.
fn list(run: &Run, expression: &str) -> Vec<String> {
    let length: usize = value(run, &format!("len({expression})")).parse().unwrap();
    (0..length).map(|index| value(run, &format!("{expression}[{index}]"))).collect()
}

/// Returns the 16 entries of Spin4's matrix, row after row.
fn matrix(run: &Run) -> Vec<String> {
    (0..4).flat_map(|row| list(run, &format!("matrix[{row}]"))).collect()
}

impl Offscreen {
    /// Returns the values in a stack's pane, top first.
    fn stack_in(&self, pane: &str) -> Vec<String> {
        if self.place_of(pane).is_none() {
            return Vec::new();
        }
        let is_value = |word: &String| word.starts_with(|first: char| first == '-' || first.is_ascii_digit());
        self.words_in(pane).into_iter().filter_map(|row| row.into_iter().find(is_value)).collect()
    }

    /// Whether the mark of a change is on the row of a pane that starts with `label`.
    fn is_marked(&self, pane: &str, label: &str) -> bool {
        let starts_with_label = |row: &&String| {
            row['│'.len_utf8()..].split([' ', '◂']).find(|word| !word.is_empty()) == Some(label)
        };
        self.text_in(pane).iter().find(starts_with_label).unwrap().contains('◂')
    }
}

/// Checks the pane of `s`. `before` is the vector one step earlier.
fn check_ninety(screen: &Offscreen, run: &Run, before: &[String]) {
    let ninety = screen.app.core.session().machine().downcast::<crate::lang::ninety::Ninety>().unwrap();
    let rows = screen.words_in("s");
    let s = list(run, "s");
    assert!(rows.len() > s.len().min(10));
    let command = ninety.command();
    for (index, row) in rows[1..].iter().enumerate() {
        let name = ninety.component(index);
        assert_eq!(row[..2], [name.clone(), s[index].clone()]);
        assert_eq!(screen.is_marked("s", &name), before[index] != s[index]);
        assert!(row[2].chars().all(|bar| ('▁'..='█').contains(&bar)));
        if let Some(command) = command {
            let factors = [&command.a[index], &command.b[index]].map(|factor| factor.to_string());
            assert_eq!(row[3..], factors.map(|factor| if factor == "0" { "·".into() } else { factor }));
        }
    }
    let footer = screen.text_in("s").pop().unwrap();
    assert!(footer.contains("a·s = "));
    if let Some(command) = command {
        let terms: Vec<_> = command.a.iter().zip(&s).map(|(a, s)| format!("({a}) * ({s})")).collect();
        assert!(footer.contains(&format!("a·s = {} ", value(run, &terms.join(" + ")))));
    }
}

/// Checks the basis, the registers and the stack. `before` has the 16 entries of the matrix one step earlier.
fn check_spin4(screen: &Offscreen, run: &Run, before: &[String]) {
    let matrix = matrix(run);
    let rows = screen.words_in("Basis");
    assert_eq!(rows.len(), 5);
    for (index, row) in rows[1..].iter().enumerate() {
        let entries = &matrix[4 * index..][..4];
        let shown: Vec<_> = row[1..5].iter().map(|entry| entry.replace('·', "0")).collect();
        assert_eq!(row[0], spin4::AXES[index].to_string());
        assert_eq!(shown, entries);
        assert_eq!(screen.is_marked("Basis", &row[0]), before[4 * index..][..4] != *entries);
        let sum: i32 = entries.iter().map(|entry| entry.parse::<i32>().unwrap()).sum();
        assert_eq!(row.get(5), (index < 2).then(|| format!("{sum:+}")).as_ref());
    }
    for (row, name) in screen.words_in("Registers").into_iter().zip(["x", "y"]) {
        let shown = row.iter().position(|word| word == "→").map_or(1, |arrow| arrow + 1);
        assert_eq!(row[0], name);
        assert_eq!(row[shown], value(run, name));
    }
    let mut stack = list(run, "stack");
    stack.reverse();
    let shown = screen.stack_in("Stack");
    assert!(shown.len() >= stack.len().min(10));
    assert_eq!(shown.first(), stack.first());
    assert_eq!(shown.last(), stack.last());
    let from_top = shown.iter().zip(&stack).take_while(|(shown, value)| shown == value).count();
    assert!(stack.ends_with(&shown[from_top..]));
}

fn check_cube(screen: &Offscreen, run: &Run) {
    let hyper = screen.app.core.session().machine().downcast::<Hypercube>().unwrap();
    let pane = screen.text_in("Cube");
    let note: Vec<_> = pane[0].split(' ').skip_while(|word| *word != "depth").collect();
    assert_eq!([note[1], note[3], note[note.len() - 2]], [&value(run, "depth"), "core", &value(run, "core")]);
    check_net(screen, run, hyper);
    if hyper.depths().count() != 1 {
        check_table_of_cubes(&pane, hyper);
    }
}

/// Checks the label, the centre and the eight bits of each face.
fn check_net(screen: &Offscreen, run: &Run, hyper: &Hypercube) {
    let drawn = &screen.app.ui.values.drawn;
    let areas = |cell: cube::Cell, bits: u8| {
        let matching = drawn.iter().filter(move |(name, _, operand)| {
            *name == "Cube" && operand.slot == cell.slot(hyper.depth()) && operand.bits == bits
        });
        matching.map(|(_, area, _)| *area)
    };
    for face in Face::ALL {
        let ring: u8 = value(run, &format!("bits.{}", face.name())).parse().unwrap();
        let label = screen.text_at(areas(cube::Cell::Ring(face), u8::MAX).next().unwrap());
        assert_eq!(label.replace(['↻', '↺', '◂', ' '], ""), format!("{}{ring}", face.name()));
        let center = screen.text_at(areas(cube::Cell::Data(face), u8::MAX).next().unwrap());
        assert_eq!(
            center.replace(|character: char| !character.is_ascii_digit(), ""),
            value(run, &format!("data.{}", face.name()))
        );
        for bit in 0..8 {
            let tile = areas(cube::Cell::Ring(face), 1 << bit).next().unwrap();
            let home = hyper.current().home(face.sticker(bit));
            let is_bright = Some(screen.buffer()[tile.as_position()].bg)
                == screen.app.settings.theme.style(TILES[home as usize]).bg;
            let is_set = ring >> bit & 1 == 1;
            assert_eq!(screen.text_at(tile).contains('●'), is_set);
            assert_eq!(is_bright, is_set);
        }
    }
}

/// Checks the rows of the current cube and its neighbours. `pane` has the rows of the Cube pane.
fn check_table_of_cubes(pane: &[String], hyper: &Hypercube) {
    let (top, heading) = pane.iter().enumerate().skip(1).find(|(_, row)| row.contains("depth core")).unwrap();
    let left = column_of(heading, "depth");
    let words = |row: &String| {
        let table: String = row.chars().skip(left).filter(|&glyph| !"│▶".contains(glyph)).collect();
        table.split_whitespace().map(String::from).collect::<Vec<_>>()
    };
    let headings = words(heading);
    for depth in hyper.depths().filter(|depth| depth.abs_diff(hyper.depth()) <= 1) {
        let row =
            pane[top + 1..].iter().map(words).find(|row| row.first() == Some(&depth.to_string())).unwrap();
        let cube = hyper.cube_at(depth);
        assert_eq!(row[1], cube.core.to_string());
        for face in Face::ALL.into_iter().filter(|&face| face != Face::F) {
            let shown =
                headings.iter().position(|heading| heading == face.name()).map_or("0", |column| &row[column]);
            assert_eq!(shown, cube.data(face).to_string());
        }
    }
}

fn check_klein(screen: &Offscreen, run: &Run) {
    let klein = screen.app.core.session().machine().downcast::<klein::Klein>().unwrap();
    let pane = screen.text_in("Grid");
    let [row, column, heading] = ["row", "col", "dir"].map(|name| value(run, name));
    assert!(pane[0].contains(&format!(" {row}:{column} {heading} ")));

    let inside = pane[1..pane.len() - 1].concat();
    assert_eq!(['A', 'B'].map(|letter| inside.contains(letter)), [true; 2]);
    let side = klein.grid().side();
    let mut unread = inside.chars();
    for byte in (0..side * side).filter_map(|cell| klein.cell(cell / side, cell % side)) {
        assert!(klein::is_blank(byte) || unread.any(|glyph| glyph == char::from(byte)), "no {byte}");
    }
    let current = screen.app.settings.theme.style(Role::Current).bg;
    let cells = screen.place_of("Grid").unwrap().positions().map(|at| &screen.buffer()[at]);
    let pointer: String = cells.filter(|cell| Some(cell.bg) == current).map(|cell| cell.symbol()).collect();
    let arrow = screen.app.settings.theme.glyphs.headings[klein.pointer().heading as usize];
    assert!(if klein.is_halted() { pointer.contains('@') } else { pointer.contains(arrow) });

    for (pane, name) in [("Stack", "stack"), ("Scope", "scope")] {
        let mut values = list(run, name);
        values.reverse();
        let shown = screen.stack_in(pane);
        assert!(shown.len() >= values.len().min(10) && values.starts_with(&shown));
    }
}

/// Prints the screen if a check of it fails.
struct ShownOnFailure<'a>(&'a Offscreen);

impl Drop for ShownOnFailure<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0.text());
        }
    }
}

/// Returns the part of the state in which the screen must mark what has changed.
fn marked_part(run: &Run, language: Language) -> Vec<String> {
    match language {
        Ninety => list(run, "s"),
        Spin4 => matrix(run),
        _ => Vec::new(),
    }
}

/// Checks that `screen` shows the state of `run`. `before` is the [`marked_part`] of the state one step earlier.
fn check_screen(screen: &Offscreen, run: &Run, before: &[String]) {
    let _guard = ShownOnFailure(screen);
    match screen.app.core.session().program.language() {
        Ninety => check_ninety(screen, run, before),
        Spin4 => check_spin4(screen, run, before),
        Cube => check_cube(screen, run),
        Klein => check_klein(screen, run),
    }
}

/// Checks the screen at each step of `program`, at both sizes.
fn check_run(program: &Program) {
    let mut screens = SIZES.map(|(width, height)| Offscreen::new(program, width, height));
    let mut run = Run::new(program);
    let mut before = marked_part(&run, program.language());
    loop {
        for screen in &mut screens {
            screen.command(&format!("goto {}", run.steps()));
            check_screen(screen, &run, &before);
        }
        if run.status() != Status::Paused {
            return;
        }
        if run.steps() >= MAX_SINGLE_STEPS {
            let mut ahead = Run::new(program);
            ahead.run_to(2 * run.steps());
            run.run_to(ahead.steps() - 1);
        }
        before = marked_part(&run, program.language());
        run.step();
    }
}

fn check_examples(language: Language) {
    for example in EXAMPLES.iter().filter(|example| example.language == language) {
        check_run(&example.load(&Options::default()).unwrap());
    }
}

#[test]
fn ninety_always_shows_its_vector() {
    check_examples(Ninety);
    let zeros = ", 0".repeat(9);
    check_run(
        &Case::new(Ninety, &format!("s = (3{zeros})\n(1{zeros}) (-1{}) 0", ", 70".repeat(9)), &[]).program(),
    );
}

#[test]
fn spin4_always_shows_its_basis_registers_and_stack() {
    check_examples(Spin4);
    check_run(&Case::new(Spin4, &format!("{}[>][>][<][xy]", "(+0>)x\n".repeat(30)), &[]).program());
}

#[test]
fn cube_always_shows_its_net_and_neighbours() {
    check_examples(Cube);
    check_run(&Case::new(Cube, "X*RUFLD={}]m]X*FU=}[[", &[]).program());
}

#[test]
fn klein_always_shows_its_grid_and_stacks() {
    check_examples(Klein);
}

#[test]
fn the_same_state_is_in_view_with_stops_and_output() {
    for setup in SCENES {
        let screen = scene(setup, 80, 24);
        let mut run = Run::new(&screen.app.core.session().program);
        run.run_to(screen.app.core.session().step() - 1);
        let before = marked_part(&run, screen.app.core.session().program.language());
        run.step();
        check_screen(&screen, &run, &before);
    }
}
