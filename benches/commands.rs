//! Whole commands, timed in turn beside FontForge and beside each other.
//!
//!     cargo bench --bench commands -- CORPUS [FILTER]
//!
//! Needs Debian's python3-fontforge, fonts-noto-cjk, fonts-cmu, fonts-arphic-ukai and time, and
//! fontTools for `python3`. docs/speed.md has the results.

use std::error::Error;
use std::ffi::OsString;
use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use glyphfair::kurbo::{CubicBez, ParamCurve, Point};
use glyphfair::{Destination, SmoothOptions, Work, smooth_font};
use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::charstring::CommandSink;
use read_fonts::types::{Fixed, GlyphId, Tag};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Words = Vec<OsString>;

const GLYPHFAIR: &str = env!("CARGO_BIN_EXE_glyphfair");
const CJK: &str = "/usr/share/fonts/opentype/noto/NotoSerifCJK-Regular.ttc";
const CMU: &str = "/usr/share/fonts/truetype/cmu/cmunbi.ttf";
const UKAI: &str = "/usr/share/fonts/truetype/arphic/ukai.ttc";
const FONTFORGE: &str = "
import sys, fontforge
font = fontforge.open(sys.argv[1])
if font.is_cid:
    font.cidFlatten()
for glyph in font.glyphs():
    glyph.harmonize()
    glyph.round()
font.generate(sys.argv[2])
";

/// The masters are the default and the peaks of the font's one axis.
const MASTERS: &str = "
import sys
from fontTools.ttLib import TTFont
from fontTools.varLib import instancer
font = TTFont(sys.argv[1])
if 'gvar' in font: peaks = {own.axes['wght'][1] for glyph in font['gvar'].variations.values() for own in glyph}
else: peaks = {own.VarRegionAxis[0].PeakCoord for own in font['CFF2'].cff[0].VarStore.otVarStore.VarRegionList.Region}
if 'avar' in font: del font['avar']
axis = font['fvar'].axes[0]
for peak in peaks | {0}:
    place = axis.defaultValue + peak * (axis.maxValue - axis.defaultValue)
    instancer.instantiateVariableFont(font, {'wght': place}, downgradeCFF2='CFF2' in font).save(f'{sys.argv[2]}/{peak}{sys.argv[1][-4:]}')
";

macro_rules! words {
    ($($word:expr),*) => { vec![$(OsString::from($word)),*] };
}

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    match arguments.as_slice() {
        [flag, font] if flag == "--decode" => decode(font),
        [corpus, filter @ ..] => {
            let scratch = tempfile::tempdir()?;
            let bench = Bench { scratch: scratch.path().into(), filter: filter.concat() };
            println!("| Work | A | B | B ÷ A | Peak memory, A and B |\n|---|---|---|---|---|");
            bench.real_fonts(Path::new(corpus))?;
            bench.variable_fonts(Path::new(corpus))?;
            bench.tidying(Path::new(corpus))?;
            bench.whole_glyphs(Path::new(corpus))?;
            bench.scaling()?;
            bench.counters(Path::new(corpus))
        }
        [] => {
            println!("usage: cargo bench --bench commands -- CORPUS [FILTER]");
            Ok(())
        }
    }
}

/// What is wrong with the outlines of a made-up font.
#[derive(Clone, Copy, Debug)]
enum Wave {
    /// Every crest and trough is a rough join.
    Rough,
    /// And a needless node lies between each two.
    Untidy,
}

struct Bench {
    scratch: PathBuf,
    filter: String,
}

impl Bench {
    fn output(&self, font: &Path) -> PathBuf {
        self.scratch.join("out").join(font.file_name().unwrap_or_default())
    }

    fn smooth(&self, font: &Path, flags: &[&str]) -> Words {
        self.change("smooth", font, flags)
    }

    fn change(&self, command: &str, font: &Path, flags: &[&str]) -> Words {
        let mut words = words![GLYPHFAIR, command, font, "-o", self.output(font)];
        words.extend(flags.iter().map(OsString::from));
        words
    }

