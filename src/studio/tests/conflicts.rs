//! Each kind of conflict, and each kind of change that needs no question.

use serde_json::json;

use super::editor::{FORMATS, Format, Outlines, restart, shift};
use super::{open, open_at, unpacked};
use crate::font::Target;
use crate::{Destination, smooth_font};

const THIN: usize = 0;
const BLACK: usize = 1;

#[test]
fn a_question_is_made_anew_and_a_stale_answer_does_nothing() {
    for (format, is_noticed) in FORMATS.into_iter().zip([true, false]) {
        let (mut studio, mut editor) = open(format);
        assert!(studio.nudge("o", BLACK, 1, [0, 9]));
        let mine = studio.shown("o");
        editor.change("o", |o| o[BLACK][0][7].0 -= 15);
        studio.notice();
        let first = studio.question_about("o");
        assert_eq!(first["subject"], "o in Black");
        assert!(!studio.nudge("o", BLACK, 1, [0, 9]));

        let theirs = editor.change("o", |o| o[THIN][0][7].0 -= 15);
        if is_noticed {
            studio.notice();
        }
        assert!(studio.reply(&first, Some("o"), true).unwrap_err().contains("has changed"));
        assert!(studio.save_now().unwrap_err().contains("choose a version of o"));
        assert_eq!(editor.read()["o"], theirs);

        let second = studio.question_about("o");
        assert_eq!(second["subject"], "o in Thin, Black");
        let thin = &second["masters"][0];
        assert_eq!([&thin["isChangedHere"], &thin["isChangedOnDisk"]], [false, true]);
        assert_eq!(unpacked(&thin["mine"]), mine[THIN]);
        assert_eq!(unpacked(&thin["theirs"]), theirs[THIN]);
    }
}

#[test]
fn an_answer_saves_one_sides_whole_glyph() {
    let changes: [fn(&mut Outlines); 7] = [
        |glyph| glyph.iter_mut().for_each(|outline| outline.reverse()),
        |glyph| glyph.iter_mut().for_each(restart),
        // Mine is in the other master, and would no longer match this one.
        |glyph| restart(&mut glyph[BLACK]),
        |glyph| glyph[BLACK][0][1..].reverse(),
        |glyph| {
            shift(&mut glyph[THIN], 60);
            glyph[THIN][0][2].1 += 15;
        },
        // Another contour bears on mine, as the far side of its stroke.
        |glyph| glyph[THIN][1][2].1 += 15,
        |glyph| {
            glyph
                .iter_mut()
                .for_each(|own| own.push(vec![(0, 0, true), (9, 0, true), (0, 9, true)]))
        },
    ];
    for (format, name) in FORMATS.into_iter().flat_map(|format| [(format, "o"), (format, "D")]) {
        for (number, change) in changes.iter().enumerate() {
            let (mut studio, mut editor) = open(format);
            assert!(studio.nudge(name, THIN, 2, [0, 9]));
            let (mine, theirs) = (studio.shown(name), editor.change(name, change));
            studio.notice();
            for (keeps, wanted) in [(true, mine), (false, theirs)] {
                let question = studio.question_about(name);
                studio.reply(&question, Some(name), keeps).unwrap();
                studio.save_now().unwrap();
                assert_eq!(editor.read()[name], wanted, "{format:?} {name} {number} {keeps}");
                studio.ask(json!({ "do": "undo" })).unwrap();
            }
        }
    }
}

#[test]
fn a_binary_is_settled_whole_too() {
    for name in ["Sample.otf", "SampleVariable.otf", "SampleVariable.ttf"] {
        let folder = tempfile::tempdir().unwrap();
        let [font, output] = ["", "Out"].map(|own| folder.path().join(format!("{own}{name}")));
        std::fs::copy(format!("testdata/{name}"), &font).unwrap();
        let mut studio = open_at(font.clone(), Destination::New(output.clone()).into());
        assert!(studio.nudge("o", 0, 1, [0, 9]));
        let glyph = |studio: &super::Studio| studio.document().glyph(studio.index("o")).unwrap();
        let places = |glyph: crate::Glyph| {
            Vec::from_iter(glyph.drawings.iter().flat_map(|own| own.points().map(|own| own.at)))
        };
        let mine = places(glyph(&studio));
        smooth_font(&font, Destination::InPlace, &Default::default()).unwrap();
        studio.notice();
        let question = studio.question_about("o");
        studio.reply(&question, Some("o"), true).unwrap();
        studio.save_now().unwrap();
        let saved = places(glyph(&open_at(output, Target::Nowhere)));
        assert_eq!(saved.len(), mine.len());
        assert!(saved.iter().zip(&mine).all(|(a, b)| a.distance(*b) < 1e-3), "{name}");
    }
}

#[test]
fn respacing_and_another_master_need_no_question() {
    for format in FORMATS {
        let (mut studio, mut editor) = open(format);
        assert!(studio.accept_as("D", "tidied") && studio.nudge("o", THIN, 1, [0, 9]));
        let (mut d, mut o) = (studio.shown("D"), studio.shown("o"));
        assert!(d[THIN][0].len() < editor.read()["D"][THIN][0].len());
        editor.change("D", |d| shift(&mut d[BLACK], 60));
        shift(&mut d[BLACK], 60);
        o[BLACK] = editor.change("o", |o| o[BLACK][1][2].0 += 15).remove(BLACK);
        studio.save_now().unwrap();
        assert_eq!(editor.read(), [("D".into(), d), ("o".into(), o)].into());
    }
}

