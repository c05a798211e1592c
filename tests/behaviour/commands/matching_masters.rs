//! Which drawings of a source go together, and which are not to be touched.

use crate::judge::joins;
use crate::sandbox::{JUMP, Sandbox, WEIGHT, designspace};

/// Each is smooth, and halfway between them is a kink.
const LEVEL: &str = "-200,-100m -150,-50 -100,0 0,0cs 20,0 150,-50 200,-100c";
const STEEP: &str = "-200,-200m -100,-150 -14,-14 0,0cs 70,70 150,50 200,0c";
const KINKS: &str = "--select interpolation-kink";

fn family(masters: &[&str], sources: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for (name, points) in ["A.ufo", "B.ufo", "C.ufo"].iter().zip(masters) {
        sandbox.ufo(name, &[("a", points)]);
    }
    sandbox.designspace("F.designspace", sources);
    sandbox
}

#[test]
fn the_anchors_of_old_ufos_are_no_contours() {
    let sandbox = family(&[LEVEL, STEEP], &["A.ufo", "B.ufo"]);
    let anchor = "<outline><contour><point x='1' y='2' type='move' name='top'/></contour>";
    sandbox.replace("A.ufo/glyphs/0.glif", "<outline>", anchor);
    sandbox.run(&format!("check F.designspace {KINKS}")).exits(0);
    sandbox.replace("A.ufo/glyphs/0.glif", "format=\"2\"", "format=\"1\"");
    sandbox.run(&format!("check F.designspace {KINKS}")).exits(1).says("between A and B");
}

#[test]
fn a_muted_glyph_leaves_its_neighbours_to_each_other() {
    let sandbox = family(&[LEVEL, STEEP, STEEP], &["A.ufo", "B.ufo", "C.ufo"]);
    sandbox.replace("F.designspace", "'B.ufo'>", "'B.ufo'><glyph name='a' mute='1'/>");
    sandbox
        .run(&format!("check F.designspace {KINKS}"))
        .exits(1)
        .says("between A and C")
        .says("1 finding ");
}

#[test]
fn a_ufo_that_is_listed_twice_has_neighbours_at_both_places() {
    let sandbox = family(&[LEVEL, LEVEL, STEEP], &["A.ufo", "B.ufo", "A.ufo", "C.ufo"]);
    sandbox
        .run(&format!("check F.designspace {KINKS}"))
        .exits(1)
        .says("between A and C (weight=2.5)")
        .says("1 finding ");
}

#[test]
fn a_ufo_that_declares_its_quadratics_keeps_them() {
    let declaration =
        "<dict><key>com.github.googlei18n.cu2qu.curve_type</key><string>quadratic</string></dict>";
    let in_layer = format!("<dict><key>lib</key>{declaration}</dict>");
    for (file, plist) in [("lib.plist", declaration), ("glyphs/layerinfo.plist", &in_layer)] {
        for path in ["Font.ufo", "F.designspace", "Font.ufo/glyphs/0.glif"] {
            let sandbox = Sandbox::with_glyph("300,0l 300,300 40,260 0,0q");
            sandbox.write("F.designspace", designspace(WEIGHT, &["Font.ufo"]));
            sandbox.write(format!("Font.ufo/{file}"), format!("<plist>{plist}</plist>"));
            sandbox.run(&format!("smooth {path} --in-place")).exits(0).says("curves are quadratic");
            assert!(sandbox.text("Font.ufo/glyphs/0.glif").contains("qcurve"));
        }
    }
}

/// A path of a Glyphs layer, from points as the sandbox spells them.
fn path(points: &str) -> String {
    let node = |word: &str| {
        let place = word.trim_end_matches(char::is_alphabetic);
        format!(
            "({place},{})",
            Some(&word[place.len()..]).filter(|kind| !kind.is_empty()).unwrap_or("o")
        )
    };
    format!(
        "{{closed = 0; nodes = ({});}}",
        points.split(' ').map(node).collect::<Vec<_>>().join(",")
    )
}

/// Layers as their master, their attributes and their points. A master's first is its own.
fn glyphs_file(layers: &[(&str, &str, &str)]) -> String {
    let layer = |(index, (master, attributes, points)): (usize, &(&str, &str, &str))| {
        let is_own = layers[..index].iter().all(|other| other.0 != *master);
        let id = if is_own {
            master.to_string()
        } else {
            format!("x{index}; associatedMasterId = {master}")
        };
        format!("{{layerId = {id}; attr = {{{attributes}}}; shapes = ({});}}", path(points))
    };
    format!(
        "{{.appVersion = \"4012\"; .formatVersion = 4; axes = ({{names = ({{language = dflt; value = Weight;}});}});\n\
         fontMaster = ({{id = L; name = Light; axesValues = (300);}}, {{id = B; name = Bold; axesValues = (900);}});\n\
         glyphs = ({{glyphname = a; layers = ({});}});}}",
        layers.iter().enumerate().map(layer).collect::<Vec<_>>().join(",\n")
    )
}

