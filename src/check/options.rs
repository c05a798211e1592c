//! What to look for.

use super::rules::{RULES, Rule, RuleSet, Test};
use crate::error::{Error, Fault};
use crate::outline::{DEFAULT_TOLERANCE, Grid};
use crate::words::unknown;

/// For each of [`RULES`], whether something holds.
type PerRule = [bool; RULES.len()];

/// What to look for. Start from [`Default`], which is what the command line does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Curvatures that differ by no more than this percentage are continuous. 0 means as exact as
    /// the file can store.
    pub tolerance: f64,
    /// The grid that decides how exact a tolerance of 0 is.
    pub grid: Grid,
    /// Findings that are less visible than this are dropped.
    pub min_visibility: f64,
    enabled: PerRule,
    /// Whether a rule is on only because all rules are.
    pub(crate) is_implicit: PerRule,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            tolerance: DEFAULT_TOLERANCE * 100.0,
            grid: Grid::Auto,
            min_visibility: 0.0,
            enabled: RuleSet::Default.members(),
            is_implicit: [false; RULES.len()],
        }
    }
}

/// The rules that `name` stands for, and its set if it names one.
fn named(name: &str) -> Result<(PerRule, Option<RuleSet>), Error> {
    let sets = [
        ("default", RuleSet::Default),
        ("recommended", RuleSet::Recommended),
        ("points", RuleSet::Points),
        ("masters", RuleSet::Masters),
        ("contours", RuleSet::Contours),
        ("alignment", RuleSet::Alignment),
        ("production", RuleSet::Production),
        ("all", RuleSet::All),
    ];
    let name = name.trim();
    let set = sets.iter().find(|set| name.eq_ignore_ascii_case(set.0)).map(|set| set.1);
    let has = set.map_or(RULES.map(|rule| rule.id == name), RuleSet::members);
    let known = RULES.iter().map(|rule| rule.id).chain(sets.map(|set| set.0));
    has.contains(&true)
        .then_some((has, set))
        .ok_or_else(|| Fault::refused(unknown("rule", name, known)).alone())
}

impl CheckOptions {
    /// The rules that tidying repairs unless it is told otherwise.
    pub(crate) fn for_tidying() -> Self {
        let is_usual = |rule: &Rule| RuleSet::Recommended.has(rule) || rule.set == RuleSet::Points;
        Self { enabled: RULES.map(is_usual), ..Self::default() }
    }

    /// Runs only these rules. A name is a [`Rule::id`], or that of a group: `default`, `recommended`,
    /// `points`, `masters`, `contours`, `alignment`, `production` or `all`.
    pub fn select(
        &mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), Error> {
        let lists =
            names.into_iter().map(|name| named(name.as_ref())).collect::<Result<Vec<_>, _>>()?;
        for rule in 0..RULES.len() {
            self.enabled[rule] = lists.iter().any(|(has, _)| has[rule]);
            self.is_implicit[rule] =
                lists.iter().all(|(has, set)| *set == Some(RuleSet::All) || !has[rule]);
        }
        Ok(())
    }

    /// Turns these rules off. The names are those of [`Self::select`].
    pub fn ignore(
        &mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), Error> {
        for name in names {
            self.enabled
                .iter_mut()
                .zip(named(name.as_ref())?.0)
                .for_each(|(is_on, has)| *is_on &= !has);
        }
        Ok(())
    }

    /// The same with the rules whose id `is_on`, and with every finding however faint.
    pub(crate) fn with_only(&self, is_on: impl Fn(&str) -> bool) -> Self {
        Self { enabled: RULES.map(|rule| is_on(rule.id)), min_visibility: 0.0, ..self.clone() }
    }

    /// The same with only the rules that are on and that it `keeps`.
    pub(crate) fn narrowed(&self, keeps: impl Fn(&Rule) -> bool) -> Self {
        let enabled = std::array::from_fn(|rule| self.enabled[rule] && keeps(RULES[rule]));
        Self { enabled, ..self.clone() }
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = (usize, &'static Rule)> {
        RULES.into_iter().enumerate().filter(|(index, _)| self.enabled[*index])
    }

    /// Whether the rule with this id is on.
    pub fn runs(&self, id: &str) -> bool {
        self.rules().any(|(_, rule)| rule.id == id)
    }

    /// Whether any rule is on that has `set` as its smallest.
    pub(crate) fn runs_any_of(&self, set: RuleSet) -> bool {
        self.rules().any(|(_, rule)| rule.set == set)
    }

    pub(crate) fn looks_at_whole_glyphs(&self) -> bool {
        self.rules().any(|(_, rule)| rule.is_of_whole_glyphs())
    }

    pub(super) fn looks_between_masters(&self) -> bool {
        self.rules().any(|(_, rule)| matches!(rule.test, Test::Halfway(_)))
    }

    pub(super) fn looks_at_corners(&self) -> bool {
        self.rules().any(|(_, rule)| matches!(rule.test, Test::Node(_)))
    }
}
