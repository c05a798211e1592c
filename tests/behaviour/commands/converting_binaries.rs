use kurbo::{Affine, BezPath, Shape};
use read_fonts::{FontRef, TableProvider};

use crate::judge::{continuity, distance, subpaths};
use crate::readers::{binary_paths, glyph_names, glyph_number, table, ufo_paths};
use crate::sandbox::Sandbox;

#[test]
fn truetype_becomes_cff_with_the_same_shapes_turned_round() {
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    sandbox.run("smooth Sample.ttf -o Exact.otf --tolerance 100").exits(0).says("hints are gone");
    let (old, new) = (sandbox.bytes("Sample.ttf"), sandbox.bytes("Exact.otf"));
    assert_eq!(glyph_names(&old), glyph_names(&new));
    assert!([b"glyf", b"loca", b"prep", b"LTSH"].iter().all(|tag| table(&new, tag).is_none()));
    assert!([b"cmap", b"name", b"GPOS"].iter().all(|tag| table(&old, tag) == table(&new, tag)));
    assert_eq!(table(&new, b"maxp").unwrap()[..4], [0, 0, 0x50, 0]);

    let (before, after) = (binary_paths(&old), binary_paths(&new));
    let of = |name| before[glyph_number(&old, name)].clone();
    let both = |a: BezPath, b: BezPath| a.iter().chain(b.iter()).collect::<BezPath>();
    let first = |name| of(name).elements()[0].end_point().unwrap();
    for (name, expected) in [
        ("s", of("s")),
        ("o.quadratic", of("o.quadratic")),
        ("nested", Affine::translate((20., 0.)) * both(of("o"), of("acute"))),
        ("mirrored", Affine::new([-0.75, 0., 0., 0.75, 540., 0.]) * of("e")),
        ("matched", both(of("n"), Affine::translate(first("n") - first("period")) * of("period"))),
    ] {
        let path = &after[glyph_number(&new, name)];
        assert!(distance(path, &expected) < 0.01, "{name}");
        assert!(subpaths(path)[0].area() > 0.0, "{name} runs clockwise");
    }
}

#[test]
fn converted_fonts_are_smooth_and_settled() {
    let sandbox = Sandbox::with(&["Sample.ttf", "Sample.otf"]);
    for (input, output) in [
        ("ttf", "a.otf"),
        ("ttf", "b.ufo"),
        ("otf", "c.ufo"),
        ("otf", "d.ufoz"),
        ("ttf", "e.otf.woff2"),
    ] {
        sandbox.run(&format!("smooth Sample.{input} -o {output}")).exits(0);
        sandbox.run(&format!("smooth {output} --check")).exits(0);
    }
    assert!(continuity(&binary_paths(&sandbox.bytes("a.otf"))) > 0.98);
    assert!(continuity(ufo_paths(sandbox.path("b.ufo")).values()) > 0.98);
    assert!(
        table(&wuff::decompress_woff2(&sandbox.bytes("e.otf.woff2")).unwrap(), b"CFF ").is_some()
    );
}

#[test]
fn a_ufo_gets_components_marks_metrics_and_order() {
    let sandbox = Sandbox::with(&["Sample.ttf", "Sample.otf"]);
    sandbox.run("smooth Sample.ttf -o Out.ufo").exits(0).says("kerning, features");
    let (binary, font) =
        (sandbox.bytes("Sample.ttf"), norad::Font::load(sandbox.path("Out.ufo")).unwrap());
    let order: Vec<&str> = font.lib["public.glyphOrder"]
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|name| name.as_string())
        .collect();
    assert_eq!(order, glyph_names(&binary));
    let [o, mirrored] = ["o", "mirrored"].map(|name| font.get_glyph(name).unwrap());
    assert!(o.width == 560.0 && o.codepoints.contains('o'));
    assert!(
        o.contours[0]
            .points
            .iter()
            .all(|point| point.smooth == (point.typ != norad::PointType::OffCurve))
    );
    let component = &mirrored.components[0];
    assert_eq!(
        (component.base.as_str(), component.transform.x_scale, component.transform.x_offset),
        ("e", -0.75, 540.0)
    );
    assert_eq!(font.font_info.family_name.as_deref(), Some("Sample"));
    assert_eq!(
        font.font_info.units_per_em.map(|em| *em),
        Some(FontRef::new(&binary).unwrap().head().unwrap().units_per_em().into())
    );

    sandbox.run("smooth Sample.otf -o Accented.ufo").exits(0);
    assert_eq!(subpaths(&sandbox.glyph("Accented.ufo", "accented")).len(), 3);
}

#[test]
fn what_would_lose_work_is_refused_by_name() {
    let sandbox =
        Sandbox::with(&["Sample.ufo", "Sample.otf", "SampleVariable.ttf", "SampleVariable.otf"]);
    let before = sandbox.files();
    sandbox.run("smooth Sample.ufo -o Out.otf").exits(2).says("fontmake or fontc");
    sandbox.run("smooth Sample.otf -o Out.ttf").exits(2).says("would undo the smoothing");
    sandbox.run("smooth SampleVariable.ttf -o Out.otf").exits(2).says("converting a variable font");
    sandbox.run("smooth SampleVariable.otf -o Out.ufo").exits(2).says("variable font");
    assert_eq!(sandbox.files(), before);
}
