use crate::judge::{joins, subpaths};
use crate::sandbox::{JUMP, Sandbox};

#[test]
fn each_construction_reports_the_class_of_its_joins() {
    let sandbox = Sandbox::with(&[]);
    for (kind, points, closed, classes) in [
        (
            "--handles",
            "100,55 55,100 -80,100 -150,40 -150,-70 -60,-120 40,-120 100,-50",
            true,
            "G2 G2 G2 G2",
        ),
        ("--handles", "-100,-200 -110,-50 -60,0 40,0 90,-60 90,-200", false, "G2"),
        ("--bspline", "0,0 100,0 200,150 300,0 400,50 500,0", false, "C2 C2"),
        ("--hermite", "0,0 0,300 200,200 300,0 300,0 0,-100", false, "C1"),
        ("--bezier", "0,0 100,200 200,0", true, "G0 G0"),
        ("--bezier", "-100,-200 -100,-100 -60,0 0,0 30,0 100,-100 100,-200", false, "G1"),
        ("--arc", "0,0 100,0 -360", true, "G2 G2 G2 G2"),
        ("--arc", "0,0 100,100 200,0", false, "G2"),
    ] {
        let mut arguments = vec!["draw", kind, points, "-o", "drawing.svg"];
        arguments.extend(closed.then_some("--closed"));
        let out = sandbox.run_with(&arguments).exits(0).out;
        assert_eq!(
            out.lines().skip(1).map(|line| &line[2..4]).collect::<Vec<_>>().join(" "),
            classes,
            "{kind} {points}"
        );
        assert!(roxmltree::Document::parse(&sandbox.text("drawing.svg")).is_ok());
    }
    sandbox
        .run_with(&["draw", "--bspline", "0,0 1,1", "-o", "x.svg"])
        .exits(2)
        .says("at least 4 points");
    sandbox.run_with(&["draw", "--arc", "0,0 1,1 2,2", "-o", "x.svg"]).exits(2).says("not in line");
}

#[test]
fn a_contour_is_added_to_a_glyph_a_font_or_nothing() {
    let sandbox = Sandbox::with_glyph(JUMP);
    let old = sandbox.text("Font.ufo/glyphs/0.glif");
    for (font, glyph, contours) in
        [("Font.ufo", "a", 2), ("Font.ufo", "A<&", 1), ("New.ufo", "a", 1)]
    {
        sandbox
            .run_with(&[
                "draw",
                "--bspline",
                "0,0 300,0 400,350 0,300",
                "--closed",
                "--into",
                font,
                "--glyph",
                glyph,
            ])
            .exits(0);
        let drawn = subpaths(&sandbox.glyph(font, glyph));
        assert!(
            drawn.len() == contours
                && joins(&drawn[contours - 1]).iter().all(|join| join.mismatch() < 1e-3)
        );
    }
    assert!(
        sandbox.text("Font.ufo/glyphs/0.glif").starts_with(old.split("</outline>").next().unwrap())
    );
    sandbox.run("check New.ufo --select all --ignore missing-extreme,fractional-point").exits(0);
}

#[test]
fn drawing_never_turns_the_nodes_of_an_unmarked_font_into_corners() {
    let sandbox = Sandbox::with_glyph(&JUMP.replace("0,0cs", "0,0c"));
    sandbox
        .run_with(&[
            "draw",
            "--arc",
            "0,0 90,0 360",
            "--closed",
            "--into",
            "Font.ufo",
            "--glyph",
            "ring",
        ])
        .exits(0);
    sandbox.run("check Font.ufo").exits(1);
}
