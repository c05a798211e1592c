//! A segment that changes its direction of bend more often than it did.

use kurbo::CubicBez;

use crate::geometry::velocity;
use crate::outline::Join;

/// An S that lies wholly between two of this many samples is too short to see.
const STEPS: usize = 48;

pub(crate) fn is_added(old: &CubicBez, new: &CubicBez, em: f64) -> bool {
    let now = count(new, em);
    now > 0 && now > count(old, em)
}

/// How often `curve` goes from bending one way to the other. Flat stretches bend neither way.
fn count(curve: &CubicBez, em: f64) -> usize {
    let (a, b, c) = (curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2);
    // The curvature is ⅔·bend(t) / |velocity|³, where bend is the quadratic with these controls.
    let bends = [a.cross(b), a.cross(c) / 2.0, b.cross(c)];
    if bends.iter().all(|&bend| bend >= 0.0) || bends.iter().all(|&bend| bend <= 0.0) {
        return 0;
    }
    let (flat, mut side, mut changes) = (1.5 * Join::flat_curvature(em), 0.0, 0);
    for step in 0..=STEPS {
        let t = step as f64 / STEPS as f64;
        let s = 1.0 - t;
        let bend = bends[0] * s * s + 2.0 * bends[1] * s * t + bends[2] * t * t;
        if bend * side <= 0.0 && bend * bend > flat * flat * velocity(curve, t).hypot2().powi(3) {
            changes += usize::from(side != 0.0);
            side = bend.signum();
        }
    }
    changes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arch_has_none_and_a_wave_one_unless_it_is_flat() {
        let curve = |a, b| CubicBez::new((0., 0.), (100., a), (200., b), (300., 0.));
        assert_eq!(count(&curve(40.0, 60.0), 1000.0), 0);
        assert_eq!(count(&curve(40.0, -40.0), 1000.0), 1);
        // Its ends bend most, with ⅔ · 100 · 1.2 / 100³: a radius of 12.5 em.
        assert_eq!(count(&curve(0.4, -0.4), 1000.0), 0);
    }
}
