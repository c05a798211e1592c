//! Fonts whose `avar` table has version 2. The sample's weight runs from 300, the default, to 700.

use crate::judge::join_near;
use crate::readers::{glyph_number, path_at, with_table};
use crate::sandbox::Sandbox;

/// With `Font.ttf`, in which every normalized weight is multiplied by `factor`.
fn scaled(factor: f64) -> Sandbox {
    let (one, delta) = (0x4000, ((factor - 1.0) * 16384.0) as i16);
    let header = [2, 0, 0, 1, 0, 0, 0, 0, 18];
    let (store, regions, deltas) = ([1, 0, 12, 1, 0, 22], [1, 1, 0, one, one], [1, 1, 1, 0, delta]);
    let words = [&header[..], &store, &regions, &deltas].concat();
    let sandbox = Sandbox::with(&["SampleVariable.ttf"]);
    let avar = words.into_iter().flat_map(i16::to_be_bytes).collect();
    sandbox.write("Font.ttf", with_table(&sandbox.bytes("SampleVariable.ttf"), b"avar", avar));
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
        let sandbox = scaled(factor);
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
fn a_master_is_named_for_the_location_that_shows_it() {
    let edit = "edit Font.ttf --glyph o --node 520,250 --move 0,5 --follow --in-place --master";
    for (factor, name) in [(2.0, "wght=500"), (0.5, "wght:1")] {
        let sandbox = scaled(factor);
        sandbox.run(&format!("{edit} wght=700")).exits(2).says(name);
        sandbox.run(&format!("{edit} {name}")).exits(0);
        let font = sandbox.bytes("Font.ttf");
        let bold = path_at(&font, glyph_number(&font, "o"), 1.0);
        assert_eq!(join_near(&bold, (520.0, 255.0)).at, (520.0, 255.0).into());
    }
}

#[test]
fn a_baseline_holds_whatever_the_masters_are_called() {
    let sandbox = scaled(2.0);
    let remapped = sandbox.bytes("Font.ttf");
    sandbox.write("Font.ttf", sandbox.bytes("SampleVariable.ttf"));
    sandbox.run("check Font.ttf --select all --write-baseline known.json").exits(0);
    assert!(sandbox.text("known.json").contains("\"towards\":\"wght=700\""));
    sandbox.write("Font.ttf", remapped);
    sandbox.run("check Font.ttf --select all --baseline known.json").exits(0);
}
