//! Tests that writing a file changes only its contents, and that pipes and devices are refused.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::call::{BINARY, Folder, Outcome};

const CASES: &str = "a.kln.cases.toml";
const OLD_CASES: &str = "# Nothing yet.\n";
/// The ID of a user and of a group that are not those of the tests.
const STRANGER: u32 = 54321;

/// Creates a folder with the program `a.kln` and its file of cases.
fn folder_with_cases() -> Folder {
    Folder::new().with("a.kln", "@").with(CASES, OLD_CASES)
}

/// Adds a case to the file of cases, and checks that it is there.
fn keep(folder: &Folder) {
    folder.call("--batch a.kln -x keep").quiet();
    assert!(folder.read(CASES).contains("[[case]]"));
}

/// Runs `script` in a shell, in which `$0` is the binary.
fn shell(folder: &Folder, script: &str) -> Outcome {
    folder.spawn("sh", vec!["-c".into(), script.into(), BINARY.into()], "")
}

fn file_count(folder: &Folder) -> usize {
    folder.root().read_dir().unwrap().count()
}

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

#[test]
fn an_ordinary_file_is_replaced_in_one_step() {
    let folder = folder_with_cases();
    let old_file = fs::File::open(folder.path(CASES)).unwrap();
    keep(&folder);
    assert_eq!(std::io::read_to_string(old_file).unwrap(), OLD_CASES);
}

#[test]
fn hard_links_stay_and_no_backup_is_left() {
    let long_saved_file = format!("format 1\n{}", "step\n".repeat(200));
    let folder = Folder::new().with("a.kln", "@").with("s.qt", long_saved_file);
    fs::hard_link(folder.path("s.qt"), folder.path("link")).unwrap();
    folder.call("--batch a.kln -x 'save s.qt' -x 'save fresh.qt'").quiet();
    assert_eq!(folder.read("link"), folder.read("fresh.qt"));
    assert_eq!(file_count(&folder), 4);
}

#[test]
fn extended_attributes_stay() {
    let folder = folder_with_cases();
    if xattr::set(folder.path(CASES), "user.note", b"mine").is_err() {
        eprintln!("skipped: the temporary folder has no extended attributes");
        return;
    }
    keep(&folder);
    assert_eq!(xattr::get(folder.path(CASES), "user.note").unwrap().unwrap(), b"mine");
}

#[test]
fn the_owner_and_the_group_stay() {
    if !is_root() {
        eprintln!("skipped: only root can give a file away");
        return;
    }
    for (owner, group) in [(STRANGER, 0), (0, STRANGER)] {
        let folder = folder_with_cases();
        chown(folder.path(CASES), Some(owner), Some(group)).unwrap();
        keep(&folder);
        let metadata = folder.path(CASES).metadata().unwrap();
        assert_eq!((metadata.uid(), metadata.gid()), (owner, group));
    }
}

#[test]
fn a_writable_file_is_saved_in_a_folder_that_is_not() {
    let folder = folder_with_cases();
    let temporary = Folder::new();
    let set_mode =
        |path: &std::path::Path, mode| fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    // Root may write in any folder, so it runs the binary as another user. That user needs a copy within reach.
    shell(&folder, "cp \"$0\" qt").quiet();
    let mut command = Command::new(folder.path("qt"));
    if is_root() {
        command.uid(STRANGER).gid(STRANGER);
    }
    set_mode(&folder.path("qt"), 0o755);
    set_mode(&folder.path("a.kln"), 0o644);
    set_mode(&folder.path(CASES), 0o666);
    set_mode(temporary.root(), 0o777);
    set_mode(folder.root(), 0o555);
    command.args(["--batch", "a.kln", "-x", "keep"]).current_dir(folder.root());
    let output = command.envs(folder.environment()).env("TMPDIR", temporary.root()).output().unwrap();
    set_mode(folder.root(), 0o700);

    assert!(output.status.success(), "{output:?}");
    assert!(folder.read(CASES).contains("[[case]]"));
    assert_eq!(file_count(&temporary), 0);
}

#[test]
fn a_write_in_place_that_fails_puts_the_old_contents_back() {
    let folder = folder_with_cases();
    fs::hard_link(folder.path(CASES), folder.path("link")).unwrap();
    // The limit on the size of files lets the backup through, but not the new case.
    let script = format!("trap '' XFSZ; ulimit -f 1; \"$0\" --batch a.kln 000 {} -x keep", "1".repeat(3000));
    shell(&folder, &script).fails(2, "cannot write");
    assert_eq!(folder.read(CASES), OLD_CASES);
    assert_eq!(file_count(&folder), 3);
}

#[test]
fn a_cycle_of_links_is_refused_and_stays() {
    let folder = Folder::new().with("a.kln", "@");
    symlink("second", folder.path("first")).unwrap();
    symlink("first", folder.path("second")).unwrap();
    for command in ["write", "save"] {
        folder.call(&format!("--batch a.kln -x '{command} first'")).fails(2, "links form a cycle");
    }
    assert!(folder.path("first").is_symlink() && folder.path("second").is_symlink());
}

#[test]
fn a_pipe_is_refused_by_every_command() {
    let folder = Folder::new().with("a.kln", "@");
    shell(&folder, &format!("mkfifo pipe.toml {CASES}")).quiet();
    let with_file =
        ["write", "save", "source", "theme", "open"].map(|command| format!("{command} ./pipe.toml"));
    for command in with_file.iter().map(String::as_str).chain(["keep", "cases"]) {
        folder.call(&format!("--batch a.kln -x '{command}'")).fails(2, "it is a pipe");
    }
    folder.call("test a.kln").fails(2, "it is a pipe");
    assert!(folder.path("pipe.toml").metadata().unwrap().file_type().is_fifo());
}

#[test]
fn a_program_is_read_from_a_pipe_once() {
    let folder = Folder::new();
    let script = "mkfifo a.kln; printf 12+@ >a.kln & \"$0\" --batch a.kln -x continue -x output -x reload";
    let outcome = shell(&folder, script).fails(2, "it is a pipe");
    assert!(outcome.stdout.ends_with("\n3\n"), "{outcome:?}");
}

#[test]
fn a_device_is_refused_and_stays() {
    let folder = Folder::new().with("a.kln", "@");
    // No driver has these numbers.
    if shell(&folder, "mknod device c 0 1").code != 0 {
        eprintln!("skipped: this user cannot make a device");
        return;
    }
    for command in ["write", "save", "source"] {
        folder.call(&format!("--batch a.kln -x '{command} device'")).fails(2, "it is a device");
    }
    assert!(folder.path("device").metadata().unwrap().file_type().is_char_device());
}
