//! Tests that `keep` loses no case and writes none that fails, and that a file without cases is noticed.

use crate::call::Folder;

#[test]
fn cases_that_are_kept_at_once_all_stay() {
    let folder = Folder::new().with("a.kln", ":*@");
    std::thread::scope(|scope| {
        for debugger in 1..=8 {
            let folder = &folder;
            let keeps: String =
                (0..4).map(|case| format!(" -x 'args 000 {debugger}{case}' -x keep")).collect();
            scope.spawn(move || folder.call(&format!("--batch a.kln{keeps}")).quiet());
        }
    });
    assert_eq!(folder.call("test a.kln").quiet(), "a.kln.cases.toml: 32 of 32 cases passed\n");
}

#[test]
fn a_kept_case_passes_whatever_was_fed() {
    let two_characters = "[,c][.n][,c][.n]";
    for (program, commands, output) in [
        (two_characters, r#"-x 'feed "\r\n"'"#, "1310"),
        (two_characters, r#"-x 'feed "\r\r\n"'"#, "1313"),
        (two_characters, r#"-x 'feed "\r"' -x 'feed "\n"'"#, "1310"),
        (two_characters, r#"-x 'feed "a"' -x 'feed "b"'"#, "9798"),
        ("[,c][,c][.n]", r#"-x 'feed "\xef\xbb\xbf\xef\xbb\xbf"'"#, ""),
        ("[,n][.n][,n][.n]", r#"-x 'feed "1"' -x 'feed "2"'"#, "12"),
    ] {
        let folder = Folder::new().with("a.sp4", program);
        let reply = folder.call(&format!("--batch a.sp4 {commands} -x keep")).quiet();
        assert!(reply.contains(&format!("kept with the output \"{output}")), "{commands}: {reply}");
        assert_eq!(folder.call("test a.sp4").quiet(), "a.sp4.cases.toml: 1 of 1 case passed\n", "{commands}");
    }
}

#[test]
fn input_that_no_case_can_repeat_is_refused() {
    // The characters must be joined without a line break, and the numbers with one.
    let folder = Folder::new().with("a.sp4", "[,c][.n][,c][.n][,n][.n][,n][.n]");
    folder
        .call(r#"--batch a.sp4 -x 'feed "a"' -x 'feed "b1"' -x 'feed "2"' -x keep"#)
        .fails(2, "a case cannot repeat this run");
    assert!(!folder.path("a.sp4.cases.toml").exists());
}

#[test]
fn a_raised_memory_limit_is_kept() {
    let folder = Folder::new().with("a.kln", "@");
    folder.call("--batch a.kln --max-memory 2GiB -x keep").quiet();
    assert!(folder.read("a.kln.cases.toml").contains("--max-memory=2147483648"));
    folder.call("test a.kln").quiet();
}

#[test]
fn a_file_without_cases_passes_with_a_warning() {
    for cases in ["", "format = 1\n", "case = []\n"] {
        let folder = Folder::new().with("a.kln", "@").with("a.kln.cases.toml", cases);
        folder.call("test a.kln").warns("a.kln.cases.toml has no cases");
        assert_eq!(folder.call("test --json a.kln").warns("has no cases").json_lines()[0]["ok"], true);
        assert!(folder.call("--batch a.kln -x cases").quiet().contains("has no cases"));
    }
}
