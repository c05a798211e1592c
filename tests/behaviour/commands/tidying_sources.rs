use crate::sandbox::{Sandbox, WEIGHT, designspace, glif};

const GLIF: &str = "Font.ufo/glyphs/0.glif";

/// A rectangle with a needless node on each of three sides, and a stray point.
const UNTIDY: &str = "50,-200l | 0,0l 100,0l 200,0l 200,250l 200,500l 70,500l 0,500l";
const TIDY: &str = "0,0l 200,0l 200,500l 0,500l";

/// Tidies in place, and sees that once is enough.
fn tidy(sandbox: &Sandbox, font: &str) {
    sandbox.run(&format!("tidy {font} --in-place")).exits(0);
    sandbox.run(&format!("tidy {font} --check")).exits(0);
}

#[test]
fn only_the_lines_concerned_change_in_a_glif() {
    let respelt = |points| {
        let text = glif("a", points).replace("<point", "\t<point").replace("/>", " />");
        let text = text.replace("x=\"200\" y=\"500\"", "y=\"5e2\" x=\"200.0\" identifier=\"k\"");
        text.replace("</outline>", "<!-- stem -->\n</outline>")
            .replace('\n', "\r\n")
            .replace('"', "'")
    };
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &[("a", UNTIDY), ("b", TIDY)]);
    sandbox.write(GLIF, respelt(UNTIDY));
    sandbox.write("lone.glif", respelt(UNTIDY));
    let mut expected = sandbox.files();
    expected.extend([GLIF, "lone.glif"].map(|name| (name.into(), respelt(TIDY).into())));
    sandbox.run("tidy Font.ufo -o Zipped.ufoz").exits(0);
    sandbox.run("tidy Zipped.ufoz -o Unzipped.ufo").exits(0);
    assert_eq!(sandbox.text("Unzipped.ufo/glyphs/0.glif"), respelt(TIDY));
    tidy(&sandbox, "Font.ufo");
    tidy(&sandbox, "lone.glif");
    assert!(expected.iter().all(|(name, bytes)| sandbox.files()[name] == *bytes));
}

#[test]
fn a_new_node_adds_its_lines_and_leaves_the_other_nodes() {
    let sandbox = Sandbox::with_glyph("0,0l 200,0l 330,130 330,370 200,500c 0,500l");
    let old = sandbox.text(GLIF);
    sandbox.run("tidy Font.ufo --in-place --select missing-extreme").exits(0);
    let new = sandbox.text(GLIF);
    let lost: Vec<_> = old.lines().filter(|line| !new.contains(line)).collect();
    assert_eq!(lost, ["<point x=\"330\" y=\"130\"/>", "<point x=\"330\" y=\"370\"/>"]);
    assert_eq!(new.lines().count(), old.lines().count() + 3);
    assert_eq!(sandbox.glyph("Font.ufo", "a").segments().count(), 5);
}

#[test]
fn points_that_are_named_or_referred_to_stay() {
    let labelled = |points| {
        let lib = "<lib><dict><key>public.objectLibs</key><dict><key>side</key><dict/></dict></dict></lib>";
        glif("a", points)
            .replace("x=\"50\"", "name=\"origin\" x=\"50\"")
            .replace("x=\"100\" y=\"0\"", "name=\"foot\" x=\"100\" y=\"0\"")
            .replace("y=\"250\"", "y=\"250\" identifier=\"side\"")
            .replace("x=\"70\"", "x=\"70\" identifier=\"unused\"")
            .replace("</glyph>", &format!("{lib}</glyph>"))
    };
    let sandbox = Sandbox::with_glyph(UNTIDY);
    sandbox.write(GLIF, labelled(UNTIDY));
    tidy(&sandbox, "Font.ufo");
    assert_eq!(sandbox.text(GLIF), labelled(&UNTIDY.replace(" 70,500l", "")));
}

