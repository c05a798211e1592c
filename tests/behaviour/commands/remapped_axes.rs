//! Fonts whose `avar` table has version 2. The sample's weight runs from 300, the default, to 700.

use crate::judge::join_near;
use crate::readers::{glyph_number, path_at, with_table};
use crate::sandbox::Sandbox;

/// `font`, in which every normalized weight is multiplied by `factor`.
fn with_scaled_weight(font: &[u8], factor: f64) -> Vec<u8> {
    let (one, delta) = (0x4000, ((factor - 1.0) * 16384.0) as i16);
    let header = [2, 0, 0, 1, 0, 0, 0, 0, 18];
    let (store, regions, deltas) = ([1, 0, 12, 1, 0, 22], [1, 1, 0, one, one], [1, 1, 1, 0, delta]);
    let words = [&header[..], &store, &regions, &deltas].concat();
    with_table(font, b"avar", words.into_iter().flat_map(i16::to_be_bytes).collect())
}

/// With `sample`, and a copy [`with_scaled_weight`] as `Font.ttf`.
fn scaled(sample: &str, factor: f64) -> Sandbox {
    let sandbox = Sandbox::with(&[sample]);
    sandbox.write("Font.ttf", with_scaled_weight(&sandbox.bytes(sample), factor));
    sandbox
}

/// The master, the weight and the place of each jump in o.
fn jumps(sandbox: &Sandbox, font: &str, weight: u32) -> Vec<[serde_json::Value; 4]> {
    let line = format!(
        "check {font} --glyphs o --select curvature-jump --location wght={weight} --format json"
    );
    let findings = sandbox.run(&line).exits(1).json()["findings"].take();
    let row = |own: &serde_json::Value| {
        [&own["master"], &own["location"]["wght"], &own["x"], &own["y"]].map(Clone::clone)
    };
    findings.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn a_location_is_labelled_as_it_was_asked_for() {
    for (factor, asked, reached) in [(0.5, 700, 500), (2.0, 400, 500), (2.0, 600, 700)] {
        let sandbox = scaled("SampleVariable.ttf", factor);
        let (found, plain) =
            (jumps(&sandbox, "Font.ttf", asked), jumps(&sandbox, "SampleVariable.ttf", reached));
        assert!(found.iter().map(|row| &row[2..]).eq(plain.iter().map(|row| &row[2..])));
        for [master, weight, ..] in found {
            assert!(
                master == format!("wght={asked}") && weight == f64::from(asked),
                "{master} {weight}"
            );
        }
    }
}

#[test]
fn the_master_of_a_location_is_the_one_that_it_shows() {
    // This o has a master halfway, 3 units to the right of where it would be.
    for (factor, master, place, x) in [
        (0.5, "wght=700", 0.5, 523.0),
        (0.5, "wght:1", 1.0, 520.0),
        (2.0, "wght=400", 0.5, 523.0),
        (2.0, "wght=600", 1.0, 520.0),
    ] {
        let sandbox = scaled("odd/Overlapping.ttf", factor);
        let edit = "edit Font.ttf --glyph o --node 520,250 --move 0,5 --follow --in-place";
        sandbox.run(&format!("{edit} --master {master}")).exits(0);
        let font = sandbox.bytes("Font.ttf");
        let edited = path_at(&font, glyph_number(&font, "o"), place);
        assert_eq!(join_near(&edited, (x, 255.0)).at, (x, 255.0).into(), "{factor} {master}");
    }
    let ran = scaled("odd/Overlapping.ttf", 0.5)
        .run("edit Font.ttf --glyph o --node 520,250 --move 0,5 --master wght=500 --dry-run");
    ran.exits(2).says("default, wght=700, peak wght:1");
}

#[test]
fn a_baseline_holds_whatever_the_masters_are_called() {
    let sandbox = Sandbox::with(&["SampleVariable.ttf"]);
    sandbox.run("smooth SampleVariable.ttf -o Font.ttf").exits(0);
    sandbox.run("check Font.ttf --select all --write-baseline known.json").exits(0);
    assert!(sandbox.text("known.json").contains("\"towards\":\"wght=700\""));
    sandbox.write("Font.ttf", with_scaled_weight(&sandbox.bytes("Font.ttf"), 0.5));
    sandbox.run("check Font.ttf --select interpolation-jump").exits(1).says("and peak wght:1");
    sandbox.run("check Font.ttf --select all --baseline known.json").exits(0);
}
