//! Glyphs with their combs, laid out as a picture.

use kurbo::{Affine, BezPath, Circle, PathEl, Point, Rect, Shape, Size, Vec2};

use super::comb::{HALF_TOOTH_RADIUS, TAPER_RADIUS, TINY, TOOTH_LIMIT};
use super::picture::{Colour, Mark, PAPER, Panel, Picture};
use crate::check::Finding;
use crate::gather::{Card, CheckedGlyph, Difference, Proof};
use crate::geometry::{Tooth, comb};
use crate::guard::stroke::StrokeChange;
use crate::outline::{Chain, Contour, Form, Glyph, extent_of, path_of};
use crate::report::titled;
use crate::report::words::plain;
use crate::words::{count, decimal, thousands};

const INK: Colour = [0x1d, 0x1f, 0x24, 0xff];
const FAINT: Colour = [0x6b, 0x6f, 0x78, 0xff];
/// Orange and blue stay apart for every common kind of colour blindness.
const BEFORE: Colour = [0xd9, 0x6a, 0x0b, 0xff];
const AFTER: Colour = [0x1f, 0x6f, 0xd0, 0xff];
const UNCHANGED: Colour = [0xdc, 0xd8, 0xcf, 0xff];
const GAUGE: Colour = [0xc2, 0x18, 0x6b, 0xff];
const SIDE: f64 = 420.0;
const CAPTION: f64 = 50.0;
/// A picture of more glyphs and masters than this is too large to paste anywhere.
const MAX_ROWS: usize = 60;
/// Teeth to an em of outline.
const TEETH: f64 = 85.0;

fn tinted([red, green, blue, _]: Colour, opacity: u8) -> Colour {
    [red, green, blue, opacity]
}

/// A master of a glyph or, with a second one, the instance halfway to that.
type View = (usize, Option<usize>);

/// A glyph's masters, and the instances between them that have findings.
fn views(card: &Card) -> Vec<View> {
    let masters = card
        .newest()
        .drawings
        .iter()
        .enumerate()
        .filter(|(_, it)| !it.is_reference || card.review.is_some());
    // Between versions, the master that changed most stands for those that have no new finding.
    let masters = masters.filter(|it| card.first_master().is_none_or(|first| first == it.0));
    let findings = card.findings_shown().map(view_of);
    let mut views: Vec<View> = masters.map(|(master, _)| (master, None)).chain(findings).collect();
    views.sort_unstable();
    views.dedup();
    views
}

fn view_of(finding: &Finding) -> View {
    (finding.drawing, finding.towards.as_ref().map(|other| other.0))
}

/// Each glyph before and after, in each master.
pub(super) fn of(proof: &Proof, subtitle: &str) -> Picture {
    let numbered =
        |(card, of)| views(of).into_iter().enumerate().map(move |(rank, view)| (rank, card, view));
    let mut views: Vec<(usize, usize, View)> =
        proof.cards.iter().enumerate().flat_map(numbered).collect();
    let all = views.len();
    // Where there is no room for all, every glyph's first master comes before any glyph's second.
    views.sort_unstable();
    views.truncate(MAX_ROWS);
    views.sort_unstable_by_key(|&(rank, card, _)| (card, rank));
    let mut rows: Vec<Vec<Vec<Mark>>> =
        views.iter().map(|&(_, card, view)| row(&proof.cards[card], view)).collect();
    let per_glyph = rows.iter().map(Vec::len).max().unwrap_or(1);
    let columns = per_glyph * if rows.len() > 3 && !proof.is_review { 2 } else { 1 };
    let mut panels = Vec::new();
    for (index, row) in rows.iter_mut().enumerate() {
        for (offset, marks) in row.drain(..).enumerate() {
            let cell = index * per_glyph + offset;
            let corner =
                ((cell % columns) as f64 * SIDE, (cell / columns) as f64 * (SIDE + CAPTION));
            panels.push(Panel {
                frame: Rect::from_origin_size(corner, (SIDE, SIDE + CAPTION)),
                marks,
            });
        }
    }
    let mut size =
        Size::new(columns as f64 * SIDE, panels.last().map_or(0.0, |panel| panel.frame.y1));
    if proof.cards.is_empty() || proof.cards.len() < proof.glyphs || views.len() < all {
        let (first, glyphs) = (if proof.is_review { "first" } else { "worst" }, proof.glyphs);
        let note = match proof.cards.len() {
            0 => plain(subtitle) + ".",
            shown => format!("The {first} {} of {}.", thousands(shown), count(glyphs, "glyph")),
        };
        let note = if views.len() < all { note + " Some masters are left out." } else { note };
        panels.push(Panel {
            frame: Rect::new(0.0, size.height, size.width, size.height + 30.0),
            marks: vec![Mark::Words(note, Point::new(18.0, 16.0), 12.0, FAINT)],
        });
        size.height += 30.0;
    }
    let names: Vec<&str> = proof.cards.iter().map(|card| card.name.as_str()).collect();
    Picture { size, title: format!("Curvature combs of {}", names.join(", ")), panels }
}