fn glyphs(layers: &[(&str, &str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("F.glyphs", glyphs_file(layers));
    sandbox
}

#[test]
fn alternates_go_together_by_what_their_rules_mean() {
    let [open, closed] =
        ["min = 600;", "min = 600; max = 900;"].map(|rule| format!("axisRules = ({{{rule}}});"));
    let check = format!("check F.glyphs {KINKS}");
    // Were the rules two, each alternate would be paired with the other master's main drawing.
    glyphs(&[("L", "", LEVEL), ("B", "", LEVEL), ("L", &open, STEEP), ("B", &closed, STEEP)])
        .run(&check)
        .exits(0);
    glyphs(&[("L", "", LEVEL), ("B", "", LEVEL), ("L", &open, LEVEL), ("B", &closed, STEEP)])
        .run(&check)
        .exits(1)
        .says("between Light [600..] and Bold [600..900] (Weight=600)");
    let main = "axisRules = ({});";
    glyphs(&[("L", "", LEVEL), ("B", &open, STEEP), ("L", &open, STEEP), ("B", main, LEVEL)])
        .run(&check)
        .exits(0);
}

#[test]
fn colour_layers_that_compilers_match_by_order_get_no_kink() {
    let tilted = "-65,-180m -65,-80 -48,-36 0,0cs 48,36 140,-20 160,-90c";
    let [light, bold] = [("L", "colorPalette = 1;", JUMP), ("B", "colorPalette = 2;", tilted)];
    let sandbox = glyphs(&[("L", "", "0,0m 9,9l"), ("B", "", "0,0m 9,9l 20,0l"), light, bold]);
    sandbox.run("smooth F.glyphs --in-place --max-shift none").exits(0).says("1 of 1 glyph");
    sandbox.replace("F.glyphs", "colorPalette = 2;", "colorPalette = 1;");
    sandbox.run(&format!("check F.glyphs {KINKS}")).exits(0);
}

#[test]
fn colour_layers_go_with_their_counterparts_and_pass_an_older_baseline() {
    let (one, two) = ("colorPalette = 1;", "colorPalette = 2;");
    let mut layers = vec![
        ("L", "", LEVEL),
        ("B", "", LEVEL),
        ("L", one, STEEP),
        ("L", two, LEVEL),
        ("B", one, STEEP),
        ("B", two, LEVEL),
    ];
    glyphs(&layers).run(&format!("check F.glyphs {KINKS}")).exits(0);
    layers.push(("L", "colorPalette = 1; coordinates = (500);", LEVEL));
    let sandbox = glyphs(&layers);
    sandbox.run(&format!("check F.glyphs {KINKS}")).exits(1).says("Light Color 1 {500}");
    sandbox.write("old.json", r#"{"version": 1, "findings": []}"#);
    sandbox.run(&format!("check F.glyphs {KINKS} --baseline old.json")).exits(0);

    let painted = |points| [("L", "", "0,0m 9,9l"), ("L", "color = 1;", points)];
    let sandbox = glyphs(&painted(JUMP));
    sandbox.run("check F.glyphs").exits(1).says("[Light Color]");
    sandbox.write("old.json", r#"{"version": 1, "findings": []}"#);
    sandbox.run("check F.glyphs --baseline old.json").exits(0);
    sandbox.run("smooth F.glyphs --in-place --max-shift none").exits(0);
    assert_eq!(sandbox.text("F.glyphs"), glyphs_file(&painted(&JUMP.replace("0,0cs", "20,0cs"))));
}

#[test]
fn what_is_locked_is_rough_on_purpose() {
    for (open, locked) in [
        ("0,0,cs", "0,0,csX"),
        ("closed = 0;", "closed = 0; locked = 1;"),
        ("glyphname = a;", "glyphname = a; locked = 1;"),
        ("0,0,cs", "0,0,cs,{hoi = {wght = {ip = (1,2);};};}"),
    ] {
        let sandbox = glyphs(&[("L", "", JUMP)]);
        sandbox.run("check F.glyphs").exits(1);
        sandbox.replace("F.glyphs", open, locked);
        let before = sandbox.files();
        sandbox.run("check F.glyphs").exits(0);
        sandbox.run("smooth F.glyphs --in-place --max-shift none").exits(0).says("on purpose");
        sandbox
            .run("edit F.glyphs --glyph a --node 0,0 --move 2,0 --in-place")
            .exits(1)
            .says("locked");
        assert_eq!(sandbox.files(), before);
    }
    let sandbox = glyphs(&[("L", "", &JUMP.replace("-60,0", "-60,0oX"))]);
    sandbox.run("smooth F.glyphs --in-place --max-shift none --method handles").exits(0);
    assert!(sandbox.text("F.glyphs").contains("(-60,0,oX)"));
}

#[test]
fn a_path_of_other_curves_is_left_and_named_and_the_rest_is_smoothed() {
    let file = |points: &str| {
        let hobby = path("500,0m 600,100hs 700,0h");
        glyphs_file(&[("L", "", points)]).replace("shapes = (", &format!("shapes = ({hobby},"))
    };
    let sandbox = Sandbox::with(&[]);
    sandbox.write("F.glyphs", file(JUMP));
    sandbox.run("check F.glyphs").exits(1).says("Hobby").says("1:3");
    sandbox.run("smooth F.glyphs --in-place --max-shift none").exits(0).says("Hobby");
    assert_eq!(sandbox.text("F.glyphs"), file(&JUMP.replace("0,0cs", "20,0cs")));
}

#[test]
fn moving_nodes_under_glyphs_hints_is_told() {
    for (kind, is_told) in [("Stem", true), ("Corner", false)] {
        let sandbox = glyphs(&[("L", "", JUMP)]);
        sandbox.replace(
            "F.glyphs",
            "shapes =",
            &format!("hints = ({{origin = (0,3); type = {kind};}}); shapes ="),
        );
        let ran = sandbox.run("smooth F.glyphs --check --max-shift none").exits(1);
        assert_eq!(ran.err.contains("hint again"), is_told);
    }
}

#[test]
fn a_family_that_was_stopped_between_two_masters_is_finished_first() {
    let smooth = "smooth F.designspace --in-place --max-shift none";
    let [sandbox, clean] = [(); 2].map(|()| family(&[JUMP, JUMP], &["A.ufo", "B.ufo"]));
    clean.run(smooth).exits(0);
    // The journal's own tests stop at every rename. This one is about who heeds it.
    sandbox.write("B.ufo/.glyphfair-journal", "glyphfair journal 1\0.\0\0");
    sandbox.run("check F.designspace").exits(2).says("a run was stopped");
    sandbox.run(smooth).exits(0).says("interrupted run");
    assert_eq!(sandbox.files(), clean.files());
    assert!(joins(&sandbox.glyph("B.ufo", "a"))[0].is_continuous());
}

#[test]
fn a_colour_layer_s_matching_path_gets_no_kink_though_another_differs() {
    let tilted = "-65,-180m -65,-80 -48,-36 0,0cs 48,36 140,-20 160,-90c";
    for command in ["smooth", "tidy"] {
        let own = "0,0m 9,9l";
        let layers = [
            ("L", "", own),
            ("B", "", own),
            ("L", "color = 1;", JUMP),
            ("B", "color = 1;", tilted),
        ];
        let sandbox = glyphs(&layers);
        let others = [(JUMP, "0,900m 90,990l"), (tilted, "0,900m 90,990l 200,900l")];
        let with_other = |(points, other)| format!("{},{}", path(other), path(points));
        for pair in others {
            sandbox.replace("F.glyphs", &path(pair.0), &with_other(pair));
        }
        sandbox.run(&format!("{command} F.glyphs --in-place --max-shift none")).exits(0);
        assert!(!sandbox.text("F.glyphs").contains(&path(JUMP)));
        for (_, other) in others {
            sandbox.replace("F.glyphs", &format!("{},", path(other)), "");
        }
        sandbox.run(&format!("check F.glyphs {KINKS}")).exits(0);
    }
}

#[test]
fn the_names_and_the_order_of_masters_decide_nothing() {
    let results = [["A", "B", "C"], ["C", "A", "B"], ["B", "C", "A"]].map(|names| {
        let sandbox = Sandbox::with(&[]);
        let mut random = fastrand::Rng::with_seed(41);
        let mut sources = Vec::new();
        for (place, name) in names.iter().enumerate() {
            let mut near = |x: i32, y: i32| format!("{},{}", x + random.i32(-25..25), y);
            let mut arch = || {
                let [a, b, c, d] = [(400, 110), (310, 200), (90, 200), (0, 110)];
                let [b, c] = [b, c].map(|(x, y)| near(x, y));
                format!("400,0l {},{} {b} 200,200cs {c} {},{} 1,0c", a.0, a.1, d.0, d.1)
            };
            let glyphs = ["a", "b", "c", "d"].map(|name| (name, arch()));
            sandbox.ufo(&format!("{name}.ufo"), &glyphs.each_ref().map(|(n, p)| (*n, p.as_str())));
            sources.push(format!(
                "<source filename='{name}.ufo' name='{name}'><location><dimension name='weight' xvalue='{place}'/></location></source>"
            ));
        }
        sources.sort();
        let family = designspace(&WEIGHT.replace("maximum='1'", "maximum='2'"), &[]);
        sandbox.write("F.designspace", family.replace("<sources>", &format!("<sources>{}", sources.concat())));
        sandbox.run("tidy F.designspace --in-place").exits(0).says("4 of 4 glyphs");
        names.map(|name| crate::readers::ufo_paths(sandbox.path(format!("{name}.ufo"))))
    });
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn the_oldest_baseline_still_fails_a_new_kink_between_masters() {
    let sandbox = family(&[LEVEL, STEEP], &["A.ufo", "B.ufo"]);
    sandbox.write("old.json", r#"{"version": 1, "findings": []}"#);
    sandbox.run(&format!("check F.designspace {KINKS} --baseline old.json")).exits(1);
}
