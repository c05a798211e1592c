//! The command around the repairs: its flags, outputs and reports, and what `check` and `proof` say of it.

use kurbo::Point;
use serde_json::{Value, json};

use crate::judge::distance;
use crate::readers::{binary_paths, glyph_number, ufo_paths};
use crate::sandbox::{JUMP, Sandbox};

/// A rectangle with a node in the middle of its foot.
const NEEDLESS: &str = "0,0l 150,0l 300,0l 300,400l 0,400l";
/// The same, with its right side a unit off upright.
const CROOKED_TOO: &str = "0,0l 150,0l 300,0l 301,400l 0,400l";

fn nodes(sandbox: &Sandbox, ufo: &str) -> Vec<Point> {
    let font = norad::Font::load(sandbox.path(ufo)).unwrap();
    let points = font.get_glyph("a").unwrap().contours.iter().flat_map(|contour| &contour.points);
    points
        .filter(|point| point.typ != norad::PointType::OffCurve)
        .map(|point| Point::new(point.x, point.y))
        .collect()
}

fn report(sandbox: &Sandbox, line: &str) -> Value {
    sandbox.run(&format!("{line} --format json")).json()["fonts"][0].take()
}

#[test]
fn a_dry_run_reports_what_writing_does_and_a_second_run_is_clean() {
    let sandbox = Sandbox::with_glyph(NEEDLESS);
    let before = sandbox.files();
    sandbox.run("tidy Font.ufo --check").exits(1).says("5 → 4");
    let dry = report(&sandbox, "tidy Font.ufo --check");
    assert_eq!(sandbox.files(), before);
    assert_eq!(report(&sandbox, "tidy Font.ufo --in-place"), dry);
    assert_eq!([&dry["nodes_before"], &dry["nodes_after"]], [5, 4]);
    assert_eq!(dry["rules"], json!({"needless-point": {"before": 1, "after": 0, "left": {}}}));
    let corners = [(0., 0.), (300., 0.), (300., 400.), (0., 400.)];
    assert_eq!(nodes(&sandbox, "Font.ufo"), corners.map(Point::from));
    sandbox.run("tidy Font.ufo --check").exits(0);
}

#[test]
fn flags_and_the_configurations_ignore_choose_the_repairs_and_its_select_does_not() {
    for (config, flags, is_removed, is_levelled) in [
        ("select = ['kink']\nmin-visibility = 9", "", true, true),
        ("ignore = ['crooked-line']", "", true, false),
        ("ignore = ['crooked-line']", " --select crooked-line", false, true),
        ("", " --ignore needless-point", false, true),
        ("", " --ignore points", false, false),
        ("exclude = ['a']", "", false, false),
        ("[[rough]]\nglyph = 'a'\nat = [150, 0]", " --select needless-point", false, false),
    ] {
        let sandbox = Sandbox::with_glyph(CROOKED_TOO);
        sandbox.write("glyphfair.toml", config);
        sandbox.run(&format!("tidy Font.ufo --in-place{flags}")).exits(0);
        let nodes = nodes(&sandbox, "Font.ufo");
        let right = Vec::from_iter(nodes.iter().map(|at| at.x).filter(|&x| x > 200.0));
        let done = (nodes.len() == 4, right[0] == right[1]);
        assert_eq!(done, (is_removed, is_levelled), "{config}{flags}");
    }
}

#[test]
fn the_configurations_limits_hold_and_a_flag_replaces_them() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.write("glyphfair.toml", "max-shift = 0\nkinks = 'leave'\nfair = false");
    let held = report(&sandbox, "tidy Font.ufo --check");
    assert_eq!(held["rules"]["curvature-jump"]["after"], 1);
    assert!(held["bumps_before"].is_number());
    let free = report(&sandbox, "tidy Font.ufo --check --max-shift none");
    assert_eq!(free["rules"]["curvature-jump"]["after"], 0);
}

#[test]
fn a_finding_that_is_left_is_listed_where_check_then_finds_it() {
    // The stray point goes, so the rectangle becomes the first contour.
    let sandbox = Sandbox::with_glyph(&format!("500,500m | {CROOKED_TOO}"));
    sandbox.write("glyphfair.toml", "max-shift = 0.5");
    sandbox.run("tidy Font.ufo --check --verbose").says("a 0:1 at 300,0: too large a shift");
    let tidied = report(&sandbox, "tidy Font.ufo --in-place --verbose");
    assert_eq!(tidied["rules"]["crooked-line"]["left"], json!({"shift": 1}));
    let checked = sandbox.run("check Font.ufo --select points --format json").json();
    for key in ["rule", "glyph", "contour", "point", "x", "y"] {
        assert_eq!(tidied["left_findings"][0][key], checked["findings"][0][key], "{key}");
    }
}

