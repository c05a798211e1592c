//! Tidying as the driver sees it: a round raises quadratics, reshapes, and smooths.

use super::report::{self, Figures};
use super::{Tidied, TidyOptions};
use crate::check::Finding;
use crate::guard::{Character, Harm, LEVELLING, Latitude, compiled, judge_reshaped};
use crate::outline::{Glyph, unit};
use crate::reshape::{Hindrances, Reshaper};
use crate::settle::{Faults, Round, Rounds, Settled, Share, settle};
use crate::smooth::{Context, Outcome, SmoothOptions, smooth_unjudged};

/// Strokes are gauged at other places than while they were smoothed, and may read this much more.
const BETWEEN_GAUGES: f64 = 1.15;

struct Tidying<'a> {
    options: &'a TidyOptions,
    smoothing: &'a SmoothOptions,
    reshaper: Reshaper<'a>,
    context: Context<'a>,
}

struct Report {
    smoothed: Outcome,
    hindrances: Hindrances,
    /// Once the rounds have been judged.
    measured: Option<Measured>,
}

/// The figures of the input and the result, and the shift between them in units.
type Measured = ([Figures; 2], f64);

/// Tidies `glyph` in all its masters, by rules that are not for whole glyphs.
pub(super) fn tidy_curves(glyph: &mut Glyph, options: &TidyOptions, context: Context) -> Tidied {
    let smoothing = &options.smoothing();
    let reshaper = Reshaper::new(&options.rules, smoothing.limits(glyph.em), smoothing.grid, glyph);
    let Settled { glyph: new, mut reports, shares } =
        settle(glyph, context.start, &mut Tidying { options, smoothing, reshaper, context });
    let kinks_before = reports[0].smoothed.tallies.kinks_before;
    let Report { mut smoothed, hindrances, measured } = reports.swap_remove(reports.len() - 1);
    let unchanged = || (std::array::repeat(Figures::of(glyph, options)), 0.0);
    let (figures, shift) = measured.unwrap_or_else(unchanged);
    smoothed.has_moved = new.drawings != glyph.drawings;
    smoothed.shift = shift * 1000.0 / glyph.em;
    smoothed.tallies.kinks_before = kinks_before;
    let is_raised = report::is_raised(glyph, &new);
    *glyph = new;
    Tidied { is_raised, ..report::tidied(smoothed, figures, &hindrances, &shares) }
}

/// Does what the first round does before it smooths, and says whether that changed anything.
pub(crate) fn reshape_once(glyph: &mut Glyph, options: &TidyOptions, context: Context) -> bool {
    let smoothing = &options.smoothing();
    let reshaper = Reshaper::new(&options.rules, smoothing.limits(glyph.em), smoothing.grid, glyph);
    let shares = vec![Share::Whole; glyph.contour_count()];
    Tidying { options, smoothing, reshaper, context }.reshape(
        glyph,
        &shares,
        &mut Hindrances::new(),
    )
}

impl Tidying<'_> {
    /// For a repair that is judged once it is smoothed. That must come out alike in every round.
    fn smoother(&self, shares: &[Share]) -> impl Fn(&mut Glyph, Character) {
        let whole = Vec::from_iter(shares.iter().map(|&share| Share::Whole.unless_left(share)));
        move |glyph, keeps| {
            // The memo is for one set of options.
            let memo = self.context.memo.filter(|_| keeps == self.smoothing.keeps);
            let options = SmoothOptions { keeps, ..self.smoothing.clone() };
            smooth_unjudged(glyph, &options, Context { memo, ..self.context }, &whole);
        }
    }

    fn reshape(&self, glyph: &mut Glyph, shares: &[Share], left: &mut Hindrances) -> bool {
        let reshape = |glyph: &mut Glyph, left: &mut Hindrances| {
            let is_raised = self.options.raises(glyph)
                && glyph.raise_for_tidying(self.smoothing.grid, |at| shares[at].fault().is_some());
            self.reshaper.pass(&self.smoother(shares), glyph, shares, left) || is_raised
        };
        let Context { memo, chosen, .. } = self.context;
        let is_first = chosen.is_none() && shares.iter().all(|&it| it == Share::Whole);
        match memo.filter(|_| is_first) {
            Some(memo) => memo.reshapings.get_or(glyph, left, reshape),
            None => reshape(glyph, left),
        }
    }
}

