//! Smooths a glyph whose masters are kurbo paths, as they are in a font compiler.
//!
//!     cargo run --example masters

use glyphfair::{SmoothOptions, kurbo::BezPath, smooth_masters};

const LIGHT: &str = "M0,0 L400,0 C400,110 310,200 200,200 C100,200 0,110 0,0 Z";
const BOLD: &str = "M0,0 L480,0 C480,120 380,220 240,220 C120,220 0,124 0,0 Z";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let masters = [BezPath::from_svg(LIGHT)?, BezPath::from_svg(BOLD)?];
    let smoothed = smooth_masters(&masters, 1000.0, &SmoothOptions::default())?;
    for path in &smoothed.paths {
        println!("{}", path.to_svg());
    }
    println!("the outline moves by {:.1} thousandths of an em", smoothed.report.shift);
    for left in &smoothed.report.left {
        println!("master {} keeps a rough join at {}: {}", left.drawing, left.at, left.reason());
    }
    Ok(())
}
