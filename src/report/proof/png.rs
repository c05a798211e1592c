//! A picture as PNG.

use kurbo::{BezPath, PathEl, Size};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, PixmapPaint,
    Stroke, Transform,
};

use super::lettering;
use super::picture::{Colour, Mark, PAPER, Picture};

/// Pixels to a unit, so that it is sharp on a dense screen.
const DENSITY: f32 = 2.0;

pub(super) fn render(picture: &Picture) -> Result<Vec<u8>, String> {
    let mut image = canvas(picture.size)?;
    for panel in &picture.panels {
        let mut pixels = canvas(panel.frame.size())?;
        for mark in &panel.marks {
            match mark {
                Mark::Fill(path, colour) => draw(&mut pixels, path, *colour, None),
                Mark::Shared(paths, colour) => draw_shared(&mut pixels, paths, *colour),
                Mark::Stroke(path, colour, width) => draw(&mut pixels, path, *colour, Some(*width)),
                Mark::Words(words, at, size, colour) => draw(
                    &mut pixels,
                    &lettering::strokes(words, *at, *size),
                    *colour,
                    Some(size / 11.0),
                ),
            }
        }
        let [x, y] = [panel.frame.x0, panel.frame.y0].map(|edge| (edge as f32 * DENSITY) as i32);
        image.draw_pixmap(
            x,
            y,
            pixels.as_ref(),
            &PixmapPaint::default(),
            Transform::identity(),
            None,
        );
    }
    image.encode_png().map_err(|error| error.to_string())
}

fn colour([red, green, blue, opacity]: Colour) -> Color {
    Color::from_rgba8(red, green, blue, opacity)
}

fn canvas(size: Size) -> Result<Pixmap, String> {
    let [width, height] =
        [size.width, size.height].map(|side| (side as f32 * DENSITY).ceil() as u32);
    let mut pixels = Pixmap::new(width, height).ok_or("there is nothing to draw")?;
    pixels.fill(colour(PAPER));
    Ok(pixels)
}

fn skia_path(path: &BezPath) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for element in path {
        match element {
            PathEl::MoveTo(a) => builder.move_to(a.x as f32, a.y as f32),
            PathEl::LineTo(a) => builder.line_to(a.x as f32, a.y as f32),
            PathEl::QuadTo(a, b) => builder.quad_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32),
            PathEl::CurveTo(a, b, c) => builder
                .cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32),
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

fn draw_shared(pixels: &mut Pixmap, paths: &[BezPath; 2], ink: Colour) {
    let [Some(path), Some(clip)] = paths.each_ref().map(skia_path) else { return };
    let Some(mut mask) = Mask::new(pixels.width(), pixels.height()) else { return };
    let (mut paint, scale) = (Paint::default(), Transform::from_scale(DENSITY, DENSITY));
    paint.set_color(colour(ink));
    mask.fill_path(&clip, FillRule::Winding, true, scale);
    pixels.fill_path(&path, &paint, FillRule::Winding, scale, Some(&mask));
}

/// Strokes `path` if it has a `width`, and fills it if not.
fn draw(pixels: &mut Pixmap, path: &BezPath, ink: Colour, width: Option<f64>) {
    let (Some(path), mut paint) = (skia_path(path), Paint::default()) else { return };
    paint.set_color(colour(ink));
    let scale = Transform::from_scale(DENSITY, DENSITY);
    match width {
        None => pixels.fill_path(&path, &paint, FillRule::Winding, scale, None),
        Some(width) => {
            let stroke = Stroke {
                width: width as f32,
                line_cap: LineCap::Round,
                line_join: LineJoin::Round,
                ..Stroke::default()
            };
            pixels.stroke_path(&path, &paint, &stroke, scale, None);
        }
    }
}