    fn real_fonts(&self, corpus: &Path) -> Result<()> {
        let [cjk, ukai] = ["NotoSerifCJK.otf", "UKai.ttf"].map(|name| self.scratch.join(name));
        for (collection, first) in [(CJK, &cjk), (UKAI, &ukai)] {
            // Leaving out every glyph only takes the one font out of the collection.
            self.measure(&words![
                GLYPHFAIR,
                "smooth",
                collection,
                "--font-number",
                "0",
                "--exclude",
                "*",
                "-o",
                first
            ])?;
        }
        let sans = corpus.join("binary/source-sans/SourceSans3-Regular.otf");
        let [alkalami, fanwood] =
            ["ufo/alkalami/Alkalami-Regular.ufo", "ufo/fanwood/Fanwood Italic.ufo"]
                .map(|name| corpus.join(name));
        let small = [
            ("Source Sans OTF", &sans, 15),
            ("Alkalami UFO", &alkalami, 15),
            ("Fanwood Italic UFO", &fanwood, 15),
        ];
        let (sans_ttf, cmu) = (sans.with_extension("ttf"), PathBuf::from(CMU));
        let others = [
            ("Noto Serif CJK", &cjk, 3),
            ("Source Sans TTF", &sans_ttf, 15),
            ("cmunbi.ttf", &cmu, 15),
            ("UKai TTF", &ukai, 3),
        ];
        for (name, font, runs) in small.into_iter().chain(others) {
            let fontforge = words!["/usr/bin/python3", "-c", FONTFORGE, font, self.output(font)];
            self.compare(
                &format!("{name}: smooth, FontForge"),
                runs,
                [self.smooth(font, &[]), fontforge],
            )?;
        }
        let decode = words![std::env::current_exe()?, "--decode", &cjk];
        self.compare(
            "Noto Serif CJK: read-fonts decoding, check",
            7,
            [decode, words![GLYPHFAIR, "check", &cjk, "-j1"]],
        )?;
        self.compare(
            "Noto Serif CJK: two threads, one",
            3,
            ["-j2", "-j1"].map(|jobs| self.smooth(&cjk, &[jobs])),
        )?;
        for (name, font, runs) in small {
            self.compare(
                &format!("{name}: auto, least"),
                runs,
                [self.smooth(font, &[]), self.smooth(font, &["--method=least"])],
            )?;
        }
        for (name, font, runs) in small.into_iter().chain([("Source Sans TTF", &sans_ttf, 15)]) {
            self.compare(
                &format!("{name}: smooth, fair"),
                runs,
                [self.smooth(font, &[]), self.smooth(font, &["--fair"])],
            )?;
        }
        self.compare(
            "Source Sans: OTF, TTF kept quadratic",
            15,
            [self.smooth(&sans, &[]), self.smooth(&sans.with_extension("ttf"), &[])],
        )
    }

    /// Each against a folder of its masters, which fontTools makes static.
    fn variable_fonts(&self, corpus: &Path) -> Result<()> {
        let fonts = [
            "league-spartan/LeagueSpartan[wght].ttf",
            "source-sans/SourceSans3VF-Italic.ttf",
            "source-sans/SourceSans3VF-Italic.otf",
        ];
        for (number, name) in fonts.into_iter().enumerate() {
            let (font, masters) =
                (corpus.join("binary").join(name), self.scratch.join(format!("masters{number}")));
            let title = format!("{name}: its masters, variable");
            if title.contains(&self.filter) {
                fs::create_dir(&masters)?;
                self.measure(&words!["python3", "-c", MASTERS, &font, &masters])?;
                self.compare(&title, 9, [self.smooth(&masters, &[]), self.smooth(&font, &[])])?;
            }
        }
        Ok(())
    }

