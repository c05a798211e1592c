//! A font editor in little: it reads and writes a family with none of the studio's code.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// A closed contour from its first node on: x, y and whether the point is a node.
pub type Points = Vec<(i64, i64, bool)>;
pub type Outline = Vec<Points>;
/// By master.
pub type Outlines = Vec<Outline>;

pub const MASTERS: [&str; 2] = ["Thin", "Black"];

/// Its contours have the same kinds of points, wherever they start.
const O: &str = "280,-12n 428,-12 520,96 520,250n 520,392 412,512 280,512n 130,512 40,402 40,250n \
    40,106 146,-12 | 280,56n 202,56 124,149 124,250n 124,328 193,444 280,444n 357,444 436,334 \
    436,250n 436,152 369,56";
/// Its contours differ, and tidying takes a node out of the stem.
const D: &str = "60,0n 250,0n 420,0 520,130 520,350n 520,530 400,700 250,700n 60,700n 60,300n | \
    150,80n 150,620n 500,620 500,80";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Designspace,
    Glyphs,
}

pub const FORMATS: [Format; 2] = [Format::Designspace, Format::Glyphs];

pub struct Editor {
    pub folder: tempfile::TempDir,
    format: Format,
    writes: u64,
}

pub fn shift(outline: &mut Outline, by: i64) {
    outline.iter_mut().flatten().for_each(|point| point.0 += by);
}

/// Starts each contour at its second node.
pub fn restart(outline: &mut Outline) {
    for points in outline {
        let second = 1 + points[1..].iter().position(|point| point.2).unwrap();
        points.rotate_left(second);
    }
}

/// Each point with its type, as a glif spells it.
fn typed(points: &Points) -> impl Iterator<Item = (i64, i64, &'static str)> {
    let previous = points.last().into_iter().chain(points);
    points.iter().zip(previous).map(|(&(x, y, is_node), previous)| match (is_node, previous.2) {
        (false, _) => (x, y, "offcurve"),
        (true, true) => (x, y, "line"),
        (true, false) => (x, y, "curve"),
    })
}

