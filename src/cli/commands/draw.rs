//! `glyphfair draw`.

use std::path::PathBuf;

use kurbo::{BezPath, CubicBez, PathEl, Point};

use crate::cli::choices;
use crate::cli::printer::Printer;
use crate::cli::selection::Pattern;
use crate::cli::{Failure, Verdict};
use crate::font;
use crate::geometry::{arc_path, bezier_segment, bspline_path, hermite_segment, path_from_handles};
use crate::outline::Lattice;
use crate::report::proof::{Medium, labelled};
use crate::report::shown;
use crate::report::words::plain;
use crate::sketch::{ClassedJoin, Sketch};
use crate::words::{coordinates, count, radius};

/// Construct a contour, and say how continuous each of its joins is
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("kind").required(true),
    group = clap::ArgGroup::new("where").required(true).multiple(true),
    after_help = "Examples:
  glyphfair draw --handles '100,55 55,100 -80,100 -150,40 -150,-70 -60,-120 40,-120 100,-50' --closed -o egg.svg
  glyphfair draw --arc '300,300 550,300 360' --closed --into Font.ufo --glyph ring"
)]
pub(in crate::cli) struct Args {
    /// Two handles a segment, with nodes solved between them; an open contour also has its two ends
    #[arg(long, value_name = "POINTS", group = "kind", allow_hyphen_values = true)]
    handles: Option<String>,
    /// The control points of a uniform cubic B-spline
    #[arg(long, value_name = "POINTS", group = "kind", allow_hyphen_values = true)]
    bspline: Option<String>,
    /// Each node, followed by its tangent
    #[arg(long, value_name = "POINTS", group = "kind", allow_hyphen_values = true)]
    hermite: Option<String>,
    /// A control polygon of 2, 3 or 4 points, or a chain of cubics with 3 more points each
    #[arg(long, value_name = "POINTS", group = "kind", allow_hyphen_values = true)]
    bezier: Option<String>,
    /// The centre, the start, and the sweep in degrees counter-clockwise; or three points on the arc
    #[arg(long, value_name = "POINTS", group = "kind", allow_hyphen_values = true)]
    arc: Option<String>,
    /// Close the contour
    #[arg(long)]
    closed: bool,
    /// Draw it with its comb in this .svg or .png file
    #[arg(short, long, value_name = "FILE", group = "where")]
    output: Option<PathBuf>,
    /// Add it to a glyph of this UFO; the glyph and the UFO are made if they are not there
    #[arg(long, value_name = "FONT.ufo", group = "where", requires = "glyph")]
    into: Option<PathBuf>,
    /// The glyph to add it to
    #[arg(long, value_name = "NAME", requires = "into")]
    glyph: Option<String>,
}

pub(in crate::cli) fn run(args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    if let Some(name) = args.glyph.as_ref().filter(|name| Pattern::new(name).is_code()) {
        return Err(format!(
            "--glyph takes a name here, since the glyph may be new; {name} is a code point"
        )
        .into());
    }
    let (title, mut path) = args.construct()?;
    if args.closed && path.elements().last() != Some(&PathEl::ClosePath) {
        path.close_path();
    }
    let Sketch { mut contours, joins } = Sketch::of(&path)?;
    let labels: Vec<_> = joins.iter().map(|join| (join.at, format!("{:?}", join.class))).collect();
    let line = |ClassedJoin { at, class, curvatures: sides }: ClassedJoin| {
        let [radius_in, radius_out] = sides.map(|side| side.map_or("none".into(), radius));
        let is_inflection = sides[0].zip(sides[1]).is_some_and(|(a, b)| a * b < -1e-18);
        let remark = if is_inflection { ", bending the other way" } else { "" };
        format!(
            "  {class:?} at {}: radius {radius_in} in, {radius_out} out{remark}\n",
            coordinates(at)
        )
    };
    let lines: String = joins.into_iter().map(line).collect();
    let mut written = Vec::new();
    if let Some(output) = &args.output {
        let medium = Medium::of(output).ok().filter(|&medium| medium != Medium::Html);
        let medium =
            medium.ok_or_else(|| format!("{}: a drawing is a .svg or a .png", output.display()))?;
        font::write_file(output, &medium.draw(&labelled(title, &contours, &labels))?)?;
        written.push(shown(output));
    }
    if let Some((ufo, glyph)) = args.into.as_ref().zip(args.glyph.as_ref()) {
        contours
            .iter_mut()
            .flat_map(|contour| &mut contour.points)
            .for_each(|point| point.at = Lattice::DECIMALS.snap_point(point.at));
        font::append_contours(ufo, glyph, contours)?;
        written.push(format!("glyph {} of {}", plain(glyph), shown(ufo)));
    }
    printer.say(&format!(
        "{title}, {} → {}\n{lines}",
        count(labels.len(), "join"),
        written.join(", ")
    ));
    Ok(Verdict::Clean)
}