#[test]
fn a_name_stays_on_its_point_or_the_question_says_that_it_goes() {
    let (file, named) = ("Thin.ufo/glyphs/o.glif", "<point name=\"top\" x=\"280\" y=\"512\"");
    for is_swapped in [false, true] {
        let (mut studio, mut editor) = open(Format::Designspace);
        assert!(studio.nudge("o", THIN, 1, [0, 9]));
        editor.change("o", |o| if is_swapped { o[THIN].reverse() } else { o[THIN][0][7].0 -= 15 });
        editor.replace(file, "<point x=\"280\" y=\"512\"", named);
        editor.replace(file, "680", "700");
        studio.notice();
        let question = studio.question_about("o");
        assert_eq!(question["masters"][0]["advance"], 700.0);
        assert!(question["notes"][0].as_str().unwrap().contains("width"));
        assert_eq!(question["notes"].to_string().contains("drops the names"), is_swapped);
        studio.reply(&question, Some("o"), true).unwrap();
        studio.save_now().unwrap();
        let text = editor.text(file);
        assert_eq!([text.contains(named), text.contains("top")], [!is_swapped; 2]);
    }
}

#[test]
fn a_corner_component_never_lands_on_another_node() {
    let (mut studio, mut editor) = open(Format::Glyphs);
    assert!(studio.nudge("o", THIN, 1, [0, 9]));
    editor.change("o", |o| o.iter_mut().for_each(restart));
    let start = "glyphname = o;\nlayers = (\n{\n";
    let hint = "hints = ({name = _corner.a; origin = (0,2); type = Corner;});\n";
    editor.replace("Family.glyphs", start, &format!("{start}{hint}"));
    studio.notice();
    let question = studio.question_about("o");
    assert_eq!(question["canKeepMine"], false);
    assert!(studio.reply(&question, Some("o"), true).unwrap_err().contains("no longer fits"));
}

#[test]
fn a_new_master_is_never_mixed_with_other_points() {
    let (mut studio, mut editor) = open(Format::Designspace);
    let family = editor.text("Family.designspace");
    let start = family.rfind("<source ").unwrap();
    editor.replace("Family.designspace", &family[start..family.find("</sources>").unwrap()], "");
    studio.notice();
    assert!(studio.accept_as("D", "tidied") && studio.nudge("o", THIN, 1, [0, 9]));
    let o = vec![studio.shown("o").remove(THIN), editor.read()["o"][BLACK].clone()];
    editor.write("Family.designspace", &family);
    studio.notice();
    assert_eq!((studio.open_conflicts(), studio.shown("o")), (vec!["D".into()], o));
    assert!(studio.question_about("D")["notes"][0].as_str().unwrap().contains("new master Black"));
}

#[test]
fn a_conflict_clears_when_the_file_is_whole_again() {
    let (mut studio, mut editor) = open(Format::Designspace);
    assert!(studio.nudge("o", THIN, 1, [0, 9]));
    let mine = studio.shown("o");
    let breaks = [
        ("Thin.ufo/glyphs/o.glif", "</outline></glyph>", ""),
        ("Black.ufo/glyphs/o.glif", "</outline></glyph>", ""),
        ("Thin.ufo/glyphs/contents.plist", "<key>o</key><string>o.glif</string>", ""),
        ("Thin.ufo/glyphs/o.glif", "x=\"130\"", "x=\"13\""),
    ];
    for (file, old, new) in breaks {
        let whole = editor.text(file);
        editor.replace(file, old, new);
        studio.notice();
        assert_eq!(studio.open_conflicts(), ["o"]);
        editor.write(file, &whole);
        studio.notice();
        assert_eq!((studio.open_conflicts().len(), &studio.shown("o")), (0, &mine));
    }
    studio.save_now().unwrap();
    assert_eq!(editor.read()["o"], mine);
}

#[test]
fn work_follows_a_renamed_glyph_and_waits_for_a_removed_one() {
    for format in FORMATS {
        let (mut studio, mut editor) = open(format);
        assert!(studio.nudge("o", THIN, 1, [0, 9]));
        let (mine, whole) = (studio.shown("o"), editor.read());
        editor.save(&[("D".into(), whole["D"].clone())].into());
        studio.notice();
        assert!(
            studio.question_about("o")["notes"][0].as_str().unwrap().contains("no longer has o")
        );
        editor.save(&whole);
        studio.notice();
        editor.rename("o", "o.alt");
        studio.save_now().unwrap();
        assert_eq!(editor.read()["o.alt"], mine);
    }
}

#[test]
fn the_page_is_told_when_steps_of_undo_go() {
    let (mut studio, mut editor) = open(Format::Designspace);
    let mut has_lost_steps = |studio: &mut super::Studio| {
        editor.change("D", |d| shift(&mut d[THIN], 5));
        studio.notice();
        studio.status()["hasLostSteps"] == true
    };
    assert!(studio.nudge("o", THIN, 1, [0, 9]));
    assert!(!has_lost_steps(&mut studio) && studio.status()["undo"].is_string());
    studio.save_now().unwrap();
    assert!(has_lost_steps(&mut studio) && studio.status()["undo"].is_null());
    // It is not wiped by a second save, but by the user's next step.
    assert!(has_lost_steps(&mut studio) && studio.nudge("o", THIN, 1, [0, 9]));
    assert_eq!(studio.status()["hasLostSteps"], false);
}
