//! A binary font's names and metrics, as a UFO's font info.

use norad::FontInfo;
use norad::fontinfo::{Os2WidthClass, StyleMapStyle};
use read_fonts::tables::os2::SelectionFlags;
use read_fonts::{FontRef, TableProvider};

use super::names::font_name;
use crate::outline::Heights;

pub(super) fn heights(font: &FontRef) -> Heights {
    let Ok(os2) = font.os2() else { return Heights::default() };
    let (ascender, descender) = (Some(os2.s_typo_ascender()), Some(os2.s_typo_descender()));
    [os2.sx_height(), os2.s_cap_height(), ascender, descender].map(|height| height.map(f64::from))
}

pub(super) fn font_info(font: &FontRef) -> FontInfo {
    let name = |id| font_name(font, id);
    let (head, hhea, os2, post) =
        (font.head().ok(), font.hhea().ok(), font.os2().ok(), font.post().ok());
    let (hhea, os2, post) = (hhea.as_ref(), os2.as_ref(), post.as_ref());
    let revision =
        head.as_ref().map(|head| (head.font_revision().to_f64().max(0.0) * 1000.0).round() as u32);
    let ascender = hhea.map(|hhea| hhea.ascender().to_i16());
    let descender = hhea.map(|hhea| hhea.descender().to_i16());
    let vhea = font.vhea().ok();
    let vhea = vhea.as_ref();
    FontInfo {
        units_per_em: head.map(|head| u32::from(head.units_per_em()).into()),
        version_major: revision.map(|revision| (revision / 1000) as i32),
        version_minor: revision.map(|revision| revision % 1000),
        family_name: name(16).or_else(|| name(1)),
        style_name: name(17).or_else(|| name(2)),
        postscript_font_name: name(6),
        copyright: name(0),
        trademark: name(7),
        open_type_name_manufacturer: name(8),
        open_type_name_designer: name(9),
        open_type_name_license: name(13),
        open_type_name_license_url: name(14),
        ascender: os2.map(|os2| os2.s_typo_ascender()).or(ascender).map(f64::from),
        descender: os2.map(|os2| os2.s_typo_descender()).or(descender).map(f64::from),
        x_height: os2.and_then(|os2| os2.sx_height()).map(f64::from),
        cap_height: os2.and_then(|os2| os2.s_cap_height()).map(f64::from),
        italic_angle: post.map(|post| post.italic_angle().to_f64()),
        postscript_underline_position: post.map(|post| post.underline_position().to_i16().into()),
        postscript_underline_thickness: post.map(|post| post.underline_thickness().to_i16().into()),
        open_type_hhea_ascender: ascender.map(i32::from),
        open_type_hhea_descender: descender.map(i32::from),
        open_type_hhea_line_gap: hhea.map(|hhea| hhea.line_gap().to_i16().into()),
        open_type_os2_weight_class: os2.map(|os2| os2.us_weight_class().into()),
        open_type_os2_typo_ascender: os2.map(|os2| os2.s_typo_ascender().into()),
        open_type_os2_typo_descender: os2.map(|os2| os2.s_typo_descender().into()),
        open_type_os2_typo_line_gap: os2.map(|os2| os2.s_typo_line_gap().into()),
        style_map_family_name: name(1),
        style_map_style_name: os2.map(|os2| {
            match [SelectionFlags::BOLD, SelectionFlags::ITALIC]
                .map(|flag| os2.fs_selection().contains(flag))
            {
                [false, false] => StyleMapStyle::Regular,
                [true, false] => StyleMapStyle::Bold,
                [false, true] => StyleMapStyle::Italic,
                [true, true] => StyleMapStyle::BoldItalic,
            }
        }),
        open_type_os2_win_ascent: os2.map(|os2| os2.us_win_ascent().into()),
        open_type_os2_win_descent: os2.map(|os2| os2.us_win_descent().into()),
        open_type_os2_type: os2
            .map(|os2| (0..16).filter(|bit| os2.fs_type() >> bit & 1 == 1).collect()),
        open_type_os2_width_class: os2.and_then(|os2| width_class(os2.us_width_class())),
        open_type_vhea_vert_typo_ascender: vhea.map(|vhea| vhea.ascender().to_i16().into()),
        open_type_vhea_vert_typo_descender: vhea.map(|vhea| vhea.descender().to_i16().into()),
        open_type_vhea_vert_typo_line_gap: vhea.map(|vhea| vhea.line_gap().to_i16().into()),
        open_type_vhea_caret_slope_rise: vhea.map(|vhea| vhea.caret_slope_rise().into()),
        open_type_vhea_caret_slope_run: vhea.map(|vhea| vhea.caret_slope_run().into()),
        open_type_vhea_caret_offset: vhea.map(|vhea| vhea.caret_offset().into()),
        ..FontInfo::default()
    }
}

fn width_class(number: u16) -> Option<Os2WidthClass> {
    use Os2WidthClass::*;
    let classes = [
        UltraCondensed,
        ExtraCondensed,
        Condensed,
        SemiCondensed,
        Normal,
        SemiExpanded,
        Expanded,
        ExtraExpanded,
        UltraExpanded,
    ];
    classes.into_iter().find(|&class| class as u16 == number)
}
