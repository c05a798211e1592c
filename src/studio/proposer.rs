//! What `smooth` or `tidy` makes of a glyph, or of a part of one.

use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::Point;

use super::opened::Opened;
use super::treatment::Treatment;
use crate::font::OutputFormat;
use crate::gather::{place_after, place_of};
use crate::outline::{Chain, SAME_PLACE};
use crate::shared::Agreement;
use crate::smooth::{Context, Memo, smooth_glyph};
use crate::tidy::tidy_glyph;
use crate::{
    Change, CheckOptions, Document, Finding, Glyph, Kinks, Node, NodeId, SmoothOptions, TidyOptions,
};

/// Nodes whose curvatures differ by less than this share may be each other's mirror images.
const ALIKE: f64 = 0.15;

/// How much of a glyph a decision is about.
pub(super) enum Extent {
    Whole,
    Contours(Vec<usize>),
    Nodes(Vec<NodeId>),
}

impl Extent {
    pub fn has(&self, node: NodeId) -> bool {
        match self {
            Self::Whole => true,
            Self::Contours(contours) => contours.contains(&node.contour),
            Self::Nodes(nodes) => nodes.contains(&node),
        }
    }
}

pub(super) struct Proposer {
    pub treatment: Treatment,
    /// What is looked for.
    pub rules: CheckOptions,
    smooth: SmoothOptions,
    tidy: TidyOptions,
    format: OutputFormat,
    memo: Memo,
    /// Made before any of its changes was accepted, so that a piece comes out alike whenever it is.
    pub agreement: Arc<Agreement>,
}

impl Proposer {
    pub fn new(treatment: Treatment, opened: &Opened, format: OutputFormat) -> Self {
        let is_tidied = treatment == Treatment::Tidied;
        let mut rules = if is_tidied { &opened.tidy.rules } else { &opened.check }.clone();
        rules.min_visibility = opened.check.min_visibility;
        let (smooth, tidy) = (treatment.smoothing(&opened.smooth), opened.tidy.clone());
        Self {
            treatment,
            rules,
            smooth,
            tidy,
            format,
            memo: Memo::default(),
            agreement: Arc::default(),
        }
    }

    /// That of the glyphs of `document`, as `adjust` makes them.
    pub fn agreement_in(
        &self,
        document: &Document,
        adjust: impl Fn(usize, Glyph) -> Glyph + Sync,
    ) -> Agreement {
        let (format, context) =
            (Some(&self.format), Context { memo: Some(&self.memo), ..Context::PLAIN });
        match self.tidies() {
            true => document.agreement(&self.tidy, format, None, context, adjust),
            false => document.agreement(&self.smooth, format, None, context, adjust),
        }
    }

    fn tidies(&self) -> bool {
        self.treatment == Treatment::Tidied
    }

    /// Whether it fairs, as tidying does too.
    pub fn fairs(&self) -> bool {
        self.smooth.fair
    }

    /// The command that does the same, besides the flags that the studio was given.
    pub fn command(&self) -> String {
        let flags =
            [(self.smooth.kinks == Kinks::Fix, " --kinks fix"), (self.smooth.fair, " --fair")];
        let flags = String::from_iter(flags.iter().filter(|flag| flag.0).map(|flag| flag.1));
        if self.tidies() { "tidy".into() } else { format!("smooth{flags}") }
    }

    /// The change to `extent`, unless there is none.
    pub fn change(&self, glyph: &Glyph, extent: &Extent) -> Option<Change> {
        let mut change = match extent {
            Extent::Whole => self.run(glyph, None),
            Extent::Contours(_) => self.run(&with_only(glyph, |node| extent.has(node)), None),
            Extent::Nodes(nodes) => self.smallest_fix(glyph, nodes)?,
        };
        // The studio follows the joins that it holds by itself.
        change.new_exempt.clear();
        Some(change).filter(|change| !change.is_empty())
    }

    /// Changes a glyph that a conversion has put together from others.
    pub fn finish(&self, glyph: &mut Glyph) {
        if self.tidies() {
            tidy_glyph(glyph, &self.tidy, Context::PLAIN);
        } else {
            smooth_glyph(glyph, &self.smooth, Context::PLAIN);
        }
    }

    fn run(&self, glyph: &Glyph, chosen: Option<&[NodeId]>) -> Change {
        let context = Context { chosen, memo: Some(&self.memo), ..Context::PLAIN };
        let mut glyph = glyph.clone();
        glyph.index().inspect(|&index| self.agreement.inform(index, &mut glyph));
        if self.tidies() {
            glyph.tidy_for(&self.format, &self.tidy, context)
        } else {
            glyph.smooth_for(&self.format, &self.smooth, context)
        }
    }

    /// A change that fixes those of `nodes` that the whole glyph's would. A node may not be fixable
    /// alone, so its mirror images are taken along, then its contour, and then all.
    fn smallest_fix(&self, glyph: &Glyph, nodes: &[NodeId]) -> Option<Change> {
        let whole = self.run(glyph, None);
        let mut wanted = self.fixed(glyph, &whole);
        wanted.retain(|node| nodes.contains(node));
        if wanted.is_empty() {
            return None;
        }
        let own = Vec::from_iter(wanted.iter().copied());
        let with_images = with_images(glyph, &own);
        let of_nodes = |nodes: &[NodeId]| match self.tidies() {
            true => self.run(&with_only(glyph, |node| is_beside(glyph, node, nodes)), None),
            false => self.run(glyph, Some(nodes)),
        };
        let in_contours = |node: NodeId| own.iter().any(|own| own.contour == node.contour);
        let attempts: [&dyn Fn() -> Change; 3] =
            [&|| of_nodes(&own), &|| of_nodes(&with_images), &|| {
                self.run(&with_only(glyph, in_contours), None)
            }];
        let is_enough = |change: &Change| {
            let left = self.left(glyph, change);
            !change.is_empty() && left.iter().all(|(node, _)| !wanted.contains(node))
        };
        Some(attempts.iter().map(|attempt| attempt()).find(is_enough).unwrap_or(whole))
    }