fn row(card: &Card, view @ (master, towards): View) -> Vec<Vec<Mark>> {
    let Glyph { em, drawings, .. } = card.newest();
    let contours = |glyph: &Glyph| {
        let own = || glyph.drawings[master].contours.clone();
        towards.map_or_else(own, |other| glyph.halfway_contours(master, other))
    };
    let outlines: Vec<Vec<Contour>> = card.states().map(|state| contours(&state.glyph)).collect();
    let parts = card.states().map(|it| if towards.is_none() { &it.parts[master][..] } else { &[] });
    let parts = Vec::from_iter(parts);
    let frame = fitting(outlines.iter().flatten().chain(parts.iter().copied().flatten()), *em);
    let name = &drawings[master].master.name;
    let name = towards.map_or(name.clone(), |other| {
        format!("between {name} and {}", drawings[other].master.name)
    });
    let panel = |(index, state): (usize, &CheckedGlyph)| {
        let findings = state.checked.findings.iter().enumerate().filter(|it| view_of(it.1) == view);
        let (news, findings): (Vec<_>, Vec<_>) = findings.partition(|it| card.is_news(index, it.0));
        let parts = parts[index];
        let placed = frame * path_of(parts);
        let mut marks =
            vec![Mark::Fill(placed.clone(), tinted(INK, 0x20)), Mark::Stroke(placed, FAINT, 1.0)];
        marks.retain(|_| !parts.is_empty());
        marks.extend(glyph_marks(&outlines[index], *em, frame, [BEFORE, AFTER][index]));
        let ring = |(_, finding): &(usize, &Finding)| {
            let in_view = outlines[index].get(finding.contour).and_then(|contour| {
                let chain = Chain::new(contour);
                (finding.join < chain.len()).then(|| chain.node(finding.join, &contour.points))
            });
            let node = in_view.unwrap_or(finding.at);
            Circle::new(frame * node, 8.5).path_elements(0.05)
        };
        let ink = if card.review.is_some() { tinted(FAINT, 0x90) } else { INK };
        marks.push(Mark::Stroke(findings.iter().flat_map(ring).collect(), ink, 1.6));
        marks.push(Mark::Stroke(news.iter().flat_map(ring).collect(), INK, 2.6));
        let label = card.after.as_ref().map(|_| ["Before", "After"][index].to_owned());
        let tally = match (findings.len() + news.len(), news.len()) {
            _ if !card.has_master(index, master) => "not in this version".into(),
            (0, _) => "no findings".into(),
            (all, 0) => count(all, "finding"),
            (all, news) => format!("{}, {news} {}", count(all, "finding"), ["lost", "new"][index]),
        };
        let shift =
            card.shift(master).filter(|_| index == 1 && towards.is_none()).map(
                |shift| match decimal(shift, 1) {
                    0.0 => "not moved".into(),
                    shift => format!("moved {shift} thousandths of an em"),
                },
            );
        let nodes = outlines[index].iter().map(|contour| Chain::new(contour).ordinals).sum();
        let nodes = card.has_other_points.then(|| count(nodes, "node"));
        let facts: Vec<String> =
            label.into_iter().chain(nodes).chain([tally]).chain(shift).collect();
        if let Some(stroke) = card.stroke(master).filter(|_| index == 1 && towards.is_none()) {
            marks.extend(stroke_marks(&stroke, frame));
        }
        if towards.is_none() {
            marks.push(node_signs(card.own_nodes(index, master), frame, index));
        }
        marks.extend(caption(&titled(&card.name, &name), facts.join(" · ")));
        marks
    };
    let mut panels = Vec::from_iter(card.states().enumerate().map(panel));
    if let Some(review) = &card.review {
        let shapes = [0, 1].map(|it| frame * filled(&[&outlines[it][..], parts[it]].concat()));
        let remarks = card.remarks(master).join(" · ");
        let group = Difference::GROUPS[review.difference.group()];
        panels
            .splice(0..0, ink_panels(shapes, &titled(&card.name, &name), [group.into(), remarks]));
    }
    panels
}

