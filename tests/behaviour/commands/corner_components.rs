//! What compilers build corner components from, in a UFO that glyphsLib wrote.

use crate::sandbox::{Sandbox, glif};

const GLIF: &str = "Font.ufo/glyphs/0.glif";
/// Its curve has no node at its extreme.
const BULGE: &str = "0,0l 200,0l 330,130 330,370 200,500c 0,500l";

/// A glif whose `hints` and `user_data` are on these points of its last contour. With `has_component`,
/// that comes first among the shapes.
fn with_lib(
    points: &str,
    has_component: bool,
    hints: &[(&str, &str)],
    user_data: &[&str],
) -> String {
    let (contour, last) = points.split('|').enumerate().last().unwrap();
    let last = Vec::from_iter(last.split_whitespace());
    // Glyphs lists a closed path's first point last.
    let number = |point: &str| {
        (last.iter().position(|&it| it == point).unwrap() + last.len() - 1) % last.len()
    };
    let hint = |&(kind, point): &(&str, &str)| {
        let (shape, point) = (contour + usize::from(has_component), number(point));
        format!(
            "<dict><key>origin</key><array><integer>{shape}</integer>\n<integer> {point} </integer></array>\
             <key>target</key><string>down</string><key>type</key><string>{kind}</string></dict>"
        )
    };
    let prefix = "com.schriftgestaltung";
    let mut lib = format!(
        "<key>{prefix}.hints</key><array>{}</array>",
        String::from_iter(hints.iter().map(hint))
    );
    for point in user_data {
        lib += &format!(
            "<key>{prefix}.Glyphs.nodeUserData.{contour}.{}</key><string>{point}</string>",
            number(point)
        );
    }
    let mut text = glif("a", points);
    if has_component {
        lib += &format!(
            "<key>{prefix}.Glyphs.shapeOrder</key><string>C{}</string>",
            "P".repeat(contour + 1)
        );
        text = text.replace("</outline>", "<component base='b'/></outline>");
    }
    text.replace("</glyph>", &format!("<lib><dict>{lib}</dict></lib></glyph>"))
}

fn with_glif(text: &str) -> Sandbox {
    let sandbox = Sandbox::with_glyph("");
    sandbox.write(GLIF, text);
    sandbox
}

#[test]
fn hints_user_data_and_the_order_of_shapes_still_mean_the_same_nodes() {
    let old = "50,-200l | 0,0l 100,0l 200,0l 200,250l 200,500l 100,500l 0,500l 0,250l";
    let new = "0,0l 200,0l 200,250l 200,500l 0,500l 0,250l";
    for has_component in [false, true] {
        let hints = [("Corner", "0,500l"), ("Corner", "0,0l"), ("Stem", "200,250l")];
        let text = |points| with_lib(points, has_component, &hints, &["0,250l", "200,0l"]);
        let sandbox = with_glif(&text(old));
        sandbox.run("tidy Font.ufo --in-place").exits(0).says("hint again: a");
        assert_eq!(sandbox.text(GLIF), text(new));
    }
}

#[test]
fn a_corner_follows_its_node_when_the_contour_starts_elsewhere() {
    let text = |points| with_lib(points, false, &[("CORNER", "200,500l")], &[]);
    let sandbox = with_glif(&text("100,0l 200,0l 200,500l 0,500l 0,0l"));
    assert_eq!(sandbox.run("tidy Font.ufo --in-place").exits(0).err, "");
    let starts = ["200,0l 200,500l 0,500l 0,0l", "0,0l 200,0l 200,500l 0,500l"];
    assert!(starts.map(text).contains(&sandbox.text(GLIF)));
}

#[test]
fn a_contour_keeps_its_points_if_a_corner_counts_past_its_end() {
    for points in ["50,-200l", "0,0l 100,0l 200,0l 200,500l 0,500l"] {
        let first = points.split(' ').next().unwrap();
        let text =
            with_lib(points, false, &[("Corner", first)], &[]).replace("<integer> ", "<integer>9");
        with_glif(&text).run("tidy Font.ufo --check").exits(0);
        with_glif(&text.replace("Corner", "Stem")).run("tidy Font.ufo --check").exits(1);
    }
}

#[test]
fn no_node_is_added_on_either_side_of_a_corner() {
    for (kind, node, code) in [
        ("Corner", "200,0l", 0),
        ("16", "200,500c", 0),
        ("Corner", "0,0l", 1),
        ("Stem", "200,0l", 1),
    ] {
        let sandbox = with_glif(&with_lib(BULGE, false, &[(kind, node)], &[]));
        sandbox.run("tidy Font.ufo --check --select points").exits(code);
    }
}

#[test]
fn quadratics_that_imply_a_node_beside_a_corner_are_not_raised() {
    for (node, is_raised) in [("300,0l", false), ("0,300q", false), ("0,0l", true)] {
        for command in ["smooth", "tidy"] {
            let points = "0,0l 300,0l 300,124 124,300 0,300q";
            let sandbox = with_glif(&with_lib(points, false, &[("Corner", node)], &[]));
            sandbox.run(&format!("{command} Font.ufo --in-place")).exits(0);
            assert_eq!(sandbox.text(GLIF).contains("qcurve"), !is_raised, "{command} {node}");
        }
    }
}

#[test]
fn corner_cap_segment_and_brush_glyphs_keep_their_points() {
    // A needless node, a missing extreme and a crooked line.
    let points = "0,190m 0,140l 0,90l -60,70 -60,30 0,20c 0,0l 120,1l";
    let names = ["_corner.serif", "_cap.round", "_segment.wave", "_brush.pen", "_capital"];
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &names.map(|name| (name, points)));
    let nodes = "(0,190,l),(0,140,l),(0,90,l),(-60,70,o),(-60,30,o),(0,20,c),(0,0,l),(120,1,l)";
    let glyph = |name| {
        format!(
            "{{glyphname = {name}; layers = ({{layerId = m; shapes = ({{closed = 0; nodes = ({nodes});}});}});}}"
        )
    };
    let glyphs = names.map(glyph).join(",");
    sandbox.write(
        "Font.glyphs",
        format!("{{.formatVersion = 3; fontMaster = ({{id = m;}}); glyphs = ({glyphs});}}"),
    );
    sandbox.run("tidy Font.ufo Font.glyphs --in-place").exits(0);
    for (index, name) in names.into_iter().enumerate() {
        let text = sandbox.text(&format!("Font.ufo/glyphs/{index}.glif"));
        let is_kept = text.matches("<point").count() == 8 && text.contains("x=\"120\" y=\"1\"");
        assert_eq!(is_kept, index < 4, "{name}");
    }
    let text = sandbox.text("Font.glyphs");
    assert_eq!(
        [",140,l)", "(120,1,l)"]
            .map(|node| text[..text.find("_capital").unwrap()].matches(node).count()),
        [4, 4]
    );
    assert_eq!(text.matches(",140,l)").count(), 4);
}

#[test]
fn a_drawn_contour_joins_the_order_of_shapes() {
    let sandbox = with_glif(&with_lib(BULGE, true, &[], &[]));
    sandbox
        .run_with(&["draw", "--arc", "0,0 50,0 360", "--into", "Font.ufo", "--glyph", "a"])
        .exits(0);
    assert!(sandbox.text(GLIF).contains("<string>CPP</string>"));
}
