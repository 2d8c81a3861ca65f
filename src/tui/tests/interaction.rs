//! How the screen responds to keys and clicks.

use std::time::{Duration, Instant};

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::tui::app::HostRequest;

#[test]
fn breakpoints_are_set_at_the_cursor_and_a_run_can_go_to_it() {
    let mut screen = open(Spin4, "x y\n\"a\"\n  [x] [y] x\n", &[]);
    screen.keys("jlb").shows("● 1 3:7").keys("c").shows("step 3 · breakpoint 1 hit");
    screen.keys("b").lacks("Stops").keys("rlt").shows("step 1");
    screen.keys("Bx == 9\n").shows("2 1:3 if x == 9").keys("wtop\n").shows("◆ 3 top");
    screen.press(KeyCode::F(5)).shows("step 4 · watch 3 hit: 0 → none");
    open(Klein, "1\\\n.@", &[]).keys("ljbc").shows("step 2 · breakpoint 1 hit");
    open(Ninety, "s = (2)\n(1) (-1) 0\n(1) (1) 0", &[]).keys("jbc").shows("step 3 · breakpoint 1 hit");
}

#[test]
fn the_prompt_has_history_completion_and_errors_with_a_caret() {
    let mut screen = open(Klein, "12@", &[]);
    screen.keys(":rev\t").shows(":reverse-next").keys("\t\t").shows(":reverse-continue").keys("\x1b");
    screen.keys(":step 2\n:print len(sta\t)+40\n").shows("\n 42\n");
    screen
        .keys(":")
        .press(KeyCode::Up)
        .press(KeyCode::Up)
        .shows(":step 2")
        .press(KeyCode::Down)
        .shows(":print len(stack)+40");
    screen
        .keys("\x1b:print stak\n")
        .shows("^^^^")
        .shows("did you mean `stack`?")
        .keys("S")
        .lacks("did you mean");
}

#[test]
fn the_debugger_asks_for_input_once() {
    let mut screen = open(Spin4, "[,n][.n][,n]", &[]);
    screen
        .keys("c")
        .shows("input>")
        .keys("42\n")
        .shows("waiting for input")
        .keys("\x1b")
        .shows("step 2 · needs input");
    screen.keys("r").shows("input \"42\\n\"").keys("ss").lacks("input>").shows("Output  42");
}

#[test]
fn a_request_for_input_waits_under_the_command_being_typed() {
    let mut screen = open(Spin4, "xxxx[,n][.n]", &[]);
    screen.keys(" :print ").shows("waiting for input").shows(":print").keys("top\n");
    screen.shows("\n 0\n").shows("input>").lacks("32-bit").keys("5\n").settle();
    screen.shows("halted").shows("Output  5");
}

#[test]
fn a_click_on_an_overlay_does_not_reach_the_panes_under_it() {
    let mut screen = open(Cube, "pppppppp", &[]);
    screen.keys(":print cor\n").click_on("help: did you mean", 9).shows("step 0").lacks("did you mean");
    screen.keys(":").mouse(MouseEventKind::Down(MouseButton::Left), 40, 22).shows("step 0").keys("\x1b");
    screen.mouse(MouseEventKind::Down(MouseButton::Left), 40, 22).shows("step 4");
}

#[test]
fn the_preview_sees_the_whole_state() {
    let options = Options { ascii_out: true, ..Options::default() };
    let mut screen = Offscreen::new(&Program::parse(Klein, "1-11111@", &options).unwrap(), 160, 48);
    screen.keys(":goto 7\n").shows("fault: stack[0] is -1").lacks("print the stack,");
}

#[test]
fn a_mistake_in_the_input_can_be_retyped_with_the_stops_kept() {
    let mut screen = open(Spin4, "[,n][,n][.n][x][.n]", &["4"]);
    screen.keys(":catch output\ncabc\n").shows("not a 32-bit number").shows("`:rerun` starts again");
    screen.keys(":rerun\n").shows("step 0").keys("c7\n").shows("catch 1 hit").keys("c").shows("Output  74");
    open(Spin4, "[,n]", &["abc"]).keys("c").shows("not a 32-bit number").lacks("rerun");
}

