//! Generators of random programs for the property tests.
//!
//! The programs tend to loop, read, print, and overflow 32 and 64 bits.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::lang::klein::Topology;
use crate::lang::ninety::tuple;
use crate::lang::{Language, Options, Program};

/// A program's text, with the options to run it with.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub language: Language,
    pub text: String,
    pub options: Options,
}

impl Case {
    pub(crate) fn new(language: Language, text: &str, args: &[&str]) -> Self {
        Self { language, text: text.into(), options: Options::with_args(args) }
    }

    pub(crate) fn program(&self) -> Program {
        Program::parse(self.language, &self.text, &self.options).unwrap()
    }

    /// Returns numeric expressions whose values change now and then during a run in this language.
    pub(crate) fn numbers(&self) -> &'static [&'static str] {
        match self.language {
            Language::Ninety => {
                &["s[0]", "s[-1] / 7", "dot", "pc", "s[0] % 50", "abs(s[0] - s[-1])", "step / 90"]
            }
            Language::Spin4 => &["x", "y % 3", "top", "len(stack)", "matrix[1][2]", "stack[0]"],
            Language::Cube => &["core", "depth", "bits.D", "data.U", "bits.F & 3"],
            Language::Klein => &["top", "len(scope)", "row", "stack[-2] % 2", "len(stack) / 4"],
        }
    }

    /// Returns commands that change the state. The caller replaces each `#` with a small number.
    pub(crate) fn changes(&self) -> &'static [&'static str] {
        match self.language {
            Language::Ninety => &["set s[0] = #", "set s[-1] = s[0] * #", "set pc = 0"],
            Language::Spin4 => &["set x = #", "push #", "pop", "exec (+05>)x[.n]", "set pc = #", "exec [,c]"],
            Language::Cube => &["set core = #", "set bits.U = # + 40", "exec RU=P[", "set depth = #"],
            Language::Klein => {
                &["push #", "pop", "set dir = south", "set col = #", "set scope = [#, 1 << 70]"]
            }
        }
    }
}

pub(crate) fn any_case() -> impl Strategy<Value = Case> {
    prop_oneof![2 => ninety(), 2 => spin4(), 2 => cube(), 1 => klein(), 1 => klein_loop()]
}

/// Concatenates at least one and fewer than `limit` values of `parts`.
fn joined(parts: impl Strategy<Value = String>, limit: usize) -> impl Strategy<Value = String> {
    vec(parts, 1..limit).prop_map(|parts| parts.concat())
}

/// Picks one of the space-separated words of `text`. A word that is listed twice is twice as likely.
fn words(text: &'static str) -> impl Strategy<Value = String> + Clone {
    select(text.split(' ').map(String::from).collect::<Vec<_>>())
}

pub(crate) fn ninety() -> impl Strategy<Value = Case> {
    (1..5_usize, 1..6_i32).prop_flat_map(|(dimension, command_count)| {
        let start = vec(ninety_component(), dimension);
        let commands = vec(ninety_command(dimension, command_count), command_count as usize);
        let max_int_bits = select(vec![1 << 20, 1 << 20, 64, 9]);
        (start, commands, any::<bool>(), max_int_bits).prop_map(|(start, commands, wrap, max_int_bits)| {
            Case {
                language: Language::Ninety,
                text: format!("s = {}\n{}", tuple(start), commands.concat()),
                options: Options { wrap, max_int_bits, ..Options::default() },
            }
        })
    })
}

/// Generates a component of a starting vector: usually small, and sometimes near a limit of 64 bits.
fn ninety_component() -> impl Strategy<Value = i128> {
    let limit = select(vec![i128::from(i64::MAX), i64::MIN.into(), 1 << 64]);
    let near_limit = (limit, -90..90_i128).prop_map(|(limit, offset)| limit + offset);
    prop_oneof![6 => 0..40_i128, 2 => -400..400_i128, 1 => near_limit]
}