impl Rounds for Tidying<'_> {
    type Report = Report;

    fn round(&mut self, glyph: &mut Glyph, shares: &[Share]) -> Round<Report> {
        let mut hindrances = Hindrances::new();
        let is_reshaped = self.reshape(glyph, shares, &mut hindrances);
        let smoothed = smooth_unjudged(glyph, self.smoothing, self.context, shares);
        let has_changed = is_reshaped
            || smoothed.has_moved
            || self.reshaper.mending_pass(&self.smoother(shares), glyph, shares, &mut hindrances);
        Round { report: Report { smoothed, hindrances, measured: None }, is_last: !has_changed }
    }

    fn judge(&mut self, input: &Glyph, settled: &mut Settled<Report>) -> Faults {
        if settled.glyph.drawings == input.drawings {
            return Faults::new();
        }
        let (faults, measured) = judge(input, &settled.glyph, self.options);
        if let Some(last) = settled.reports.last_mut() {
            last.measured = Some(measured);
        }
        faults
    }
}

/// Whether all the changes from `old` to `new` together keep the limits, in a glyph that shares pieces.
pub(crate) fn keeps_limits(old: &Glyph, new: &Glyph, options: &TidyOptions) -> bool {
    // Smoothing can make a node needless that another letter still needs.
    let rules = options.rules.narrowed(|rule| rule.id != "needless-point");
    let options = &TidyOptions { rules, ..options.clone() };
    old.drawings == new.drawings || judge(old, new, options).0.is_empty()
}

fn judge(input: &Glyph, new: &Glyph, options: &TidyOptions) -> (Faults, Measured) {
    let figures = [input, new].map(|glyph| Figures::of(glyph, options));
    let findings = figures.each_ref().map(|figures| &figures.checked.findings[..]);
    let mut faults = Faults::new();
    faults.extend(with_more_findings(findings).map(|contour| (contour, Harm::Finding.into())));
    let (mut limits, mut shift) = (options.smoothing().limits(input.em), 0.0_f64);
    limits.shift /= BETWEEN_GAUGES;
    for (drawing, (was, now)) in input.drawings.iter().zip(&new.drawings).enumerate() {
        let parts = vec![BETWEEN_GAUGES; was.contours.len()];
        let (extent, contacts) =
            (LEVELLING * unit(input.em), Vec::from_iter(input.contacts_in(drawing)));
        // A jump or a kink that has no other fix may cost a curve some of its character.
        let latitude = Latitude { parts: &parts, extent, keeps_character: false };
        let verdict =
            judge_reshaped([&was.contours, &now.contours], &contacts, new.em, &limits, latitude);
        shift = shift.max(verdict.shift);
        faults.extend(verdict.damage.iter().map(|damage| (damage.contour, damage.breach)));
    }
    faults.extend(compiled::judge(input, new).map(|(contour, harm)| (contour, harm.into())));
    (faults, (figures, shift))
}

/// The contours that gain findings of a rule which finds more in the whole glyph.
fn with_more_findings([before, after]: [&[Finding]; 2]) -> impl Iterator<Item = usize> {
    let mut gains = std::collections::BTreeMap::<_, isize>::new();
    for (findings, step) in [(before, -1), (after, 1)] {
        for Finding { rule, contour, .. } in findings {
            *gains.entry((*rule, None)).or_default() += step;
            *gains.entry((*rule, Some(*contour))).or_default() += step;
        }
    }
    gains.retain(|_, gain| *gain > 0);
    let in_gaining_rules = gains.keys().filter(|(rule, _)| gains.contains_key(&(*rule, None)));
    Vec::from_iter(in_gaining_rules.filter_map(|&(_, contour)| contour)).into_iter()
}
