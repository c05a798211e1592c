use std::collections::BTreeMap;

use kurbo::BezPath;

use crate::judge::{assert_harmless, continuity, join_near, joins, points, subpaths};
use crate::readers::{testdata, ufo_paths};
use crate::sandbox::{Sandbox, WEIGHT, designspace, halfway};

/// The last line takes the top, so that the curves are free to change their height.
const JUMP: &str = "-100,-200m -100,-100 -60,0 0,0cs 60,0 100,-25 100,-90c 300,300l";

/// With `JUMP`, sliding each node alone puts a kink of 12.7° halfway.
const TILTED: &str = "-65,-180m -65,-80 -48,-36 0,0cs 48,36 140,-20 160,-90c 300,300l";
const SMOOTH: &str = "smooth Family.designspace --in-place --max-shift none";

fn family(axis: &str, masters: [&str; 2]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("A.ufo", &[("a", masters[0])]);
    sandbox.ufo("B.ufo", &[("a", masters[1])]);
    sandbox.write("Family.designspace", designspace(axis, &["A.ufo", "B.ufo"]));
    sandbox
}

fn offset_halfway(sandbox: &Sandbox) -> f64 {
    halfway(&sandbox.glyph("A.ufo", "a"), &sandbox.glyph("B.ufo", "a"))[0].offset()
}

#[test]
fn no_kink_is_written_between_masters() {
    let alone = family(WEIGHT, [JUMP, TILTED]);
    alone
        .run("smooth A.ufo B.ufo --in-place --max-shift none --grid none")
        .exits(0)
        .says("Family.designspace names this as a master");
    assert!(
        (halfway(&alone.glyph("A.ufo", "a"), &alone.glyph("B.ufo", "a"))[0].degrees() - 12.7).abs()
            < 0.1
    );
    alone.run("check Family.designspace").exits(1).says("halfway between A and B (weight=0.5)");

    for flags in ["--grid none", "--grid whole", "--method least", "--method handles"] {
        let together = family(WEIGHT, [JUMP, TILTED]);
        together.run(&format!("{SMOOTH} {flags}")).exits(0);
        assert!(offset_halfway(&together) <= 1.0, "{flags}");
        let is_smooth = |ufo| joins(&together.glyph(ufo, "a"))[0].is_continuous();
        // With its nodes held, only one master has room.
        let wanted = if flags == "--method handles" { 1 } else { 2 };
        assert!(
            ["A.ufo", "B.ufo"].into_iter().filter(|ufo| is_smooth(*ufo)).count() >= wanted,
            "{flags}"
        );
    }
}

#[test]
fn masters_on_different_values_of_a_discrete_axis_are_never_compared() {
    let sandbox =
        family("<axis name='weight' tag='wght' values='0 1' default='0'/>", [JUMP, TILTED]);
    sandbox.run(SMOOTH).exits(0);
    assert!(
        ["A.ufo", "B.ufo"].iter().all(|ufo| joins(&sandbox.glyph(ufo, "a"))[0].is_continuous())
    );
    assert!(offset_halfway(&sandbox) > 3.0);
    sandbox.run("check Family.designspace").exits(0);
}

#[test]
fn nodes_that_can_only_slide_together_do() {
    let turned = "200,-100m 100,-100 0,-60 0,0cs 0,60 25,100 90,100c 300,300l";
    let sandbox = family(WEIGHT, [JUMP, turned]);
    sandbox.run(SMOOTH).exits(0);
    assert_eq!(
        [joins(&sandbox.glyph("A.ufo", "a"))[0].at, joins(&sandbox.glyph("B.ufo", "a"))[0].at],
        [(20., 0.).into(), (0., 20.).into()]
    );
}

