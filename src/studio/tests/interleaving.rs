//! Decisions, edits, answers, undoing and saves, in a seeded order with another program's saves.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::editor::{FORMATS, restart, shift};
use super::{Editor, MASTERS, Outline, Outlines, Studio, items, open, unpacked};

const NAMES: [&str; 2] = ["o", "D"];

/// What the studio should know, kept by the test.
struct Session {
    studio: Studio,
    editor: Editor,
    /// The files, when the studio last read or saved them.
    known: BTreeMap<String, Outlines>,
    /// For each glyph's last conflict, what the studio's work started from, and that work.
    waiting: BTreeMap<String, [Outlines; 2]>,
    /// Each glyph as it was at any time since the last reload. Undo may bring back no other.
    since_reload: Vec<Outlines>,
    /// The question that was last put, with its glyph.
    question: Option<(String, Value)>,
    /// Whether the editor has saved since then.
    is_stale: bool,
    /// How often each outcome was met.
    met: BTreeMap<&'static str, usize>,
}

/// What must agree between masters: each contour's direction, its points, and the quadrant that it starts in.
fn orders(glyph: &Outlines) -> Vec<Vec<(bool, Vec<bool>, i64)>> {
    let order = |points: &Vec<(i64, i64, bool)>| {
        let edges = points.iter().zip(points.iter().cycle().skip(1));
        let area: i64 = edges.map(|(a, b)| a.0 * b.1 - a.1 * b.0).sum();
        let count = points.len() as i64;
        let [x, y] = [
            points[0].0 * count - points.iter().map(|point| point.0).sum::<i64>(),
            points[0].1 * count - points.iter().map(|point| point.1).sum::<i64>(),
        ];
        // A D starts near a diagonal, but its kinds of points tell its start already.
        let quadrant =
            if points.len() == 12 { i64::from(x > y) + 2 * i64::from(x > -y) } else { 0 };
        (area > 0, points.iter().map(|point| point.2).collect(), quadrant)
    };
    glyph.iter().map(|outline| outline.iter().map(order).collect()).collect()
}

/// `mine`, moved as `theirs` is from `base`, if that is all that differs between those.
fn respaced(base: &Outline, mine: &Outline, theirs: &Outline) -> Option<Outline> {
    let [mut base, mut mine] = [base.clone(), mine.clone()];
    let by = theirs[0][0].0 - base[0][0].0;
    shift(&mut base, by);
    shift(&mut mine, by);
    (base == *theirs).then_some(mine)
}

/// The glyph with both sides' changes, if they are independent.
fn independent(base: &Outlines, mine: &Outlines, theirs: &Outlines) -> Option<Outlines> {
    let master = |n: usize| match mine[n] == base[n] || mine[n] == theirs[n] {
        true => Some(theirs[n].clone()),
        false => respaced(&base[n], &mine[n], &theirs[n]),
    };
    let merged = Option::<Outlines>::from_iter((0..MASTERS.len()).map(master))?;
    let is_respaced =
        (0..MASTERS.len()).all(|n| respaced(&base[n], &base[n], &theirs[n]).is_some());
    let is_in_order = orders(mine) == orders(base) && orders(theirs) == orders(base);
    (merged == *theirs || is_respaced || is_in_order).then_some(merged)
}

impl Session {
    fn meet(&mut self, outcome: &'static str) {
        *self.met.entry(outcome).or_default() += 1;
    }

    /// Does something that makes the studio read the files if they have changed, and checks what it made of them.
    fn reading<T>(&mut self, act: impl FnOnce(&mut Studio) -> T) -> T {
        let (file, asked) = (self.editor.read(), self.studio.open_conflicts());
        let work = |name: &str| match asked.contains(&name.into()) {
            true => self.waiting[name].clone(),
            false => [self.known[name].clone(), self.studio.shown(name)],
        };
        let (works, reloads) = (NAMES.map(work), self.studio.disk.reloads);
        let done = act(&mut self.studio);
        if reloads == self.studio.disk.reloads {
            assert_eq!(file, self.known, "a save was missed");
            return done;
        }
        for (name, [base, mine]) in NAMES.into_iter().zip(works) {
            let (theirs, shown) = (&file[name], self.studio.shown(name));
            if self.studio.open_conflicts().contains(&name.into()) {
                assert!(mine != base && *theirs != base && mine != *theirs, "a needless question");
                assert_eq!(shown, *theirs);
                self.waiting.insert(name.into(), [base, mine]);
            } else {
                assert_eq!(Some(&shown), independent(&base, &mine, theirs).as_ref(), "{name}");
                self.meet(if shown == mine || shown == *theirs { "one side" } else { "merged" });
            }
        }
        self.since_reload = file.values().cloned().collect();
        self.known = file;
        done
    }

    fn editor_saves(&mut self, random: &mut fastrand::Rng) {
        let (kind, master, by) = (random.usize(..8), random.usize(..2), random.i64(3..12));
        let (contour, point) = (random.usize(..2), random.usize(..4));
        let masters = if random.bool() { 0..2 } else { master..master + 1 };
        self.editor.change(NAMES[random.usize(..2)], |glyph| match kind {
            0 => glyph[masters].iter_mut().for_each(|outline| outline.reverse()),
            1 => glyph[masters].iter_mut().for_each(restart),
            2..5 => glyph[masters].iter_mut().for_each(|outline| shift(outline, 5 * by - 40)),
            _ => glyph[master][contour].iter_mut().skip(point).take(1).for_each(|at| at.1 += by),
        });
        self.is_stale = true;
    }

