//! The `glyphfair` command.

fn main() -> std::process::ExitCode {
    glyphfair::main()
}