    /// Each against the smoothing that tidying ends with. A binary goes into a UFO.
    fn tidying(&self, corpus: &Path) -> Result<()> {
        let fonts = [
            ("Fanwood Italic UFO", "ufo/fanwood/Fanwood Italic.ufo"),
            ("Source Sans OTF", "binary/source-sans/SourceSans3-Regular.otf"),
            ("Source Sans TTF", "binary/source-sans/SourceSans3-Regular.ttf"),
        ];
        for (name, font) in fonts.map(|(name, font)| (name, corpus.join(font))) {
            let output = self.output(&font).with_extension("ufo");
            let smooth = words![GLYPHFAIR, "smooth", &font, "-o", &output, "--kinks=fix", "--fair"];
            let tidy = words![GLYPHFAIR, "tidy", &font, "-o", &output];
            self.compare(&format!("{name}: fair with kinks fixed, tidy"), 7, [smooth, tidy])?;
        }
        Ok(())
    }

    fn whole_glyphs(&self, corpus: &Path) -> Result<()> {
        let check = |font: &Path, rules: &str| {
            words![GLYPHFAIR, "check", font, "--limit=0", format!("--select={rules}")]
        };
        for name in ["glyphs/lexend/Lexend.glyphs", "binary/source-sans/SourceSans3-Regular.ttf"] {
            let both = ["recommended,points", "production"].map(|it| check(&corpus.join(name), it));
            self.compare(&format!("{name}: check of recommended and points, production"), 9, both)?;
        }
        for (name, few) in [("contours", [500, 0]), ("components", [0, 15])] {
            let [few, many] = [self.tiled(few)?, self.tiled(few.map(|count| 4 * count))?];
            let title = format!("Scaling of production: some {name}, four times as many");
            self.compare(&title, 5, [few, many].map(|font| check(&font, "production")))?;
        }
        Ok(())
    }

    /// A UFO whose glyphs have so many contours and components, each a step from the last.
    fn tiled(&self, [contours, components]: [usize; 2]) -> Result<PathBuf> {
        let place = |tile: usize| (80 * (tile % 50), 200 * (tile / 50) + 3 * (tile % 2));
        let contour = |(x, y): (usize, usize)| {
            let point = |(dx, dy)| format!("<point x='{}' y='{}' type='line'/>", x + dx, y + dy);
            format!(
                "<contour>{}</contour>",
                [(0, 0), (99, 0), (99, 99), (0, 99)].map(point).concat()
            )
        };
        let component = |(x, y)| format!("<component base='g0' xOffset='{x}' yOffset='{y}'/>");
        let glyphs = if contours > 0 { 40 } else { 1000 };
        let ufo = self.scratch.join(format!("tiled{contours}x{components}.ufo"));
        write_ufo(&ufo, glyphs, |glyph| match glyph {
            0 => contour((0, 0)),
            _ => (0..contours)
                .map(place)
                .map(contour)
                .chain((0..components).map(place).map(component))
                .collect(),
        })?;
        Ok(ufo)
    }

    fn scaling(&self) -> Result<()> {
        for (command, title, wave) in
            [("smooth", "Scaling", Wave::Rough), ("tidy", "Scaling of tidy", Wave::Untidy)]
        {
            let run = |font: PathBuf| self.change(command, &font, &[]);
            for (name, [fonts, glyphs, nodes]) in [
                ("fonts", [10, 1, 1]),
                ("glyphs", [1, 10, 1]),
                ("nodes in one contour", [1, 1, 10]),
            ] {
                let base = match wave {
                    Wave::Rough if nodes > 1 => [1, 1, 8000],
                    Wave::Untidy if nodes > 1 => [1, 1, 1000],
                    _ => [if fonts > 1 { 4 } else { 1 }, 400, 40],
                };
                let larger = [base[0] * fonts, base[1] * glyphs, base[2] * nodes];
                let folders =
                    [self.folder_of_ufos(base, wave)?, self.folder_of_ufos(larger, wave)?];
                self.compare(
                    &format!("{title}: some {name}, ten times as many"),
                    5,
                    folders.map(run),
                )?;
            }
            let families = [self.family(40, wave)?, self.family(160, wave)?];
            self.compare(&format!("{title}: 40 masters, 160"), 5, families.map(run))?;
        }
        Ok(())
    }

