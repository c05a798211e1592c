//! What the rules of `contours` and `alignment` find, and what `tidy` makes of it.

use crate::judge::{distance, is_whole};
use crate::sandbox::{Sandbox, glif};

const STEM: &str = "200,0l 280,0l 280,700l 200,700l";
const GLIF: &str = "Font.ufo/glyphs/0.glif";

/// `a`, in a font of upright stems that stand on 0 and reach 700.
fn font(points: &str) -> Sandbox {
    let (sandbox, names) = (Sandbox::with(&[]), ["b", "c", "d", "e", "f", "g"]);
    sandbox.ufo("Font.ufo", &[&[("a", points)][..], &names.map(|name| (name, STEM))].concat());
    sandbox
}

fn with_components(points: &str, components: &[(&str, i32, i32)]) -> String {
    let component = |(base, x, y): &(&str, i32, i32)| {
        format!("<component base='{base}' xOffset='{x}' yOffset='{y}'/>")
    };
    let components = String::from_iter(components.iter().map(component));
    glif("a", points)
        .replace("<contour>\n</contour>\n", "")
        .replace("</outline>", &format!("{components}</outline>"))
}

/// Each as `glyph rule`.
#[track_caller]
fn found(sandbox: &Sandbox) -> Vec<String> {
    let report = sandbox.run("check Font.ufo --select contours,alignment --format json").json();
    let name = |it: &serde_json::Value| {
        format!("{} {}", it["glyph"].as_str().unwrap(), it["rule"].as_str().unwrap())
    };
    report["findings"].as_array().unwrap().iter().map(name).collect()
}

#[track_caller]
fn repair(sandbox: &Sandbox, rule: &str) {
    let mut rules = found(sandbox);
    rules.dedup();
    assert_eq!(rules, [format!("a {rule}")]);
    let label = format!("tidy --select {rule} repairs it");
    sandbox.run(&format!("check Font.ufo --select {rule} --fixes exact")).exits(1).says(&label);
    sandbox.run("tidy Font.ufo --in-place --select contours,alignment").exits(0);
    assert_eq!(found(sandbox), [""; 0]);
    sandbox.run("tidy Font.ufo --check --select contours,alignment").exits(0);
}

#[track_caller]
fn becomes(rule: &str, old: &str, new: &str) {
    let sandbox = font(old);
    repair(&sandbox, rule);
    assert_eq!(sandbox.text(GLIF), glif("a", new));
}

#[track_caller]
fn stays(sandbox: &Sandbox, rule: &str, why: &str) {
    assert_eq!(found(sandbox), [format!("a {rule}")]);
    let files = sandbox.files();
    sandbox.run("tidy Font.ufo --in-place --select contours,alignment -v").exits(0).says(why);
    assert_eq!(sandbox.files(), files);
}

#[test]
fn a_contour_that_runs_against_the_font_is_turned() {
    let bar = ["60,400l 60,470l 420,470l 420,400l", "60,400l 420,400l 420,470l 60,470l"];
    becomes("wrong-direction", &format!("{STEM} | {}", bar[0]), &format!("{STEM} | {}", bar[1]));
    let counter = ["220,99l 260,99l 260,600l 220,600l", "220,99l 220,600l 260,600l 260,99l"];
    let [old, new] = counter.map(|counter| format!("{STEM} | {counter}"));
    becomes("wrong-direction", &old, &new);
    becomes("wrong-direction", "0,0l 0,300 90,400 300,400c", "0,0c 300,400l 90,400 0,300");
}

#[test]
fn a_font_that_runs_the_other_way_throughout_is_consistent() {
    let (sandbox, clockwise) = (Sandbox::with(&[]), "0,0l 0,700l 300,700l 300,0l");
    let ring = format!("{clockwise} | 80,80l 220,80l 220,620l 80,620l");
    sandbox.ufo("Font.ufo", &[("a", clockwise), ("b", &ring), ("c", clockwise)]);
    assert_eq!(found(&sandbox), [""; 0]);
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    sandbox.run("check Sample.ttf --select wrong-direction").exits(0);
    sandbox.run("tidy Sample.ttf -o Sample.ufo --select production").exits(0);
    sandbox.run("check Sample.ufo --select wrong-direction").exits(0);
    assert!(kurbo::Shape::area(&sandbox.glyph("Sample.ufo", "o")) > 0.0);
}

