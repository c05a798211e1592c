use serde_json::Value;

use crate::judge::distance;
use crate::sandbox::{JUMP, Sandbox};

fn data(page: &str) -> Value {
    serde_json::from_str(
        page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap(),
    )
    .unwrap()
}

#[test]
fn a_preview_shows_what_comparing_with_the_smoothed_font_shows() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    for line in [
        "smooth Sample.ufo -o Out.ufo",
        "proof Sample.ufo -o one.html",
        "proof Sample.ufo Out.ufo -o two.html",
    ] {
        sandbox.run(line).exits(0);
    }
    let (page, two) = (sandbox.text("one.html"), data(&sandbox.text("two.html")));
    for compared in two["glyphs"].as_array().unwrap().iter().filter(|glyph| glyph["group"] == 0) {
        let previews = data(&page)["glyphs"].as_array().unwrap().clone();
        let preview = previews.iter().find(|glyph| glyph["name"] == compared["name"]).unwrap();
        for key in ["before/contours", "after/contours", "after/findings", "shift", "stroke"] {
            let path = format!("/masters/0/{key}");
            assert_eq!(preview.pointer(&path).unwrap(), compared.pointer(&path).unwrap());
        }
    }
    assert!(!page.replace("http://www.w3.org/2000/svg", "").contains("://"));
    let o = two["glyphs"].as_array().unwrap().iter().find(|glyph| glyph["name"] == "o").unwrap();
    let moved = distance(&sandbox.glyph("Sample.ufo", "o"), &sandbox.glyph("Out.ufo", "o"));
    assert!((o["masters"][0]["shift"].as_f64().unwrap() - moved).abs() < 0.15);
}

#[test]
fn reversed_contours_of_the_same_shape_have_not_moved() {
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    sandbox.run("smooth Sample.ttf -o Raised.otf --tolerance 100").exits(0);
    sandbox.run("proof Sample.ttf Raised.otf -o proof.html").exits(0);
    assert!(
        data(&sandbox.text("proof.html"))["glyphs"]
            .as_array()
            .unwrap()
            .iter()
            .all(|glyph| glyph["masters"][0]["shift"] == 0.0)
    );
}

#[test]
fn a_large_font_shows_its_worst_glyphs_and_says_so() {
    let names: Vec<String> = (0..3001).map(|number| format!("g{number}")).collect();
    let mild = JUMP.replace("0,0cs", "15,0cs");
    let glyphs: Vec<(&str, &str)> = names
        .iter()
        .map(|name| (name.as_str(), if name == "g3000" { JUMP } else { &mild }))
        .collect();
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &glyphs);
    sandbox.run("proof Font.ufo -o proof.html").exits(0).says("the worst 3,000 of 3,001 glyphs");
    assert_eq!(data(&sandbox.text("proof.html"))["glyphs"][0]["name"], "g3000");
}

#[test]
fn a_comb_stays_bounded_at_a_cusp() {
    let sandbox = Sandbox::with_glyph("0,0m 300,300 0,300 300,0cs 300,0 301,0 400,100c");
    sandbox.run("proof Font.ufo -o proof.svg").exits(0);
    let picture = sandbox.text("proof.svg");
    let picture = roxmltree::Document::parse(&picture).unwrap();
    let paths = picture
        .descendants()
        .filter_map(|node| node.attribute("d"))
        .map(|data| kurbo::BezPath::from_svg(data).unwrap());
    assert!(
        paths
            .flat_map(|path| crate::judge::points(&path))
            .all(|point| point.to_vec2().length() < 1000.0)
    );
}

#[test]
fn the_suffix_picks_the_medium() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.run("proof Font.ufo -o proof.PNG").exits(0);
    assert!(sandbox.bytes("proof.PNG").starts_with(b"\x89PNG"));
    sandbox.run("proof Font.ufo -o Font.ufo").exits(2).says(".html, a .svg or a .png");
}
