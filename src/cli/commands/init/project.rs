//! A font project's sources, and what builds them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::cli::discover::{discover, is_source, search};
use crate::cli::gftools::BuilderConfig;
use crate::cli::printer::Printer;
use crate::font::{self, limits, paths};
use crate::report::shown;

/// Where projects keep their build's settings, besides their own folder.
const SOURCE_FOLDERS: [&str; 3] = ["sources", "source", "src"];

pub(super) struct Project {
    /// Relative to its folder. A designspace stands for its UFOs.
    pub sources: Vec<String>,
    /// How many other sources it has, which its build does not use.
    pub unused: usize,
    /// Those that name any of the sources.
    pub builder_configs: Vec<BuilderConfig>,
    /// Whether its Makefile or a script beside it names fontc, and the same for fontmake.
    pub runs_fontc: bool,
    pub runs_fontmake: bool,
}

impl Project {
    pub fn read(folder: &Path, printer: &mut Printer) -> Self {
        let files = build_files(folder);
        let named = |is_meant: fn(&str) -> bool| {
            files.iter().filter(move |file| {
                is_meant(&file.file_name().unwrap_or_default().to_string_lossy())
            })
        };
        let (mut builder_configs, mut without_sources) = (Vec::new(), Vec::new());
        for file in named(BuilderConfig::is_usual_name) {
            match BuilderConfig::read(file) {
                Ok(Some(config)) => builder_configs.push(config),
                Ok(None) => without_sources.push(file),
                // It may belong to another program, so it does not stop the set-up.
                Err(error) => printer.warn(&format!("{error}; no source was taken from it")),
            }
        }
        let mut present = search(folder, None, printer);
        present.retain(|path| is_source(path, folder));
        let mut used = Vec::new();
        builder_configs.retain(|config| {
            let own = sources_named_by(config, &present, printer);
            used.extend_from_slice(&own);
            !own.is_empty()
        });
        for file in without_sources.into_iter().filter(|_| used.is_empty()) {
            printer.warn(&format!("{} names no source, so the folder is searched", shown(file)));
        }
        let all = families_of(&present, folder, printer);
        let sources =
            if used.is_empty() { all.clone() } else { families_of(&used, folder, printer) };
        let scripts = Vec::from_iter(named(is_script).filter_map(|file| commands_in(file)));
        let runs = |program: &str| {
            let mut words =
                scripts.iter().flat_map(|script| script.split(|c: char| !c.is_alphanumeric()));
            words.any(|word| word == program)
        };
        Self {
            unused: all.iter().filter(|source| !sources.contains(source)).count(),
            sources,
            builder_configs,
            runs_fontc: runs("fontc"),
            runs_fontmake: runs("fontmake"),
        }
    }
}

/// The files of `folder` itself, and of its folder of sources.
fn build_files(folder: &Path) -> Vec<PathBuf> {
    let entries = |folder: &Path| {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        Vec::from_iter(entries.map(|entry| paths::tidy(&entry.path())))
    };
    let holds_sources = |path: &&PathBuf| {
        path.file_name()
            .is_some_and(|name| SOURCE_FOLDERS.iter().any(|usual| name.eq_ignore_ascii_case(usual)))
    };
    let own = entries(folder);
    let inner = own.iter().filter(holds_sources).flat_map(|inner| entries(inner));
    let mut files = Vec::from_iter(inner.chain(own.clone()).filter(|path| path.is_file()));
    files.sort();
    files
}

fn is_script(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["makefile", "justfile", "build.py"].contains(&name.as_str()) || name.ends_with(".sh")
}

/// A script without its comments. It only chooses the advice, so one that cannot be read is no error.
fn commands_in(script: &Path) -> Option<String> {
    let without_comments = |text: &str| {
        let lines = text.lines().filter_map(|line| line.split('#').next());
        Ok::<_, String>(Vec::from_iter(lines).join("\n"))
    };
    font::read_text(script, limits::SETTINGS_SIZE, without_comments).ok()
}

/// Those of the `present` sources that `config` names. The others would not be there in CI.
fn sources_named_by(
    config: &BuilderConfig,
    present: &[PathBuf],
    printer: &mut Printer,
) -> Vec<PathBuf> {
    let present: HashSet<PathBuf> = present.iter().map(|path| paths::real(path)).collect();
    let is_present = |path: &&PathBuf| present.contains(&paths::real(path));
    for absent in config.sources.iter().filter(|path| !is_present(path)) {
        let cause = if absent.exists() {
            "is built, git-ignored or outside the project"
        } else {
            "does not exist"
        };
        printer.warn(&format!(
            "{} names {}, which {cause}, and is left out",
            shown(&config.path),
            shown(absent)
        ));
    }
    config.sources.iter().chain(&config.recipe_inputs).filter(is_present).cloned().collect()
}

/// Each of `fonts` once and relative to `folder`, without the UFOs of any designspace among them.
fn families_of(fonts: &[PathBuf], folder: &Path, printer: &mut Printer) -> Vec<String> {
    let root = paths::absolute(folder);
    let found = discover(fonts, None, printer).into_iter().flat_map(|found| found.paths);
    found.map(|path| paths::relative(&paths::absolute(&path), &root)).collect()
}
