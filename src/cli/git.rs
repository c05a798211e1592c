//! The files of a git revision. The work tree and the index are never touched.

use std::ffi::OsStr;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::error::Fault;
use crate::font::paths;

/// One commit of one repository.
pub(super) struct Revision {
    /// The top of the work tree.
    pub root: PathBuf,
    /// From the root.
    pub files: Vec<PathBuf>,
    /// It holds an index of the commit, and the files that have been copied out.
    scratch: TempDir,
}

/// The top of the work tree that `folder` lies in.
pub(super) fn root_around(folder: &Path) -> Result<PathBuf, Fault> {
    match answer(git(folder).args(["rev-parse", "--show-toplevel"]), "")? {
        Ok(root) => Ok(paths::real(Path::new(&root))),
        Err(said) if said.contains("not a git repository") => Err(Fault::refused(
            "it is in no git repository, which --since needs; \
             compare two copies with `glyphfair proof OLD NEW`",
        )),
        Err(said) => Err(failed(said)),
    }
}

impl Revision {
    /// The commit called `name` or, if that is a branch, its merge base with what is checked out.
    pub fn find(root: &Path, name: &str) -> Result<Self, Fault> {
        let ask = |arguments: &[&str]| Ok::<_, Fault>(answer(git(root).args(arguments), "")?.ok());
        let lacking = |otherwise: String| {
            let is_shallow = ask(&["rev-parse", "--is-shallow-repository"]).ok().flatten();
            Fault::refused(match is_shallow.as_deref() {
                Some("true") => format!(
                    "this clone is shallow, and does not reach back to `{name}`; \
                     run `git fetch --unshallow`, or check out with `fetch-depth: 0`"
                ),
                _ => otherwise,
            })
        };
        let parse = |how: &str, name: &str| {
            ask(&["rev-parse", "--verify", "--quiet", how, "--end-of-options", name])
        };
        // In two steps, since a name such as `:/words` would take a suffix for part of itself.
        let object = parse("--revs-only", name)?.filter(|object| !object.starts_with('^'));
        let commit = object.map(|object| parse("--revs-only", &format!("{object}^{{commit}}")));
        let Some(mut commit) = commit.transpose()?.flatten() else {
            return Err(lacking(format!(
                "git knows no revision `{name}`; name a branch, tag or commit that you have \
                 fetched, such as origin/main"
            )));
        };
        let full_name = parse("--symbolic-full-name", name)?.unwrap_or_default();
        if full_name.starts_with("refs/heads/") || full_name.starts_with("refs/remotes/") {
            commit = ask(&["merge-base", "HEAD", &commit])?.ok_or_else(|| {
                lacking(format!(
                    "`{name}` shares no history with what is checked out; name one of its commits"
                ))
            })?;
        }
        let mut revision =
            Self { root: root.to_owned(), files: Vec::new(), scratch: TempDir::new()? };
        revision.in_own_index(&["read-tree".as_ref(), commit.as_ref()], "")?;
        let listed = revision.in_own_index(&["ls-files".as_ref(), "-z".as_ref()], "")?;
        revision.files = listed.split_terminator('\0').map(PathBuf::from).collect();
        Ok(revision)
    }

    /// Whether it has a file or a folder at `path`, which starts at the root.
    pub fn has(&self, path: &Path) -> bool {
        self.files.iter().any(|file| file.starts_with(path))
    }

    /// The folder that stands for the root, for the files that are copied out.
    pub fn copies(&self) -> PathBuf {
        paths::real(self.scratch.path()).join("files")
    }

    /// Copies out the files and folders at `paths`, as a checkout would write them.
    pub fn copy_out(&self, paths: &[PathBuf]) -> Result<(), Fault> {
        let (copies, mut prefix) = (self.copies(), std::ffi::OsString::from("--prefix="));
        prefix.push(copies.join(""));
        let missing = Vec::from_iter(paths.iter().filter(|path| !copies.join(path).exists()));
        let is_asked = |file: &&PathBuf| missing.iter().any(|path| file.starts_with(path));
        let names = self.files.iter().filter(is_asked).map(|file| format!("{}\0", file.display()));
        let arguments = ["checkout-index", "--force", "-z", "--stdin"].map(OsStr::new);
        self.in_own_index(&[&arguments[..], &[&prefix]].concat(), &String::from_iter(names))
            .map(drop)
    }

    fn in_own_index(&self, arguments: &[&OsStr], input: &str) -> Result<String, Fault> {
        let mut command = git(&self.root);
        command.env("GIT_INDEX_FILE", self.scratch.path().join("index"));
        // Each of these would write in the repository, or hide some of its files.
        for setting in ["core.splitIndex", "core.fsmonitor", "core.sparseCheckout"] {
            command.args(["-c", &format!("{setting}=false")]);
        }
        answer(command.args(arguments), input)?.map_err(failed)
    }
}

fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).env("LC_ALL", "C");
    // A hook sets these for the folder that it runs in.
    for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(name);
    }
    command
}

/// What `command` prints or, if it fails, the first line of its complaint.
fn answer(command: &mut Command, input: &str) -> Result<Result<String, String>, Fault> {
    let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = started.spawn().map_err(|error| match error.kind() {
        ErrorKind::NotFound => {
            Fault::refused("--since needs git; install it, or put it on the PATH")
        }
        _ => failed(error.to_string()),
    })?;
    let pipe = child.stdin.take();
    let output = std::thread::scope(|scope| {
        // If git stops reading, its status tells why.
        scope.spawn(|| pipe.map(|mut pipe| pipe.write_all(input.as_bytes())));
        child.wait_with_output()
    })?;
    let [out, complaint] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    Ok(match output.status.success() {
        true => Ok(out.trim_end_matches('\n').to_owned()),
        false => Err(complaint.lines().next().unwrap_or_default().to_owned()),
    })
}

fn failed(said: String) -> Fault {
    Fault::refused(format!("git failed: {said}"))
}
