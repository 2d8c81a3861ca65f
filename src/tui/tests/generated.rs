//! The parts of the manual that come from the code. `BLESS=1 cargo test --lib generated` rewrites them.

use super::*;
use crate::console::command::groups;
use crate::testing::assert_fresh;
use crate::tui::keys::Keymap;

#[test]
fn the_pictures_are_fresh() {
    const STILLS: [(&str, &[&str], &str); 4] = [
        ("90deg/multiply", &[], "goto 4"),
        ("spin4/tour", &[], "goto 3"),
        ("cube/hello", &[], "goto 12"),
        ("klein/factorial", &["000", "5"], "goto 22"),
    ];
    for (example, args, commands) in STILLS {
        let mut screen = scene((example, args, commands), 80, 24);
        screen.keys(":theme dark\n\x1b");
        let (language, _) = example.split_once('/').unwrap();
        assert_fresh(&format!("docs/pictures/{language}.svg"), &svg::render(screen.buffer()));
    }
}

#[test]
fn the_animation_is_fresh() {
    const STEPS: usize = 8;
    let mut screen = scene(("klein/surfaces", &["201"], "goto 5"), 80, 24);
    let mut frames = vec![screen.keys(":theme dark\n\x1b").buffer().clone()];
    for _ in 0..STEPS {
        frames.push(screen.keys("s").buffer().clone());
    }
    // Stepping back draws the same frames, so each is stored once.
    for frame in frames.iter().rev().skip(1) {
        assert_eq!(screen.keys("S").buffer(), frame);
    }
    let order: Vec<_> = (0..=STEPS).chain((0..=STEPS).rev()).collect();
    assert_fresh("docs/pictures/stepping.svg", &svg::animate(&frames, &order, 700));
}

#[test]
fn the_reference_is_fresh() {
    let code = |text: String| format!("`{}`", text.replace('|', "\\|"));
    let mut page = String::from(
        "<!-- Made from the tables in the code by `BLESS=1 cargo test --lib generated`. -->\n\n\
         # Commands and keys\n\n\
         The `:` prompt, the keys, `-x` and command files all use these commands. [Debugging](debugging.md) explains\n\
         LOC, EXPR and how stops and changes behave.\n",
    );
    for (title, commands) in groups() {
        page += &format!("\n## {title}\n\n| Command | Short | Does |\n|---|---|---|\n");
        for command in commands {
            let aliases: Vec<_> = command.aliases.iter().map(|alias| code(alias.to_string())).collect();
            page += &format!("| {} | {} | {} |\n", code(command.usage()), aliases.join(" "), command.help);
        }
    }
    page += "\n## Keys\n\nA capital runs backward. The name is the key's entry under `[keys]` in the [config](themes.md#config).\n\n";
    page += "| Keys | Name | Does |\n|---|---|---|\n";
    for (binding, keys) in Keymap::default().iter() {
        assert!(!keys.is_empty(), "{}", binding.name);
        let keys: Vec<_> = keys.iter().map(|key| code(key.to_string())).collect();
        page += &format!("| {} | `{}` | {} |\n", keys.join(" "), binding.name, binding.help);
    }
    page += "\n## Mouse\n\n| On | Does |\n|---|---|\n";
    page.extend(crate::tui::keys::MOUSE.map(|(target, help)| format!("| {target} | {help} |\n")));
    assert_fresh("docs/commands.md", &page);
}