    /// The faulty nodes of `glyph` that have no fault after `change`.
    pub fn fixed(&self, glyph: &Glyph, change: &Change) -> BTreeSet<NodeId> {
        let findings = glyph.check(&self.rules).findings;
        let mut fixed = BTreeSet::from_iter(findings.iter().map(Finding::node));
        self.left(glyph, change).iter().for_each(|(node, _)| _ = fixed.remove(node));
        fixed
    }

    /// For each finding of `glyph` that is there after `change` too: its node, and why if that is known.
    pub fn left(&self, glyph: &Glyph, change: &Change) -> Vec<(NodeId, Option<String>)> {
        // Nodes that were held only for this change must not hide a finding.
        let mut changed = change.glyph().clone();
        changed.set_exempt(glyph.exempt().to_vec());
        let after = changed.check(&self.rules).findings;
        let left = |finding: &Finding| {
            let node = finding.node();
            if !self.tidies() && finding.rule().is_of_whole_glyphs() {
                return Some((node, Some("choose Tidy, above".into())));
            }
            if !self.tidies() {
                let is_left = after.iter().any(|other| other.node() == node);
                return is_left.then(|| (node, self.why_not_smoothed(finding, change)));
            }
            let place = place_after(finding, glyph, change)?;
            let is_same = |other: &Finding| place_of(other) == place;
            let why = change.left_findings.iter().find(|left| is_same(&left.finding));
            after.iter().any(is_same).then(|| (node, why.map(|left| left.hindrance.to_string())))
        };
        glyph.check(&self.rules).findings.iter().filter_map(left).collect()
    }

    /// Why each finding of `glyph` stays, where nothing is proposed.
    pub fn left_unchanged(&self, glyph: &Glyph) -> Vec<(NodeId, Option<String>)> {
        self.left(glyph, &self.run(glyph, None))
    }

    fn why_not_smoothed(&self, finding: &Finding, change: &Change) -> Option<String> {
        let left = change.left.iter().filter(|left| left.node() == finding.node());
        match left.max_by_key(|left| left.why.obstacle.is_some()) {
            _ if finding.needs_repair() && self.smooth.kinks != Kinks::Fix => {
                Some("choose Kinks, above".into())
            }
            left => left.map(ToString::to_string),
        }
    }
}

/// `glyph`, with every node rough on purpose unless it `is_free`.
pub(super) fn with_only(glyph: &Glyph, is_free: impl Fn(NodeId) -> bool) -> Glyph {
    let nodes = (0..glyph.drawings().len()).flat_map(|drawing| glyph.nodes(drawing));
    let (free, held): (Vec<Node>, _) = nodes.partition(|node| is_free(node.id));
    let contours = glyph.drawings().iter().flat_map(|drawing| drawing.contours.iter().enumerate());
    let lone = contours.filter_map(|(contour, own)| match own.points[..] {
        [point] if !is_free(NodeId { contour, ordinal: 0 }) => Some(point.at),
        _ => None,
    });
    let is_apart = |at: &Point| free.iter().all(|node| node.at.distance(*at) > SAME_PLACE);
    let places = held.iter().map(|node| node.at).chain(lone).filter(is_apart);
    let mut only = glyph.clone();
    only.exempt.extend(places);
    only
}

/// Whether `node` is one of `nodes`, or next to one.
fn is_beside(glyph: &Glyph, node: NodeId, nodes: &[NodeId]) -> bool {
    let contour = glyph.drawings().iter().find_map(|drawing| drawing.contours.get(node.contour));
    let count = contour.map_or(0, |contour| Chain::new(contour).ordinals);
    let mut gaps = (nodes.iter().filter(|other| other.contour == node.contour))
        .map(|other| other.ordinal.abs_diff(node.ordinal));
    gaps.any(|gap| gap <= 1 || gap + 1 == count)
}

/// `nodes`, and the others of their contours that bend as one of them does.
fn with_images(glyph: &Glyph, nodes: &[NodeId]) -> Vec<NodeId> {
    let bends = |node: &Node| {
        let [a, b] = node.sides.map(|side| side.map_or(0.0, |side| side.curvature.abs()));
        [a.min(b), a.max(b)]
    };
    let is_alike = |a: &Node, b: &Node| {
        a.id.contour == b.id.contour
            && bends(a).iter().zip(bends(b)).all(|(a, b)| (a - b).abs() <= ALIKE * a.max(b))
    };
    let all = glyph.nodes(0);
    let own = Vec::from_iter(all.iter().filter(|node| nodes.contains(&node.id)));
    let images = all.iter().filter(|node| own.iter().any(|own| is_alike(own, node)));
    images.map(|node| node.id).chain(nodes.iter().copied()).collect()
}
