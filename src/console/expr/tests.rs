//! Parsing and evaluating expressions.

use proptest::prelude::*;

use super::parse_size;
use crate::lang::Language::{self, Cube, Klein, Ninety, Spin4};
use crate::testing::programs::Case;
use crate::testing::seeded;
use crate::{Diagnostic, Run};

/// Evaluates `expression` at step 0 of a small program in `language`.
fn evaluate(language: Language, expression: &str) -> Result<String, Diagnostic> {
    let (text, args): (_, &[&str]) = match language {
        Ninety => ("s = (3, -4)\n(2, 1) (0, 0) 0", &[]),
        Klein => ("@", &["000", "5", "6"]),
        _ => ("", &[]),
    };
    Ok(Run::new(&Case::new(language, text, args).program()).evaluate(expression)?.to_string())
}

#[test]
fn operators_work_as_in_rust() {
    macro_rules! as_in_rust {
        ($($expression:expr),*) => {$(
            #[allow(clippy::precedence, clippy::nonminimal_bool)]
            let expected = $expression.to_string();
            assert_eq!(evaluate(Klein, stringify!($expression)).unwrap(), expected, stringify!($expression));
        )*};
    }
    as_in_rust!(
        1 + 2 * 3,
        (1 + 2) * 3,
        7 - 2 - 1,
        -7 / 2,
        -7 % 2,
        2 << 2 + 1,
        -9 >> 1,
        6 & 3 | 8 ^ 1,
        !5,
        0x1f + 0b101 + 1_000
    );
    as_in_rust!(1 | 2 == 3, 1 < 2 || 3 == 4 && 5 > 6, !(1 < 2), (1 < 2) ^ (3 < 4), 12 / 2 * 3, 5 - -3);
}

#[test]
fn each_kind_of_value_is_evaluated_and_written() {
    for (language, expression, expected) in [
        (Klein, "1e20 + 'A' + '\\n' + ‘a’ − 2", "100000000000000000170"),
        (Klein, "1 << 70 >> 69", "2"),
        (Klein, "[top, stack[0], stack[-2], len(stack), abs(-3)]", "[6, 5, 5, 2, 3]"),
        (Klein, "dir", "east"),
        (Klein, "dir == east && dir != north && !string", "true"),
        (Klein, "stack == [5, 6] && scope != stack", "true"),
        (Klein, "stack[2]", "none"),
        (Klein, "stack[-3] + 1", "none"),
        (Klein, "1 / (top - 6)", "none"),
        (Klein, "1 << -1", "none"),
        (Klein, "1 << 1e12", "none"),
        (Klein, "false && 1 / 0 == 0", "false"),
        (Spin4, "top", "none"),
        (Spin4, "matrix", "[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]"),
        (Spin4, "[matrix[-1][3], matrix[0][3], len(matrix), len(matrix[0])]", "[1, 0, 4, 4]"),
        (Spin4, "matrix[0][4]", "none"),
        (Cube, "data", "{U: 0, F: 1, R: 0, L: 0, B: 0, D: 0}"),
        (Cube, "data.F + bits.F", "1"),
        (Ninety, "[dot, s[-1], step, pc]", "[2, -4, 0, 0]"),
    ] {
        assert_eq!(evaluate(language, expression).unwrap(), expected, "{expression}");
    }
}

#[test]
fn errors_point_at_the_place_and_suggest_a_name() {
    for (language, expression, column, expected) in [
        (Klein, "1 + stak[0]", 5, "did you mean `stack`?"),
        (Klein, "dir == esat", 8, "did you mean `east`?"),
        (Cube, "data.d", 6, "did you mean `D`?"),
        (Klein, "stack + 1", 1, "pick one item"),
        (Klein, "dir < 2", 1, "only be compared with north"),
        (Klein, "top[0]", 4, "one value has no parts"),
        (Klein, "len(top)", 5, "takes a list"),
        (Klein, "1 < 2 < 3", 7, "cannot be chained"),
        (Klein, "top = 3", 5, "write `==`"),
        (Klein, "(1 + 2", 7, "expected `)`"),
        (Klein, "1 +", 4, "expected a value"),
        (Klein, "12ab", 1, "not a number"),
        (Klein, "1e999999999", 1, "not a number"),
        (Klein, "'ab'", 1, "one character"),
    ] {
        let error = evaluate(language, expression).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
        assert_eq!(error.line_and_column(), Some((1, column)), "{error}");
    }
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let nested = |open: &str, close: &str, depth| {
        evaluate(Klein, &format!("{}1{}", open.repeat(depth), close.repeat(depth)))
    };
    assert_eq!(nested("(", ")", 256).unwrap(), "1");
    assert_eq!(nested("1||1&&1|1^1&1<<1+1*(", ")", 256).unwrap(), "true");
    for (open, close) in [("(", ")"), ("-", ""), ("abs(", ")"), ("stack[", "]"), ("[", "]")] {
        assert!(nested(open, close, 50_000).unwrap_err().message().contains("nested more than 256"));
    }
    assert_eq!(nested("1 + ", "", 50_000).unwrap(), "50001");
}

#[test]
fn sizes_take_units_and_number_forms() {
    for (text, bytes) in [("64MiB", 64 << 20), ("1 GiB", 1 << 30), ("2kB", 2000), ("0x10", 16), ("1e3", 1000)]
    {
        assert_eq!(parse_size(text).unwrap(), bytes, "{text}");
    }
    for text in ["", "-1", "3 potatoes"] {
        assert!(parse_size(text).is_err(), "{text}");
    }
}

#[test]
fn any_text_gives_a_value_or_an_error_with_a_place() {
    let token =
        "top|stack|dir|east|len|abs|matrix|data|s|D|[0-9]{1,3}|1e9|'.'|[-+*/%&|^<>!=()\\[\\].,]|<<|==|&&| ";
    let random_tokens = proptest::collection::vec(token, 0..10).prop_map(|tokens| tokens.concat());
    seeded(2000, prop_oneof![random_tokens, ".{0,12}"], |text| {
        for language in Language::ALL {
            if let Err(error) = evaluate(language, &text) {
                assert!(error.line_and_column().is_some(), "{error}");
                assert!(error.to_string().contains('^'), "{error}");
            }
        }
    });
}

#[test]
fn a_flipped_number_as_a_truth_value_gets_a_warning_and_keeps_its_meaning() {
    let open = || crate::testing::debugging::open(crate::Language::Klein, "8.@", &[]);
    for (command, advice) in [
        ("break if !top", Some("`top == 0`")),
        ("tbreak 1:2 if (!stack[0])", Some("`stack[0] == 0`")),
        ("break if !(top - 1) && !row == 3", Some("`(top - 1) == 0`")),
        ("break if string || !len(stack)", Some("`len(stack) == 0`")),
        ("break if !string", None),
        ("break if !(top == 8)", None),
        ("break if !top == -9", None),
        ("break if !top & 1", None),
        ("watch !top", None),
    ] {
        let reply = open().execute(command).unwrap();
        assert_eq!(reply.contains("flips the bits"), advice.is_some(), "{command}: {reply}");
        assert!(reply.contains(advice.unwrap_or_default()), "{command}: {reply}");
    }
    let mut debugger = open();
    debugger.execute("break 1:2 if !top").unwrap();
    assert!(debugger.execute("continue").unwrap().starts_with("step 1: breakpoint 1"));
}