#[test]
fn a_static_binary_becomes_a_ufo_and_its_findings_are_counted_as_check_counts_them() {
    for font in ["Sample.ttf", "Sample.otf"] {
        let sandbox = Sandbox::with(&[font]);
        let mut dry = report(&sandbox, &format!("tidy {font} --check"));
        assert_eq!(sandbox.files().len(), 1);
        dry["output"] = "Out.ufo".into();
        assert_eq!(report(&sandbox, &format!("tidy {font} -o Out.ufo")), dry);
        let checked = report(&sandbox, &format!("check {font} --select recommended,points"));
        assert_eq!(dry["findings_before"], checked["findings"]);
        let bytes = sandbox.bytes(font);
        let old = &binary_paths(&bytes)[glyph_number(&bytes, "o")];
        assert!(distance(old, &sandbox.glyph("Out.ufo", "o")) <= 5.0);
        let segments: usize =
            ufo_paths(sandbox.path("Out.ufo")).values().map(|path| path.segments().count()).sum();
        assert!(dry["nodes_after"].as_u64().unwrap() <= segments as u64);
        sandbox.run("tidy Out.ufo --check").exits(0);
    }
}

#[test]
fn other_outputs_are_refused_with_what_to_do_instead() {
    let sandbox = Sandbox::with(&["Sample.otf", "Sample.ttf", "SampleVariable.ttf", "Sample.ufo"]);
    let before = sandbox.files();
    for (line, advice) in [
        ("Sample.otf --in-place", "ends in .ufo"),
        ("Sample.ttf -o Out.otf", "ends in .ufo"),
        ("Sample.ttf Sample.otf -o out", "ends in .ufo"),
        ("SampleVariable.ttf -o Out.ufo", "tidy its sources"),
        ("SampleVariable.ttf --check", "tidy its sources"),
        ("Sample.ufo -o Out.otf", "fontmake"),
        ("Sample.ufo", "--in-place"),
    ] {
        sandbox.run(&format!("tidy {line}")).exits(2).says(advice);
    }
    sandbox.run("proof SampleVariable.ttf --tidy -o proof.html").exits(2).says("tidy its sources");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn binaries_in_a_folder_are_passed_over() {
    let sandbox = Sandbox::with(&["Sample.otf"]);
    sandbox.run("tidy . --in-place").exits(2).says("no source found");
    sandbox.ufo("Font.ufo", &[("a", NEEDLESS)]);
    let binary = sandbox.bytes("Sample.otf");
    sandbox.run("tidy . --in-place").exits(0).says("passed over 1 binary font");
    assert_eq!((nodes(&sandbox, "Font.ufo").len(), sandbox.bytes("Sample.otf")), (4, binary));
}

#[test]
fn check_says_which_findings_tidy_repairs_though_their_numbers_change() {
    // The crooked line, which needs a whole unit, then starts at the needless node's number.
    let sandbox = Sandbox::with_glyph(CROOKED_TOO);
    sandbox.write("glyphfair.toml", "max-shift = 0.5");
    let line = "check Font.ufo --select points";
    let answers = || {
        let checked = sandbox.run(&format!("{line} --format json")).json();
        let findings = checked["findings"].as_array().unwrap();
        [150.0, 300.0].map(|x| {
            findings.iter().find(|finding| finding["x"] == x).unwrap()["tidy_repairs"].clone()
        })
    };
    assert_eq!(answers(), [true, false]);
    for format in ["text", "github", "markdown", "sarif"] {
        sandbox.run(&format!("{line} --format {format}")).says("try tidy");
        let ran = sandbox.run(&format!("{line} --format {format} --fixes exact"));
        ran.says("tidy repairs it").says("tidy leaves it: too large a shift");
    }
    sandbox.write("glyphfair.toml", "ignore = ['needless-point']");
    assert_eq!(answers(), [false, true]);
}

#[test]
fn check_does_not_try_tidying_where_smoothing_is_enough() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.write("glyphfair.toml", "max-shift = 'none'");
    let finding = &sandbox.run("check Font.ufo --format json").json()["findings"][0];
    assert_eq!((&finding["fixable"], &finding["tidy_repairs"]), (&json!(true), &Value::Null));
    let quick = &sandbox.run("check Font.ufo --format json --fixes kind").json()["findings"][0];
    assert_eq!((&quick["fixable"], &quick["message"]), (&Value::Null, &finding["message"]));
}

#[test]
fn a_proof_shows_the_points_that_tidying_writes() {
    let sandbox = Sandbox::with_glyph(&format!("500,500m | {NEEDLESS}"));
    sandbox.run("proof Font.ufo --tidy -o proof.html").exits(0);
    let page = sandbox.text("proof.html");
    let data = page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    let master = &serde_json::from_str::<Value>(data).unwrap()["glyphs"][0]["masters"][0];
    let rectangle = json!([[1, [0, 0], [[300, 0], [300, 400], [0, 400], [0, 0]]]]);
    assert_eq!(
        [&master["after"]["contours"], &master["after"]["findings"]],
        [&rectangle, &json!([])]
    );
    assert_eq!(master["before"]["ownNodes"].as_array().unwrap().len(), 2);
    assert_eq!(master["before"]["findings"].as_array().unwrap().len(), 2);
    assert_eq!(master["shift"], 0.0);
    sandbox.run("proof Font.ufo --tidy -o proof.svg").exits(0);
    assert!(sandbox.text("proof.svg").contains("After · 4 nodes"));
    sandbox.run("proof Font.ufo --tidy -o proof.png").exits(0);
    sandbox.run("proof Font.ufo Font.ufo --tidy -o proof.png").exits(2);
}
