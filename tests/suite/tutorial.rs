//! Runs the commands of `docs/tutorial.md` on its program, and expects the replies that the tutorial shows.

use crate::call::{BINARY, Folder};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// Returns the contents of the tutorial's fenced code blocks that are marked with `tag`.
fn code_blocks(tag: &str) -> Vec<&'static str> {
    TUTORIAL
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(tag)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn the_tutorial_is_true() {
    let [buggy, mended] = code_blocks("spin4")[..] else {
        panic!("expected the program before and after the fix")
    };
    for (program, console) in [buggy, mended].into_iter().zip(code_blocks("console")) {
        let (arguments, output) = console.strip_prefix("$ quarterturn ").unwrap().split_once('\n').unwrap();
        assert_eq!(Folder::new().with("sum.spin4", program).call(arguments).quiet(), output.trim_end());
    }

    let transcript = code_blocks("text").concat();
    let (commands, replies): (Vec<_>, Vec<_>) = transcript.lines().partition(|line| line.starts_with(':'));
    assert!([":why", ":visits"].iter().all(|name| commands.iter().any(|line| line.starts_with(name))));
    let mut args = ["debug", "--batch", "sum.spin4", "4"].map(String::from).to_vec();
    args.extend(commands.iter().flat_map(|line| ["-x".into(), line[1..].into()]));
    let printed = Folder::new().with("sum.spin4", buggy).spawn(BINARY, args, "").quiet();
    assert_eq!(printed.lines().collect::<Vec<_>>(), replies);
}