#[test]
fn the_sample_family_is_smoothed_without_harm() {
    let sandbox = Sandbox::with(&["family"]);
    sandbox.run("smooth family -o out").exits(0).says("between masters");
    sandbox.run("smooth out --check").exits(0);
    for master in ["Light.ufo", "Bold.ufo"] {
        let (old, new) = (
            ufo_paths(testdata("family").join(master)),
            ufo_paths(sandbox.path("out").join(master)),
        );
        old.values().zip(new.values()).for_each(|(old, new)| assert_harmless(old, new));
        assert!(continuity(new.values()) > 0.85);
    }
    let [old, new] = [testdata("family"), sandbox.path("out")].map(|folder| {
        let [light, bold] = ["Light.ufo", "Bold.ufo"].map(|master| ufo_paths(folder.join(master)));
        let contours = |paths: BTreeMap<String, BezPath>| {
            paths.values().flat_map(subpaths).collect::<Vec<_>>()
        };
        contours(light)
            .iter()
            .zip(&contours(bold))
            .flat_map(|(a, b)| halfway(a, b))
            .collect::<Vec<_>>()
    });
    let smooth: Vec<_> = old.iter().zip(&new).filter(|(old, _)| old.is_smooth()).collect();
    assert!(smooth.len() > 20 && smooth.iter().any(|(old, new)| old.at != new.at));
    for (_, new) in smooth {
        assert!(new.is_smooth(), "{} at {:?}", new.offset(), new.at);
    }
}

#[test]
fn an_incompatible_glyph_is_smoothed_master_by_master() {
    let sandbox = family(WEIGHT, [JUMP, &format!("{TILTED} 0,-300l")]);
    sandbox.run(SMOOTH).exits(0).says("already incompatible");
    assert!(
        ["A.ufo", "B.ufo"].iter().all(|ufo| joins(&sandbox.glyph(ufo, "a"))[0].is_continuous())
    );
}

#[test]
fn masters_listed_from_different_off_curve_points_stay_compatible_when_raised() {
    let sandbox = family(WEIGHT, ["300,300 0,300 0,0qs 300,0l", "0,0qs 400,0l 400,300 0,300"]);
    assert!(!sandbox.run(SMOOTH).exits(0).err.contains("incompatible"));
    let [a, b] = ["A.ufo", "B.ufo"].map(|ufo| points(&sandbox.glyph(ufo, "a")));
    assert_eq!((a.len(), a[0], a[1].y), (b.len(), b[0], b[1].y));
}

