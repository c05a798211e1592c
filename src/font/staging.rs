//! An output written beside its target under a hidden name, and how it is brought onto the disk.

use std::borrow::Cow;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
#[cfg(unix)]
use rustix::io::Errno;

use super::hidden::Tag;
use crate::error::Fault;

/// One item of a new folder.
pub(super) enum FolderItem {
    Folder,
    Bytes(Vec<u8>),
    /// With that file's permissions and, unless others are given, its bytes.
    CopyOf(PathBuf, Option<Vec<u8>>),
    LinkTo(PathBuf),
}

pub(super) enum Content<'a> {
    File(Cow<'a, [u8]>),
    /// Relative paths, each folder before what it holds.
    Folder(Vec<(PathBuf, FolderItem)>),
    /// New bytes for a file that must still hold `old`.
    Revision {
        old: Cow<'a, [u8]>,
        new: Cow<'a, [u8]>,
    },
}

pub(super) struct Output<'a> {
    pub path: PathBuf,
    pub content: Content<'a>,
}

/// What is at `path`, without following a link. Failing to find out is not the same as nothing.
pub(super) fn existing(path: &Path) -> io::Result<Option<fs::Metadata>> {
    match fs::symlink_metadata(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        found => found.map(Some),
    }
}

pub(super) fn stage(Output { path, content }: &Output, tag: &Tag) -> Result<(), Fault> {
    let staged = tag.staged(path);
    let bytes = match content {
        Content::Folder(entries) => return stage_folder(&staged, entries),
        Content::File(bytes) | Content::Revision { new: bytes, .. } => bytes,
    };
    let mut file = File::create_new(&staged)?;
    if let Some(existing) = existing(path)?.filter(fs::Metadata::is_file) {
        // Check the permission bits: neither a rename nor root would respect a read-only file.
        if existing.permissions().readonly() {
            return Err(io::Error::other("it cannot be changed: it is read-only").into());
        }
        let writable = OpenOptions::new().write(true).open(path);
        writable.map_err(|error| Fault::from(error).within("it cannot be changed"))?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and anyone else's new file is already their own.
            drop(fchown(&file, Some(existing.uid()), Some(existing.gid())));
        }
        file.set_permissions(existing.permissions())?;
    }
    file.write_all(bytes)?;
    // Only a revision replaces the one copy of someone's work, and must outlast a power cut.
    Ok(if matches!(content, Content::Revision { .. }) { sync(&file) } else { Ok(()) }?)
}

fn stage_folder(root: &Path, entries: &[(PathBuf, FolderItem)]) -> Result<(), Fault> {
    fs::create_dir(root)?;
    for (path, _) in entries.iter().filter(|(_, entry)| matches!(entry, FolderItem::Folder)) {
        fs::create_dir_all(root.join(path))?;
    }
    entries.par_iter().try_for_each(|(name, entry)| {
        let path = root.join(name);
        let written = match entry {
            FolderItem::Folder => Ok(()),
            FolderItem::Bytes(bytes) => {
                File::create_new(&path).and_then(|mut file| file.write_all(bytes))
            }
            FolderItem::CopyOf(source, bytes) => copy(source, bytes.as_deref(), &path),
            #[cfg(unix)]
            FolderItem::LinkTo(target) => std::os::unix::fs::symlink(target, &path),
            #[cfg(not(unix))]
            FolderItem::LinkTo(_) => Err(io::Error::other("symbolic links cannot be copied here")),
        };
        written.map_err(|error| Fault::from(error).within(name.display()))
    })
}

/// The copy is the user's to change, even if the original is read-only.
fn copy(source: &Path, bytes: Option<&[u8]>, target: &Path) -> io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
        options.mode(fs::metadata(source)?.mode() & 0o777 | 0o200);
    }
    let mut file = options.write(true).create_new(true).open(target)?;
    match bytes {
        Some(bytes) => file.write_all(bytes),
        None => io::copy(&mut File::open(source)?, &mut file).map(drop),
    }
}

/// Hands `file` over to the disk, if its file system can. On macOS, `File::sync_all` would also
/// flush all that the disk has cached, which [`flush_disks`] does once for a whole batch.
#[cfg(unix)]
pub(super) fn sync(file: &File) -> io::Result<()> {
    Ok(rustix::fs::fsync(file)
        .or_else(|code| if is_unsupported(code) { Ok(()) } else { Err(code) })?)
}

#[cfg(not(unix))]
pub(super) fn sync(file: &File) -> io::Result<()> {
    // Windows' ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    let is_unsupported = |error: &io::Error| matches!(error.raw_os_error(), Some(1 | 50));
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Not all of these codes have an `ErrorKind`: `ENOTSUP`, which macOS gives on SMB, has none.
#[cfg(unix)]
fn is_unsupported(code: Errno) -> bool {
    [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS, Errno::NOTTY, Errno::INVAL].contains(&code)
}

/// Has each disk that holds one of `paths` write out its cache. Many cannot, and [`sync`] has told
/// of any write that was lost, so a failure is passed over.
#[cfg(unix)]
pub(super) fn flush_disks(paths: &[PathBuf]) {
    use std::os::unix::fs::MetadataExt;
    let mut disks = std::collections::HashSet::new();
    for file in paths.iter().flat_map(File::open) {
        if file.metadata().is_ok_and(|metadata| disks.insert(metadata.dev())) {
            drop(file.sync_data());
        }
    }
}

/// Here [`sync`] does that for each file.
#[cfg(not(unix))]
pub(super) fn flush_disks(_: &[PathBuf]) {}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_sync_that_is_not_supported_is_no_failure_and_a_lost_write_is() {
        let (_reader, pipe) = io::pipe().unwrap();
        let pipe = File::from(std::os::fd::OwnedFd::from(pipe));
        assert!(pipe.sync_all().is_err() && sync(&pipe).is_ok());
        let codes = [Errno::NOTSUP, Errno::NOTTY, Errno::IO, Errno::NOSPC, Errno::DQUOT];
        assert_eq!(codes.map(is_unsupported), [true, true, false, false, false]);
    }
}
