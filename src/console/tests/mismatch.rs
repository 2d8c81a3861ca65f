//! Which arguments and flags make `source` warn of a mismatch with the saved run.

use super::*;

/// Opens a Klein program with `saved_args`, runs `commands` and saves. Returns whether sourcing that file warns in a
/// debugger that was opened with `present_args`. If it does not, checks that the saved run comes back.
fn warns(saved_args: &[&str], commands: &str, present_args: &[&str]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.qt").display().to_string();
    let mut original = open(Language::Klein, ":*@", saved_args);
    run(&mut original, &format!("{commands}; continue; save {path}"));
    let mut restored = open(Language::Klein, ":*@", present_args);
    let has_warned = run(&mut restored, &format!("source {path}")).contains("mismatch");
    if !has_warned {
        assert_eq!(snapshot(&restored), snapshot(&original));
    }
    has_warned
}

#[test]
fn what_the_saved_file_sets_itself_is_no_mismatch() {
    assert!(!warns(&[], "args 000 7; topology 110", &["110", "7"]));
    assert!(!warns(&[], "args 000 7; topology 110", &[]));
    assert!(!warns(&["000", "1"], "args 000 7 -A", &["201", "2"]));
    assert!(!warns(&["000", "7"], "topology 110", &["110", "7"]));
}

#[test]
fn naming_the_default_topology_is_no_mismatch() {
    assert!(!warns(&[], "step", &["000"]));
    assert!(!warns(&["000"], "step", &[]));
}

#[test]
fn an_argument_that_the_restored_run_uses_is_a_mismatch() {
    assert!(warns(&["000", "7"], "topology 110", &["110", "8"]));
    assert!(warns(&["000", "7"], "step", &["110", "7"]));
    assert!(warns(&[], "step", &["110"]));
}
