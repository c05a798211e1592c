//! What `tidy` must leave as it is, so that a family still builds and no fault is hidden.

use std::collections::BTreeMap;

use kurbo::Shape;
use norad::PointType;

use crate::judge::{join_near, joins};
use crate::sandbox::{JUMP, Sandbox, halfway};

/// Each master's `a`, in a font that marks its smooth nodes.
fn family(masters: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    let names = Vec::from_iter((0..masters.len()).map(|number| format!("{number}.ufo")));
    for (name, points) in names.iter().zip(masters) {
        sandbox.ufo(name, &[("a", points), ("marked", JUMP)]);
    }
    sandbox.designspace("A.designspace", &Vec::from_iter(names.iter().map(String::as_str)));
    sandbox
}

/// What it says of the findings that it left.
#[track_caller]
fn tidy(sandbox: &Sandbox) -> String {
    let ran = sandbox.run("tidy A.designspace --glyphs a --in-place --verbose").exits(0);
    sandbox.run("tidy A.designspace --glyphs a --check").exits(0);
    ran.out
}

fn contours(sandbox: &Sandbox, master: usize) -> Vec<Vec<norad::ContourPoint>> {
    let font = norad::Font::load(sandbox.path(format!("{master}.ufo"))).unwrap();
    font.get_glyph("a").unwrap().contours.iter().map(|contour| contour.points.clone()).collect()
}

fn types(sandbox: &Sandbox, master: usize) -> Vec<PointType> {
    contours(sandbox, master).concat().into_iter().map(|point| point.typ).collect()
}

#[test]
fn masters_that_are_listed_from_any_point_keep_the_same_types_by_index() {
    let points = "450,150 450,350cs 450,550 300,700 100,700c 99,0l 300,0";
    for start in 0..7 {
        let mut words = Vec::from_iter(points.split(' '));
        words.rotate_left(start);
        let sandbox = family(&[&words.join(" "), &words.join(" ").replace("99,0", "100,0")]);
        let before = contours(&sandbox, 0);
        tidy(&sandbox);
        assert_ne!(contours(&sandbox, 0), before);
        assert_eq!(types(&sandbox, 0), types(&sandbox, 1), "from {start}");
    }
}

#[test]
fn an_open_corner_gets_no_node_past_its_crossing() {
    // The curve has its top before it crosses the stem's edge.
    let arch = "0,0l 400,0l 400,480l 570,370l 480,420 300,400 200,100c 0,100l";
    let bowl = "600,0l 800,0l 930,130 930,370 800,500c 600,500l";
    let sandbox = family(&[&format!("{arch} | {bowl}")]);
    let before = contours(&sandbox, 0);
    let said = tidy(&sandbox);
    let after = contours(&sandbox, 0);
    assert_eq!(after[0], before[0]);
    assert!(after[1].len() > before[1].len() && said.contains("build"), "{said}");
}

#[test]
fn a_base_keeps_its_points_if_another_master_has_them_drawn_out() {
    let (base, drawn) = ("0,0l 100,0l 200,0l 200,500l 0,500l", "0,0l 9,0l 20,0l 20,50l 0,50l");
    for is_drawn_out in [false, true] {
        let sandbox = family(&[base, base]);
        for master in ["0.ufo", "1.ufo"] {
            sandbox.ufo(master, &[("a", base), ("b", drawn)]);
        }
        let composite =
            "<glyph name='b' format='2'><outline><component base='a'/></outline></glyph>";
        sandbox.write("0.ufo/glyphs/1.glif", composite);
        if !is_drawn_out {
            sandbox.write("1.ufo/glyphs/1.glif", composite);
        }
        tidy(&sandbox);
        assert_eq!(types(&sandbox, 0).len(), if is_drawn_out { 5 } else { 4 });
    }
}

#[test]
fn a_contour_that_is_left_is_not_raised_and_holds_back_no_other() {
    let sliver = "0,0l 100,60 200,81 300,80 400,61 500,0q 400,60 300,79 200,80 100,59 0,0q";
    let sandbox = family(&[&format!("{sliver} | 50,300m | 600,0l 700,0l 701,500l 600,500l")]);
    let before = contours(&sandbox, 0);
    tidy(&sandbox);
    let after = contours(&sandbox, 0);
    assert!(after[0] == before[0] || after[0].len() <= 2 * before[0].len(), "{:?}", after[0]);
    assert_eq!((after.len(), after[1][1].x), (2, after[1][2].x));
}

#[test]
fn a_sliver_stays_or_goes_whole() {
    for sliver in ["0,0l 500,0l 500,1l", "0,0l 250,0l 500,0l 500,1l", "0,0l 1,0l 1,400l"] {
        let sandbox = family(&[sliver]);
        tidy(&sandbox);
        let path = sandbox.glyph("0.ufo", "a");
        assert!(path.is_empty() || path.area().abs() > 100.0, "{}", path.to_svg());
    }
}

