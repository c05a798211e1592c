//! Where a source's files are kept: one file, a folder, or a zip archive.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::archive::Archive;
use crate::error::{At, Error, Fault};
use crate::font::limits::{FILE_SIZE, read_file, too_large};
use crate::font::store::{Content, FolderItem, Output};
use crate::font::text::Text;
use crate::font::{Format, hidden, names, paths};

enum Keeping {
    File,
    /// One file that came as bytes.
    Bytes(Vec<u8>),
    /// With its path once links are followed.
    Folder(PathBuf),
    Archive(Archive),
}

pub(in crate::font) struct Bundle {
    pub path: PathBuf,
    pub format: Format,
    keeping: Keeping,
}

/// A folder of a bundle, listed once so that its thousands of files are found cheaply.
pub(in crate::font) struct Listing {
    folder: PathBuf,
    /// Each name, and whether it is a link.
    pub names: BTreeMap<String, bool>,
    by_folded: OnceLock<HashMap<String, Vec<String>>>,
}

impl Listing {
    /// `file` as the folder spells it.
    pub fn as_stored<'a>(&'a self, file: &'a str) -> Result<&'a str, Fault> {
        if self.names.contains_key(file) {
            return Ok(file);
        }
        let by_folded = self.by_folded.get_or_init(|| {
            let mut by_folded: HashMap<_, Vec<_>> = HashMap::new();
            for name in self.names.keys() {
                by_folded.entry(names::folded(name)).or_default().push(name.clone());
            }
            by_folded
        });
        let fitting = by_folded.get(&names::folded(file)).map_or(&[][..], Vec::as_slice);
        Ok(names::only(fitting)?.map_or(file, String::as_str))
    }
}

/// A file of a bundle, and what is to become of it.
pub(in crate::font) struct Revised<'a> {
    pub name: &'a Path,
    /// `None` for a file that is new.
    pub old: Option<&'a Text>,
    pub new: Vec<u8>,
}

impl Bundle {
    pub fn open(path: &Path, format: Format) -> Result<Self, Error> {
        let keeping = match format {
            Format::Ufo | Format::GlyphsPackage => Keeping::Folder(path.canonicalize().at(path)?),
            Format::ZippedUfo => {
                Keeping::Archive(read_file(path, FILE_SIZE).and_then(Archive::new).at(path)?)
            }
            _ => Keeping::File,
        };
        Ok(Self { path: path.to_owned(), format, keeping })
    }

    /// One file or an archive, which errors are to call `name`.
    pub fn of_bytes(name: &Path, format: Format, bytes: Vec<u8>) -> Result<Self, Error> {
        let keeping = match format {
            Format::ZippedUfo => Keeping::Archive(Archive::new(bytes).at(name)?),
            _ => Keeping::Bytes(bytes),
        };
        Ok(Self { path: name.to_owned(), format, keeping })
    }

    /// The path to show for the file `name`, which is empty if the bundle is one file.
    pub fn path_of(&self, name: &Path) -> PathBuf {
        if matches!(self.keeping, Keeping::File | Keeping::Bytes(_)) {
            self.path.clone()
        } else {
            self.path.join(name)
        }
    }

    pub fn has(&self, name: &str) -> bool {
        match &self.keeping {
            Keeping::Archive(archive) => archive.files.contains_key(Path::new(name)),
            _ => self.path.join(name).exists(),
        }
    }

    /// `name` with links followed, provided that it stays inside the bundle.
    fn confine(&self, name: &Path) -> Result<PathBuf, Fault> {
        let outside = || Fault::refused("its path leads outside the font");
        match &self.keeping {
            _ if !paths::stays_inside(name) => Err(outside()),
            Keeping::Folder(root) => Ok(root
                .join(name)
                .canonicalize()?
                .strip_prefix(root)
                .map_err(|_| outside())?
                .to_owned()),
            _ => Ok(paths::tidy(name)),
        }
    }

    /// The name of one of its top folders, as it is spelt there.
    pub fn folder_as_stored(&self, folder: &str) -> Result<String, Error> {
        let found: BTreeSet<_> = match &self.keeping {
            Keeping::Archive(archive) => {
                archive.files.keys().flat_map(|name| name.iter().next()).map(Into::into).collect()
            }
            _ if self.has(folder) => BTreeSet::new(),
            _ => self
                .path
                .read_dir()
                .into_iter()
                .flatten()
                .flatten()
                .map(|it| it.file_name())
                .collect(),
        };
        let names = found.iter().map(|name| (name.to_string_lossy().into_owned(), false)).collect();
        let top = Listing { folder: PathBuf::new(), names, by_folded: OnceLock::new() };
        top.as_stored(folder).map(str::to_owned).at(&self.path.join(folder))
    }

    /// Where `file` of `folder` really is, if that is inside the bundle.
    pub fn find_in(&self, folder: &str, file: &str) -> Option<PathBuf> {
        self.confine(&Path::new(folder).join(file)).ok()
    }

