//! The `glyphfair` command.

fn main() -> std::process::ExitCode {
    glyphfair::run(std::env::args_os())
}
