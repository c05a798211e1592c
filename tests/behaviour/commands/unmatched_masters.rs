//! What the rules of `masters` find, and how `tidy` makes masters match.

use glyphfair::{Document, TidyOptions};

use crate::judge::distance;
use crate::sandbox::{JUMP, Sandbox, glif};

const BARS: [&str; 2] = ["0,100l 400,100l 400,180l 0,180l", "0,300l 400,300l 400,380l 0,380l"];
const ACUTE: &str = "0,500l 60,500l 200,700l 100,700l";
const BOWL: &str = "0,0l 200,0l 310,0 400,110 400,250cs 400,390 310,500 200,500cs 0,500l";

fn family(masters: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    let names = Vec::from_iter((0..masters.len()).map(|number| format!("{number}.ufo")));
    for (name, points) in names.iter().zip(masters) {
        sandbox.ufo(name, &[("a", points), ("marked", JUMP)]);
    }
    sandbox.designspace("A.designspace", &Vec::from_iter(names.iter().map(String::as_str)));
    sandbox
}

#[track_caller]
fn repair(sandbox: &Sandbox, font: &str, words: &str) {
    sandbox.run(&format!("check {font} --select masters,contours")).exits(1).says(words);
    sandbox.run(&format!("tidy {font} --in-place --select masters,contours")).exits(0);
    sandbox.run(&format!("check {font} --select masters,contours")).exits(0);
    sandbox.run(&format!("tidy {font} --check --select masters,contours")).exits(0);
}

#[track_caller]
fn becomes(masters: &[&str], words: &str, expected: &[&str]) {
    let sandbox = family(masters);
    repair(&sandbox, "A.designspace", words);
    for (number, points) in expected.iter().enumerate() {
        assert_eq!(sandbox.text(&format!("{number}.ufo/glyphs/0.glif")), glif("a", points));
    }
}

#[test]
fn contours_are_put_in_the_order_of_the_default_or_of_the_majority() {
    let [sound, swapped] = [[0, 1], [1, 0]].map(|order| order.map(|bar| BARS[bar]).join("|"));
    becomes(&[&sound, &swapped], "contour-order", &[&sound, &sound]);
    becomes(&[&swapped, &sound, &sound], "contour 1 in 0 is contour 0 in 1", &[&sound[..]; 3]);
}

#[test]
fn a_contour_is_restarted_or_turned() {
    for odd in ["200,700l 100,700l 0,500l 60,500l", "0,500l 100,700l 200,700l 60,500l"] {
        becomes(&[ACUTE, odd], "start-point", &[ACUTE, ACUTE]);
    }
    // The default is turned to match the font, and its file is the only one to change.
    let backwards = "0,500l 100,700l 200,700l 60,500l";
    let sandbox = family(&[backwards, ACUTE]);
    for ufo in ["0.ufo", "1.ufo"] {
        let own = if ufo == "0.ufo" { backwards } else { ACUTE };
        sandbox.ufo(ufo, &[("a", own), ("b", ACUTE), ("c", ACUTE)]);
    }
    let report = sandbox.run("tidy A.designspace --in-place --select production").exits(0);
    assert_eq!(sandbox.text("0.ufo/glyphs/0.glif"), glif("a", ACUTE), "{}", report.out);
    assert_eq!(sandbox.text("1.ufo/glyphs/0.glif"), glif("a", ACUTE));
}

#[test]
fn a_node_of_one_master_goes_if_it_is_needless_and_else_is_added_to_the_others() {
    let split = "0,100l 100,100l 400,100l 400,180l 0,180l";
    becomes(&[BARS[0], split], "has 5 nodes in 1, and 4 nodes in 0", &[BARS[0], BARS[0]]);
    becomes(&[split, BARS[0]], "incompatible-masters", &[BARS[0], BARS[0]]);
    let bent = "0,100l 200,80l 400,100l 400,180l 0,180l";
    let added = "0,100l 200,100l 400,100l 400,180l 0,180l";
    becomes(&[BARS[0], BARS[0], bent], "0:1 at 200,80", &[added, added, bent]);
}