/// The black shapes before and after, and the ink that went and came.
fn ink_panels(shapes: [BezPath; 2], title: &str, [group, remarks]: [String; 2]) -> [Vec<Mark>; 3] {
    let black = |index: usize, facts: String| {
        Vec::from_iter(
            caption(title, facts).into_iter().chain([Mark::Fill(shapes[index].clone(), INK)]),
        )
    };
    let after = if remarks.is_empty() { "After".into() } else { format!("After · {remarks}") };
    let (before, after) = (black(0, format!("Before · {group}")), black(1, after));
    let mut overlay = Vec::from_iter(caption(title, "Orange ink went, and blue ink came".into()));
    overlay.extend([Mark::Fill(shapes[0].clone(), BEFORE), Mark::Fill(shapes[1].clone(), AFTER)]);
    overlay.push(Mark::Shared(shapes, UNCHANGED));
    [before, after, overlay]
}

fn filled(contours: &[Contour]) -> BezPath {
    path_of(&Vec::from_iter(contours.iter().filter(|contour| contour.is_closed()).cloned()))
}

/// A × on each node that goes, before, or a + on each that has come, after.
fn node_signs(nodes: Vec<Point>, view: Affine, when: usize) -> Mark {
    let arm = [Vec2::new(4.5, 4.5), Vec2::new(6.5, 0.0)][when];
    let mut path = BezPath::new();
    for at in nodes.into_iter().map(|at| view * at) {
        for arm in [arm, arm.turn_90()] {
            path.move_to(at - arm);
            path.line_to(at + arm);
        }
    }
    Mark::Stroke(path, GAUGE, 2.0)
}

/// One construction with its comb, and a word beside each of some points.
pub(crate) fn labelled(title: &str, contours: &[Contour], labels: &[(Point, String)]) -> Picture {
    let extent = extent_of(contours.iter()).unwrap_or_default();
    // There is no font to give an em, so the drawing is scaled as if it were a capital letter.
    let em = (extent.size().max_side() / 0.7).max(1e-6);
    let view = fitting(contours.iter(), em);
    let mut marks = glyph_marks(contours, em, view, AFTER);
    for (at, label) in labels {
        let at = view * *at + Vec2::new(8.0, -8.0);
        marks.push(Mark::Fill(
            Rect::from_origin_size(at + Vec2::new(-3.0, -12.0), (23.0, 16.0))
                .to_rounded_rect(4.0)
                .to_path(0.1),
            tinted(PAPER, 0xd8),
        ));
        marks.push(Mark::Words(label.clone(), at, 12.0, INK));
    }
    marks.extend(caption(title, count(labels.len(), "join")));
    let size = Size::new(SIDE, SIDE + CAPTION);
    Picture { size, title: title.into(), panels: vec![Panel { frame: size.to_rect(), marks }] }
}

/// A bar across the stroke that changed most, and its key at the foot of the panel.
fn stroke_marks(stroke: &StrokeChange, view: Affine) -> [Mark; 2] {
    let foot = CAPTION + SIDE - 10.0;
    let mut bars = BezPath::new();
    for [from, to] in
        [stroke.ends.map(|end| view * end), [18.0, 34.0].map(|x| Point::new(x, foot - 4.0))]
    {
        let serif = (to - from).normalize().turn_90() * 4.5;
        for [from, to] in [[from, to], [from - serif, from + serif], [to - serif, to + serif]] {
            bars.move_to(from);
            bars.line_to(to);
        }
    }
    [
        Mark::Stroke(bars, GAUGE, 2.0),
        Mark::Words(stroke_words(stroke), Point::new(42.0, foot), 12.0, FAINT),
    ]
}

