//! The search for every designspace that shares a master with a font.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::designspace::{self, ListedLayer};
use super::source::Bundle;
use super::{Format, paths, ufo};

/// A project's configuration.
pub(crate) const SETTINGS_FILE: &str = "glyphfair.toml";

/// Where no project's root is marked, this many folders above a master are looked in.
const LEVELS_WITHOUT_ROOT: usize = 3;

/// A folder that has one of these holds a tool's files: a Python environment, or a build's cache.
const TOOL_MARKS: [&str; 2] = ["pyvenv.cfg", "CACHEDIR.TAG"];

/// A UFO's real path, and the label of one of its layers.
pub(super) type UfoLayer = (PathBuf, String);

/// A family of which a font holds only some masters.
pub(crate) struct WiderFamily {
    /// One that lists a master of the font, and a master that the font lacks.
    pub designspace: PathBuf,
    /// All that are linked by shared UFOs, the font's own too. Opened together, they lack no master.
    pub designspaces: Vec<PathBuf>,
}

impl WiderFamily {
    /// What to give a run instead of the font.
    pub fn whole(&self) -> String {
        let names = Vec::from_iter(self.designspaces.iter().map(|path| path.display().to_string()));
        match names.len() {
            1 => "that designspace".into(),
            _ => format!("{} together", names.join(" and ")),
        }
    }
}

/// Where to look besides the font's surroundings, and what is known already.
#[derive(Default)]
pub(crate) struct FamilySearch {
    /// The designspaces and folders that the project lists as its sources.
    pub listed: Vec<PathBuf>,
    /// For a run over many fonts. Without it, each search sees the disk as it is then.
    pub shared: Option<Arc<Mutex<Designspaces>>>,
}

impl FamilySearch {
    /// `homes` are the font's files as they were named, and `held` the layers that it has read.
    pub(super) fn wider_than(
        &self,
        homes: &[PathBuf],
        held: &HashSet<UfoLayer>,
    ) -> Option<WiderFamily> {
        let shared = self.shared.clone().unwrap_or_default();
        let mut known = shared.lock().unwrap_or_else(PoisonError::into_inner);
        for home in homes {
            known.read(home);
            known.look_around(&paths::absolute(home));
        }
        for path in &self.listed {
            known.look_at(path);
        }
        let linked = known.linked_to(held.iter().map(|(ufo, _)| ufo.clone()).collect());
        let is_wider = |path: &&PathBuf| {
            let is_held = |listed: &ListedLayer| held.contains(&resolved(listed));
            let layers = &known.layers[*path];
            layers.iter().any(is_held) && !layers.iter().all(is_held)
        };
        let here = paths::real(Path::new("."));
        let shown = |path: &PathBuf| match homes.iter().all(|home| home.is_relative()) {
            true => paths::relative(path, &here).into(),
            false => path.clone(),
        };
        let designspace = shown(linked.iter().find(is_wider)?);
        Some(WiderFamily { designspace, designspaces: linked.iter().map(shown).collect() })
    }
}

/// A layer that cannot be found goes by its name, which no label equals.
fn resolved((path, name): &ListedLayer) -> UfoLayer {
    let label = |name: &String| {
        let bundle = Format::detect(path).ok().and_then(|format| Bundle::open(path, format).ok());
        let folder = bundle.and_then(|bundle| ufo::layer_folder(&bundle, Some(name)).ok());
        folder.map_or(format!("/{name}"), |folder| ufo::layer_label(&folder))
    };
    (path.clone(), name.as_ref().map(label).unwrap_or_default())
}

/// The designspaces found so far. Each is read once, however many fonts lie near it.
#[derive(Default)]
pub(crate) struct Designspaces {
    /// What each lists, with real paths.
    layers: HashMap<PathBuf, Vec<ListedLayer>>,
    /// For each UFO, those that list it.
    listing: HashMap<PathBuf, BTreeSet<PathBuf>>,
    /// Each folder that was searched, and how many levels down.
    depths: HashMap<PathBuf, usize>,
}

impl Designspaces {
    /// Those that list one of `ufos`, or a UFO of such a one, and so on.
    fn linked_to(&mut self, mut ufos: Vec<PathBuf>) -> BTreeSet<PathBuf> {
        let (mut linked, mut seen) = (BTreeSet::new(), HashSet::new());
        while let Some(ufo) = ufos.pop() {
            if !seen.insert(ufo.clone()) {
                continue;
            }
            self.look_around(&ufo);
            for path in self.listing.get(&ufo).into_iter().flatten() {
                if linked.insert(path.clone()) {
                    ufos.extend(self.layers[path].iter().map(|(ufo, _)| ufo.clone()));
                }
            }
        }
        linked
    }

    /// Searches the whole project of the absolute path `font`. Outside one, it searches the nearest
    /// folders above, and those that they hold.
    fn look_around(&mut self, font: &Path) {
        let above = || font.ancestors().skip(1);
        let is_root =
            |folder: &&Path| [".git", SETTINGS_FILE].iter().any(|it| folder.join(it).exists());
        // The outermost, since masters may be a submodule, or have a configuration of their own.
        let root = above().take_while(|folder| !is_common(folder)).filter(is_root).last();
        root.inspect(|root| self.search(root, usize::MAX));
        for folder in above().take(LEVELS_WITHOUT_ROOT) {
            self.search(folder, usize::from(root.is_none() && !is_common(folder)));
        }
    }

    fn look_at(&mut self, path: &Path) {
        self.read(path);
        self.search(&paths::real(path), usize::MAX);
    }

    fn search(&mut self, folder: &Path, depth: usize) {
        if self.depths.get(folder).is_some_and(|&done| done >= depth) {
            return;
        }
        self.depths.insert(folder.to_owned(), depth);
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let path = entry.path();
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.read(&path);
            } else if depth > 0 && may_hold_sources(&path) {
                self.search(&path, if depth == usize::MAX { depth } else { depth - 1 });
            }
        }
    }

    /// Passes over what is no designspace.
    fn read(&mut self, path: &Path) {
        if Format::of_suffix(path) != Some(Format::Designspace) {
            return;
        }
        let key = paths::in_real_folder(path);
        if self.layers.contains_key(&key) || !path.is_file() {
            return;
        }
        let mut layers = designspace::layers_of(path);
        for (ufo, _) in &mut layers {
            *ufo = paths::real(ufo);
            self.listing.entry(ufo.clone()).or_default().insert(key.clone());
        }
        self.layers.insert(key, layers);
    }
}

fn may_hold_sources(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default();
    !(name.as_encoded_bytes().starts_with(b".")
        || name == "node_modules"
        || matches!(Format::of_suffix(folder), Some(Format::Ufo | Format::GlyphsPackage))
        || TOOL_MARKS.iter().any(|mark| folder.join(mark).exists()))
}

/// Whether all kinds of work share `folder`, so that it is no project. The home folder is such a one.
fn is_common(folder: &Path) -> bool {
    let common = std::env::home_dir().into_iter().chain([std::env::temp_dir()]);
    common.flat_map(|path| [paths::real(&path), path]).any(|path| path.starts_with(folder))
}