#[test]
fn a_node_that_was_deleted_from_a_curve_comes_back_at_its_extreme() {
    let sandbox = family(&[BOWL, "0,0l 200,0ls 470,0 470,500 200,500cs 0,500l", BOWL]);
    let before = sandbox.glyph("1.ufo", "a");
    repair(&sandbox, "A.designspace", "incompatible-masters");
    let after = sandbox.glyph("1.ufo", "a");
    let node = after.segments().nth(1).unwrap().to_cubic().p3;
    assert!(distance(&before, &after) < 1.0 && (node.x - 402.5).abs() == 0.5 && node.y == 250.0);
    assert_eq!(sandbox.text("0.ufo/glyphs/0.glif"), glif("a", BOWL));
}

#[test]
fn a_line_gets_handles_where_another_master_has_a_curve() {
    let curved = "0,100l 100,80 200,80 300,100c 300,180l 0,180l";
    let [line, straight] = ["", "100,100 200,100"].map(|handles| {
        format!(
            "0,100l {handles} 300,100{} 300,180l 0,180l",
            if handles.is_empty() { "l" } else { "c" }
        )
    });
    becomes(&[curved, &line], "a line in 1, and a curve in 0", &[curved, &straight]);
    becomes(&[&line, &straight], "incompatible-masters", &[&line, &line]);
}

#[test]
fn a_copy_or_an_open_path_in_one_master_is_mended_there() {
    let both = BARS.join("|");
    becomes(&[&both, &[BARS[0], BARS[0], BARS[1]].join("|")], "duplicate-contour", &[&both, &both]);
    let open = "0,100m 400,100l 400,180l 0,180l 0,100l";
    becomes(&[BARS[0], open], "open in 1, and closed in 0", &[BARS[0], BARS[0]]);
}

#[test]
fn what_would_be_a_guess_stays_and_a_plain_check_warns_of_it() {
    let sandbox = family(&[&BARS.join("|"), BARS[0]]);
    let files = sandbox.files();
    let plain = sandbox.run("check A.designspace --glyphs a").exits(0);
    assert!(plain.err.contains("1 glyph: a; --select masters"), "{}", plain.err);
    let asked = sandbox.run("check A.designspace --select masters --fixes exact").exits(1);
    assert_eq!(asked.says("1 contour in 1, and 2 contours in 0").says("would be a guess").err, "");
    sandbox.run("tidy A.designspace --in-place --select production --glyphs a").exits(0);
    assert_eq!(sandbox.files(), files);
    let sandbox = family(&[ACUTE, ACUTE]);
    sandbox.replace("1.ufo/glyphs/0.glif", "</outline>", "<component base='marked'/></outline>");
    sandbox.run("check A.designspace --select masters").exits(1).says("marked in 1, and none in 0");
}

#[test]
fn masters_that_come_to_match_are_smoothed_in_the_same_run() {
    let sandbox = family(&[BOWL, &BOWL.replace("0,0l 200,0l", "0,0l 90,0l 200,0l")]);
    for ufo in ["0.ufo", "1.ufo"] {
        sandbox.replace(&format!("{ufo}/glyphs/0.glif"), "y=\"390\"", "y=\"384\"");
    }
    sandbox.run("check A.designspace --glyphs a").exits(1).says("curvature-jump");
    sandbox.run("tidy A.designspace --in-place --select production --glyphs a").exits(0);
    assert_eq!(sandbox.run("check A.designspace --glyphs a").exits(0).err, "");
    assert_eq!(sandbox.text("0.ufo/glyphs/0.glif"), sandbox.text("1.ufo/glyphs/0.glif"));
}

/// A layer with a component first, and a hint on the node at `hinted`.
fn layer(id: &str, paths: &[&str], hinted: &str) -> String {
    let path = |points: &&str| {
        let nodes = points.split(' ').map(|it| format!("({},l)", it.trim_end_matches(['l', 'm'])));
        let closed = if points.contains('m') { "" } else { "closed = 1;\n" };
        format!("{{\n{closed}nodes = (\n{}\n);\n}}", Vec::from_iter(nodes).join(",\n"))
    };
    let origin = paths.iter().zip(1..).find_map(|(path, shape)| {
        Some(format!("({shape},{})", path.split(' ').position(|it| it == hinted)?))
    });
    format!(
        "{{\nhints = (\n{{\norigin = {};\ntype = Corner;\n}}\n);\nlayerId = {id};\nshapes = (\n{{\nref = b;\n}},\n{}\n);\n}}",
        origin.unwrap(),
        Vec::from_iter(paths.iter().map(path)).join(",\n")
    )
}