    /// The masters that an answer about the glyph `name` would change.
    fn differing(&self, name: &str) -> impl Iterator<Item = usize> {
        let (mine, theirs) = (&self.waiting[name][1], self.studio.shown(name));
        (0..MASTERS.len()).filter(move |&n| mine[n] != theirs[n])
    }

    fn put_question(&mut self) {
        let Some(name) = self.studio.open_conflicts().pop() else { return };
        let (question, theirs) = (self.studio.question_about(&name), self.studio.shown(&name));
        let mine = &self.waiting[&name][1];
        let wanted =
            self.differing(&name).map(|n| (MASTERS[n], mine[n].clone(), theirs[n].clone()));
        let shown = items(&question["masters"]).map(|own| {
            (own["name"].as_str().unwrap(), unpacked(&own["mine"]), unpacked(&own["theirs"]))
        });
        assert_eq!(Vec::from_iter(shown), Vec::from_iter(wanted));
        // One answer may settle the others too, so it names them.
        let subjects = items(&question["others"]).chain([&question]).map(|own| &own["subject"]);
        let wanted = self.studio.open_conflicts().into_iter().map(|name| {
            let masters = Vec::from_iter(self.differing(&name).map(|n| MASTERS[n]));
            format!("{name} in {}", masters.join(", "))
        });
        assert_eq!(Value::from_iter(subjects.cloned()), Value::from_iter(wanted));
        self.is_stale = self.editor.read() != self.known;
        self.question = Some((name, question));
    }

    fn answer(&mut self, keeps: bool, is_for_all: bool) {
        let Some((name, question)) = self.question.take() else { return };
        let asked = if is_for_all { self.studio.open_conflicts() } else { vec![name.clone()] };
        let side = |name: &String| {
            if keeps { self.waiting[name][1].clone() } else { self.studio.shown(name) }
        };
        let wanted = Vec::from_iter(asked.iter().map(side));
        let is_current = question["revision"] == self.studio.status()["revision"];
        let reloads = self.studio.disk.reloads;
        let name = Some(&*name).filter(|_| !is_for_all);
        match self.reading(|studio| studio.reply(&question, name, keeps)) {
            Ok(_) => {
                assert!(!self.is_stale, "a stale answer was taken");
                assert_eq!(
                    Vec::from_iter(asked.iter().map(|name| self.studio.shown(name))),
                    wanted
                );
                self.meet(if keeps { "kept" } else { "taken" });
            }
            Err(cause) => {
                assert!(!is_current || reloads != self.studio.disk.reloads, "{cause}");
                self.meet("stale");
            }
        }
    }

    fn save(&mut self) {
        let before = self.editor.read();
        if let Err(cause) = self.reading(Studio::save_now) {
            assert!(cause.contains("choose a version") && self.editor.read() == before, "{cause}");
            return;
        }
        self.known = self.editor.read();
        assert_eq!(self.known, NAMES.map(|name| (name.to_owned(), self.studio.shown(name))).into());
    }

    fn step(&mut self, random: &mut fastrand::Rng) {
        let name = NAMES[random.usize(..2)];
        self.since_reload.extend(NAMES.map(|name| self.studio.shown(name)));
        if self.question.is_some() && random.bool() {
            return self.answer(random.bool(), random.bool());
        }
        match random.usize(..16) {
            0..4 => {
                let by = [random.i64(-6..7), random.i64(1..7)];
                self.studio.nudge(name, random.usize(..2), random.usize(..2), by);
            }
            4 => drop(self.studio.accept_as(name, ["smoothed", "tidied"][random.usize(..2)])),
            5 => {
                drop(self.studio.ask(json!({ "do": if random.bool() { "undo" } else { "redo" } })));
                assert!(
                    NAMES.iter().all(|own| self.since_reload.contains(&self.studio.shown(own)))
                );
            }
            6 => {
                let scope = json!({ "join": { "glyph": self.studio.index(name), "node": [0, 1] } });
                drop(
                    self.studio.ask(json!({ "do": "decide", "verdict": "reject", "scope": scope })),
                );
            }
            7..12 => self.editor_saves(random),
            12 => self.save(),
            _ => self.reading(Studio::notice),
        }
        if self.question.is_none() {
            self.put_question();
        }
    }
}

#[test]
fn each_glyph_is_one_sides_or_independent_and_no_edit_goes_unasked() {
    let mut met = BTreeMap::new();
    for seed in 0..8 {
        println!("seed {seed}");
        let (studio, editor) = open(FORMATS[seed as usize % 2]);
        let mut session = Session {
            known: editor.read(),
            studio,
            editor,
            waiting: BTreeMap::new(),
            since_reload: Vec::new(),
            question: None,
            is_stale: false,
            met,
        };
        let mut random = fastrand::Rng::with_seed(seed);
        (0..80).for_each(|_| session.step(&mut random));
        session.save();
        met = session.met;
    }
    assert!(met.len() == 5 && met.values().all(|&count| count >= 3), "{met:?}");
}
