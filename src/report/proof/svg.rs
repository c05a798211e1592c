//! A picture as SVG.

use kurbo::{BezPath, PathEl, Point};

use super::picture::{Colour, Mark, PAPER, Picture};
use crate::report::markup;
use crate::words::decimal;

pub(super) fn render(picture: &Picture) -> String {
    let (width, height) = (picture.size.width, picture.size.height);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"system-ui, sans-serif\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
         <title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" {}/>\n",
        markup(&picture.title),
        paint("fill", PAPER)
    );
    for (number, panel) in picture.panels.iter().enumerate() {
        let frame = panel.frame;
        svg += &format!(
            "<svg x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\">\n",
            frame.x0,
            frame.y0,
            frame.width(),
            frame.height()
        );
        svg.extend(panel.marks.iter().map(|mark| match mark {
            Mark::Fill(path, _) | Mark::Stroke(path, ..) if path.elements().is_empty() => {
                String::new()
            }
            Mark::Fill(path, colour) => {
                format!("<path {} d=\"{}\"/>\n", paint("fill", *colour), data(path))
            }
            Mark::Shared([path, clip], colour) => format!(
                "<clipPath id=\"shared{number}\"><path d=\"{}\"/></clipPath>\
                 <path clip-path=\"url(#shared{number})\" {} d=\"{}\"/>\n",
                data(clip),
                paint("fill", *colour),
                data(path)
            ),
            Mark::Stroke(path, colour, width) => {
                format!(
                    "<path fill=\"none\" {} stroke-width=\"{width}\" d=\"{}\"/>\n",
                    paint("stroke", *colour),
                    data(path)
                )
            }
            Mark::Words(words, at, size, colour) => {
                format!(
                    "<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"{size}\" {}>{}</text>\n",
                    at.x,
                    at.y,
                    paint("fill", *colour),
                    markup(words)
                )
            }
        }));
        svg += "</svg>\n";
    }
    svg + "</svg>\n"
}

fn paint(property: &str, [red, green, blue, opacity]: Colour) -> String {
    let solid = format!("{property}=\"#{red:02x}{green:02x}{blue:02x}\"");
    if opacity == 0xff {
        solid
    } else {
        format!("{solid} {property}-opacity=\"{:.2}\"", f64::from(opacity) / 255.0)
    }
}

fn data(path: &BezPath) -> String {
    let at = |point: Point| format!("{} {}", decimal(point.x, 1), decimal(point.y, 1));
    let spell = |element| match element {
        PathEl::MoveTo(a) => format!("M{}", at(a)),
        PathEl::LineTo(a) => format!("L{}", at(a)),
        PathEl::QuadTo(a, b) => format!("Q{} {}", at(a), at(b)),
        PathEl::CurveTo(a, b, c) => format!("C{} {} {}", at(a), at(b), at(c)),
        PathEl::ClosePath => "Z".into(),
    };
    path.iter().map(spell).collect()
}
