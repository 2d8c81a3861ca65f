//! The tutorial is a test: its program is run under its commands, and must give its replies.

use crate::call::{BINARY, Folder};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

fn blocks(kind: &str) -> Vec<&'static str> {
    TUTORIAL
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(kind)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn the_tutorial_is_true() {
    let [buggy, mended] = blocks("spin4")[..] else { panic!("expected the program before and after") };
    for (program, console) in [buggy, mended].into_iter().zip(blocks("console")) {
        let (call, output) = console.strip_prefix("$ quarterturn ").unwrap().split_once('\n').unwrap();
        assert_eq!(Folder::new().with("sum.spin4", program).call(call).quiet(), output.trim_end());
    }

    let transcript = blocks("text").concat();
    let (commands, replies): (Vec<_>, Vec<_>) = transcript.lines().partition(|line| line.starts_with(':'));
    assert!([":why", ":visits"].iter().all(|name| commands.iter().any(|line| line.starts_with(name))));
    let mut args = ["debug", "--batch", "sum.spin4", "4"].map(String::from).to_vec();
    args.extend(commands.iter().flat_map(|line| ["-x".into(), line[1..].into()]));
    let printed = Folder::new().with("sum.spin4", buggy).spawn(BINARY, args, "").quiet();
    assert_eq!(printed.lines().collect::<Vec<_>>(), replies);
}
