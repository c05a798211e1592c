use crate::sandbox::Sandbox;

const SMOOTH: &str = "--in-place --max-shift none";

/// An open path with one jump, whose node is at `x`.
fn shape(x: &str) -> String {
    format!(
        "shapes = ({{\nnodes = (\n(-100,-200,l),\n(-100,-100,o),\n(-60,0,o),\n({x},0,cs,{{name = \"a;)\";}}),\n(60,0,o),\n(100,-25,o),\n(100,-90,c)\n);\n}});"
    )
}

fn glyph(x: &str) -> String {
    let (moved, still) = (shape(x), shape("0"));
    format!(
        "{{\nglyphname = a;\nunicode = 97;\nlayers = (\n{{layerId = m; background = {{{still}}}; {moved}}},\n\
         {{associatedMasterId = m; layerId = b; name = \"{{5}} backup\"; {still}}},\n\
         {{associatedMasterId = m; attr = {{coordinates = (150);}}; layerId = c; {moved}}},\n\
         {{associatedMasterId = m; attr = {{axisRules = ({{min = 120;}});}}; layerId = d; {moved}}}\n);\n}}"
    )
}

fn format_3(glyphs: &str, settings: &str) -> String {
    format!(
        "{{\n.appVersion = \"3\";\n.formatVersion = 3;\n// a comment\nfontMaster = ({{id = m; name = Regular;}});\n{glyphs}settings = {{{settings}}};\n}}\n"
    )
}

#[test]
fn only_node_numbers_change_and_only_in_layers_that_interpolate() {
    let sandbox = Sandbox::with(&[]);
    let file = |x| format_3(&format!("glyphs = ({});\n", glyph(x)), "").replace('\n', "\r\n");
    sandbox.write("Font.glyphs", file("0"));
    let line = file("0")
        .lines()
        .enumerate()
        .filter(|(_, line)| line.starts_with("(0,0,cs"))
        .nth(1)
        .unwrap()
        .0
        + 1;
    sandbox
        .run("check Font.glyphs --glyphs U+0061")
        .exits(1)
        .says(&format!("Font.glyphs:{line}: curvature-jump a [Regular] 0:3"));
    sandbox.run(&format!("smooth Font.glyphs {SMOOTH}")).exits(0);
    assert_eq!(sandbox.text("Font.glyphs"), file("20"));
}

#[test]
fn a_package_is_patched_glyph_by_glyph() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("Font.glyphspackage/fontinfo.plist", format_3("", ""));
    sandbox.write("Font.glyphspackage/glyphs/a.glyph", glyph("0"));
    sandbox.write("Font.glyphspackage/glyphs/b.glyph", "{\n<<<<<<< ours\n");
    sandbox
        .run(&format!("smooth Font.glyphspackage {SMOOTH}"))
        .exits(2)
        .says("b.glyph: glyph b: line 2 starts an unresolved merge conflict");
    assert_eq!(sandbox.text("Font.glyphspackage/glyphs/a.glyph"), glyph("20"));
}

#[test]
fn format_2_keeps_its_spelling_and_reads_braces_from_names() {
    let file = |x: &str, backup: &str| {
        let path = |x: &str| {
            format!(
                "paths = ({{closed = 0; nodes = (\"-100 -200 LINE\",\"-100 -100 OFFCURVE\",\"-60 0 OFFCURVE\",\n\
             \"{x} 0 CURVE SMOOTH {{name = \\\"n\\\";}}\",\n\"60 0 OFFCURVE\",\"100 -25 OFFCURVE\",\"100 -90 CURVE\");}});"
            )
        };
        let layer = |name: &str, x: &str| {
            format!(
                "{{associatedMasterId = m; layerId = \"{name}\"; name = \"{name}\"; {}}}",
                path(x)
            )
        };
        let layers =
            [layer("m", x), layer("Mid {120}", x), layer("Alt [120]", x), layer("Dec 3", backup)]
                .join(",");
        format!(
            "{{.appVersion = \"1\"; fontMaster = ({{id = m;}}); glyphs = ({{glyphname = a; unicode = 0061; layers = ({layers});}});}}"
        )
    };
    let sandbox = Sandbox::with(&[]);
    sandbox.write("Font.glyphs", file("0", "0"));
    sandbox.run(&format!("smooth Font.glyphs {SMOOTH} --glyphs U+0061")).exits(0);
    assert_eq!(sandbox.text("Font.glyphs"), file("20", "0"));
}

#[test]
fn the_fonts_own_grid_is_honoured() {
    for (settings, start, step) in
        [("gridLength = 5;", "100,-30", 5.0), ("gridSubDivision = 4;", "100.25,-30", 0.25)]
    {
        let sandbox = Sandbox::with(&[]);
        sandbox.write(
            "Font.glyphs",
            format_3(&format!("glyphs = ({});\n", glyph("0").replace("100,-25", start)), settings),
        );
        sandbox.run(&format!("smooth Font.glyphs {SMOOTH}")).exits(0);
        sandbox.run("check Font.glyphs").exits(0);
        let text = sandbox.text("Font.glyphs");
        let mut xs = text
            .lines()
            .filter_map(|line| line.strip_prefix('(')?.split(',').next()?.parse::<f64>().ok());
        assert!(xs.all(|x| x % step == 0.0), "{text}");
    }
}

#[test]
fn quadratic_nodes_keep_their_numbering() {
    let nodes = "(300,0,l),(300,300,o),(40,300,o),(0,0,q)";
    let layers = format!(
        "glyphs = ({{glyphname = a; layers = ({{layerId = m; shapes = ({{closed = 1; nodes = ({nodes});}});}});}});"
    );
    let sandbox = Sandbox::with(&[]);
    sandbox.write("Font.glyphs", format_3(&layers, "").replace("(40,300", "(40,260"));
    sandbox
        .run(&format!("smooth Font.glyphs {SMOOTH}"))
        .exits(0)
        .says("solved on their own points");
    sandbox.run("check Font.glyphs --select implied-jump").exits(0);
    assert_eq!(sandbox.text("Font.glyphs").matches(",o)").count(), 2);
}

#[test]
fn both_formats_find_what_the_ufos_of_the_same_family_have() {
    let sandbox = Sandbox::with(&["family", "SampleFormat2.glyphs", "SampleFormat3.glyphs"]);
    let [ufos, two, three] =
        ["family", "SampleFormat2.glyphs", "SampleFormat3.glyphs"].map(|font| {
            let report = sandbox.run(&format!("check {font} --format json")).json();
            let spelt = |finding: &serde_json::Value| {
                ["glyph", "rule", "x", "y", "mismatch"].map(|key| finding[key].to_string())
            };
            let mut findings: Vec<_> =
                report["findings"].as_array().unwrap().iter().map(spelt).collect();
            findings.sort();
            findings
        });
    assert!(ufos.len() > 40 && ufos == two && ufos == three);
}
