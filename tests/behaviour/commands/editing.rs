use kurbo::{BezPath, ParamCurve, Point, Vec2};

use crate::judge::{Join, is_whole, join_near, joins, points};
use crate::readers::{binary_paths, glyph_number};
use crate::sandbox::{JUMP, Sandbox};

const NODE: (f64, f64) = (520., 250.);

/// The sample's `o` before and after editing its right extreme.
fn edited(flags: &str) -> [BezPath; 2] {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    sandbox.run(&format!("edit Sample.ufo --glyph o --node 521,248 -o Out.ufo {flags}")).exits(0);
    ["Sample.ufo", "Out.ufo"].map(|font| sandbox.glyph(font, "o"))
}

fn is_close(a: f64, b: f64, share: f64) -> bool {
    (a - b).abs() <= share * a.abs().max(b.abs())
}

#[track_caller]
fn assert_others_hold([old, new]: &[BezPath; 2], share: f64) {
    for (old, new) in
        joins(old).into_iter().zip(joins(new)).filter(|(old, _)| old.at != NODE.into())
    {
        assert_eq!(old.at, new.at);
        assert!(
            (0..2).all(|side| is_close(old.curvatures[side], new.curvatures[side], share)),
            "{old:?} {new:?}"
        );
        assert!((0..2).all(|side| {
            (old.tangents[side].normalize() - new.tangents[side].normalize()).length() < 1e-9
        }));
    }
}

fn node(path: &BezPath) -> Join {
    join_near(path, NODE)
}

#[test]
fn a_move_a_turn_and_a_radius_combine_and_the_neighbours_hold() {
    let paths = edited("--move -3,5 --turn -2 --radius 300,320 --grid none");
    assert_others_hold(&paths, 1e-6);
    let new = node(&paths[1]);
    assert_eq!(new.at, Point::new(517., 255.));
    assert!(new.tangents.iter().all(|tangent| (tangent.atan2().to_degrees() - 88.0).abs() < 1e-6));
    assert!(
        is_close(new.curvatures[0], 1. / 300., 1e-6)
            && is_close(new.curvatures[1], 1. / 320., 1e-6)
    );
}

#[test]
fn on_whole_units_the_node_keeps_its_curvatures_as_stored() {
    let paths = edited("--move 0,6");
    assert_others_hold(&paths, 0.05);
    let [old, new] = [node(&paths[0]), node(&paths[1])];
    assert!(is_whole(&paths[1]) && new.at == Point::new(520., 256.) && new.degrees() == 0.0);
    assert!((0..2).all(|side| is_close(old.curvatures[side], new.curvatures[side], 0.05)));
}

#[test]
fn radius_auto_makes_the_join_continuous_where_it_is() {
    let paths = edited("--radius auto");
    assert_others_hold(&paths, 0.05);
    assert!(node(&paths[1]).is_continuous() && node(&paths[1]).at == NODE.into());
}

#[test]
fn a_handle_lands_where_it_is_sent_and_the_join_is_continuous() {
    let paths = edited("--handle out --move 2,8 --grid none");
    assert_others_hold(&paths, 1e-6);
    let new = node(&paths[1]);
    assert!(
        new.tangents[1] == Vec2::new(2., 150.) && new.degrees() < 1e-6 && new.mismatch() < 1e-6
    );
}

#[test]
fn the_short_form_pins_the_outer_handles() {
    let [old, new] = edited("--radius 300 --short --grid none");
    let moved: Vec<usize> = (0..points(&old).len())
        .filter(|&index| points(&old)[index] != points(&new)[index])
        .collect();
    assert_eq!(moved, [2, 4]);
    // l = √(⅔·R·H), and the outer handles are 92 and 108 units from the tangent.
    assert!(node(&new).tangents.iter().zip([92., 108.]).all(|(tangent, height)| is_close(
        tangent.length(),
        (200.0_f64 * height).sqrt(),
        1e-9
    )));
}

#[test]
fn an_arc_is_made_where_the_tangents_allow_one() {
    let sandbox = Sandbox::with_glyph("200,0m 200,40 150,200 0,200c | 0,0m 90,90 110,-90 200,0c");
    sandbox.run("edit Font.ufo --glyph a --point 0:0 --arc --grid none --in-place").exits(0);
    let arc = sandbox.glyph("Font.ufo", "a").segments().next().unwrap();
    assert!((arc.eval(0.5).to_vec2().length() - 200.0).abs() < 1e-6);
    sandbox.run("edit Font.ufo --glyph a --point 1:0 --arc --dry-run").exits(1).says("or an S");
}

#[test]
fn with_no_solution_nothing_is_written_and_the_advice_works() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    let (before, edit) = (sandbox.files(), "edit Sample.ufo --glyph o --node 520,250 --grid none");
    let advice = sandbox
        .run(&format!("{edit} --radius 5000 --in-place"))
        .exits(1)
        .says("the segment from")
        .err;
    let largest: f64 = advice
        .split(" to ")
        .nth(1)
        .unwrap()
        .split([',', ' '])
        .next()
        .unwrap()
        .trim_end_matches('.')
        .parse()
        .unwrap();
    sandbox.run(&format!("{edit} --radius {} --dry-run", largest * 0.99)).exits(0);
    sandbox.run(&format!("{edit} --radius {} --dry-run", largest * 1.06)).exits(1);
    assert_eq!(sandbox.files(), before);
}