fn caption(title: &str, facts: String) -> [Mark; 2] {
    [
        Mark::Words(plain(title), Point::new(18.0, 26.0), 15.0, INK),
        Mark::Words(facts, Point::new(18.0, 44.0), 12.0, FAINT),
    ]
}

/// From font units to a panel, with room for the comb.
fn fitting<'a>(contours: impl Iterator<Item = &'a Contour>, em: f64) -> Affine {
    let extent = extent_of(contours).unwrap_or_default();
    let scale = (SIDE - 16.0) / (extent.size().max_side() + 1.8 * TOOTH_LIMIT * em);
    let centre = Vec2::new(SIDE / 2.0, CAPTION + SIDE / 2.0);
    Affine::translate(-extent.center().to_vec2())
        .then_scale_non_uniform(scale, -scale)
        .then_translate(centre)
}

fn tip(tooth: &Tooth, em: f64) -> Point {
    let share = (tooth.curvature * em * HALF_TOOTH_RADIUS).atan() / std::f64::consts::FRAC_PI_2;
    tooth.foot
        - tooth.normal
            * (share * TOOTH_LIMIT * em / (tooth.curvature * em * TAPER_RADIUS).hypot(1.0))
}

fn glyph_marks(contours: &[Contour], em: f64, view: Affine, colour: Colour) -> Vec<Mark> {
    let [mut fins, mut teeth, mut crest, mut faint, mut stems, mut handles, mut nodes] =
        std::array::from_fn(|_| BezPath::new());
    for contour in contours {
        let chain = Chain::new(contour);
        for segment in chain.segments.iter().filter(|segment| segment.form != Form::Line) {
            let curve = segment.curve(&contour.points);
            let comb = comb(&curve, em / TEETH / 3.0);
            let tips = || comb.iter().map(|tooth| view * tip(tooth, em));
            let edge =
                || tips().take(1).map(PathEl::MoveTo).chain(tips().skip(1).map(PathEl::LineTo));
            if curve.p0.distance(curve.p3).max(curve.p0.distance(curve.p1)) < TINY * em {
                faint.extend(edge());
            } else {
                crest.extend(edge());
                fins.extend(
                    edge().chain(comb.iter().rev().map(|tooth| PathEl::LineTo(view * tooth.foot))),
                );
                let drawn = comb.iter().zip(tips()).step_by(3);
                teeth.extend(drawn.flat_map(|(tooth, tip)| {
                    [PathEl::MoveTo(view * tooth.foot), PathEl::LineTo(tip)]
                }));
            }
            for (node, handle) in [curve.p0, curve.p3].into_iter().zip(segment.handles) {
                stems.move_to(view * node);
                stems.line_to(view * contour.points[handle].at);
            }
        }
        for point in &contour.points {
            let (path, radius) =
                if point.is_node() { (&mut nodes, 2.8) } else { (&mut handles, 1.9) };
            path.extend(Circle::new(view * point.at, radius).path_elements(0.05));
        }
    }
    vec![
        Mark::Fill(view * filled(contours), tinted(INK, 0x38)),
        Mark::Fill(fins, tinted(colour, 0x1c)),
        Mark::Stroke(teeth, tinted(colour, 0x70), 0.6),
        Mark::Stroke(crest, colour, 1.3),
        Mark::Stroke(faint, tinted(colour, 0x66), 0.7),
        Mark::Stroke(stems, tinted(FAINT, 0xb0), 0.6),
        Mark::Stroke(view * path_of(contours), INK, 1.2),
        Mark::Fill(handles.clone(), PAPER),
        Mark::Stroke(handles, FAINT, 0.8),
        Mark::Fill(nodes, INK),
    ]
}

pub(super) fn stroke_words(stroke: &StrokeChange) -> String {
    let [before, after] = stroke.thickness.map(|thickness| decimal(thickness, 1));
    format!("most changed stroke: {before} to {after} units")
}
