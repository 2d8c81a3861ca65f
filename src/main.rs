//! The `quarterturn` command.

fn main() -> std::process::ExitCode {
    quarterturn::__private::main()
}