#[test]
fn a_shape_that_is_cut_from_another_glyph_may_run_backwards() {
    let sandbox = font("220,99l 220,600l 260,600l 260,99l");
    assert_eq!(found(&sandbox), ["a wrong-direction"]);
    sandbox.write("Font.ufo/glyphs/2.glif", with_components("", &[("b", 0, 0), ("a", 0, 0)]));
    assert_eq!(found(&sandbox), [""; 0]);
}

#[test]
fn a_copy_goes_wherever_it_starts() {
    becomes("duplicate-contour", &format!("{STEM} | 280,700l 200,700l 200,0l 280,0l"), STEM);
    let sandbox = font("");
    sandbox.write(GLIF, with_components("", &[("b", 0, 0), ("b", 0, 0)]));
    stays(&sandbox, "duplicate-contour", "it lies in components");
}

#[test]
fn a_path_whose_ends_nearly_meet_is_closed_and_a_stroke_is_not() {
    becomes("open-contour", "200,0m 280,0l 280,700l 200,700l 200,0l", STEM);
    becomes("open-contour", "203,0m 280,0l 280,700l 200,700l 200,0l", STEM);
    assert_eq!(found(&font("200,0m 280,0l 280,700l 200,700l 200,90l")), [""; 0]);
    let (sandbox, strokes) = (Sandbox::with(&[]), "0,0m 0,700l | 0,350m 300,350l");
    let ring = "0,0m 300,0l 300,700l 0,700l 0,0l";
    sandbox.ufo("Font.ufo", &[("a", strokes), ("b", strokes), ("o", ring)]);
    assert_eq!(found(&sandbox), [""; 0]);
}

#[test]
fn a_spike_and_a_tiny_loop_go() {
    let spiked = "200,0l 280,0l 280,300l 310,300l 280,300l 280,700l 200,700l";
    becomes("spike", spiked, "200,0l 280,0l 280,300l 280,700l 200,700l");
    becomes("spike", "200,0l 280,0l 280,730l 280,700l 200,700l", STEM);
    let looped = "0,0l 300,0l 300,405l 305,400l 0,400l";
    becomes("spike", looped, "0,0l 300,0l 300,400l 0,400l");
}

#[test]
fn an_open_corner_is_a_fault_only_where_it_bites() {
    let inner = "0,0l 400,0l 400,80l 50,80l 80,50l 80,700l 0,700l";
    let outer = "0,0l 300,0l 300,440l 340,400l 0,400l";
    assert_eq!([inner, outer].map(|points| found(&font(points)).len()), [0, 0]);
    let stem = "290,300l 390,300l 390,600l 290,600l";
    stays(&font(&format!("{outer} | {stem}")), "spike", "its repair would be a guess");
}

#[test]
fn a_hook_is_made_flush_with_its_stem() {
    let hook =
        |right: i32| format!("100,-200l {right},-200l {right},50l 200,50l 200,-120l 100,-120l");
    for right in [283, 277] {
        becomes("seam", &format!("{STEM} | {}", hook(right)), &format!("{STEM} | {}", hook(280)));
        let sandbox = font("");
        sandbox.write(GLIF, with_components(&hook(right), &[("b", 0, 0)]));
        repair(&sandbox, "seam");
        assert_eq!(sandbox.text(GLIF), with_components(&hook(280), &[("b", 0, 0)]));
    }
    let sandbox = font(&format!("{STEM} | {}", hook(286)));
    stays(&sandbox, "seam", "too large a shift");
    assert_eq!(found(&font(&format!("{STEM} | {}", hook(290)))), [""; 0]);
}

