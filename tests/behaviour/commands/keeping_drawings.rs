//! The drawing in whole fonts: smooth marks, twins in other glyphs, masters, and what is reported.

use kurbo::{Affine, BezPath};

use crate::eye::{form, is_symmetric, stroke_excess};
use crate::judge::{continuity, join_near, joins, subpaths};
use crate::readers::ufo_paths;
use crate::sandbox::{Sandbox, halfway, spelt};
use crate::shapes::{any_radii, any_tensions, oval, restarted, ring, slanted};

const METHODS: [&str; 4] = ["auto", "nodes", "handles", "least"];
const DOT: &str = "123,586cs 155,586 178,607 178,640cs 178,672 155,694 123,694cs 91,694 68,672 \
                   68,640cs 68,607 91,586";
const PILL: &str = "0,0c 300,0l 333,0 360,25 360,58cs 360,90 333,115 300,115c 0,115l -33,115 -60,90 \
                    -60,58cs -60,25 -33,0";
/// Its facing nodes must stay in line, and its handles alone would change its stroke by a tenth.
const HARD_O: &str = "370,-14cs 560,-14 690,124 690,350cs 690,556 544,714 370,714cs 176,714 50,572 \
                      50,350cs 50,146 194,-14 | 370,56cs 235,56 140,183 140,350cs 140,499 247,644 \
                      370,644cs 507,644 600,513 600,350cs 600,197 495,56";

#[test]
fn an_o_that_needs_another_stroke_keeps_its_outer_contour_until_that_is_allowed() {
    let sandbox = Sandbox::with_glyph(HARD_O);
    sandbox.run("smooth Font.ufo -o Left.ufo").exits(0).says("could not fix").says("stroke");
    sandbox.run("smooth Font.ufo -o Free.ufo --max-shift none").exits(0);
    let [old, left, free] = ["Font.ufo", "Left.ufo", "Free.ufo"].map(|ufo| sandbox.glyph(ufo, "a"));
    assert!(subpaths(&left)[0] == subpaths(&old)[0] && stroke_excess(&old, &left, 5.0) <= 1.0);
    assert!(continuity([&old]) == 0.0 && continuity([&free]) == 1.0);
}

#[test]
fn a_dot_and_a_pill_stay_their_own_mirror_images() {
    for (points, method) in [DOT, PILL].into_iter().flat_map(|p| METHODS.map(|m| (p, m))) {
        let sandbox = Sandbox::with_glyph(points);
        sandbox.run(&format!("smooth Font.ufo -o Out.ufo --method {method}")).exits(0);
        let (old, new) = (sandbox.glyph("Font.ufo", "a"), sandbox.glyph("Out.ufo", "a"));
        assert!(is_symmetric(&new, Affine::FLIP_X), "{method}: {}", new.to_svg());
        assert!(
            continuity([&old]) < 1.0 && continuity([&new]) == 1.0,
            "{method}: {}",
            new.to_svg()
        );
    }
}

#[test]
fn mirrored_twins_in_two_glyphs_stay_so_with_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(20);
    let shape = slanted(&oval(any_radii(&mut random), any_tensions(&mut random, 0.2)));
    let image = restarted(&(Affine::FLIP_X * &shape).reverse_subpaths(), 1);
    let mut accented = Affine::translate((31.0, 7.0)) * &shape;
    accented.extend(Affine::translate((0.0, 700.0)) * ring(&mut random, 30.0));
    let sandbox = Sandbox::with(&[]);
    let glyphs = [&shape, &image, &accented].map(spelt);
    sandbox.ufo("Font.ufo", &[("a", &glyphs[0]), ("b", &glyphs[1]), ("c", &glyphs[2])]);
    let [one, two] = [1, 2].map(|jobs| {
        sandbox.run(&format!("smooth Font.ufo -o {jobs}.ufo --jobs {jobs}")).exits(0);
        ufo_paths(sandbox.path(format!("{jobs}.ufo")))
    });
    assert!(one == two && form(&one["a"]) != form(&shape));
    assert_eq!(form(&(Affine::FLIP_X * &one["a"])), form(&one["b"]));
    assert_eq!(form(&one["a"]), form(&subpaths(&one["c"])[0]));
}

