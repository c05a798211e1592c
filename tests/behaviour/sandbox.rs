//! A scratch folder to run the binary in.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use kurbo::{BezPath, PathSeg};

use crate::judge::{Join, joins, subpaths};
use crate::readers::{testdata, ufo_paths};

pub const BINARY: &str = env!("CARGO_BIN_EXE_glyphfair");

/// One join, with a jump from radius 54 to 216. Sliding the node to (20, 0) fixes it.
pub const JUMP: &str = "-100,-200m -100,-100 -60,0 0,0cs 60,0 100,-25 100,-90c";

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(
            self.out.contains(words) || self.err.contains(words),
            "no {words:?} in:\n{}{}",
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}:\n{}{}", self.out, self.err))
    }
}

impl Sandbox {
    /// With copies of these items of testdata/.
    pub fn with(fixtures: &[&str]) -> Self {
        let sandbox = Self(tempfile::Builder::new().prefix("glyphfair").tempdir().unwrap());
        fixtures.iter().for_each(|name| sandbox.copy(&testdata(name), name));
        sandbox
    }

    /// With `Font.ufo`, whose glyph `a` has these [`contours`].
    pub fn with_glyph(points: &str) -> Self {
        let sandbox = Self::with(&[]);
        sandbox.ufo("Font.ufo", &[("a", points)]);
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn copy(&self, from: &Path, to: impl AsRef<Path>) {
        if from.is_dir() {
            files(from)
                .into_iter()
                .for_each(|(name, bytes)| self.write(to.as_ref().join(name), bytes));
        } else {
            self.write(to, fs::read(from).unwrap());
        }
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "no {old:?} in {name}");
        self.write(name, self.text(name).replacen(old, new, 1));
    }

    pub fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files(self.0.path())
    }

    pub fn glyph(&self, ufo: &str, name: &str) -> BezPath {
        ufo_paths(self.path(ufo)).remove(name).unwrap()
    }

    /// A UFO 3 with only what the format requires. Its files are `0.glif`, `1.glif`…
    pub fn ufo(&self, path: &str, glyphs: &[(&str, &str)]) {
        let plist = |name: &str, body: &str| {
            self.write(
                format!("{path}/{name}.plist"),
                format!("<plist version=\"1.0\">{body}</plist>\n"),
            )
        };
        plist("metainfo", "<dict><key>formatVersion</key><integer>3</integer></dict>");
        plist(
            "layercontents",
            "<array><array><string>foreground</string><string>glyphs</string></array></array>",
        );
        let mut contents = String::new();
        for (index, (name, points)) in glyphs.iter().enumerate() {
            contents += &format!("<key>{name}</key><string>{index}.glif</string>\n");
            self.write(format!("{path}/glyphs/{index}.glif"), glif(name, points));
        }
        plist("glyphs/contents", &format!("<dict>{contents}</dict>"));
    }

    /// A family along one weight axis.
    pub fn designspace(&self, path: &str, sources: &[&str]) {
        let axis = WEIGHT.replace("maximum='1'", &format!("maximum='{}'", sources.len() - 1));
        self.write(path, designspace(&axis, sources));
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(BINARY);
        command
            .current_dir(self.0.path())
            .env_remove("GITHUB_WORKSPACE")
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        command
    }

    /// Runs a command line whose arguments hold no spaces.
    pub fn run(&self, line: &str) -> Ran {
        self.run_with(&line.split(' ').collect::<Vec<_>>())
    }

    pub fn run_with(&self, arguments: &[&str]) -> Ran {
        finish(self.command().args(arguments))
    }
}

pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!err.contains("panicked"), "{err}");
    Ran { code: output.status.code().unwrap_or(-1), out, err }
}

/// Every file below `root`, by its path from there.
pub fn files(root: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(root).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.file_type().unwrap().is_dir() {
            found.extend(
                files(&entry.path()).into_iter().map(|(inner, bytes)| (name.join(inner), bytes)),
            );
        } else {
            found.insert(name, fs::read(entry.path()).unwrap_or_default());
        }
    }
    found
}

/// A glif with [`contours`], one point a line.
pub fn glif(name: &str, points: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<glyph name=\"{name}\" format=\"2\">\n<outline>\n{}</outline>\n</glyph>\n",
        contours(points)
    )
}

/// Contours between `|`, of points such as `10,20cs`: `m`, `l`, `c` or `q` for a node, `s` if smooth.
fn contours(text: &str) -> String {
    let point = |word: &str| {
        let place = word.trim_end_matches(char::is_alphabetic);
        let (x, y) = place.split_once(',').unwrap();
        let kinds = [('m', "move"), ('l', "line"), ('c', "curve"), ('q', "qcurve")];
        let kind = kinds
            .iter()
            .find(|kind| word[place.len()..].contains(kind.0))
            .map(|kind| format!(" type=\"{}\"", kind.1));
        format!(
            "<point x=\"{x}\" y=\"{y}\"{}{}/>\n",
            kind.unwrap_or_default(),
            if word.ends_with('s') { " smooth=\"yes\"" } else { "" }
        )
    };
    text.split('|')
        .map(|contour| {
            format!(
                "<contour>\n{}</contour>\n",
                contour.split_whitespace().map(point).collect::<String>()
            )
        })
        .collect()
}

pub const WEIGHT: &str = "<axis name='weight' tag='wght' minimum='0' maximum='1' default='0'/>";

/// Its sources lie at 0, 1, 2… on the one `axis`.
pub fn designspace(axis: &str, sources: &[&str]) -> String {
    let source = |(index, name)| {
        format!(
            "<source filename='{name}'><location><dimension name='weight' xvalue='{index}'/></location></source>"
        )
    };
    format!(
        "<designspace format='5.0'><axes>{axis}</axes><sources>{}</sources></designspace>",
        sources.iter().enumerate().map(source).collect::<String>()
    )
}

/// The joins halfway between two compatible outlines.
pub fn halfway(a: &BezPath, b: &BezPath) -> Vec<Join> {
    let mean = |(a, b): (PathSeg, PathSeg)| {
        let (a, b) = (a.to_cubic(), b.to_cubic());
        PathSeg::Cubic(kurbo::CubicBez::new(
            a.p0.midpoint(b.p0),
            a.p1.midpoint(b.p1),
            a.p2.midpoint(b.p2),
            a.p3.midpoint(b.p3),
        ))
    };
    joins(&BezPath::from_path_segments(a.segments().zip(b.segments()).map(mean)))
}

/// Closed cubic contours as [`contours`] reads them, with every node marked smooth.
pub fn spelt(path: &BezPath) -> String {
    let segment = |segment: PathSeg| {
        let kurbo::CubicBez { p0, p1, p2, .. } = segment.to_cubic();
        format!("{},{}cs {},{} {},{} ", p0.x, p0.y, p1.x, p1.y, p2.x, p2.y)
    };
    let contour = |contour: &BezPath| contour.segments().map(segment).collect::<String>();
    subpaths(path).iter().map(contour).collect::<Vec<_>>().join("|")
}
