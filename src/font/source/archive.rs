//! Zipped UFOs.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::error::Fault;
use crate::font::limits::{FILE_SIZE, too_large};
use crate::font::store::{Content, FolderItem};
use crate::font::{Format, paths};

impl From<ZipError> for Fault {
    fn from(error: ZipError) -> Self {
        Self::malformed(format!("it is not a usable zip archive: {error}")).because(error)
    }
}

pub(super) struct Archive {
    pub bytes: Vec<u8>,
    /// The UFO's folder inside the archive.
    root: PathBuf,
    /// The UFO's files, by their path inside it.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Archive {
    pub fn new(bytes: Vec<u8>) -> Result<Self, Fault> {
        let mut zip = ZipArchive::new(Cursor::new(&bytes))?;
        let (mut names, mut size) = (Vec::new(), 0_u64);
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index)?;
            let name = entry_path(&file.name()?);
            if !paths::stays_inside(&name) {
                return Err(Fault::refused(format!("its entry {name:?} leads outside the font")));
            }
            size = size.saturating_add(file.size());
            names.push(paths::tidy(&name));
        }
        if size > FILE_SIZE {
            return Err(too_large("its unpacked size", FILE_SIZE));
        }
        let roots = names
            .iter()
            .filter(|name| name.ends_with("metainfo.plist"))
            .filter_map(|name| name.parent());
        let root = roots.min_by_key(|root| root.components().count());
        let root = root.ok_or_else(|| Fault::malformed("the archive holds no UFO"))?.to_owned();

        let mut files = BTreeMap::new();
        for (index, name) in names.iter().enumerate() {
            let Ok(inside) = name.strip_prefix(&root) else { continue };
            let file = zip.by_index(index)?;
            if file.is_dir() || inside.as_os_str().is_empty() {
                continue;
            }
            // Reading one byte past the stated size checks both the checksum and the size.
            let (stated, mut content) = (file.size(), Vec::new());
            let read = file.take(stated + 1).read_to_end(&mut content);
            if read
                .map_err(|error| Fault::malformed(&error).because(error).within(name.display()))?
                as u64
                != stated
            {
                return Err(Fault::malformed(format!(
                    "its entry {name:?} is not of the size it states"
                )));
            }
            files.insert(inside.to_owned(), content);
        }
        Ok(Self { bytes, root, files })
    }

    pub fn read(&self, name: &Path, limit: u64) -> Result<Vec<u8>, Fault> {
        match self.files.get(name) {
            None => Err(Fault::malformed("it is not in the archive")),
            Some(bytes) if bytes.len() as u64 > limit => Err(too_large("its size", limit)),
            Some(bytes) => Ok(bytes.clone()),
        }
    }

    /// The archive with `revised` files in it. Every other entry is copied still compressed.
    pub fn with(&self, revised: &HashMap<PathBuf, Vec<u8>>) -> Result<Vec<u8>, Fault> {
        let mut zip = ZipArchive::new(Cursor::new(&self.bytes))?;
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        writer.set_raw_comment(zip.comment().into())?;
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index)?;
            let name = file.name()?.into_owned();
            match paths::tidy(&entry_path(&name))
                .strip_prefix(&self.root)
                .ok()
                .and_then(|inside| revised.get(inside))
            {
                Some(bytes) => {
                    writer.start_file(name, file.options())?;
                    writer.write_all(bytes)?;
                }
                None => writer.raw_copy_file(file)?,
            }
        }
        for (name, bytes) in revised.iter().filter(|(name, _)| !self.files.contains_key(*name)) {
            writer.start_file_from_path(self.root.join(name), SimpleFileOptions::default())?;
            writer.write_all(bytes)?;
        }
        Ok(writer.finish()?.into_inner())
    }

    /// The UFO as a folder, with `revised` files in it.
    pub fn entries(&self, mut revised: HashMap<PathBuf, Vec<u8>>) -> Vec<(PathBuf, FolderItem)> {
        let file = |(name, bytes): (&PathBuf, &Vec<u8>)| {
            (name.clone(), revised.remove(name).unwrap_or_else(|| bytes.clone()))
        };
        folder_of(self.files.iter().map(file).collect())
    }
}

/// Some zip tools for Windows put backslashes between the names.
fn entry_path(name: &str) -> PathBuf {
    name.replace('\\', "/").into()
}

/// `files`, after the folders that they lie in.
pub(in crate::font) fn folder_of(files: BTreeMap<PathBuf, Vec<u8>>) -> Vec<(PathBuf, FolderItem)> {
    let parents =
        files.keys().filter_map(|name| name.parent()).filter(|parent| *parent != Path::new(""));
    let folders: BTreeSet<PathBuf> = parents.map(Path::to_owned).collect();
    let folders = folders.into_iter().map(|folder| (folder, FolderItem::Folder));
    folders.chain(files.into_iter().map(|(name, bytes)| (name, FolderItem::Bytes(bytes)))).collect()
}

/// `entries` as a folder or, if `format` says so, as an archive to be written at `path`.
pub(in crate::font) fn ufo_content(
    mut entries: Vec<(PathBuf, FolderItem)>,
    format: Format,
    path: &Path,
) -> Result<Content<'static>, Fault> {
    if format != Format::ZippedUfo {
        return Ok(Content::Folder(entries));
    }
    let root = Path::new(path.file_name().unwrap_or_default()).with_extension("ufo");
    let (mut writer, options) =
        (ZipWriter::new(Cursor::new(Vec::new())), SimpleFileOptions::default());
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    for (name, entry) in entries {
        let bytes = match entry {
            FolderItem::Folder => {
                writer.add_directory_from_path(root.join(name), options)?;
                continue;
            }
            FolderItem::Bytes(bytes) | FolderItem::CopyOf(_, Some(bytes)) => bytes,
            FolderItem::CopyOf(source, None) => std::fs::read(source)?,
            FolderItem::LinkTo(_) => {
                return Err(Fault::unsupported(format!(
                    "{name:?} is a link, which a .ufoz cannot hold"
                )));
            }
        };
        writer.start_file_from_path(root.join(name), options)?;
        writer.write_all(&bytes)?;
    }
    Ok(Content::File(writer.finish()?.into_inner().into()))
}
