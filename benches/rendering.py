"""Shapes and renders a binary font before and after smoothing.

    rendering.py BEFORE AFTER [WORST.png]

Checks that HarfBuzz gives the same glyphs and advances, then renders every glyph in FreeType with
the font's own hints. Needs uharfbuzz, freetype-py, numpy and pillow.
"""

import sys

import freetype
import numpy as np
import uharfbuzz
from PIL import Image

TEXT = "Sphinx of black quartz, judge my vow: office 1/2 àéîõü Ågård بسم الله الرحمن الرحيم"
FLAGS = freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_AUTOHINT | freetype.FT_LOAD_PEDANTIC


def shaped(path: str) -> list[tuple[int, int, int, int]]:
    font, result = uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(path))), []
    for word in TEXT.split():
        buffer = uharfbuzz.Buffer()
        buffer.add_str(word)
        buffer.guess_segment_properties()
        uharfbuzz.shape(font, buffer)
        places = zip(buffer.glyph_infos, buffer.glyph_positions)
        result += [(info.codepoint, at.x_advance, at.x_offset, at.y_offset) for info, at in places]
    return result


def rendered(faces: list[freetype.Face], glyph: int) -> list[np.ndarray]:
    """The glyph in both fonts, on canvases that line up."""
    images = []
    for face in faces:
        face.load_glyph(glyph, FLAGS)
        slot, bitmap = face.glyph, face.glyph.bitmap
        pixels = np.array(bitmap.buffer, np.int16).reshape(bitmap.rows, abs(bitmap.pitch))[:, : bitmap.width]
        images.append((pixels, -slot.bitmap_top, slot.bitmap_left))
    top, left = (min(image[side] for image in images) for side in (1, 2))
    bottom, right = (max(image[side] + image[0].shape[side - 1] for image in images) for side in (1, 2))
    return [np.pad(p, ((y - top, bottom - y - len(p)), (x - left, right - x - p.shape[1]))) for p, y, x in images]


before, after, *picture = sys.argv[1:]
assert shaped(before) == shaped(after), "shaping differs"
both = [freetype.Face(path) for path in (before, after)]
sheet = Image.new("L", (1600, 3 * 210), 255)
for row, size in enumerate((12, 16, 48)):
    for one in both:
        one.set_pixel_sizes(0, size)
    pairs = [pair for glyph in range(both[0].num_glyphs) if (pair := rendered(both, glyph))[0].size]
    changes = [int(abs(old - new).max()) / 255 for old, new in pairs]
    print(f"{size} px: median {np.median(changes):.0%}, over a half in {sum(c > 0.5 for c in changes)} of {len(pairs)}")
    for column, worst in enumerate(np.argsort(changes)[::-1][:4]):
        for side, pixels in enumerate(pairs[worst]):
            image, zoom = Image.fromarray((255 - pixels).astype(np.uint8)), 144 // size
            scaled = image.resize((image.width * zoom, image.height * zoom), Image.Resampling.NEAREST)
            sheet.paste(scaled, (400 * column + 180 * side + 10, 210 * row + 10))
if picture:
    sheet.save(picture[0])