    /// What the solver did for each font. A part that comes again is counted once.
    fn counters(&self, corpus: &Path) -> Result<()> {
        if !"Counters".contains(&self.filter) {
            return Ok(());
        }
        println!("\n| Font | Fits | Refusals | Passes | Restarts |\n|---|---|---|---|---|");
        let fonts = [
            "binary/source-sans/SourceSans3-Regular.otf",
            "ufo/alkalami/Alkalami-Regular.ufo",
            "ufo/fanwood/Fanwood Italic.ufo",
            "binary/source-sans/SourceSans3-Regular.ttf",
            CMU,
            "binary/fredoka/fredoka-latin-standard-normal.woff2",
            "binary/recursive/recursive-latin-full-normal.woff2",
        ];
        for font in fonts.map(|font| corpus.join(font)) {
            let report = smooth_font(&font, Destination::DryRun, &SmoothOptions::default())?;
            let (name, Work { solves, refusals, passes, restarts, .. }) =
                (font.file_name().unwrap_or_default(), report.work);
            println!("| {} | {solves} | {refusals} | {passes} | {restarts} |", name.display());
        }
        Ok(())
    }

    /// A designspace with so many `masters` along one axis.
    fn family(&self, masters: usize, wave: Wave) -> Result<PathBuf> {
        // A glyph is done on one thread, and fairing a node costs far more than smoothing it.
        let nodes = if matches!(wave, Wave::Untidy) { 10 } else { 1000 };
        let path = self.folder_of_ufos([masters, 1, nodes], wave)?.join("family.designspace");
        let source = |master: usize| {
            format!(
                "<source filename='{master}.ufo'><location><dimension name='w' xvalue='{master}'/></location></source>"
            )
        };
        let (axis, sources) = (
            format!(
                "<axis name='w' tag='wght' minimum='0' default='0' maximum='{}'/>",
                masters - 1
            ),
            String::from_iter((0..masters).map(source)),
        );
        fs::write(
            &path,
            format!(
                "<designspace format='4.1'><axes>{axis}</axes><sources>{sources}</sources></designspace>"
            ),
        )?;
        Ok(path)
    }

    /// UFOs whose glyphs are one open wave, with so many crests and troughs.
    fn folder_of_ufos(&self, [fonts, glyphs, nodes]: [usize; 3], wave: Wave) -> Result<PathBuf> {
        let mut points = String::from("<point x='0' y='0' type='move'/>\n");
        for node in 1..=nodes {
            // The wave folds back every thousand nodes, to stay within range, and goes on below.
            let x = |node: usize| 200 * (node % 2000).min(2000 - node % 2000) as i64;
            let height = |node: usize| 150 * (node % 2) as i64 - 600 * (node / 1000) as i64;
            let (from, to, y) = (x(node - 1), x(node), height(node));
            let (first, second) =
                (from + (to - from) * 2 / 5, to - (to - from) * (33 + node as i64 % 4) / 100);
            let start = height(node - 1);
            let [p0, p1, p2, p3] = [(from, start), (first, start), (second, y), (to, y)]
                .map(|(x, y)| Point::new(x as f64, y as f64));
            let curve = CubicBez::new(p0, p1, p2, p3);
            let parts = match wave {
                Wave::Rough => vec![curve],
                Wave::Untidy => vec![curve.subsegment(0.0..0.3), curve.subsegment(0.3..1.0)],
            };
            for part in parts {
                let [first, second, end] = [part.p1, part.p2, part.p3]
                    .map(|at| format!("x='{}' y='{}'", at.x.round(), at.y.round()));
                points += &format!("<point {first}/>\n<point {second}/>\n");
                points += &format!("<point {end} type='curve' smooth='yes'/>\n");
            }
        }
        let root = self.scratch.join(format!("{wave:?}{fonts}x{glyphs}x{nodes}"));
        for ufo in (0..fonts).map(|font| root.join(format!("{font}.ufo"))) {
            write_ufo(&ufo, glyphs, |_| format!("<contour>\n{points}</contour>"))?;
        }
        Ok(root)
    }