impl Editor {
    pub fn new(format: Format) -> Self {
        let glyph = |text: &str| {
            let master = |wider: i64| {
                let point = |word: &str| {
                    let (x, y) = word.trim_end_matches('n').split_once(',').unwrap();
                    (
                        x.parse::<i64>().unwrap() * wider / 10,
                        y.parse().unwrap(),
                        word.ends_with('n'),
                    )
                };
                text.split('|').map(|own| own.split_whitespace().map(point).collect()).collect()
            };
            vec![master(10), master(12)]
        };
        let mut editor = Self { folder: tempfile::tempdir().unwrap(), format, writes: 0 };
        editor.save(&[("o".into(), glyph(O)), ("D".into(), glyph(D))].into());
        editor
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join(match self.format {
            Format::Designspace => "Family.designspace",
            Format::Glyphs => "Family.glyphs",
        })
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    /// Each write gets a time of its own, however coarse the file system's clock is.
    pub fn write(&mut self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        self.writes += 1;
        let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000 + 2 * self.writes);
        fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "no {old} in {name}");
        self.write(name, &self.text(name).replacen(old, new, 1));
    }

    /// Opens the family, changes a glyph and saves. Returns that glyph.
    pub fn change(&mut self, name: &str, change: impl FnOnce(&mut Outlines)) -> Outlines {
        let mut font = self.read();
        change(font.get_mut(name).unwrap());
        self.save(&font);
        font.remove(name).unwrap()
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        let mut font = self.read();
        let glyph = font.remove(old).unwrap();
        font.insert(new.into(), glyph);
        self.save(&font);
    }

    pub fn save(&mut self, font: &BTreeMap<String, Outlines>) {
        match self.format {
            Format::Designspace => self.save_ufos(font),
            Format::Glyphs => self.save_glyphs(font),
        }
    }

    fn save_ufos(&mut self, font: &BTreeMap<String, Outlines>) {
        let plist = |body: &str| format!("<plist version='1.0'>{body}</plist>");
        let mut sources = String::new();
        for (number, master) in MASTERS.iter().enumerate() {
            let mut contents = String::new();
            for (name, outlines) in font {
                let point =
                    |(x, y, kind)| format!("<point x=\"{x}\" y=\"{y}\" type=\"{kind}\"/>\n");
                let contour = |own| {
                    format!("<contour>\n{}</contour>\n", String::from_iter(typed(own).map(point)))
                };
                let outline = String::from_iter(outlines[number].iter().map(contour));
                let glif = format!(
                    "<glyph name=\"{name}\" format=\"2\"><advance width=\"680\"/><outline>\n{outline}</outline></glyph>"
                );
                self.write(&format!("{master}.ufo/glyphs/{name}.glif"), &glif);
                contents += &format!("<key>{name}</key><string>{name}.glif</string>");
            }
            let files = [
                ("glyphs/contents", &*format!("<dict>{contents}</dict>")),
                ("metainfo", "<dict><key>formatVersion</key><integer>3</integer></dict>"),
                (
                    "layercontents",
                    "<array><array><string>public.default</string><string>glyphs</string></array></array>",
                ),
            ];
            for (file, body) in files {
                self.write(&format!("{master}.ufo/{file}.plist"), &plist(body));
            }
            sources += &format!(
                "<source filename='{master}.ufo'><location><dimension name='weight' xvalue='{number}'/></location></source>"
            );
        }
        let axis = "<axis name='weight' tag='wght' minimum='0' maximum='1' default='0'/>";
        let text =
            format!("<designspace><axes>{axis}</axes><sources>{sources}</sources></designspace>");
        self.write("Family.designspace", &text);
    }

    fn save_glyphs(&mut self, font: &BTreeMap<String, Outlines>) {
        let path = |points: &Points| {
            let mut nodes = Vec::from_iter(
                typed(points).map(|(x, y, kind)| format!("({x},{y},{})", &kind[..1])),
            );
            nodes.rotate_left(1);
            format!("{{\nclosed = 1;\nnodes = (\n{}\n);\n}}", nodes.join(",\n"))
        };
        let layer = |(master, outline): (&&str, &Outline)| {
            let shapes = Vec::from_iter(outline.iter().map(path)).join(",\n");
            format!("{{\nlayerId = {master};\nshapes = (\n{shapes}\n);\nwidth = 680;\n}}")
        };
        let glyph = |(name, outlines): (&String, &Outlines)| {
            let layers = Vec::from_iter(MASTERS.iter().zip(outlines).map(layer)).join(",\n");
            format!("{{\nglyphname = {name};\nlayers = (\n{layers}\n);\n}}")
        };
        let master =
            |(number, name)| format!("{{axesValues = ({number}); id = {name}; name = {name};}}");
        let text = format!(
            "{{\n.formatVersion = 3;\naxes = ({{name = Weight; tag = wght;}});\nfontMaster = ({});\nglyphs = (\n{}\n);\nunitsPerEm = 1000;\n}}\n",
            Vec::from_iter(MASTERS.iter().enumerate().map(master)).join(","),
            Vec::from_iter(font.iter().map(glyph)).join(",\n"),
        );
        self.write("Family.glyphs", &text);
    }

    pub fn read(&self) -> BTreeMap<String, Outlines> {
        let mut font = BTreeMap::<String, Outlines>::new();
        if self.format == Format::Designspace {
            for master in MASTERS {
                let ufo = norad::Font::load(self.folder.path().join(format!("{master}.ufo")));
                for glyph in ufo.unwrap().default_layer().iter() {
                    let point = |own: &norad::ContourPoint| {
                        (own.x as i64, own.y as i64, own.typ != norad::PointType::OffCurve)
                    };
                    let outline =
                        glyph.contours.iter().map(|own| own.points.iter().map(point).collect());
                    font.entry(glyph.name().to_string()).or_default().push(outline.collect());
                }
            }
            return font;
        }
        let contour = |text: &str| {
            let point = |node: &str| {
                let words = Vec::from_iter(node.split([',', ')']));
                (words[0].parse().unwrap(), words[1].parse().unwrap(), words[2] != "o")
            };
            let mut points =
                Points::from_iter(text.split(';').next().unwrap().split('(').skip(1).map(point));
            points.rotate_right(1);
            points
        };
        for glyph in self.text("Family.glyphs").split("glyphname = ").skip(1) {
            let layer = |text: &str| text.split("nodes = (").skip(1).map(contour).collect();
            let layers = glyph.split("layerId").skip(1).map(layer).collect();
            font.insert(glyph.split(';').next().unwrap().into(), layers);
        }
        font
    }
}