#[test]
fn a_name_in_a_sparse_layer_keeps_the_point_in_every_master() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Light.ufo", &[("a", UNTIDY)]);
    sandbox.ufo("Bold.ufo", &[("a", &UNTIDY.replace("500", "600").replace("250", "300"))]);
    sandbox.copy(&sandbox.path("Light.ufo/glyphs"), "Light.ufo/glyphs.mid");
    let layer = "<array><array><string>mid</string><string>glyphs.mid</string></array>";
    sandbox.replace("Light.ufo/layercontents.plist", "<array>", layer);
    let sparse = "Light.ufo/glyphs.mid/0.glif";
    sandbox.replace(sparse, "y=\"250\"", "y=\"250\" name=\"side\"");
    let source = "<source filename='Light.ufo' layer='mid'><location><dimension name='weight' xvalue='0.5'/></location></source></sources>";
    let family = designspace(WEIGHT, &["Light.ufo", "Bold.ufo"]).replace("</sources>", source);
    sandbox.write("Family.designspace", family);
    tidy(&sandbox, "Family.designspace");
    let kept = glif("a", "0,0l 200,0l 200,250l 200,500l 0,500l");
    assert_eq!(sandbox.text("Light.ufo/glyphs/0.glif"), kept);
    assert_eq!(sandbox.text(sparse), kept.replace("y=\"250\"", "y=\"250\" name=\"side\""));
    assert_eq!(
        sandbox.text("Bold.ufo/glyphs/0.glif"),
        kept.replace("500", "600").replace("250", "300")
    );
}

#[test]
fn a_rough_join_stays() {
    let sandbox = Sandbox::with_glyph(UNTIDY);
    sandbox.write("glyphfair.toml", "[[rough]]\nglyph = \"a\"\nat = [100, 0]\n");
    tidy(&sandbox, "Font.ufo");
    assert_eq!(sandbox.text(GLIF), glif("a", "0,0l 100,0l 200,0l 200,500l 0,500l"));
}

/// A layer's entries as Glyphs writes them. Each of `hints` has its type, and the node of the last
/// path that it is on.
fn layer(version: u8, paths: &str, hints: &[(&str, &str)]) -> String {
    let node = |word: &str| {
        let (place, kind) = word.split_at(word.trim_end_matches(char::is_alphabetic).len());
        let (word, letter) = match kind {
            "l" => ("LINE", "l"),
            "c" => ("CURVE", "c"),
            "q" => ("QCURVE", "q"),
            _ => ("OFFCURVE", "o"),
        };
        match version {
            2 => format!("\"{} {word}\"", place.replace(',', " ")),
            _ => format!("({place},{letter})"),
        }
    };
    let path = |path: &str| {
        let nodes: Vec<_> = path.split_whitespace().map(node).collect();
        format!("{{\nclosed = 1;\nnodes = (\n{}\n);\n}}", nodes.join(",\n"))
    };
    let component = (version > 2).then(|| "{\nref = b;\n}".to_owned());
    let shapes: Vec<_> = component.into_iter().chain(paths.split('|').map(path)).collect();
    let hint = |&(kind, node): &(&str, &str)| {
        let nodes = paths.rsplit('|').next().unwrap();
        let (shape, node) =
            (shapes.len() - 1, nodes.split_whitespace().position(|word| word == node).unwrap());
        let origin = if version == 2 {
            format!("\"{{{shape}, {node}}}\"")
        } else {
            format!("({shape},{node})")
        };
        format!("{{\norigin = {origin};\ntype = {kind};\n}}")
    };
    let hints: Vec<_> = hints.iter().map(hint).collect();
    let key = if version == 2 { "paths" } else { "shapes" };
    format!("hints = (\n{}\n);\n{key} = (\n{}\n);\n", hints.join(",\n"), shapes.join(",\n"))
}

fn source(version: u8, glyph: &str) -> String {
    format!(
        "{{\n.formatVersion = {version};\nfontMaster = (\n{{\nid = m;\n}}\n);\nglyphs = (\n{glyph}\n);\n}}\n"
    )
}