    /// Runs the two commands in turn, and prints their medians.
    fn compare(&self, name: &str, runs: usize, commands: [Words; 2]) -> Result<()> {
        if !name.contains(&self.filter) {
            return Ok(());
        }
        let mut samples = [Vec::new(), Vec::new()];
        for which in (0..runs).flat_map(|_| [0, 1]) {
            samples[which].push(self.measure(&commands[which])?);
        }
        let [a, b] = samples.map(|mut samples| {
            samples.sort_by(|a, b| a.0.total_cmp(&b.0));
            (samples[runs / 2].0, samples.iter().map(|sample| sample.1).max().unwrap_or(0) / 1024)
        });
        let ((time_a, memory_a), (time_b, memory_b), ratio) = (a, b, b.0 / a.0);
        println!(
            "| {name} | {time_a:.3} s | {time_b:.3} s | {ratio:.2} | {memory_a} and {memory_b} MB |"
        );
        Ok(())
    }

    /// Seconds, and peak kilobytes.
    fn measure(&self, words: &Words) -> Result<(f64, u64)> {
        let (output, memory) = (self.scratch.join("out"), self.scratch.join("memory"));
        drop(fs::remove_dir_all(&output));
        fs::create_dir(&output)?;
        // Let the file system finish with the last run, so that this one does not pay for it.
        Command::new("sync").status()?;
        std::thread::sleep(Duration::from_millis(200));
        let mut command = Command::new("/usr/bin/time");
        command
            .args(["-q", "-f", "%M", "-o"])
            .arg(&memory)
            .args(words)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let start = Instant::now();
        let (status, seconds) = (command.status()?, start.elapsed().as_secs_f64());
        // `check` exits 1 when it finds something.
        if status.code() != Some(i32::from(words[1] == "check")) {
            return Err(format!("{words:?} ended with {status}").into());
        }
        Ok((seconds, fs::read_to_string(memory)?.trim().parse()?))
    }
}

/// With so many `glyphs`, named `g0` and so on, each with its `outline`.
fn write_ufo(ufo: &Path, glyphs: usize, outline: impl Fn(usize) -> String) -> Result<()> {
    fs::create_dir_all(ufo.join("glyphs"))?;
    let version = "<plist><dict><key>formatVersion</key><integer>3</integer></dict></plist>";
    fs::write(ufo.join("metainfo.plist"), version)?;
    let entry = |glyph| format!("<key>g{glyph}</key><string>g{glyph}.glif</string>");
    let entries = String::from_iter((0..glyphs).map(entry));
    fs::write(ufo.join("glyphs/contents.plist"), format!("<plist><dict>{entries}</dict></plist>"))?;
    for glyph in 0..glyphs {
        let glif = format!(
            "<glyph name='g{glyph}' format='2'><outline>{}</outline></glyph>",
            outline(glyph)
        );
        fs::write(ufo.join(format!("glyphs/g{glyph}.glif")), glif)?;
    }
    Ok(())
}

/// Decodes every outline of a CFF font with read-fonts, and does nothing with them.
fn decode(path: &str) -> Result<()> {
    let file = fs::read(path)?;
    let table =
        read_fonts::FontRef::new(&file)?.table_data(Tag::new(b"CFF ")).ok_or("no CFF table")?;
    let font = CffFontRef::new(table.as_bytes(), 0, None)?;
    let subfonts = (0..font.num_subfonts())
        .map(|index| font.subfont(index, &[]))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    for glyph in (0..font.num_glyphs()).map(GlyphId::new) {
        let subfont = &subfonts[usize::from(font.subfont_index(glyph).ok_or("no subfont")?)];
        font.evaluate_charstring(subfont, glyph, &[], &mut Discard)?;
    }
    Ok(())
}

struct Discard;

impl CommandSink for Discard {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        black_box((x, y));
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        black_box((x, y));
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        black_box((x1, y1, x2, y2, x, y));
    }

    fn close(&mut self) {}
}
