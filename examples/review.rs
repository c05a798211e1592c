//! Smooths the glyphs of a font that would barely move, and lists the rest for a designer to see.
//!
//!     cargo run --example review -- testdata/Sample.ufo target/Reviewed.ufo

use glyphfair::{Destination, Document, SmoothOptions};

/// In thousandths of an em.
const UNNOTICED: f64 = 3.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [input, output] =
        [1, 2].map(|number| std::env::args().nth(number).ok_or("give a font and an output"));
    let mut document = Document::open(input?)?;
    let mut accepted = Vec::new();
    for (index, change) in document.smooth(&SmoothOptions::default()).into_iter().enumerate() {
        let (name, change) = (document.glyph_name(index), change?);
        if change.shift <= UNNOTICED {
            accepted.push(change);
        } else {
            println!("{name} would move {:.1} thousandths of an em", change.shift);
        }
    }
    document.apply(accepted)?;
    println!("{} glyphs smoothed", document.unsaved().len());
    for note in document.save(Destination::Replace(output?.into()))? {
        println!("{note}");
    }
    Ok(())
}