#[test]
fn a_warning_shows_whether_it_is_stepped_onto_or_run_past() {
    let mut screen = open(Spin4, "x[x][x]xx", &[]);
    screen
        .keys("ss")
        .lacks("· warning")
        .keys("s")
        .shows("step 3 · warning: a pop")
        .keys("s")
        .lacks("· warning");
    screen.keys("rc").shows("halted").shows("warning: 1:5: step 3: a pop");
}

#[test]
fn found_twists_are_ready_to_try_at_the_prompt() {
    let mut screen = open(Cube, "X*", &[]);
    screen.keys("c:find D 72\n").shows("the shortest twists are").keys(":").press(KeyCode::Up);
    screen.keys("\n").shows("D ↺ 72");
}

#[test]
fn panes_grow_for_their_entries_and_say_when_output_is_cut() {
    let mut screen =
        scene(("klein/factorial", &["000", "200"], "watch top; watch row; watch col; display dir"), 80, 24);
    screen.shows("1 top").shows("3 col").resize(120, 36);
    screen.shows("= 1 dir").keys(":goto 1e6\n").shows("halted").shows("part of 376 bytes");
    scene(("klein/hello", &[], "continue"), 80, 24).shows("Output  72 101").shows("33↵").lacks("part of");
}

#[test]
fn a_small_screen_keeps_the_state_before_lesser_panes() {
    scene(SCENES[0], 60, 18).shows("╭ s ─");
    scene(SCENES[2], 60, 18).shows("╭ Cube").shows("Source");
    scene(SCENES[3], 40, 12).shows("╭ Stack");
    scene(SCENES[3], 60, 20).shows("━A━").lacks("A north-west");
    open(Klein, &"1".repeat(200), &["201"]).shows("A north-west · B south-east flipped");
    scene(("klein/doors", &[], "step"), 80, 24).shows(" 1 ┃").shows("13 ┃");
}

#[test]
fn a_jump_of_90deg_is_described_by_where_it_really_goes() {
    open(Ninety, "s = (3)\n(1) (-1) 1", &[]).shows("→ end").shows("not 0: add b, halt");
    open(Ninety, "s = (0)\n(1) (-1) 1", &[]).shows("a·s = 0: halt");
    open(Ninety, "s = (3)\n(1) (-1) -1", &[]).shows("→ #-1").shows("fault: ");
}

#[test]
fn piped_input_is_used_up_before_the_user_is_asked() {
    let mut screen = open(Cube, "III", &[]);
    screen.app.has_pipe = true;
    screen.keys("c").lacks("input>");
    assert!(matches!(screen.app.host_requests.pop_front(), Some(HostRequest::ReadInput)));
    for input in [Some(b"a\nb".to_vec()), None] {
        screen.app.feed_piped_input(Ok(input));
        screen.settle();
    }
    screen.shows("step 2").shows("input>").keys("c\n").shows("halted").shows("in 'c'");
}

#[test]
fn play_keeps_its_rate_and_stops_at_a_breakpoint() {
    let mut screen = open(Klein, "1\\\n.@", &["000"]);
    screen.keys("---").shows("play at 1/s").keys("ljb ").shows("step 1 · playing at 1/s").settle();
    screen.shows("step 2 · breakpoint 1 hit");

    let mut screen = open(Klein, "1", &[]);
    screen.keys("+++++");
    let start = Instant::now();
    screen.app.set_clock(start);
    screen.app.handle(&Event::Key(KeyCode::Char(' ').into()));
    for tick in 0..=20 {
        screen.app.advance(start + tick * Duration::from_millis(50));
    }
    assert_eq!(screen.app.core.session().step(), 1001);
}