    pub fn list(&self, folder: &str) -> Result<Listing, Error> {
        let shown = self.path.join(folder);
        let folder = self.confine(Path::new(&self.folder_as_stored(folder)?)).at(&shown)?;
        let mut names = BTreeMap::new();
        if let Keeping::Archive(archive) = &self.keeping {
            let inside = archive.files.keys().filter_map(|name| name.strip_prefix(&folder).ok());
            names.extend(inside.map(|name| (name.to_string_lossy().into_owned(), false)));
        } else {
            for entry in fs::read_dir(self.path.join(&folder)).at(&shown)? {
                let entry = entry.at(&shown)?;
                let is_link = entry.file_type().at(&shown)?.is_symlink();
                names.insert(entry.file_name().to_string_lossy().into_owned(), is_link);
            }
        }
        Ok(Listing { folder, names, by_folded: OnceLock::new() })
    }

    /// Where `file` of a listed folder really is, under any spelling of its name.
    pub fn find(&self, listing: &Listing, file: &str) -> Result<PathBuf, Error> {
        let stored = listing.as_stored(file).at(&self.path.join(&listing.folder).join(file))?;
        let found = listing.names.get_key_value(stored);
        let name = listing.folder.join(found.map_or(file, |(name, _)| name));
        match found {
            Some((_, false)) => Ok(name),
            _ => self.confine(&name).at(&self.path.join(&name)),
        }
    }

    pub fn read(&self, name: &Path, limit: u64) -> Result<Text, Error> {
        self.bytes(name, limit).and_then(Text::decode).at(&self.path_of(name))
    }

    pub fn bytes(&self, name: &Path, limit: u64) -> Result<Vec<u8>, Fault> {
        match &self.keeping {
            Keeping::Archive(archive) => archive.read(name, limit),
            Keeping::Bytes(bytes) if bytes.len() as u64 > limit => {
                Err(too_large("its size", limit))
            }
            Keeping::Bytes(bytes) => Ok(bytes.clone()),
            _ => read_file(&self.path_of(name), limit),
        }
    }

    /// What to write for `revised` to take effect in place.
    pub fn revise(&self, revised: Vec<Revised>) -> Result<Vec<Output<'_>>, Error> {
        if let Keeping::Archive(archive) = &self.keeping
            && !revised.is_empty()
        {
            let new = archive.with(&by_name(revised)).at(&self.path)?.into();
            let content = Content::Revision { old: (&archive.bytes).into(), new };
            return Ok(vec![Output { path: self.path.clone(), content }]);
        }
        let output = |Revised { name, old, new }| Output {
            path: self.path_of(name),
            content: match old {
                Some(old) => {
                    Content::Revision { old: old.encode(&old.content).into(), new: new.into() }
                }
                None => Content::File(new.into()),
            },
        };
        Ok(revised.into_iter().map(output).collect())
    }

    /// A copy of the whole bundle in `format`, with `revised` in it, to be written at `path`.
    pub fn copy(
        &self,
        revised: Vec<Revised>,
        format: Format,
        path: &Path,
    ) -> Result<Output<'_>, Error> {
        let mut revised = by_name(revised);
        let content = match &self.keeping {
            Keeping::File => {
                let bytes = revised.into_values().next().map_or_else(|| fs::read(&self.path), Ok);
                Content::File(bytes.at(&self.path)?.into())
            }
            Keeping::Bytes(bytes) => {
                Content::File(revised.into_values().next().map_or(bytes.into(), Into::into))
            }
            Keeping::Archive(archive) if format == Format::ZippedUfo && revised.is_empty() => {
                Content::File((&archive.bytes).into())
            }
            Keeping::Archive(archive) if format == Format::ZippedUfo => {
                Content::File(archive.with(&revised).at(&self.path)?.into())
            }
            Keeping::Archive(archive) => Content::Folder(archive.entries(revised)),
            Keeping::Folder(root) => {
                let mut entries = folder_entries(root).at(&self.path)?;
                for (name, entry) in &mut entries {
                    if let FolderItem::CopyOf(_, bytes) = entry {
                        *bytes = revised.remove(name);
                    }
                }
                super::archive::ufo_content(entries, format, path).at(&self.path)?
            }
        };
        Ok(Output { path: path.to_owned(), content })
    }
}

fn by_name(revised: Vec<Revised>) -> HashMap<PathBuf, Vec<u8>> {
    revised.into_iter().map(|file| (file.name.to_owned(), file.new)).collect()
}

/// All that `root` holds, each folder before its contents. Links are copied, not followed, and what
/// another run has staged is left out.
fn folder_entries(root: &Path) -> std::io::Result<Vec<(PathBuf, FolderItem)>> {
    let (mut entries, mut pending) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = pending.pop() {
        for item in fs::read_dir(root.join(&folder))? {
            let item = item?;
            if hidden::is_hidden(&item.file_name()) {
                continue;
            }
            let (name, kind) = (folder.join(item.file_name()), item.file_type()?);
            if kind.is_dir() {
                pending.push(name.clone());
                entries.push((name, FolderItem::Folder));
            } else if kind.is_symlink() {
                entries.push((name, FolderItem::LinkTo(fs::read_link(item.path())?)));
            } else if kind.is_file() {
                entries.push((name, FolderItem::CopyOf(item.path(), None)));
            }
        }
    }
    Ok(entries)
}
