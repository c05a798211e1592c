//! Type 2 and CFF2 charstrings, decoded with all that a rewrite must keep.
//!
//! read-fonts draws them too, but does not tell of flex, hint positions or subroutine calls.

use kurbo::{Point, Vec2};
use read_fonts::ps::cff::index::Index;

use super::dict::short_integer;
use super::flat::is_mask;
use super::type2::{Extra, MAX_CFF2_OPERANDS, op, push_number};
use crate::error::Fault;
use crate::font::limits::{POINTS, too_deep};
use crate::outline::{Contour, ContourPoint, Lattice, PointKind, Region};

/// The format allows 10 levels of subroutines and 48 operands. Some fonts overstep both.
const MAX_NESTING: usize = 16;
const MAX_OPERANDS_READ: usize = 192;
/// Subroutines that call each other many times can run for ever in a few bytes.
const MAX_BYTES_RUN: usize = 500_000;

/// How much to record besides the outline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Outline,
    Hints,
    Calls,
}

#[derive(Default)]
pub(super) struct Charstring {
    pub width: Option<f64>,
    pub contours: Vec<Contour>,
    /// Each with the number of points before it.
    pub extras: Vec<(usize, Extra)>,
    /// Subroutines called, as (is global, number).
    pub calls: Vec<(bool, usize)>,
    /// The bytes of each of its masks, if it has any.
    pub mask_length: Option<u8>,
    pub is_accented: bool,
    /// The list of regions that it blends, in CFF2.
    pub vsindex: usize,
    /// Which way each `flex1` went, which depends on its operands.
    pub flex_ways: Vec<bool>,
}

pub(super) struct Subroutines<'a> {
    pub global: Index<'a>,
    pub local: Index<'a>,
}

/// Where in its design space a CFF2 charstring is drawn.
#[derive(Clone, Copy)]
pub(super) struct Blending<'a> {
    /// The font's lists of regions, and the one that applies unless the charstring picks another.
    pub regions: &'a [Vec<Region>],
    pub vsindex: usize,
    /// Empty for the default.
    pub location: &'a [f64],
}

struct Decoder<'a> {
    blending: Option<Blending<'a>>,
    /// The operands of a hint, encoded. In CFF2 it follows the stack, since hints keep their blends
    /// as they were spelt.
    spelt: Vec<u8>,
    /// Where the last number begins in `spelt`.
    last_number: usize,
    has_blended: bool,
    subroutines: Subroutines<'a>,
    detail: Detail,
    result: Charstring,
    /// The points of all contours, and where each contour starts.
    points: Vec<ContourPoint>,
    starts: Vec<usize>,
    pen: Point,
    stems: usize,
    is_past_width: bool,
    bytes_run: usize,
}

pub(super) fn decode<'a>(
    code: &[u8],
    subroutines: Subroutines<'a>,
    blending: Option<Blending<'a>>,
    detail: Detail,
) -> Result<Charstring, Fault> {
    let mut decoder = Decoder {
        subroutines,
        detail,
        blending,
        spelt: Vec::with_capacity(if detail == Detail::Hints { 128 } else { 0 }),
        last_number: 0,
        has_blended: false,
        result: Charstring {
            vsindex: blending.map_or(0, |blending| blending.vsindex),
            ..Charstring::default()
        },
        points: Vec::with_capacity(256),
        starts: Vec::with_capacity(16),
        pen: Point::ZERO,
        stems: 0,
        is_past_width: blending.is_some(),
        bytes_run: 0,
    };
    decoder.run(code, &mut Vec::with_capacity(48), 0)?;
    let Decoder { mut result, points, starts, .. } = decoder;
    POINTS.check(points.len())?;
    let ends = starts.iter().skip(1).copied().chain([points.len()]);
    result.contours = starts
        .iter()
        .zip(ends)
        .map(|(&start, end)| Contour::new(points[start..end].to_vec()))
        .collect();
    if result.is_accented && !points.is_empty() {
        return Err(Fault::unsupported("it has both an accent and contours of its own"));
    }
    Ok(result)
}

fn damaged(what: &str) -> Fault {
    Fault::malformed(format!("its charstring {what}"))
}

