//! Drags every node of six smoothed letters in four directions, as the studio does.
//!
//!     cargo bench --bench drags -- CORPUS [EMS] [list]
//!
//! A drag is 0.01 em unless EMS is given, in ten steps off the grid and then once on it. The tests'
//! own measures judge the results. `list` names each drag that falls short. docs/results.md has
//! the figures.

#![allow(dead_code, reason = "the tests use the rest of their measures")]

#[path = "../tests/behaviour/drag_judge.rs"]
mod drag_judge;
#[path = "../tests/behaviour/eye.rs"]
mod eye;
#[path = "../tests/behaviour/judge.rs"]
mod judge;

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use drag_judge::{crushes_a_handle, farthest, lost_continuity, lost_smoothness};
use glyphfair::kurbo::{BezPath, ParamCurve, Vec2};
use glyphfair::{Change, Document, Edit, Glyph, Grid, Node, SmoothOptions};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const FONTS: [(&str, &str); 3] = [
    ("Source Sans 3, OTF", "binary/source-sans/SourceSans3-Regular.otf"),
    ("Besley, UFO", "ufo/besley/Besley-Regular.ufo"),
    ("Source Sans 3, TTF", "binary/source-sans/SourceSans3-Regular.ttf"),
];
const GLYPHS: [&str; 6] = ["s", "a", "g", "n", "e", "two"];
const WAYS: [(f64, f64); 4] = [(1., 0.), (0., 1.), (-1., 0.), (0., -1.)];
const STEPS: u32 = 10;

struct Drag {
    arrives: bool,
    /// Whether both segments at the node are 0.05 em or longer.
    is_long: bool,
    is_implied: bool,
    stays_continuous: bool,
    stays_smooth: bool,
    is_reported: bool,
    crushes: bool,
    inflects: bool,
    /// In thousandths of an em: the farthest that a point goes in one step, and at the release.
    leap: f64,
    release: f64,
    milliseconds: Vec<f64>,
}

fn drag(glyph: &Glyph, node: &Node, offset: Vec2) -> Result<Drag> {
    let contour = |glyph: &Glyph| glyph.drawings()[0].contours[node.id.contour].clone();
    let (old, em) = (contour(glyph).to_path(), glyph.units_per_em());
    let arrives = |path: &BezPath, by: Vec2, slack: f64| {
        judge::joins(path).iter().any(|join| join.at.distance(node.at + by) <= slack)
    };
    let follow = |offset: Vec2, grid: Grid| -> Result<Change> {
        let mut edit = Edit::default();
        (edit.follows, edit.offset, edit.grid, edit.keep_quadratic) = (true, offset, grid, true);
        Ok(glyph.edit(0, node.id, &edit)?)
    };
    let (mut last, mut leap, mut milliseconds) = (contour(glyph), 0.0_f64, Vec::new());
    let mut has_followed = true;
    for by in (1..=STEPS).map(|step| offset * f64::from(step) / f64::from(STEPS)) {
        let start = Instant::now();
        let change = follow(by, Grid::None)?;
        milliseconds.push(start.elapsed().as_secs_f64() * 1000.0);
        let now = contour(change.glyph());
        has_followed &= arrives(&now.to_path(), by, 0.5);
        (leap, last) = (leap.max(farthest(&last, &now)), now);
    }
    let change = follow(offset, Grid::Auto)?;
    let (new, nodes) = (contour(change.glyph()).to_path(), change.glyph().nodes(0));
    let rough = lost_continuity(&old, &new, em);
    let is_named = |at| nodes.iter().any(|it| it.at == at && change.broken_joins.contains(&it.id));
    let is_at_node = |ends: &[_; 2]| ends.contains(&node.at) && ends[0] != ends[1];
    let mut sides = old.segments().map(|it| [it.start(), it.end()]).filter(is_at_node);
    Ok(Drag {
        arrives: has_followed && arrives(&new, offset, 1e-3),
        is_long: sides.all(|[from, to]| from.distance(to) >= 0.05 * em),
        is_implied: node.is_implied,
        stays_continuous: rough.is_empty(),
        stays_smooth: lost_smoothness(&old, &new).is_empty(),
        is_reported: rough.iter().copied().all(is_named),
        crushes: crushes_a_handle(&old, &new),
        inflects: eye::new_inflections(&old, &new) > 0,
        leap: leap * 1000.0 / em,
        release: farthest(&last, &contour(change.glyph())) * 1000.0 / em,
        milliseconds,
    })
}