#[test]
fn an_edge_on_a_shared_height_is_the_one_that_stays() {
    let with_bar = |top: i32| format!("{STEM} | 240,620l 600,620l 600,{top}l 240,{top}l");
    becomes("seam", &with_bar(704), &with_bar(700));
}

#[test]
fn a_spur_is_drawn_in_and_a_gap_is_closed() {
    let with = |other: String| format!("{STEM} | {other}");
    let arm = |x: i32| with(format!("{x},300l 400,200l 400,400l"));
    becomes("seam", &arm(197), &arm(200));
    let bar = |x: i32| with(format!("{x},300l 500,300l 500,380l {x},380l"));
    becomes("seam", &bar(283), &bar(279));
    stays(&font(&bar(280)), "seam", "its repair would be a guess");
    // An overlap, and a stencil's gap.
    assert_eq!([240, 300].map(|x| found(&font(&bar(x))).len()), [0, 0]);
}

#[test]
fn a_seam_between_two_components_is_reported_once_and_left() {
    let sandbox = font("");
    let parts = [("b", 0, 0), ("c", 83, 100)];
    sandbox.write(GLIF, with_components("", &parts));
    sandbox.write("Font.ufo/glyphs/5.glif", with_components("", &[("b", 9, 0), ("c", 92, 100)]));
    sandbox.write("Font.ufo/glyphs/6.glif", with_components("", &[("a", 0, 0)]));
    stays(&sandbox, "seam", "it lies in components");
    sandbox.run("check Font.ufo --select seam").says("a gap of 3 between");
    for picture in ["proof.html", "proof.svg"] {
        sandbox.run(&format!("proof Font.ufo --tidy --select seam -o {picture}")).exits(0);
    }
    sandbox.run("check Font.ufo --select seam --write-baseline seen.json").exits(0);
    sandbox.run("check Font.ufo --select seam --baseline seen.json").exits(0);
}

#[test]
fn a_hook_meets_its_stem_where_the_same_run_puts_that() {
    let sandbox = font("");
    let hook =
        |right: i32| format!("100,-200l {right},-200l {right},50l 200,50l 200,-120l 100,-120l");
    sandbox.write("Font.ufo/glyphs/1.glif", glif("b", "200,0l 280,0l 280,702l 200,702l"));
    let flag = |top: i32| format!("240,620l 500,620l 500,{top}l 240,{top}l | {}", hook(280));
    sandbox.write(GLIF, with_components(&flag(705), &[("b", 0, 0)]));
    sandbox.run("tidy Font.ufo --in-place --select contours,alignment").exits(0);
    assert_eq!(sandbox.text(GLIF), with_components(&flag(700), &[("b", 0, 0)]));
}

#[test]
fn a_handle_is_pulled_out_of_its_corner() {
    let sandbox = font("0,0l 300,0l 300,0 260,400 0,400c");
    let before = sandbox.glyph("Font.ufo", "a");
    repair(&sandbox, "zero-handle");
    let after = sandbox.glyph("Font.ufo", "a");
    let curve = after.segments().nth(1).unwrap().to_cubic();
    assert!(curve.p0.distance(curve.p1) > 5.0 && distance(&before, &after) < 3.0, "{curve:?}");
}

#[test]
fn feet_and_overshoots_go_to_the_heights_that_other_glyphs_share() {
    becomes("off-height", "200,2l 280,2l 280,700l 200,700l", STEM);
    let bowl = |y: i32| format!("0,300l 0,100 100,{y} 200,{y}cs 300,{y} 400,100 400,300c");
    let (sandbox, sound) = (Sandbox::with(&[]), bowl(-12));
    sandbox.ufo("Font.ufo", &[("a", &bowl(-10)), ("b", &sound), ("c", &sound), ("d", &sound)]);
    repair(&sandbox, "off-height");
    assert_eq!(sandbox.text(GLIF), glif("a", &sound));
}