#[test]
fn a_corner_follows_its_node_in_a_glyphs_source() {
    let source = |second: &[&str]| {
        let layers =
            [("m", &[BARS[0], ACUTE][..]), ("n", second)].map(|it| layer(it.0, it.1, "200,700l"));
        format!(
            "{{\n.formatVersion = 3;\nfontMaster = ({{id = m;}}, {{id = n; axesValues = (200);}});\n\
             glyphs = ({{\nglyphname = a;\nlayers = (\n{}\n);\n}});\n}}\n",
            layers.join(",\n")
        )
    };
    let odd = [
        ["200,700l 60,500l 0,500l 100,700l", BARS[0]],
        ["0,180m 0,100l 400,100l 400,180l 0,180l", ACUTE],
    ];
    for paths in odd {
        let sandbox = Sandbox::with(&[]);
        sandbox.write("A.glyphs", source(&paths));
        repair(&sandbox, "A.glyphs", " a ");
        assert_eq!(sandbox.text("A.glyphs"), source(&[BARS[0], ACUTE]));
    }
}

#[test]
fn names_and_identifiers_follow_in_a_ufo_and_a_change_says_which_contour_was_which() {
    let named = |points: &str| {
        glif("a", points)
            .replace("x=\"200\" y=\"700\"", "x=\"200\" y=\"700\" name=\"tip\"")
            .replacen(
                "<contour>\n<point x=\"0\" y=\"100\"",
                "<contour identifier=\"bar\">\n<point x=\"0\" y=\"100\"",
                1,
            )
    };
    let sound = format!("{} | {ACUTE}", BARS[0]);
    let sandbox = family(&[&sound, &sound]);
    sandbox.write(
        "1.ufo/glyphs/0.glif",
        named(&format!("200,700l 100,700l 0,500l 60,500l | {}", BARS[0])),
    );
    let mut options = TidyOptions::default();
    options.rules.select(["masters"]).unwrap();
    let change =
        Document::open(sandbox.path("A.designspace")).unwrap().glyph(0).unwrap().tidy(&options);
    assert_eq!([0, 1].map(|contour| change.old_contour(1, contour)), [1, 0]);
    assert_eq!((change.point_in_old_contour(1, 1, 2), change.old_point(1, 1, 2)), (Some(0), None));
    repair(&sandbox, "A.designspace", "contour-order");
    assert_eq!(sandbox.text("1.ufo/glyphs/0.glif"), named(&sound));
}

#[test]
fn any_mixture_of_faults_is_undone() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..12 {
        let shapes = |bold: i32| {
            let stem = format!("0,0l {bold},0l {bold},700l 0,700l");
            let wedge = format!("300,500l {},500l 560,700l 440,690l 350,600l", 340 + bold);
            [
                stem,
                wedge,
                BOWL.replace("00,", "60,").replace(" 0,", " 170,").replacen("0,0l", "170,0l", 1),
            ]
        };
        let sound = [40, 90, 140].map(shapes);
        let mut odd = sound[random.usize(1..3)].clone().map(|it| it.replace('s', ""));
        let which = sound.iter().position(|it| it[0] == odd[0]).unwrap();
        for contour in &mut odd[..2] {
            let mut points = Vec::from_iter(contour.split(' '));
            let steps = random.usize(..points.len());
            points.rotate_left(steps);
            if random.bool() {
                points.reverse();
            }
            *contour = points.join(" ");
        }
        odd[2].clone_from(&sound[which][2]);
        random.shuffle(&mut odd);
        let mut masters = sound.clone().map(|it| it.join("|"));
        masters[which] = odd.join("|");
        let sandbox = family(&masters.each_ref().map(String::as_str));
        sandbox.run("tidy A.designspace --in-place --select masters").exits(0);
        for (number, shapes) in sound.iter().enumerate() {
            let stored = sandbox.text(&format!("{number}.ufo/glyphs/0.glif"));
            assert_eq!(stored, glif("a", &shapes.join("|")), "{}", masters[which]);
        }
    }
}
