//! The one scale of every comb.

/// A tooth's greatest length, in ems.
pub(super) const TOOTH_LIMIT: f64 = 0.1;
/// The radius, in ems, at which a tooth has half that length. Tighter curves level off.
pub(super) const HALF_TOOTH_RADIUS: f64 = 0.13;
/// Below about this radius, in ems, teeth get shorter again. At full length they would fan out
/// around every tight corner, and bury the letter.
pub(super) const TAPER_RADIUS: f64 = 0.035;

/// A curve smaller than this, in ems, gets only a faint edge. Its comb would be a spike.
pub(super) const TINY: f64 = 0.03;

/// The comb's constants, for the pages' script.
pub(crate) fn comb_scale() -> serde_json::Value {
    serde_json::json!({ "limit": TOOTH_LIMIT, "halfRadius": HALF_TOOTH_RADIUS, "taperRadius": TAPER_RADIUS, "tiny": TINY })
}