#[test]
fn handwriting_shares_no_heights() {
    let names = Vec::from_iter((0..24).map(|number| format!("g{number}")));
    let foot = |number: usize| [0, 0, 0, 1, 2, -1, -2, 3][number % 8];
    let stem = |number: usize| format!("0,{0}l 80,{0}l 60,500l", foot(number));
    let (sandbox, stems) = (Sandbox::with(&[]), Vec::from_iter((0..24).map(stem)));
    sandbox.ufo("Font.ufo", &Vec::from_iter(names.iter().zip(&stems).map(|it| (&**it.0, &**it.1))));
    assert_eq!(found(&sandbox), [""; 0]);
}

#[test]
fn stems_and_extremes_are_made_upright_in_a_font_that_is() {
    becomes("off-axis", "200,0l 280,0l 282,700l 202,700l", STEM);
    let sandbox = font("200,0l 280,0l 284,700l 200,700l");
    repair(&sandbox, "off-axis");
    let hairline = font("200,0l 212,0l 214,700l 200,700l");
    hairline.run("check Font.ufo --select production").says("off-axis");
    repair(&hairline, "off-axis");
    let bowl = |lean: i32| {
        format!("0,0l 150,0 {},150 300,350cs {},550 150,700 0,700c", 300 - lean, 300 + lean)
    };
    becomes("off-axis", &bowl(3), &bowl(0));
    // A taper.
    assert_eq!(found(&font("200,0l 280,0l 283,700l 197,700l")), [""; 0]);
    let (italic, slanted) = (Sandbox::with(&[]), "0,0l 80,0l 200,700l 120,700l");
    italic.ufo("Font.ufo", &[("a", "0,0l 80,0l 82,700l 2,700l"), ("b", slanted), ("c", slanted)]);
    assert_eq!(found(&italic), [""; 0]);
}

#[test]
fn fractions_are_rounded_with_smooth_joins_still_smooth() {
    // Rounded one by one, the handles would lie 1 off the node's line.
    let sandbox = font("0,0l 400,0l 400,100 230.4,290.4 200.6,300.6cs 170.8,310.8 0,200 0,100c");
    sandbox.run("check Font.ufo --select production --ignore recommended,points").exits(0);
    sandbox.run("check Font.ufo --select all").exits(1).says("fractional-point");
    let before = sandbox.glyph("Font.ufo", "a");
    sandbox.run("tidy Font.ufo --in-place --select fractional-point").exits(0);
    let after = sandbox.glyph("Font.ufo", "a");
    assert!(is_whole(&after) && distance(&before, &after) < 2.0);
    let [arriving, leaving] = [1, 2].map(|it| after.segments().nth(it).unwrap().to_cubic());
    let (a, b) = (arriving.p3 - arriving.p2, leaving.p1 - leaving.p0);
    assert!((a.cross(b) / a.dot(b)).abs() < 0.01, "{a:?} {b:?}");
}

#[test]
fn nothing_changes_for_those_who_do_not_ask() {
    let sandbox = font(&format!("{STEM} | 60,400l 60,470l 420,470l 420,400l"));
    sandbox.run("check Font.ufo --select recommended,points").exits(0);
    sandbox.run("tidy Font.ufo --check").exits(0);
    sandbox.run("check Font.ufo --select points --write-baseline old.json").exits(0);
    sandbox.run("check Font.ufo --select all --baseline old.json").exits(0);
    sandbox.run("check Font.ufo --select production --baseline old.json").exits(1);
    sandbox.write("glyphfair.toml", "select = ['production']");
    sandbox.run("tidy Font.ufo --check").exits(0);
    sandbox.write("glyphfair.toml", "select = 'production'\nrepair = ['production']");
    sandbox.run("check Font.ufo").exits(1).says("(try tidy)");
    sandbox.run("tidy Font.ufo --check").exits(1);
    sandbox.run("tidy Font.ufo --check --select points").exits(0);
}
