//! The step that a project's build needs, so that the fonts that it ships are continuous.

use std::path::Path;

use super::project::Project;
use crate::cli::gftools::BuilderConfig;
use crate::font::Format;
use crate::report::shown;
use crate::report::words::plain;

const FILTER: &str = "--filter glyphfair.filters::SmoothFilter";
const AFTER_FONTC: &str = "glyphfair smooth fonts/ --in-place";

pub(super) fn advice(project: &Project) -> String {
    let Project { builder_configs, runs_fontc, runs_fontmake, .. } = project;
    let with_fontc = format!(
        "fontc runs no filter, so smooth the fonts that it has built:\n\n  {AFTER_FONTC}\n"
    );
    let with_fontmake = format!(
        "Give fontmake the filter, as in:\n\n  {} --filter ... {FILTER}\n",
        fontmake_command(project.sources.first().map_or("", String::as_str))
    );
    let steps = match (runs_fontc, runs_fontmake) {
        (true, false) => vec![with_fontc],
        (true, true) => vec![with_fontmake, with_fontc],
        _ if !builder_configs.is_empty() => builder_configs.iter().map(with_gftools).collect(),
        (false, true) => vec![with_fontmake],
        (false, false) => vec![with_fontmake, with_fontc],
    };
    format!(
        "\nCompiling to TrueType undoes most of what is smoothed in a source, so the build needs a step too.\n{}",
        steps.join("\n")
    )
}

fn fontmake_command(source: &str) -> String {
    let is_family = Format::of_suffix(Path::new(source)) == Some(Format::Designspace);
    let is_bare = source.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    let word = if is_bare { source.into() } else { format!("'{}'", source.replace('\'', r"'\''")) };
    format!("fontmake {} -o {}", plain(&word), if is_family { "variable" } else { "ttf" })
}

fn with_gftools(config: &BuilderConfig) -> String {
    let file = shown(&config.path);
    if config.runs_glyphfair {
        return format!("{file} has it already.\n");
    }
    let mut steps = Vec::new();
    if config.has_extra_arguments {
        steps.push(format!("In {file}, add this to extraFontmakeArgs:\n\n  {FILTER}\n"));
    } else if !config.sources.is_empty() {
        steps.push(format!("Add this line to {file}:\n\n  extraFontmakeArgs: {FILTER}\n"));
    }
    if config.has_compiling_steps || steps.is_empty() {
        steps.push(format!(
            "In the recipe of {file}, add this to the args of each buildVariable, buildTTF and buildOTF:\n\n  --filter ... {FILTER}\n"
        ));
    }
    steps.join("\n")
}