#[test]
fn twins_in_one_glyph_stay_alike_when_one_lacks_a_mark() {
    let lopsided =
        "0,-40cs 22,-40 42,-22 42,1cs 42,23 22,41 0,41cs -22,41 -41,23 -41,1cs -41,-22 -23,-40";
    let raised: Vec<String> = (lopsided.split(' '))
        .map(|point| {
            let (x, rest) = point.split_once(',').unwrap();
            format!("{},{rest}", x.parse::<i32>().unwrap() + 300)
        })
        .collect();
    let sandbox =
        Sandbox::with_glyph(&format!("{lopsided} | {}", raised.join(" ").replacen("cs", "c", 1)));
    sandbox.run("smooth Font.ufo -o Out.ufo").exits(0).says("1 of 1 glyph");
    let dots = subpaths(&sandbox.glyph("Out.ufo", "a"));
    assert_eq!(form(&dots[0]), form(&dots[1]));
}

#[test]
fn unmarked_nodes_that_look_smooth_get_no_kink_in_a_master_or_between_two() {
    let mut random = fastrand::Rng::with_seed(21);
    let turned = |random: &mut fastrand::Rng, degrees: f64| {
        let shape = oval(any_radii(random), any_tensions(random, 0.2));
        crate::shapes::rounded(&(Affine::rotate(degrees.to_radians()) * shape))
    };
    for method in METHODS {
        let sandbox = Sandbox::with(&[]);
        let names: Vec<String> = (0..25).map(|index| format!("g{index}")).collect();
        for (ufo, degrees, unmarked) in [("A.ufo", 10.0, 2), ("B.ufo", 24.0, 1)] {
            let draw = |_| spelt(&turned(&mut random, degrees)).replacen("cs", "c", unmarked);
            let points: Vec<String> = names.iter().map(draw).collect();
            let glyphs: Vec<_> =
                names.iter().zip(&points).map(|(n, p)| (n.as_str(), p.as_str())).collect();
            sandbox.ufo(ufo, &glyphs);
        }
        sandbox.designspace("Family.designspace", &["A.ufo", "B.ufo"]);
        sandbox.run(&format!("smooth Family.designspace -o out --method {method}")).exits(0);
        sandbox.run(&format!("smooth out --check --method {method}")).exits(0);
        let [a, b, new_a, new_b] =
            ["A.ufo", "B.ufo", "out/A.ufo", "out/B.ufo"].map(|ufo| ufo_paths(sandbox.path(ufo)));
        assert!(a != new_a && b != new_b);
        for name in &names {
            for (old, new) in [(&a, &new_a), (&b, &new_b)] {
                crate::judge::assert_harmless(&old[name], &new[name]);
            }
            let is_smooth = joins(&a[name])
                .into_iter()
                .zip(joins(&b[name]))
                .map(|(a, b)| a.is_smooth() && b.is_smooth());
            let offsets =
                halfway(&a[name], &b[name]).into_iter().zip(halfway(&new_a[name], &new_b[name]));
            for (_, (was, now)) in is_smooth.zip(offsets).filter(|(is_smooth, _)| *is_smooth) {
                assert!(now.offset() <= was.offset().max(1.0) + 1e-6, "{method} {name}");
            }
        }
    }
}

#[test]
fn a_node_marked_in_one_master_alone_gets_no_kink_halfway() {
    for method in METHODS {
        let sandbox = Sandbox::with(&[]);
        sandbox.ufo(
            "A.ufo",
            &[
                ("a", "-200,-200l -180,-80 -100,0 0,0c 100,0 180,-80 200,-200c 400,400l"),
                ("b", DOT),
            ],
        );
        sandbox.ufo(
            "B.ufo",
            &[("a", "-40,-280l -72,-154 -80,-60 0,0cs 80,60 176,72 280,-40c 400,400l"), ("b", DOT)],
        );
        sandbox.designspace("Family.designspace", &["A.ufo", "B.ufo"]);
        sandbox
            .run(&format!(
                "smooth Family.designspace --in-place --max-shift none --method {method}"
            ))
            .exits(0);
        let between = halfway(&sandbox.glyph("A.ufo", "a"), &sandbox.glyph("B.ufo", "a"));
        assert!(between[0].offset() <= 1.0, "{method}");
    }
}

