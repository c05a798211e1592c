//! Whole commands, timed in turn beside FontForge and beside each other.
//!
//!     cargo bench --bench commands -- CORPUS [FILTER]
//!
//! With `EARLIER` set to another build of glyphfair, that is timed too.
//!
//! Needs Debian's python3-fontforge, fonts-noto-cjk, fonts-cmu, fonts-arphic-ukai and time, and
//! fontTools for `python3`. docs/speed.md has the results.

mod decoding;
mod made_up;
mod timing;

use std::error::Error;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use glyphfair::{Destination, SmoothOptions, Work, smooth_font};
use made_up::Wave;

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
        [flag, font] if flag == "--decode" => decoding::decode(font),
        [corpus, filter @ ..] => {
            let scratch = tempfile::tempdir()?;
            let bench = Bench { scratch: scratch.path().into(), filter: filter.concat() };
            println!("{}", timing::HEADING);
            bench.real_fonts(Path::new(corpus))?;
            bench.variable_fonts(Path::new(corpus))?;
            bench.tidying(Path::new(corpus))?;
            bench.whole_glyphs(Path::new(corpus))?;
            bench.labels(Path::new(corpus))?;
            bench.scaling()?;
            bench.growth()?;
            if let Some(earlier) = std::env::var_os("EARLIER") {
                bench.beside(&earlier, Path::new(corpus))?;
            }
            bench.counters(Path::new(corpus))
        }
        [] => {
            println!("usage: cargo bench --bench commands -- CORPUS [FILTER]");
            Ok(())
        }
    }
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

    /// Noto Serif CJK and UKai, each the first font of its collection.
    fn large_fonts(&self) -> Result<[PathBuf; 2]> {
        let [cjk, ukai] = ["NotoSerifCJK.otf", "UKai.ttf"].map(|name| self.scratch.join(name));
        for (collection, first) in [(CJK, &cjk), (UKAI, &ukai)] {
            // Leaving out every glyph only takes the one font out of the collection.
            let flags = words!["--font-number=0", "--exclude=*", "--force", "-o", first];
            self.measure(&[words![GLYPHFAIR, "smooth", collection], flags].concat())?;
        }
        Ok([cjk, ukai])
    }

    fn real_fonts(&self, corpus: &Path) -> Result<()> {
        let [cjk, ukai] = self.large_fonts()?;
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

    /// What it costs to list the findings, each with the command that repairs it.
    fn labels(&self, corpus: &Path) -> Result<()> {
        let lexend = corpus.join("glyphs/lexend/Lexend.glyphs");
        for format in ["text", "github", "markdown", "sarif"] {
            let both = ["--limit=0".into(), format!("--format={format}")]
                .map(|flag| words![GLYPHFAIR, "check", &lexend, flag]);
            self.compare(&format!("Lexend: check with no list, as {format}"), 9, both)?;
        }
        Ok(())
    }

    /// The dearest form of each command, on four times the work.
    fn growth(&self) -> Result<()> {
        let sizes = [
            ("1,250 traced nodes", [self.traced(1250)?, self.traced(5000)?]),
            ("8 masters", [self.family(8, Wave::Untidy)?, self.family(32, Wave::Untidy)?]),
            ("5 designspaces", [self.designspaces(5)?, self.designspaces(20)?]),
        ];
        for (name, fonts) in &sizes {
            let check = |font| words![GLYPHFAIR, "check", font, "--select=all"];
            for (command, both) in [
                ("check --select all", fonts.each_ref().map(check)),
                ("smooth --fair", fonts.each_ref().map(|font| self.smooth(font, &["--fair"]))),
                ("tidy", fonts.each_ref().map(|font| self.change("tidy", font, &[]))),
            ] {
                self.compare(&format!("Growth of {command}: {name}, four times as many"), 3, both)?;
            }
        }
        Ok(())
    }

    /// Each against an `earlier` build.
    fn beside(&self, earlier: &OsString, corpus: &Path) -> Result<()> {
        let [cjk, ukai] = self.large_fonts()?;
        let alkalami = corpus.join("binary/alkalami/Alkalami-Regular.ttf");
        let sans = corpus.join("binary/source-sans/SourceSans3-Regular.otf");
        for (command, font, runs) in [
            ("smooth", CMU.into(), 9),
            ("smooth", sans.with_extension("ttf"), 9),
            ("smooth", alkalami.clone(), 9),
            ("smooth", ukai, 1),
            ("smooth", sans, 9),
            ("smooth", corpus.join("ufo/alkalami/Alkalami-Regular.ufo"), 9),
            ("smooth", cjk, 3),
            ("tidy", corpus.join("ufo/fanwood/Fanwood Italic.ufo"), 5),
            ("tidy", alkalami, 5),
        ] {
            let output = match command {
                "tidy" => self.output(&font).with_extension("ufo"),
                _ => self.output(&font),
            };
            let both = [earlier.clone(), GLYPHFAIR.into()]
                .map(|it| words![it, command, &font, "-o", &output]);
            let name = font.file_name().unwrap_or_default().display();
            self.compare(&format!("Earlier, now: {command} of {name}"), runs, both)?;
        }
        Ok(())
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
}