const CURL: &str =
    "450,0l 450,100 450,200 380,270cs 378,272 377,272 377,275cs 300,352 200,380 0,380c 0,0l";

#[test]
fn a_curl_in_an_arch_goes() {
    let sandbox = family(&[CURL]);
    tidy(&sandbox);
    let path = sandbox.glyph("0.ufo", "a");
    let near = joins(&path).into_iter().filter(|join| join.at.distance((380., 270.).into()) < 50.0);
    assert!(near.count() <= 1 && joins(&path).iter().all(|j| j.is_smooth() || j.degrees() > 80.0));

    let hook = "450,0l 450,200 380,270q 378,272 377,272 377,275q 272,380 0,380q 0,0l";
    Sandbox::with_glyph(hook).run("check Font.ufo --select tiny-segment").exits(1);
}

#[test]
fn a_mark_is_not_cleared_to_hide_a_hitch() {
    let short_handle = "450,0l 450,100 450,200 380,270cs 380,273 200,420 0,420c 0,0l";
    for points in [CURL, short_handle] {
        let sandbox = family(&[points]);
        let before = sandbox.files();
        sandbox.run("tidy A.designspace --glyphs a --in-place --select wrong-mark,kink").exits(0);
        let marks = contours(&sandbox, 0).concat().into_iter().filter(|point| point.smooth).count();
        assert_eq!(marks, points.matches('s').count(), "{}", sandbox.files() == before);
    }
}

#[test]
fn a_node_that_has_slipped_in_the_middle_master_is_aligned() {
    let arch = |before: &str, node: &str, after: &str| {
        format!("400,0l 400,110 {before} {node}cs {after} 0,110 0,0c")
    };
    for (node, smooth, slipped) in [
        ("200,200", ["310,200", "160,200"], ["310,200", "160,190"]),
        ("200,200", ["310,200", "160,200"], ["310,200", "160,210"]),
        ("200,200", ["310,200", "184,200"], ["310,200", "184,196"]),
        ("200,200", ["310,200", "90,200"], ["310,186", "90,187"]),
        ("280,180", ["296,172", "200,220"], ["293,169", "200,220"]),
        ("280,180", ["340,150", "264,188"], ["340,150", "267,191"]),
    ] {
        let [smooth, slipped] = [smooth, slipped].map(|[before, after]| arch(before, node, after));
        let sandbox = family(&[&smooth, &slipped, &smooth]);
        let (x, y) = node.split_once(',').unwrap();
        let at = (x.parse().unwrap(), y.parse().unwrap());
        assert!(join_near(&sandbox.glyph("1.ufo", "a"), at).degrees() > 12.0, "{slipped}");
        let said = tidy(&sandbox);
        let [first, middle] = ["0.ufo", "1.ufo"].map(|master| sandbox.glyph(master, "a"));
        let is_kinked = |join: &crate::judge::Join| join.at.y > 50.0 && !join.is_smooth();
        assert!(!joins(&middle).iter().any(is_kinked), "{slipped}\n{said}");
        assert!(halfway(&first, &middle).iter().all(|j| j.at.y < 50.0 || j.offset() < 2.0));
    }
}

#[test]
fn quadratics_that_cannot_be_tidied_stay_so_in_a_conversion() {
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    sandbox.run("tidy Sample.ttf -o Out.ufo --max-shift 0.2").exits(0);
    assert!(sandbox.text("Out.ufo/glyphs/o.glif").contains("qcurve"));
    sandbox.run("tidy Out.ufo --check --max-shift 0.2").exits(0);
}

#[test]
fn no_rule_finds_more_in_a_ragged_outline() {
    let mut random = fastrand::Rng::with_seed(42);
    let mut ragged = || {
        let point = |step: u32| {
            let (radius, angle) = (90.0 + 7.0 * random.f64(), f64::from(step * 9).to_radians());
            let kind = if step.is_multiple_of(4) { "q" } else { "" };
            format!("{:.0},{:.0}{kind} ", radius * angle.cos(), radius * angle.sin())
        };
        String::from_iter((0..40).map(point))
    };
    let counts = |sandbox: &Sandbox| {
        let check = "check Font.ufo --select recommended,points --min-visibility 0 --format json";
        let mut counts = BTreeMap::<String, usize>::new();
        for finding in sandbox.run(check).json()["findings"].as_array().unwrap() {
            *counts.entry(finding["rule"].to_string()).or_default() += 1;
        }
        counts
    };
    for _ in 0..8 {
        let sandbox = Sandbox::with_glyph(&ragged());
        let before = counts(&sandbox);
        assert!(!before.is_empty());
        sandbox.run("tidy Font.ufo --in-place --max-shift 0.6").exits(0);
        for (rule, count) in counts(&sandbox) {
            assert!(Some(&count) <= before.get(&rule), "{count} of {rule}, from {before:?}");
        }
    }
}