#[test]
fn one_malformed_master_leaves_the_glyph_alone_in_all() {
    let sandbox = family(WEIGHT, [JUMP, JUMP]);
    sandbox.replace("B.ufo/glyphs/0.glif", "x=\"60\"", "x=\"NaN\"");
    let before = sandbox.files();
    sandbox.run(SMOOTH).exits(2).says("B.ufo/glyphs/0.glif: glyph a");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn a_folder_holds_each_family_once_even_when_designspaces_share_masters() {
    let sandbox = family(WEIGHT, [JUMP, JUMP]);
    sandbox.ufo("C.ufo", &[("a", TILTED)]);
    sandbox.write("Other.designspace", designspace(WEIGHT, &["B.ufo", "C.ufo"]));
    let summary = &sandbox.run("check . --format json").json()["summary"];
    assert_eq!((&summary["fonts"], &summary["curve_joins"]), (&1.into(), &3.into()));
    sandbox.run("smooth . --in-place --max-shift none").exits(0);
    assert!(halfway(&sandbox.glyph("B.ufo", "a"), &sandbox.glyph("C.ufo", "a"))[0].offset() <= 1.0);
}

#[test]
fn a_sparse_layer_source_is_a_master_too() {
    let sandbox = family(WEIGHT, [JUMP, JUMP]);
    sandbox.copy(&sandbox.path("A.ufo/glyphs"), "A.ufo/glyphs.mid");
    sandbox.replace(
        "A.ufo/layercontents.plist",
        "<array>",
        "<array><array><string>mid</string><string>glyphs.mid</string></array>",
    );
    sandbox.replace(
        "Family.designspace",
        "</sources>",
        "<source filename='A.ufo' layer='mid'/></sources>",
    );
    sandbox.run(SMOOTH).exits(0);
    assert!(sandbox.text("A.ufo/glyphs.mid/0.glif").contains("x=\"20\""));
}

#[test]
fn a_copy_never_puts_a_source_outside_the_output() {
    let sandbox = family(WEIGHT, [JUMP, JUMP]);
    sandbox.write("spaces/Up.designspace", designspace(WEIGHT, &["../A.ufo", "../B.ufo"]));
    let before = sandbox.files();
    sandbox
        .run("smooth spaces/Up.designspace -o out/New.designspace --force")
        .exits(2)
        .says("outside");
    sandbox.run("smooth Family.designspace -o New.designspace --force").exits(2).says("--in-place");
    assert_eq!(sandbox.files(), before);
    sandbox.run("smooth spaces/Up.designspace -o out --max-shift none").exits(0);
    sandbox.run("check out/spaces/Up.designspace").exits(0);
}

#[test]
fn a_join_that_is_rough_on_purpose_is_so_in_every_master() {
    let sandbox = family(WEIGHT, [JUMP, &JUMP.replace("0,0cs", "5,0cs")]);
    sandbox.write("glyphfair.toml", "[[rough]]\nglyph = 'a'\nat = [0, 0]");
    sandbox
        .run("smooth Family.designspace --check --max-shift none")
        .exits(0)
        .says("2 × rough on purpose");
}

#[test]
fn an_edit_names_its_master_and_warns_of_a_kink() {
    let sandbox = family(WEIGHT, [JUMP, TILTED]);
    let edit =
        "edit Family.designspace --glyph a --node 0,0 --move 15,0 --radius 96 --short --in-place";
    sandbox.run(edit).exits(2).says("--master: A, B");
    sandbox.run(&format!("{edit} --master A")).exits(0).says("kink halfway to the master B");
    assert!(
        offset_halfway(&sandbox) > 1.0
            && join_near(&sandbox.glyph("B.ufo", "a"), (0., 0.)).at == (0., 0.).into()
    );
}

#[test]
fn a_variable_binary_measures_as_its_masters_do() {
    let sandbox = Sandbox::with(&["SampleVariable.otf", "SampleVariable.ttf"]);
    let bold = &ufo_paths(testdata("family/Bold.ufo"))["o"];
    let report = sandbox
        .run("check SampleVariable.otf --glyphs o --location wght=700 --format json")
        .exits(1)
        .json();
    for finding in report["findings"].as_array().unwrap() {
        let at = (finding["x"].as_f64().unwrap(), finding["y"].as_f64().unwrap());
        assert!(
            (join_near(bold, at).mismatch() - finding["mismatch"].as_f64().unwrap()).abs() < 1e-5
        );
    }
    // The counter's left side is at 40 plus the stem, which goes from 50 to 130.
    let halfway = sandbox.run("check SampleVariable.ttf --glyphs o --location wght=500 --tolerance 0 --select all --format json").json();
    assert!(
        halfway["findings"].as_array().unwrap().iter().any(|finding| (finding["x"]
            .as_f64()
            .unwrap()
            - 130.0)
            .abs()
            < 0.6)
    );
    sandbox.run("check SampleVariable.ttf --location wdth=5").exits(2).says("it has wght");
}

#[test]
fn the_masters_of_a_damaged_designspace_are_not_smoothed_one_by_one() {
    let sandbox = family(WEIGHT, [JUMP, TILTED]);
    sandbox.replace("Family.designspace", "<sources>", "\n<<<<<<< HEAD\n<sources>");
    let before = sandbox.files();
    sandbox.run("smooth . --in-place --max-shift none").exits(2).says("merge conflict");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn a_designspace_that_shares_a_master_is_mentioned() {
    let sandbox = family(WEIGHT, [JUMP, JUMP]);
    sandbox.write("Other.designspace", designspace(WEIGHT, &["B.ufo", "C.ufo"]));
    sandbox.run(SMOOTH).exits(0).says("Other.designspace names this");
}
