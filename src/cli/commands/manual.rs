//! `glyphfair completions` and `glyphfair man`.

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::cli::printer::Printer;
use crate::cli::{Failure, Verdict};
use crate::words::unknown;

/// Print a shell's completion script
#[derive(Args)]
#[command(after_help = "Example:
  glyphfair completions bash > ~/.local/share/bash-completion/completions/glyphfair")]
pub(in crate::cli) struct CompletionsArgs {
    /// The shell
    shell: Shell,
}

/// Print a man page
#[derive(Args)]
#[command(after_help = "Examples:
  glyphfair man > ~/.local/share/man/man1/glyphfair.1
  glyphfair man smooth | man -l -")]
pub(in crate::cli) struct ManArgs {
    /// The command whose page to print [default: one page for them all]
    command: Option<String>,
}

pub(in crate::cli) fn completions(
    args: CompletionsArgs,
    mut root: Command,
    printer: &mut Printer,
) -> Result<Verdict, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut root, "glyphfair", &mut script);
    printer.emit(script);
    Ok(Verdict::Clean)
}

pub(in crate::cli) fn man(
    args: ManArgs,
    root: Command,
    printer: &mut Printer,
) -> Result<Verdict, Failure> {
    let (mut root, mut page) = (root.disable_help_subcommand(true), Vec::new());
    root.build();
    if let Some(name) = args.command {
        let known = || unknown("command", &name, root.get_subcommands().map(Command::get_name));
        Man::new(root.find_subcommand(&name).ok_or_else(known)?.clone()).render(&mut page)?;
    } else {
        let man = Man::new(root.clone());
        man.render_title(&mut page)?;
        man.render_name_section(&mut page)?;
        man.render_synopsis_section(&mut page)?;
        man.render_extra_section(&mut page)?;
        for command in root.get_subcommands() {
            let (man, mut part) = (Man::new(command.clone()), Vec::new());
            man.render_description_section(&mut part)?;
            man.render_synopsis_section(&mut part)?;
            man.render_options_section(&mut part)?;
            man.render_extra_section(&mut part)?;
            let part = String::from_utf8_lossy(&part).replace(".SH ", ".SS ");
            page.extend(
                format!(".SH \"GLYPHFAIR {}\"\n{part}", command.get_name().to_uppercase()).bytes(),
            );
        }
    }
    // clap_mangen files the examples under a heading of its own.
    printer.emit(
        String::from_utf8_lossy(&page)
            .replace(" EXTRA\n", " EXAMPLES\n.nf\n")
            .replace("\n.S", "\n.fi\n.S"),
    );
    Ok(Verdict::Clean)
}
