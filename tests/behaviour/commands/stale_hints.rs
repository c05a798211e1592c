//! Warnings of what a source keeps for outlines that have now changed.

use crate::sandbox::{JUMP, Sandbox};

const CHECK: &str = "--check --max-shift none";
const STRAIGHT: &str = "0,0l 100,0l 0,100l";

/// Makes the glif `number`, which has an empty contour, a composite of `base`.
fn compose(sandbox: &Sandbox, number: usize, base: &str, is_hinted: bool) {
    let name = format!("Font.ufo/glyphs/{number}.glif");
    sandbox.replace(&name, "<contour>\n</contour>", &format!("<component base='{base}'/>"));
    if is_hinted {
        let lib = "<lib><dict><key>public.truetype.instructions</key><dict/></dict></lib></glyph>";
        sandbox.replace(&name, "</glyph>", lib);
    }
}

#[test]
fn a_hinted_composite_goes_stale_with_its_base_however_deep() {
    let sandbox = Sandbox::with(&[]);
    let composites = ["near", "plain", "far", "other", "ring"].map(|name| (name, ""));
    sandbox.ufo("Font.ufo", &[&[("a", JUMP), ("v", STRAIGHT)][..], &composites].concat());
    for (number, base) in [(2, "a"), (3, "a"), (4, "plain"), (5, "v"), (6, "ring")] {
        compose(&sandbox, number, base, number != 3);
    }
    let ran = sandbox.run(&format!("smooth Font.ufo {CHECK}")).exits(1);
    assert!(ran.err.trim_end().ends_with("hint again: near, far"), "{}", ran.err);
}

#[test]
fn a_composite_in_glyphs_goes_stale_only_with_its_own_master() {
    let path = |x| {
        format!(
            "{{closed = 0; nodes = ((-100,-200,l),(-100,-100,o),(-60,0,o),({x},0,cs),(60,0,o),(100,-25,o),(100,-90,c));}}"
        )
    };
    let composite = |name: &str, master: &str| {
        let hints = "hints = ({origin = (0,0); type = TTSnap;});";
        format!(
            "{{glyphname = {name}; layers = ({{layerId = {master}; {hints} shapes = ({{ref = a;}});}});}}"
        )
    };
    let sandbox = Sandbox::with(&[]);
    sandbox.write(
        "Font.glyphs",
        format!(
            "{{.appVersion = \"3\"; .formatVersion = 3; fontMaster = ({{id = m; name = M;}}, {{id = n; name = N;}});
            glyphs = ({{glyphname = a; layers = ({{layerId = m; shapes = ({});}}, {{layerId = n; shapes = ({});}});}}, {}, {});}}",
            path(0),
            path(20),
            composite("stale", "m"),
            composite("sound", "n"),
        ),
    );
    let ran = sandbox.run(&format!("smooth Font.glyphs {CHECK}")).exits(1);
    assert!(ran.err.trim_end().ends_with("hint again: stale"), "{}", ran.err);
}

#[test]
fn the_processed_layer_is_named_when_it_has_a_changed_glyph() {
    for folder in ["processedglyphs", "processedGlyphs"] {
        let folder = format!("glyphs.com.adobe.type.{folder}");
        let sandbox = Sandbox::with(&[]);
        sandbox.ufo("Font.ufo", &[("a", JUMP), ("b", JUMP), ("aacute", ""), ("v", STRAIGHT)]);
        compose(&sandbox, 2, "a", false);
        sandbox.copy(&sandbox.path("Font.ufo/glyphs"), format!("Font.ufo/{folder}"));
        let listed = "<key>b</key><string>1.glif</string>";
        sandbox.replace(&format!("Font.ufo/{folder}/contents.plist"), listed, "");
        let layer =
            format!("<array><array><string>hinted</string><string>{folder}</string></array>");
        sandbox.replace("Font.ufo/layercontents.plist", "<array>", &layer);
        sandbox.designspace("F.designspace", &["Font.ufo"]);
        sandbox.run("smooth Font.ufo -o Font.ufoz --tolerance 100").exits(0);
        for (font, names) in [
            ("Font.ufo", "a, aacute"),
            ("Font.ufoz", "a, aacute"),
            ("F.designspace", "a, aacute"),
            ("Font.ufo/glyphs/0.glif", "a"),
        ] {
            let ran = sandbox.run(&format!("smooth {font} {CHECK}")).exits(1);
            ran.says("the layer \"hinted\" of Font.ufo").says(&format!("the layer: {names}\n"));
        }
        for choice in ["--glyphs b", "--layer hinted"] {
            let ran = sandbox.run(&format!("smooth Font.ufo {CHECK} {choice}")).exits(1);
            assert!(!ran.err.contains("old outlines"), "{}", ran.err);
        }
    }
}

#[test]
fn the_programs_of_vtt_go_stale() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &[("a", JUMP), ("b", JUMP), ("aacute", ""), ("v", STRAIGHT)]);
    compose(&sandbox, 2, "a", false);
    let program = |name| format!("<glyphProgram name=\"{name}\">\nSVTCA[Y]\n</glyphProgram>");
    let programs = ["a", "aacute", "v"].map(program).concat();
    let ttx = format!("<ttFont><TSI1>{programs}</TSI1></ttFont>");
    sandbox.write("Font.ufo/data/com.github.fonttools.ttx/T_S_I__1.ttx", ttx);
    sandbox.designspace("F.designspace", &["Font.ufo"]);
    sandbox.run("smooth Font.ufo -o Font.ufoz --tolerance 100").exits(0);
    for (font, names) in [
        ("Font.ufoz", "a, aacute"),
        ("F.designspace", "a, aacute"),
        ("Font.ufo/glyphs/0.glif", "a"),
    ] {
        for command in ["smooth", "tidy"] {
            sandbox
                .run(&format!("{command} {font} {CHECK}"))
                .says(&format!("hint again: {names}\n"));
        }
    }
}