/// An arch 20 units thick. Only its outer edge has a jump, and its inner one is a polygon.
const THIN_ARCH: &str = "220,0l 220,120 160,220 0,220cs -90,220 -220,140 -220,0c -200,0l -185,83l \
                         -137,150l -68,188l 0,200l 95,186l 160,142l 191,77l 200,0l";

#[test]
fn a_join_left_for_a_stroke_says_so_and_the_limit_can_be_raised() {
    let sandbox = Sandbox::with_glyph(THIN_ARCH);
    let smooth = "smooth Font.ufo --check --method nodes --max-shift 30";
    sandbox.run(smooth).exits(0).says("1 × would change a stroke's thickness");
    let report = sandbox.run(&format!("{smooth} --verbose --format json")).json();
    let font = &report["fonts"][0];
    assert!(font["left"]["harm"] == 1 && font["harms"]["stroke"] == 1 && font["harms"]["gap"] == 0);
    assert!(font["left_joins"][0]["reason"] == "harm" && font["left_joins"][0]["harm"] == "stroke");
    sandbox.run(&format!("{smooth} --max-stroke-change none")).exits(1);
    sandbox.run(&format!("{smooth} --max-stroke-change 101")).exits(2).says("neither `none` nor");
    sandbox.write("glyphfair.toml", "max-stroke-change = 90\nmax-shift = 30\nmethod = 'nodes'");
    sandbox.run("smooth Font.ufo -o Out.ufo").exits(0);
    let (old, new): (BezPath, BezPath) =
        (sandbox.glyph("Font.ufo", "a"), sandbox.glyph("Out.ufo", "a"));
    assert!(join_near(&new, (28., 220.)).is_continuous() && stroke_excess(&old, &new, 5.0) > 2.0);
}

#[test]
fn an_edit_is_made_and_warns_when_it_breaks_a_symmetry() {
    let sandbox = Sandbox::with_glyph(DOT);
    let edit = "edit Font.ufo --glyph a --short --grid none --dry-run --node";
    sandbox
        .run(&format!("{edit} 178,640 --move 3,0"))
        .exits(0)
        .says("the contour is no longer symmetric");
    assert!(!sandbox.run(&format!("{edit} 123,694 --move 0,3")).exits(0).err.contains("symmetric"));

    let pair = "0,0l 0,60 40,100 100,100cs 140,100 170,70 170,0c | 400,0c 230,0l 230,70 260,100 300,100cs 360,100 400,60";
    let sandbox = Sandbox::with_glyph(pair);
    sandbox
        .run(&format!("{edit} 100,100 --move 0,3"))
        .exits(0)
        .says("the glyph is no longer symmetric");
}

#[test]
fn a_proof_marks_the_stroke_that_changed_most() {
    let sandbox = Sandbox::with(&[]);
    let radii = |radius| kurbo::Vec2::new(radius, radius);
    for (ufo, outer) in [("Old.ufo", 200.0), ("New.ufo", 203.0)] {
        let mut path = oval(radii(outer), [0.552; 8]);
        path.extend(oval(radii(170.0), [0.552; 8]).reverse_subpaths());
        sandbox.ufo(ufo, &[("o", &spelt(&path))]);
    }
    for picture in ["proof.svg", "proof.html"] {
        sandbox.run(&format!("proof Old.ufo New.ufo -o {picture}")).exits(0);
        let text = sandbox.text(picture);
        let words: Vec<&str> =
            text.split_once("most changed stroke: ").unwrap().1.splitn(4, ' ').collect();
        let [before, after] = [words[0], words[2]].map(|number| number.parse::<f64>().unwrap());
        assert!((before - 30.0).abs() < 0.5 && (after - 33.0).abs() < 0.6, "{before} {after}");
    }
}