impl Decoder<'_> {
    /// Says whether the glyph has ended.
    fn run(&mut self, mut code: &[u8], stack: &mut Vec<f64>, depth: usize) -> Result<bool, Fault> {
        self.bytes_run += code.len() + 1;
        if depth > MAX_NESTING {
            return Err(too_deep("subroutines", MAX_NESTING));
        } else if self.bytes_run > MAX_BYTES_RUN {
            return Err(damaged(&format!("runs past the limit of {MAX_BYTES_RUN} bytes")));
        }
        let (is_cff2, keeps_spelling) =
            (self.blending.is_some(), self.blending.is_some() && self.detail == Detail::Hints);
        loop {
            while let Some((length, value)) = short_integer(code) {
                stack.push(value.into());
                if keeps_spelling {
                    self.spell(&code[..length]);
                }
                code = &code[length..];
            }
            if stack.len() > if is_cff2 { MAX_CFF2_OPERANDS } else { MAX_OPERANDS_READ } {
                return Err(damaged("has too many operands"));
            }
            let (operator, length) = match *code {
                [] | [11, ..] => return Ok(false),
                [255, a, b, c, d, ..] => {
                    stack.push(f64::from(i32::from_be_bytes([a, b, c, d])) / 65536.0);
                    if keeps_spelling {
                        self.spell(&code[..5]);
                    }
                    code = &code[5..];
                    continue;
                }
                [12, second, ..] => (0x0c00 | u16::from(second), 2),
                [12 | 28 | 247..=255, ..] => return Err(damaged("is cut short")),
                [first, ..] => (first.into(), 1),
            };
            code = &code[length..];
            match operator {
                op::CALLSUBR | op::CALLGSUBR => {
                    let is_global = operator == op::CALLGSUBR;
                    let index =
                        if is_global { &self.subroutines.global } else { &self.subroutines.local };
                    let number = stack.pop().and_then(|n| {
                        usize::try_from(n as i64 + i64::from(index.subr_bias())).ok()
                    });
                    let found = number.and_then(|number| Some((number, index.get(number)?)));
                    let (number, body) =
                        found.ok_or_else(|| damaged("calls a subroutine that is not there"))?;
                    if keeps_spelling && self.last_number >= self.spelt.len() {
                        return Err(Fault::unsupported("it computes the number of a subroutine"));
                    }
                    self.spelt.truncate(self.last_number);
                    self.last_number = self.spelt.len();
                    if self.detail == Detail::Calls {
                        self.result.calls.push((is_global, number));
                    }
                    if self.run(body, stack, depth + 1)? {
                        return Ok(true);
                    }
                }
                op::BLEND if is_cff2 => self.blend(stack)?,
                op::VSINDEX if is_cff2 => {
                    let number = stack
                        .pop()
                        .map(|number| number as usize)
                        .filter(|&number| !self.has_blended || number == self.result.vsindex);
                    self.result.vsindex =
                        number.ok_or_else(|| damaged("changes its regions midway"))?;
                    // `vsindex` may come anywhere before the first blend, and a rewrite may blend
                    // sooner.
                    let spelling = [
                        &self.spelt.split_off(self.last_number.min(self.spelt.len())),
                        &[op::VSINDEX as u8][..],
                    ]
                    .concat();
                    self.result.extras.insert(0, (0, Extra::Hint(spelling.into())));
                }
                op::DIV if !is_cff2 => {
                    let quotient = stack.pop().zip(stack.pop()).map(|(by, value)| value / by);
                    let quotient = quotient.filter(|quotient| quotient.abs() < 32768.0);
                    stack.push(
                        Lattice::FIXED.snap(quotient.ok_or_else(|| damaged("has a bad division"))?),
                    );
                }
                op::ENDCHAR => {
                    self.result.is_accented =
                        self.past_width(stack, stack.len() % 2 == 1).len() == 4;
                    return Ok(true);
                }
                op::HSTEM | op::VSTEM | op::HSTEMHM | op::VSTEMHM | op::HINTMASK | op::CNTRMASK => {
                    code = self.hint(operator, stack, code)?;
                    stack.clear();
                }
                _ => {
                    self.draw(operator, stack)?;
                    stack.clear();
                    self.spelt.clear();
                }
            }
        }
    }

    fn spell(&mut self, number: &[u8]) {
        self.last_number = self.spelt.len();
        self.spelt.extend(number);
    }

    /// Replaces some operands and all their deltas with what they come to.
    fn blend(&mut self, stack: &mut Vec<f64>) -> Result<(), Fault> {
        let found = self.blending.and_then(|blending| {
            Some((blending.regions.get(self.result.vsindex)?, blending.location))
        });
        let (regions, location) =
            found.ok_or_else(|| damaged("blends regions that are not there"))?;
        let count = stack
            .pop()
            .filter(|count| (0.0..=MAX_CFF2_OPERANDS as f64).contains(count))
            .map(|count| count as usize);
        let first = count.and_then(|count| stack.len().checked_sub(count * (regions.len() + 1)));
        let (count, first) =
            count.zip(first).ok_or_else(|| damaged("has too few operands for a blend"))?;
        for (number, region) in regions.iter().enumerate().filter(|_| !location.is_empty()) {
            let scalar = region.scalar(location);
            (0..count).for_each(|operand| {
                stack[first + operand] +=
                    scalar * stack[first + count + operand * regions.len() + number]
            });
        }
        stack.truncate(first + count);
        self.has_blended = true;
        self.spelt.push(op::BLEND as u8);
        self.last_number = self.spelt.len();
        Ok(())
    }

    /// The operands without the glyph's width, which may precede those of the first operator.
    fn past_width<'s>(&mut self, stack: &'s [f64], has_extra: bool) -> &'s [f64] {
        match stack {
            [width, rest @ ..]
                if !std::mem::replace(&mut self.is_past_width, true) && has_extra =>
            {
                self.result.width = Some(*width);
                rest
            }
            _ => {
                self.is_past_width = true;
                stack
            }
        }
    }

    /// Returns the code after any mask.
    fn hint<'c>(
        &mut self,
        operator: u16,
        stack: &[f64],
        code: &'c [u8],
    ) -> Result<&'c [u8], Fault> {
        let operands = self.past_width(stack, stack.len() % 2 == 1);
        self.stems += operands.len() / 2;
        let mask_length = is_mask(operator as u8)
            .then(|| u8::try_from(self.stems.div_ceil(8)))
            .transpose()
            .map_err(|_| damaged("has too many stems"))?;
        self.result.mask_length = mask_length.or(self.result.mask_length);
        let (mask, rest) = code
            .split_at_checked(mask_length.unwrap_or(0).into())
            .ok_or_else(|| damaged("is cut short"))?;
        if self.detail == Detail::Hints {
            if self.blending.is_none() {
                operands.iter().try_for_each(|&operand| push_number(&mut self.spelt, operand))?;
            }
            self.spelt.push(operator as u8);
            self.spelt.extend(mask_length);
            self.spelt.extend(mask);
            self.result.extras.push((self.points.len(), Extra::Hint(self.spelt[..].into())));
            self.spelt.clear();
        }
        Ok(rest)
    }

    fn draw(&mut self, operator: u16, stack: &[f64]) -> Result<(), Fault> {
        let stack = match operator {
            op::DOTSECTION => return Ok(()),
            op::RMOVETO => self.past_width(stack, stack.len() > 2),
            op::HMOVETO | op::VMOVETO => self.past_width(stack, stack.len() > 1),
            _ if self.points.is_empty() => return Err(damaged("draws before it moves")),
            _ => stack,
        };
        let count = stack.len();
        match (operator, stack) {
            (op::RMOVETO, &[x, y]) => self.start(x, y),
            (op::HMOVETO, &[x]) => self.start(x, 0.0),
            (op::VMOVETO, &[y]) => self.start(0.0, y),
            (op::RLINETO, _) if count % 2 == 0 => self.lines(stack),
            (op::HLINETO | op::VLINETO, _) => {
                for (index, &by) in stack.iter().enumerate() {
                    let is_level = (index % 2 == 0) == (operator == op::HLINETO);
                    self.step(
                        if is_level { Vec2::new(by, 0.0) } else { Vec2::new(0.0, by) },
                        PointKind::Line,
                    );
                }
            }
            (op::RRCURVETO, _) if count % 6 == 0 => self.curves(stack),
            (op::RCURVELINE, _) if count % 6 == 2 => {
                self.curves(&stack[..count - 2]);
                self.lines(&stack[count - 2..]);
            }
            (op::RLINECURVE, _) if count >= 6 && count % 2 == 0 => {
                self.lines(&stack[..count - 6]);
                self.curves(&stack[count - 6..]);
            }
            (op::HHCURVETO | op::VVCURVETO, _) if count >= 4 && count % 4 < 2 => {
                let mut across = if count % 4 == 1 { stack[0] } else { 0.0 };
                for &[a, b, c, d] in stack[count % 4..].as_chunks().0 {
                    self.curves(&if operator == op::HHCURVETO {
                        [a, across, b, c, d, 0.0]
                    } else {
                        [across, a, b, c, 0.0, d]
                    });
                    across = 0.0;
                }
            }
            (op::HVCURVETO | op::VHCURVETO, _) if count >= 4 && count % 4 < 2 => {
                let (curves, rest) = stack.as_chunks();
                for (index, &[a, b, c, d]) in curves.iter().enumerate() {
                    let last =
                        rest.first().copied().filter(|_| index + 1 == curves.len()).unwrap_or(0.0);
                    let starts_level = (index % 2 == 0) == (operator == op::HVCURVETO);
                    self.curves(&if starts_level {
                        [a, 0.0, b, c, last, d]
                    } else {
                        [0.0, a, b, c, d, last]
                    });
                }
            }
            (op::FLEX, [curves @ .., depth]) if count == 13 => self.flex(curves, *depth),
            (op::HFLEX, &[a, b, c, d, e, f, g]) => {
                self.flex(&[a, 0., b, c, d, 0., e, 0., f, -c, g, 0.], 50.0)
            }
            (op::HFLEX1, &[a, b, c, d, e, f, g, h, i]) => {
                self.flex(&[a, b, c, d, e, 0., f, 0., g, h, i, -(b + d + h)], 50.0)
            }
            (op::FLEX1, [first @ .., last]) if count == 11 => {
                let [x, y] = [0, 1].map(|axis| first.iter().skip(axis).step_by(2).sum::<f64>());
                self.result.flex_ways.push(x.abs() > y.abs());
                self.flex(
                    &[first, &if x.abs() > y.abs() { [*last, -y] } else { [-x, *last] }].concat(),
                    50.0,
                );
            }
            (4..=8 | 21..=31 | op::HFLEX..=op::FLEX1, _) => {
                return Err(damaged("has a wrong number of operands"));
            }
            _ => {
                let name = if operator > 0xff {
                    format!("12 {}", operator & 0xff)
                } else {
                    operator.to_string()
                };
                return Err(Fault::unsupported(format!(
                    "the charstring operator {name} is not supported"
                )));
            }
        }
        Ok(())
    }

    fn step(&mut self, by: Vec2, kind: PointKind) {
        self.pen += by;
        self.points.push(ContourPoint::new(self.pen, kind));
    }

    /// The first point also ends the line that closes the contour.
    fn start(&mut self, x: f64, y: f64) {
        self.starts.push(self.points.len());
        self.step(Vec2::new(x, y), PointKind::Line);
    }

    fn lines(&mut self, steps: &[f64]) {
        steps.as_chunks().0.iter().for_each(|&[x, y]| self.step(Vec2::new(x, y), PointKind::Line));
    }

    fn curves(&mut self, steps: &[f64]) {
        for &[a, b, c, d, e, f] in steps.as_chunks().0 {
            self.step(Vec2::new(a, b), PointKind::OffCurve);
            self.step(Vec2::new(c, d), PointKind::OffCurve);
            self.step(Vec2::new(e, f), PointKind::Cubic);
        }
    }

    fn flex(&mut self, steps: &[f64], depth: f64) {
        self.result.extras.push((self.points.len(), Extra::Flex(depth)));
        self.curves(steps);
    }
}