fn glyph(layers: &[String]) -> String {
    format!("{{\nglyphname = a;\nlayers = (\n{{\n{}}}\n);\n}}", layers.join("},\n{\n"))
}

#[test]
fn hints_and_corners_still_mean_the_same_nodes() {
    let hints = [("Corner", "0,500l"), ("Stem", "200,250l")];
    let old = "50,-200l | 100,0l 200,0l 200,250l 200,500l 100,500l 0,500l 0,0l";
    let new = "200,0l 200,250l 200,500l 0,500l 0,0l";
    for version in [2, 3, 4] {
        let glyph = |paths| {
            let (now, still) = (layer(version, paths, &hints), layer(version, old, &hints));
            glyph(&[
                format!("background = {{\n{still}}};\nlayerId = m;\n{now}"),
                format!(
                    "associatedMasterId = m;\nattr = {{coordinates = (150);}};\nlayerId = b;\nname = \"{{150}}\";\n{now}"
                ),
                format!("associatedMasterId = m;\nlayerId = c;\nname = backup;\n{still}"),
            ])
        };
        let sandbox = Sandbox::with(&[]);
        sandbox.write("Font.glyphs", source(version, &glyph(old)));
        sandbox.write("Font.glyphspackage/fontinfo.plist", source(version, ""));
        sandbox.write("Font.glyphspackage/glyphs/a.glyph", glyph(old));
        tidy(&sandbox, "Font.glyphs");
        tidy(&sandbox, "Font.glyphspackage");
        assert_eq!(sandbox.text("Font.glyphs"), source(version, &glyph(new)));
        assert_eq!(sandbox.text("Font.glyphspackage/glyphs/a.glyph"), glyph(new));
    }
}

/// A source of one layer.
fn lone(paths: &str, hints: &[(&str, &str)]) -> String {
    source(3, &glyph(&[format!("layerId = m;\n{}", layer(3, paths, hints))]))
}

#[test]
fn a_cap_or_a_segment_component_keeps_its_whole_segment() {
    for kind in ["Cap", "Segment"] {
        for paths in
            ["100,0l 200,0l 200,500l 0,500l 0,0l", "200,0l 330,130 330,370 200,500c 0,500l 0,0l"]
        {
            let sandbox = Sandbox::with(&[]);
            let text = lone(paths, &[(kind, "200,0l")]);
            sandbox.write("Font.glyphs", &text);
            sandbox.run("tidy Font.glyphs --in-place --select points").exits(0);
            assert_eq!(sandbox.text("Font.glyphs"), text);
            sandbox.write("Bare.glyphs", lone(paths, &[(kind, "0,500l")]).replace(kind, "Stem"));
            sandbox.run("tidy Bare.glyphs --check --select points").exits(1);
        }
    }
}

#[test]
fn no_node_is_added_beside_a_corner_component() {
    for (node, code) in [("200,0l", 0), ("200,500c", 0), ("0,0l", 1)] {
        let sandbox = Sandbox::with(&[]);
        let paths = "200,0l 330,130 330,370 200,500c 0,500l 0,0l";
        sandbox.write("Font.glyphs", lone(paths, &[("Corner", node)]));
        sandbox.run("tidy Font.glyphs --check --select points").exits(code);
    }
}

#[test]
fn quadratics_in_a_glyphs_source_become_cubics_on_its_grid() {
    let sandbox = Sandbox::with(&[]);
    let text = lone("300,0l 300,300 0,300q 0,0l", &[("Corner", "0,300q")]);
    let text = text.replacen("fontMaster", "settings = {gridLength = 10;};\nfontMaster", 1);
    sandbox.write("Font.glyphs", &text);
    sandbox.run("smooth Font.glyphs --check").exits(0);
    tidy(&sandbox, "Font.glyphs");
    let raised = text.replace("(300,300,o),\n(0,300,q)", "(300,200,o),\n(200,300,o),\n(0,300,c)");
    assert_eq!(sandbox.text("Font.glyphs"), raised.replace("(1,2)", "(1,3)"));
}