#[test]
fn esc_interrupts_a_run_and_quit_does_not_wait_for_one() {
    let mut screen = open(Cube, "p(pR)", &[]);
    let press = |screen: &mut Offscreen, code: KeyCode| {
        screen.app.handle(&Event::Key(code.into()));
        screen.draw();
    };
    press(&mut screen, KeyCode::Char('c'));
    screen.shows("running").shows("esc interrupt");
    press(&mut screen, KeyCode::Char('q'));
    assert!(matches!(screen.app.host_requests.pop_front(), Some(HostRequest::Quit)));
    press(&mut screen, KeyCode::Esc);
    screen.shows("interrupted");
}

#[test]
fn the_mouse_moves_the_cursor_breaks_scrolls_and_travels() {
    let mut screen = scene(SCENES[2], 80, 24);
    screen.click_on("Output  He", 8).shows("step 9 · this step printed it");
    screen
        .click_on("3  F D", 5)
        .shows("3:3 ╮")
        .click_on("3  F D", 5)
        .shows("● 2 3:3")
        .click_on(" 3  F D", -1)
        .lacks("● 2");
    screen.resize(80, 20);
    screen.shows("1  X*").mouse(MouseEventKind::ScrollDown, 20, 3).lacks("1  X*").resize(80, 24);
    screen.mouse(MouseEventKind::Down(MouseButton::Left), 3, 22).shows("step 0");
    screen.mouse(MouseEventKind::Drag(MouseButton::Left), 79, 5).shows("halted");

    let mut screen = open(Klein, "12\n3@", &[]);
    screen.click_on("@  ", 0).shows("cursor 2:2 byte 64").click_on("@  ", 0).shows("● 1 2:2");
}

#[test]
fn any_cube_can_be_inspected_without_moving() {
    let mut screen = open(Cube, "ppp[p", &[]);
    screen
        .keys("c")
        .shows("depth 1 · core 0 → 1")
        .click_on("0    3", 0)
        .shows("looking at depth 0 · core 3")
        .shows("step 5");
    screen.keys("\t").shows("╭ Cubes").keys("j").lacks("looking at").keys("k").shows("looking at depth 0");
}

#[test]
fn an_empty_program_is_a_playground() {
    let mut screen = open(Cube, "", &[]);
    screen.resize(160, 48);
    screen
        .shows("and `x` tries instructions.")
        .keys("xX*R\n")
        .shows("R ↻ ")
        .shows("exec X*R")
        .lacks("halted");
    // Four arrowheads go round the face, and one along each of its four strips.
    let net = screen.place_of("Cube").unwrap().positions().map(|at| screen.buffer()[at].symbol());
    assert_eq!(net.filter(|symbol| "▲▶▼◀".contains(symbol)).count(), 8);
    screen.keys("u").lacks("↻");
}

#[test]
fn a_row_of_the_surfaces_table_switches_to_it() {
    let mut screen = open(Klein, "/.@\n...\n@.2", &[]);
    screen
        .keys(":break 3:3\n:surfaces\n")
        .shows("parts at")
        .keys("j\n")
        .shows("Klein 001")
        .keys("c")
        .shows("breakpoint 1 hit");
    screen.keys(":surfaces\n").click_on("211", 0).shows("Klein 211");
}

#[test]
fn help_has_the_instructions_the_keys_and_the_commands() {
    let mut screen = open(Klein, "@", &[]);
    screen.keys("?").shows("print the stack and halt").keys("\t").shows("run to the cursor");
    screen.keys("\t").shows("reverse-continue").lacks("save FILE").keys("      ").shows("save FILE");
    screen.keys("q").lacks("Help");
    assert!(screen.app.host_requests.is_empty());
}

#[test]
fn a_pane_that_has_no_room_appears_when_it_gets_the_focus_and_any_pane_zooms() {
    let mut screen = scene(SCENES[1], 80, 24);
    screen.lacks("Turns");
    while screen.app.ui.focus != "Turns" {
        screen.keys("\t");
        assert_ne!(screen.app.ui.focus, "Source");
    }
    screen.shows("Turns").shows("Basis").keys("z").lacks("Basis").shows("5 ZW").keys("\x1b").shows("Steps");
}