#[test]
fn a_crushed_handle_gets_a_warning_and_stops_only_the_nearest_edit() {
    // The middle node is flat, so the far handles stay level with it, and shrink from 100 units to 20.
    let sandbox = Sandbox::with_glyph("-300,100m -300,0 -100,0 0,0cs 100,0 300,0 300,100c");
    let edit = "edit Font.ufo --glyph a --node 0,0 --move 0,80";
    sandbox.run(&format!("{edit} --nearest --dry-run")).exits(0).says("too short a handle");
    let made = sandbox.run(&format!("{edit} --in-place")).exits(0);
    made.says("the handle at 300,80 keeps under 40% of its length");
    assert_eq!(points(&sandbox.glyph("Font.ufo", "a"))[5], Point::new(300., 80.));
}

#[test]
fn a_far_swing_gets_a_warning() {
    Sandbox::with(&["Sample.ufo"])
        .run("edit Sample.ufo --glyph n --node 504,322 --move 0,-5 --dry-run")
        .exits(0)
        .says("moved a handle by");
}

#[test]
fn a_wrong_node_glyph_or_request_is_named() {
    let sandbox = Sandbox::with_glyph(JUMP);
    for (flags, words) in [
        ("--glyph a --node -300,50 --turn 1", "the nearest nodes are 0:3 at 0,0"),
        ("--glyph a --point 0:2 --turn 1", "point 0:2 starts no segment"),
        ("--glyph b --node 0,0 --turn 1", "unknown glyph `b`"),
        ("--glyph a --node 0,0 --turn 1 --follow --short", "--follow goes with none"),
        ("--glyph a --node 0,0", "say what to change"),
        ("--glyph a --node 0,0 --radius -4", "not a positive radius"),
    ] {
        sandbox.run(&format!("edit Font.ufo --dry-run {flags}")).exits(2).says(words);
    }
}

#[test]
fn a_list_of_edits_is_applied_all_or_none() {
    let sandbox = Sandbox::with(&["Sample.ufo", "settings"]);
    sandbox.write(
        "bad.toml",
        sandbox.text("settings/edits.toml")
            + "[[edit]]\nglyph = 'o'\nnode = [280, -12]\nradius = 9000\n",
    );
    let before = sandbox.files();
    sandbox.run("edit Sample.ufo --edits bad.toml --in-place").exits(1).says("edit 4");
    assert_eq!(sandbox.files(), before);
    sandbox
        .run("edit Sample.ufo --edits settings/edits.toml --in-place --proof edits.svg")
        .exits(0);
    let o = sandbox.glyph("Sample.ufo", "o");
    assert!(node(&o).at == Point::new(520., 254.) && join_near(&o, (40., 250.)).is_continuous());
    assert!(sandbox.text("edits.svg").contains("After"));
}

#[test]
fn binaries_are_edited_by_either_route() {
    let sandbox = Sandbox::with(&["Sample.otf", "Sample.ttf"]);
    // Raised quadratics are parabolas, where the exact edit would crush a handle.
    for (input, output) in [("otf", "a.otf"), ("ttf", "b.ttf"), ("ttf", "c.otf")] {
        let how = if output == "c.otf" { " --follow" } else { "" };
        sandbox.run(&format!("edit Sample.{input} --glyph U+006F --node 520,250 --move 0,3 --radius auto -o {output}{how}")).exits(0);
        let font = sandbox.bytes(output);
        let new = node(&binary_paths(&font)[glyph_number(&font, "o")]);
        assert!(new.at == Point::new(520., 253.) && new.is_continuous(), "{output}: {new:?}");
    }
}

#[test]
fn advice_on_whole_units_works_as_printed() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    let edit = "edit Sample.ufo --glyph o --node 520,250 --dry-run";
    let advice =
        sandbox.run(&format!("{edit} --move -50,0")).exits(1).says("--short, or --follow").err;
    let smaller = advice.split("; try ").nth(1).unwrap().split(", or").next().unwrap();
    sandbox.run(&format!("{edit} {smaller}")).exits(0);
    sandbox.run(&format!("{edit} --move -50,0 --short")).exits(0);
    sandbox.run(&format!("{edit} --move -50,0 --follow")).exits(0);
}

#[test]
fn a_corner_between_lines_moves_in_the_short_form_but_never_out_of_range() {
    let sandbox = Sandbox::with_glyph("0,0l 100,0l 100,100l");
    let edit = "edit Font.ufo --glyph a --node 0,0 --in-place";
    sandbox.run(&format!("{edit} --move 4,0")).exits(1).says("--short, or --follow");
    sandbox.run(&format!("{edit} --move 1e9,0 --short")).exits(1).says("past the limit");
    sandbox.run(&format!("{edit} --move 4,0 --short")).exits(0);
    assert_eq!(points(&sandbox.glyph("Font.ufo", "a"))[0], Point::new(4., 0.));
}

#[test]
fn following_reaches_the_end_of_an_open_contour_and_says_what_gave_way() {
    let sandbox = Sandbox::with_glyph("0,0m 0,100ls 0,200l");
    let edit = "edit Font.ufo --glyph a --node 0,200 --move 30,0 --follow --dry-run";
    sandbox.run(edit).exits(0).says("the join at 0,100 is no longer smooth");
    sandbox
        .write("list.toml", "[[edit]]\nglyph = 'a'\npoint = '0:2'\nmove = [30, 0]\nfollow = true");
    let json =
        sandbox.run("edit Font.ufo --edits list.toml --in-place --format json").exits(0).json();
    let broken = serde_json::json!([{ "point": 1, "x": 0.0, "y": 100.0, "is_smooth": false }]);
    assert_eq!(json["edits"][0]["broken_joins"], broken);
    assert_eq!(points(&sandbox.glyph("Font.ufo", "a"))[2], Point::new(30., 200.));
}