/// Generates the line of one command. Its target may be just past the last command.
fn ninety_command(dimension: usize, command_count: i32) -> impl Strategy<Value = String> {
    let vector = |choices: Vec<i32>| vec(select(choices), dimension).prop_map(tuple);
    let a = vector(vec![0, 0, 0, 0, 1, 1, -1]);
    let b = vector(vec![0, 0, 0, -1, -1, 1, 1, 2, -3]);
    (a, b, 0..=command_count).prop_map(|(a, b, target)| format!("{a} {b} {target}\n"))
}

pub(crate) fn spin4() -> impl Strategy<Value = Case> {
    let group = (words("+ + - * / _"), joined(words("0> 1< 23> 4< 5> 015<"), 4))
        .prop_map(|(operator, turns)| format!("({operator}{turns})"));
    let leaf = prop_oneof![
        group,
        words("x y + - * / [x] [y] [xy] [>] [<] [.n] [.c] x[.n][y] y[.c][y] [,c] [,n] \n")
    ];
    let body = leaf.prop_recursive(2, 12, 5, |inner| {
        (joined(inner, 6), words("x y")).prop_map(|(body, register)| format!("{{{body}?{register}}}"))
    });
    let number = select(vec!["7", "-30", "100", "2147483600", "-2147483640"]);
    (joined(body, 5), vec(number, 2..5))
        .prop_map(|(text, input)| Case::new(Language::Spin4, &format!("[,n][,n][xy]{{{text}?x}}"), &input))
}

pub(crate) fn cube() -> impl Strategy<Value = Case> {
    let leaf = words("U R' F RU LD'B M S'E u l * = X C 3= 6X I P ! + - p m m [ ] { } \n");
    let body =
        leaf.prop_recursive(2, 12, 5, |inner| joined(inner, 6).prop_map(|body| format!("pp({body}m)")));
    (joined(body, 8), vec(select(vec!["a", "", "Zz", "é"]), 1..4))
        .prop_map(|(text, input)| Case::new(Language::Cube, &format!("X*I!({text}m)"), &input))
}

pub(crate) fn klein() -> impl Strategy<Value = Case> {
    let row = joined(words("\\ / \\ / | > < [ ] ! ? ? 0 1 2 9 \" + * - : : $ ( ) . . ."), 7);
    let input = select(vec!["3", "-1", "9223372036854775807", "-9223372036854775808"]);
    (vec(row, 1..6), any::<bool>(), any_topology(), vec(input, 0..3)).prop_map(
        |(rows, has_end, topology, inputs)| {
            let text = rows.join("\n") + if has_end { "@" } else { "" };
            klein_case(text, &topology, inputs)
        },
    )
}

/// Generates a single row of arithmetic and padding, which tends to loop for many steps on any topology.
pub(crate) fn klein_loop() -> impl Strategy<Value = Case> {
    let part = words(r#"1+ 1-+ 2* :+ - $ ( ) :( )+ $: 3 * + :?. :?! ?. 0? 1$-+ "a[" !@ ]> . ......... \"#);
    let input = select(vec!["0", "2", "90", "-40", "9223372036854775700", "1000000000000000000000"]);
    let topology = prop_oneof![Just("000".to_owned()), any_topology()];
    (joined(part, 7), words(". :?@ 1-+:?@"), topology, vec(input, 0..4))
        .prop_map(|(body, end, topology, inputs)| klein_case(body + &end, &topology, inputs))
}

fn any_topology() -> impl Strategy<Value = String> {
    select(Topology::all().map(|topology| topology.to_string()).collect::<Vec<_>>())
}

/// Builds a Klein case with a low limit on integers, so that repeated squaring stops soon.
fn klein_case(text: String, topology: &str, inputs: Vec<&str>) -> Case {
    let args = std::iter::once(topology).chain(inputs);
    let options = Options { max_int_bits: 300, ..Options::with_args(args) };
    Case { language: Language::Klein, text, options }
}
