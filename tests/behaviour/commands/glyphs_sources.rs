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

/// The handles of a smooth node at 0,0. Two drawings kink halfway only if both the direction and
/// the ratio of these differ: so the first and the last do, and the middle one does with neither.
const HANDLES: [[&str; 2]; 3] = [["-20,0", "100,0"], ["-100,0", "20,0"], ["-100,-100", "20,20"]];

fn layer(keys: &str, [before, after]: [&str; 2]) -> String {
    format!(
        "{{{keys} shapes = ({{closed = 0; nodes = ((-300,-400,l),(-300,-300,o),({before},o),(0,0,cs),({after},o),(300,-100,o),(300,-300,c));}});}}"
    )
}

/// With a master `m1`, `m2`… at the weights 1, 2…
fn format_4(masters: usize, glyph_keys: &str, layers: &[String]) -> Sandbox {
    let master = |number| format!("{{id = m{number}; name = M{number}; axesValues = ({number});}}");
    let (masters, layers) = (Vec::from_iter((1..=masters).map(master)).join(","), layers.join(","));
    let sandbox = Sandbox::with(&[]);
    sandbox.write(
        "Font.glyphs",
        format!(
            "{{.appVersion = \"4\"; .formatVersion = 4; axes = ({{name = Weight;}}); fontMaster = ({masters});
            glyphs = ({{glyphname = a; {glyph_keys} layers = ({layers});}});}}"
        ),
    );
    sandbox
}

fn places_of_kinks(sandbox: &Sandbox) -> Vec<serde_json::Value> {
    let report = sandbox.run("check Font.glyphs --format json").json();
    let findings = report["findings"].as_array().unwrap().iter();
    let kinks = findings.filter(|finding| finding["message"].to_string().contains("halfway"));
    kinks.map(|finding| finding["location"].clone()).collect()
}

#[test]
fn an_inactive_master_layer_is_left_out_and_hides_no_kink() {
    for is_active in [true, false] {
        let middle = layer(&format!("layerId = m2; active = {};", u8::from(is_active)), HANDLES[1]);
        let layers = [
            layer("layerId = m1;", HANDLES[0]),
            middle.clone(),
            layer("layerId = m3;", HANDLES[2]),
        ];
        let sandbox = format_4(3, "", &layers);
        assert_eq!(places_of_kinks(&sandbox).len(), usize::from(!is_active));
        let report = sandbox.run("check Font.glyphs");
        assert_eq!(report.out.contains("[M2]"), is_active);
        sandbox.run(&format!("smooth Font.glyphs {SMOOTH}")).exits(0);
        assert!(is_active || sandbox.text("Font.glyphs").contains(&middle));
    }
}

#[test]
fn the_layers_of_a_smart_glyph_lie_on_its_own_axes() {
    let kinks = |master_keys: &str, heights: [&str; 2]| {
        let pole = |height: &str, handles| {
            let place = format!("attr = {{coordinates = (\"-\", {height});}};");
            layer(&format!("layerId = l{height}; associatedMasterId = m1; {place}"), handles)
        };
        let master = layer(&format!("layerId = m1; {master_keys}"), HANDLES[0]);
        let layers = [master, pole(heights[0], HANDLES[1]), pole(heights[1], HANDLES[2])];
        places_of_kinks(&format_4(1, "axes = ({name = Height; default = 10;});", &layers))
    };
    let heights = |places: Vec<serde_json::Value>| {
        Vec::from_iter(places.iter().map(|place| place["Height"].as_f64().unwrap()))
    };
    assert_eq!(kinks("", ["50", "90"]).len(), 0);
    assert_eq!(heights(kinks("", ["90", "50"])), [30.0]);
    assert_eq!(heights(kinks("attr = {coordinates = (1, 70);};", ["50", "90"])), [80.0]);
}
