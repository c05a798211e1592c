//! The promise that a second run changes nothing.
//!
//! A round reshapes and then smooths, and depends only on the outline that it finds. Rounds are made
//! until one changes nothing, which is what a second run would do. The result must then keep the
//! limits against the input. If a contour does not, all starts again, and that contour's first round
//! leaves more room.

use super::report;
use super::{Tidied, TidyOptions};
use crate::guard::{Damage, LEVELLING, Latitude, judge_reshaped};
use crate::outline::{Glyph, unit};
use crate::reshape::{Hindrance, Hindrances, Reshaper};
use crate::smooth::{Context, Outcome, SHARES, SmoothOptions, smooth_glyph};

/// A glyph that has not settled after this many rounds goes in circles.
const MAX_ROUNDS: usize = 12;
/// Strokes are gauged at other places than while they were smoothed, and may read this much more.
const BETWEEN_GAUGES: f64 = 1.15;

/// A glyph that no further round would change.
pub(super) struct Settled {
    pub glyph: Glyph,
    /// Of the first smoothing, and of the last.
    pub smoothed: [Outcome; 2],
    pub hindrances: Hindrances,
}

/// Tidies `glyph` in all its masters. Any quadratics that may be raised have been.
pub(crate) fn tidy_glyph(glyph: &mut Glyph, options: &TidyOptions, context: Context) -> Tidied {
    let smoothing = options.smoothing();
    let limits = smoothing.limits(glyph.em);
    let reshaper = Reshaper::new(&options.rules, limits, smoothing.grid);
    let contours = glyph.drawings.iter().map(|drawing| drawing.contours.len()).max().unwrap_or(0);
    let mut restarts = vec![0; contours];
    let standstill = loop {
        let context = Context { unremarkable: f64::INFINITY, restarts: &restarts, ..context };
        let Some(settled) = settle(glyph, &reshaper, &smoothing, context) else {
            break Hindrance::NoSolution;
        };
        let (shift, damage) = judge([glyph, &settled.glyph], &smoothing);
        let Some(first) = damage.first() else {
            return report::tidied(glyph, settled, shift, options);
        };
        let mut harmed = Vec::from_iter(damage.iter().map(|damage| damage.contour));
        harmed.sort_unstable();
        harmed.dedup();
        harmed.iter().for_each(|&contour| restarts[contour] += 1);
        if restarts.contains(&SHARES.len()) {
            break first.breach.into();
        }
    };
    report::untouched(glyph, standstill, options)
}

fn settle(
    input: &Glyph,
    reshaper: &Reshaper,
    smoothing: &SmoothOptions,
    context: Context,
) -> Option<Settled> {
    let (mut glyph, mut hindrances) = (input.clone(), Hindrances::new());
    let shares = Vec::from_iter(context.restarts.iter().map(|&restarts| SHARES[restarts]));
    let mut is_smoothed = context.restarts.iter().all(|&restarts| restarts == 0);
    let plain = Context { restarts: &[], ..context };
    let smooth = |glyph: &mut Glyph| drop(smooth_glyph(glyph, smoothing, plain));
    let is_reshaped = reshaper.pass(&smooth, &mut glyph, &shares, &mut hindrances);
    let first = smooth_glyph(&mut glyph, smoothing, context);
    let (mut last, mut has_changed) =
        (first.clone(), is_reshaped || first.has_moved || !is_smoothed);
    for _ in 0..MAX_ROUNDS {
        let is_reshaped = (has_changed && reshaper.pass(&smooth, &mut glyph, &[], &mut hindrances))
            || (is_smoothed && reshaper.mending_pass(&smooth, &mut glyph, &mut hindrances));
        // Smoothing ends where a second smoothing would change nothing.
        if is_smoothed && !is_reshaped {
            return Some(Settled { glyph, smoothed: [first, last], hindrances });
        }
        last = smooth_glyph(&mut glyph, smoothing, plain);
        (is_smoothed, has_changed) = (true, true);
    }
    None
}

/// How far the outline has moved from the input, in units, and the harms that all rounds add up to.
fn judge([old, new]: [&Glyph; 2], smoothing: &SmoothOptions) -> (f64, Vec<Damage>) {
    let mut limits = smoothing.limits(old.em);
    limits.shift /= BETWEEN_GAUGES;
    let (mut shift, mut damage) = (0.0_f64, Vec::new());
    for (was, now) in old.drawings.iter().zip(&new.drawings) {
        let parts = vec![BETWEEN_GAUGES; was.contours.len()];
        let latitude = Latitude { parts: &parts, extent: LEVELLING * unit(old.em) };
        let verdict = judge_reshaped([&was.contours, &now.contours], old.em, &limits, latitude);
        shift = shift.max(verdict.shift);
        damage.extend(verdict.damage);
    }
    (shift, damage)
}
