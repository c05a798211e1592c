//! Made-up fonts of any size.

use std::f64::consts::TAU;
use std::fs;
use std::path::{Path, PathBuf};

use glyphfair::kurbo::{CubicBez, ParamCurve, Point, Vec2};

use crate::{Bench, Result};

/// What is wrong with the outlines of a made-up font.
#[derive(Clone, Copy, Debug)]
pub enum Wave {
    /// Every crest and trough is a rough join.
    Rough,
    /// And a needless node lies between each two.
    Untidy,
}

impl Bench {
    /// A UFO whose glyphs have so many contours and components, each a step from the last.
    pub fn tiled(&self, [contours, components]: [usize; 2]) -> Result<PathBuf> {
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

    /// A designspace with so many `masters` along one axis.
    pub fn family(&self, masters: usize, wave: Wave) -> Result<PathBuf> {
        // A glyph is done on one thread, and fairing a node costs far more than smoothing it.
        let nodes = if matches!(wave, Wave::Untidy) { 10 } else { 1000 };
        write_designspace(&self.folder_of_ufos([masters, 1, nodes], wave)?, masters)
    }

    /// UFOs whose glyphs are one open wave, with so many crests and troughs.
    pub fn folder_of_ufos(
        &self,
        [fonts, glyphs, nodes]: [usize; 3],
        wave: Wave,
    ) -> Result<PathBuf> {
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
            points.extend(parts.into_iter().map(glif_points));
        }
        let root = self.scratch.join(format!("{wave:?}{fonts}x{glyphs}x{nodes}"));
        for ufo in (0..fonts).map(|font| root.join(format!("{font}.ufo"))) {
            write_ufo(&ufo, glyphs, |_| format!("<contour>\n{points}</contour>"))?;
        }
        Ok(root)
    }

    /// A UFO with one closed contour of so many `nodes`, each a little off the curve, as a scan gives.
    pub fn traced(&self, nodes: usize) -> Result<PathBuf> {
        let node = |index: usize| {
            let index = (index % nodes) as f64;
            // Segments keep their length, and the golden angle keeps the noise from repeating.
            let radius = 4.0 * nodes as f64 + 3.0 * (0.3 * index).sin() + (2.4 * index).sin();
            radius * Vec2::from_angle(TAU * index / nodes as f64)
        };
        let handle = |index: usize| (node(index + 1) - node(index + nodes - 1)) / 6.0;
        let segment = |index: usize| {
            let [start, end] = [index, index + 1].map(|it| node(it).to_point());
            glif_points(CubicBez::new(start, start + handle(index), end - handle(index + 1), end))
        };
        let (ufo, points) = (
            self.scratch.join(format!("traced{nodes}.ufo")),
            String::from_iter((0..nodes).map(segment)),
        );
        write_ufo(&ufo, 1, |_| format!("<contour>\n{points}</contour>"))?;
        Ok(ufo)
    }

    /// A folder of so many `families`.
    pub fn designspaces(&self, families: usize) -> Result<PathBuf> {
        let root = self.scratch.join(format!("designspaces{families}"));
        fs::create_dir(&root)?;
        for number in 0..families {
            let folder = self.folder_of_ufos([2, 10, 10], Wave::Untidy)?;
            write_designspace(&folder, 2)?;
            fs::rename(folder, root.join(number.to_string()))?;
        }
        Ok(root)
    }
}

/// Those after its start, on whole units.
fn glif_points(curve: CubicBez) -> String {
    let [first, second, end] = [curve.p1, curve.p2, curve.p3]
        .map(|at| format!("x='{}' y='{}'", at.x.round(), at.y.round()));
    format!("<point {first}/>\n<point {second}/>\n<point {end} type='curve' smooth='yes'/>\n")
}

/// Of the `masters` in `folder`, along one axis.
fn write_designspace(folder: &Path, masters: usize) -> Result<PathBuf> {
    let path = folder.join("family.designspace");
    let source = |master: usize| {
        format!(
            "<source filename='{master}.ufo'><location><dimension name='w' xvalue='{master}'/></location></source>"
        )
    };
    let (axis, sources) = (
        format!("<axis name='w' tag='wght' minimum='0' default='0' maximum='{}'/>", masters - 1),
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