fn drags(font: &Path, ems: f64, lists: bool) -> Result<Vec<Drag>> {
    let (document, mut drags) = (Document::open(font)?, Vec::new());
    let mut options = SmoothOptions::default();
    options.keep_quadratic = true;
    for name in GLYPHS {
        let index = document.glyph_index(name).ok_or(format!("no glyph {name}"))?;
        let smoothed = document.glyph(index)?.smooth(&options);
        let glyph = smoothed.glyph();
        for (node, way) in glyph.nodes(0).iter().flat_map(|node| WAYS.map(|way| (node, way))) {
            let offset = (Vec2::from(way) * ems * glyph.units_per_em()).round();
            let drag = drag(glyph, node, offset)?;
            let flaws = [
                (!drag.arrives, "stops"),
                (!drag.stays_continuous, if drag.is_long { "rough" } else { "rough (short)" }),
                (!drag.stays_smooth, "kink"),
                (drag.crushes, "crushes"),
                (!drag.is_reported, "unreported"),
                (drag.inflects, "inflects"),
                (drag.leap > 1000.0 * ems, "leaps"),
                (drag.release > 8.0, "shifts at release"),
            ];
            let flaws = Vec::from_iter(flaws.iter().filter(|flaw| flaw.0).map(|flaw| flaw.1));
            if lists && !flaws.is_empty() {
                eprintln!("{name} {:?} by {offset}: {}", node.at, flaws.join(", "));
            }
            drags.push(drag);
        }
    }
    Ok(drags)
}

/// The median, the 99th percentile and the greatest.
fn spread(values: impl Iterator<Item = f64>) -> String {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    let at = |percent: usize| values[(values.len() - 1) * percent / 100];
    format!("{:.1} / {:.1} / {:.1}", at(50), at(99), at(100))
}

fn print_row(name: &str, drags: &[Drag]) {
    let count = |test: fn(&Drag) -> bool| drags.iter().filter(|drag| test(drag)).count();
    let share = |part: usize, all: usize| format!("{:.1}%", 100.0 * part as f64 / all as f64);
    let (all, long) = (drags.len(), count(|drag| drag.is_long));
    let cells = [
        all.to_string(),
        share(count(|drag| drag.arrives), all),
        long.to_string(),
        share(count(|drag| drag.is_long && drag.stays_continuous), long),
        share(count(|drag| drag.stays_continuous), all),
        share(count(|drag| drag.stays_smooth), all),
        share(count(|drag| !drag.inflects), all),
        count(|drag| drag.crushes).to_string(),
        count(|drag| !drag.is_reported).to_string(),
        spread(drags.iter().map(|drag| drag.leap)),
        spread(drags.iter().map(|drag| drag.release)),
        spread(drags.iter().flat_map(|drag| drag.milliseconds.clone())),
    ];
    println!("| {name} | {} |", cells.join(" | "));
}

fn main() -> Result<()> {
    let words = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let corpus = Path::new(words.first().ok_or("usage: drags CORPUS [EMS] [list]")?);
    let ems = words.get(1).map_or(Ok(0.01), |word| word.parse())?;
    println!(
        "| Font | Drags | Arrive | Between long segments | Of those, continuous | Of all, continuous | Smooth | No new inflection | Crushed | Unreported | Leap | Release | Step, ms |\n|{}",
        "---|".repeat(13)
    );
    for (name, file) in FONTS {
        let mut drags = drags(&corpus.join(file), ems, words.len() > 2)?;
        print_row(name, &drags);
        if drags.extract_if(.., |drag| drag.is_implied).count() > 0 {
            print_row("The same, stored nodes only", &drags);
        }
    }
    println!("\nThe last three are the median / 99th percentile / greatest.");
    println!("Leap and Release are in thousandths of an em.");
    Ok(())
}