impl Args {
    fn construct(&self) -> Result<(&'static str, BezPath), String> {
        let closed = self.closed;
        let (title, path, needs) = if let Some(text) = &self.handles {
            (
                "From handles",
                path_from_handles(&points(text)?, closed),
                "--handles takes an even number of points, at least 4",
            )
        } else if let Some(text) = &self.bspline {
            (
                "B-spline",
                bspline_path(&points(text)?, closed),
                "--bspline takes at least 4 points, or 3 if closed",
            )
        } else if let Some(text) = &self.hermite {
            (
                "Hermite spline",
                hermite(&points(text)?, closed),
                "--hermite takes at least 2 nodes, each followed by its tangent",
            )
        } else if let Some(text) = &self.bezier {
            (
                "Control polygon",
                bezier(&points(text)?),
                "--bezier takes 2, 3 or 4 points, or 3 more for each further cubic",
            )
        } else {
            let needs = "--arc takes \"CX,CY X,Y DEGREES\" with a radius and a sweep, or three points that are not in line";
            ("Circular arc", arc(self.arc.as_deref().unwrap_or_default())?, needs)
        };
        Ok((title, path.ok_or(needs)?))
    }
}

fn points(text: &str) -> Result<Vec<Point>, String> {
    text.split_whitespace().map(choices::point).collect()
}

fn joined(curves: impl Iterator<Item = CubicBez>) -> BezPath {
    BezPath::from_path_segments(curves.map(Into::into))
}

fn hermite(points: &[Point], closed: bool) -> Option<BezPath> {
    let (nodes @ [_, _, ..], []) = points.as_chunks::<2>() else { return None };
    let ends = nodes.iter().zip(nodes[1..].iter().chain(nodes.first().filter(|_| closed)));
    Some(joined(ends.map(|([p, s], [q, t])| hermite_segment(*p, s.to_vec2(), *q, t.to_vec2()))))
}

fn bezier(points: &[Point]) -> Option<BezPath> {
    match points.len() {
        ..=4 => Some(joined([bezier_segment(points)?].into_iter())),
        count => (count % 3 == 1)
            .then(|| joined(points.windows(4).step_by(3).filter_map(bezier_segment))),
    }
}

fn arc(text: &str) -> Result<Option<BezPath>, String> {
    let [first, second, third] = text.split_whitespace().collect::<Vec<_>>()[..] else {
        return Ok(None);
    };
    let (first, second) = (choices::point(first)?, choices::point(second)?);
    if !third.contains(',') {
        return Ok(arc_path(first, second, choices::number(third)?.to_radians()));
    }
    let third = choices::point(third)?;
    let centre = kurbo::Triangle::new(first, second, third).circumscribed_circle().center;
    let way = (second - first).cross(third - second).signum();
    let sweep = (way * ((third - centre).atan2() - (first - centre).atan2()))
        .rem_euclid(std::f64::consts::TAU);
    Ok(arc_path(centre, first, way * sweep))
}
