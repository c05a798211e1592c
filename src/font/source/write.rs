//! A source written back, in place or as a copy.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::PathBuf;

use rayon::prelude::*;

use super::patch::reconcile;
use super::{Layer, Revised, Source, SourceFile, Splice, spliced};
use crate::error::{At, Error, Fault};
use crate::font::paths::parent_of;
use crate::font::store::Output;
use crate::font::{CopyTarget, Format, paths};

impl Source {
    /// Where each bundle goes when the source is copied to `target`. A family keeps its layout.
    pub fn copy_paths(&self, target: &CopyTarget) -> Result<Vec<PathBuf>, Error> {
        let first = &self.bundles[0];
        if first.format != Format::Designspace {
            return Ok(vec![target.path.clone()]);
        }
        if let Some(source) = &self.absolute_source {
            let cause =
                format!("a copy would still point to {}; make its path relative", source.display());
            return Err(Fault::refused(cause).at(&first.path));
        }
        let originals: Vec<PathBuf> =
            self.bundles.iter().map(|bundle| paths::absolute(&bundle.path)).collect();
        let is_folder = target.folder(true) == target.path;
        let (from, to) = match is_folder {
            true => (
                paths::common_folder(originals.iter().map(PathBuf::as_path)),
                target.path.as_path(),
            ),
            false => (parent_of(&originals[0]).to_owned(), parent_of(&target.path)),
        };
        let mut copies: Vec<_> = originals
            .iter()
            .map(|path| paths::tidy(&to.join(paths::relative(path, &from))))
            .collect();
        if !is_folder {
            copies[0] = target.path.clone();
        }
        let allowed = paths::absolute(target.folder(true));
        match copies.iter().position(|copy| !paths::absolute(copy).starts_with(&allowed)) {
            None => Ok(copies),
            Some(stray) => Err(Fault::refused(format!(
                "its source {} would be written outside {}; write this designspace to a folder of its own",
                self.bundles[stray].path.display(),
                allowed.display()
            ))
            .at(&first.path)),
        }
    }

    /// What to write for `changes` to take effect: in place, or in `copies` of the first's `format`.
    pub fn outputs(
        &self,
        changes: Vec<(usize, Vec<Vec<Splice>>)>,
        copies: Option<&[PathBuf]>,
        format: Format,
    ) -> Result<Vec<Output<'_>>, Error> {
        let mut files: BTreeMap<(usize, &OsStr), (&SourceFile, Vec<Splice>)> = BTreeMap::new();
        // A copy takes even its unchanged glyphs from memory. That saves opening each file again, and
        // the files may have been saved over since.
        let is_copied = |file: &SourceFile| {
            copies.is_some() && self.bundles[file.bundle].format != Format::ZippedUfo
        };
        for Layer { file, .. } in (0..self.glyphs.len())
            .flat_map(|index| self.layers(index))
            .filter(|layer| is_copied(&layer.file))
        {
            files.insert((file.bundle, file.name.as_os_str()), (file, Vec::new()));
        }
        for (index, splices) in changes {
            for (layer, splices) in
                self.layers(index).iter().zip(splices).filter(|(_, s)| !s.is_empty())
            {
                let key = (layer.file.bundle, layer.file.name.as_os_str());
                files.entry(key).or_insert((&layer.file, Vec::new())).1.extend(splices);
            }
        }
        for (file, splices) in files.values_mut() {
            reconcile(splices).at(&self.path_of(file))?;
        }
        let patched: Vec<(usize, Revised)> = files
            .into_par_iter()
            .map(|((bundle, _), (SourceFile { name, text, .. }, splices))| {
                (
                    bundle,
                    Revised {
                        name,
                        old: Some(text),
                        new: text.encode(&spliced(&text.content, splices)),
                    },
                )
            })
            .collect();
        let (mut patched, mut outputs) = (patched.into_iter().peekable(), Vec::new());
        for (index, bundle) in self.bundles.iter().enumerate() {
            let revised = std::iter::from_fn(|| patched.next_if(|file| file.0 == index))
                .map(|file| file.1)
                .collect();
            match copies {
                None => outputs.extend(bundle.revise(revised)?),
                Some(paths) => outputs.push(bundle.copy(
                    revised,
                    if index == 0 { format } else { bundle.format },
                    &paths[index],
                )?),
            }
        }
        Ok(outputs)
    }
}
