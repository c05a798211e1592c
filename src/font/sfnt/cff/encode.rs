//! Type 2 and CFF2 charstrings, written [flat](super::flat) and with the short operators.

use kurbo::{Point, Vec2};

use super::type2::{self, Extra, MAX_CFF2_OPERANDS, op, push_number};
use crate::error::Fault;
use crate::outline::{Contour, Lattice};

/// One place on the stack is left for the number of a subroutine.
const MAX_OPERANDS: usize = type2::MAX_OPERANDS - 1;
/// What that leaves in CFF2 for the values and deltas of one blend, beside their count.
const MAX_BLENDED: usize = MAX_CFF2_OPERANDS - type2::MAX_OPERANDS - 1;

/// A number, or in CFF2 a number and its deltas.
trait Operand: Copy {
    fn is_zero(self) -> bool;
    fn spell(operands: &[Self], bytes: &mut Vec<u8>) -> Result<(), Fault>;
    /// The operator and operands for two curves that are a flex of this depth.
    fn flex(vectors: [Vector<Self>; 6], depth: f64, writer: &mut Writer<Self>)
    -> Result<(), Fault>;
}

#[derive(Clone, Copy)]
struct Vector<T> {
    x: T,
    y: T,
}

/// Each contour must start with a node, and hold 16.16 numbers, so that no error adds up. A curve
/// that leads back to that node is drawn, and a line is implied.
pub(super) fn encode(
    width: Option<f64>,
    contours: &[Contour],
    extras: &[(usize, Extra)],
) -> Result<Vec<u8>, Fault> {
    let (mut bytes, mut pen) = (Vec::with_capacity(256), Point::ZERO);
    width.map_or(Ok(()), |width| push_number(&mut bytes, width))?;
    let vector = |contour: usize, point: usize| {
        let at = contours[contour].points[point].at;
        let Vec2 { x, y } = at - std::mem::replace(&mut pen, at);
        Vector { x, y }
    };
    write(bytes, contours, extras, vector, &[op::ENDCHAR as u8])
}

/// The same for CFF2. For each contour, `values` has the points' places and then their deltas, region by region.
pub(super) fn encode_blended(
    contours: &[Contour],
    values: &[Vec<Vec<Vec2>>],
    extras: &[(usize, Extra)],
) -> Result<Vec<u8>, Fault> {
    let count = values.first().map_or(1, Vec::len);
    if count > MAX_BLENDED {
        return Err(Fault::unsupported("it has too many regions to be written"));
    }
    // A first walk finds the vectors, so that the second can borrow them.
    let (mut pen, mut numbers) = (vec![Point::ZERO; count], Vec::new());
    let note = |contour: usize, point: usize| {
        let places = values[contour]
            .iter()
            .map(|places| Lattice::FIXED.snap_point(places[point].to_point()));
        let vectors: Vec<Vec2> =
            places.zip(&mut pen).map(|(at, pen)| at - std::mem::replace(pen, at)).collect();
        numbers.extend(
            vectors.iter().map(|vector| vector.x).chain(vectors.iter().map(|vector| vector.y)),
        );
        Vector { x: 0.0, y: 0.0 }
    };
    write(Vec::new(), contours, extras, note, &[])?;
    let mut vectors =
        numbers.chunks(2 * count).map(|both| Vector { x: &both[..count], y: &both[count..] });
    write(
        Vec::new(),
        contours,
        extras,
        |_, _| vectors.next().unwrap_or(Vector { x: &[], y: &[] }),
        &[],
    )
}

/// `vector_to` gives the way from the last point that it was asked for to a point of a contour.
fn write<T: Operand>(
    bytes: Vec<u8>,
    contours: &[Contour],
    extras: &[(usize, Extra)],
    mut vector_to: impl FnMut(usize, usize) -> Vector<T>,
    ending: &[u8],
) -> Result<Vec<u8>, Fault> {
    let mut writer = Writer { bytes, operator: None, operands: Vec::with_capacity(MAX_OPERANDS) };
    let (mut extras, mut drawn) = (extras.iter().peekable(), 0);
    for (contour, Contour { points, .. }) in contours.iter().enumerate() {
        let mut vector =
            |index: usize| vector_to(contour, if index < points.len() { index } else { 0 });
        let mut index = 0;
        while index < points.len() {
            let mut flex = None;
            while let Some((_, extra)) = extras.next_if(|(position, _)| *position <= drawn + index)
            {
                match extra {
                    Extra::Hint(bytes) => writer.raw(bytes)?,
                    Extra::Flex(depth) => flex = Some(*depth),
                }
            }
            index += match flex {
                Some(depth) => {
                    T::flex([0, 1, 2, 3, 4, 5].map(|i| vector(index + i)), depth, &mut writer)
                        .map(|()| 6)
                }
                None if index == 0 => writer.move_by(vector(0)).map(|()| 1),
                None if points[index].is_node() => writer.line(vector(index)).map(|()| 1),
                None => writer.curve([0, 1, 2].map(|i| vector(index + i))).map(|()| 3),
            }?;
        }
        drawn += points.len();
    }
    for (_, extra) in extras {
        if let Extra::Hint(bytes) = extra {
            writer.raw(bytes)?;
        }
    }
    writer.raw(ending)?;
    if writer.bytes.len() > 0xffff {
        return Err(Fault::unsupported(
            "its charstring would be longer than the format's 65,535 bytes",
        ));
    }
    writer.bytes.shrink_to_fit();
    Ok(writer.bytes)
}

/// Gathers segments under one operator for as long as they fit it.
struct Writer<T> {
    bytes: Vec<u8>,
    operator: Option<u16>,
    operands: Vec<T>,
}

impl<T: Operand> Writer<T> {
    fn flush(&mut self) -> Result<(), Fault> {
        T::spell(&self.operands, &mut self.bytes)?;
        self.operands.clear();
        if let Some(operator) = self.operator.take() {
            self.bytes.extend(&operator.to_be_bytes()[usize::from(operator <= 0xff)..]);
        }
        Ok(())
    }

    fn raw(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.flush().map(|()| self.bytes.extend(bytes))
    }

    fn begin(&mut self, operator: u16, operands: &[T]) -> Result<(), Fault> {
        self.flush()?;
        self.operator = Some(operator);
        self.operands.extend(operands);
        Ok(())
    }

    /// Adds `operands` to the pending operator, which becomes `joined`, if there is one and there is
    /// room. Otherwise begins `alone`.
    fn add(&mut self, joined: Option<u16>, alone: u16, operands: &[T]) -> Result<(), Fault> {
        if joined.is_none() || self.operands.len() + operands.len() > MAX_OPERANDS {
            return self.begin(alone, operands);
        }
        self.operator = joined;
        self.operands.extend(operands);
        Ok(())
    }

    /// The pending operator, if it alternates in groups of `size` and `wanted`'s turn is next.
    fn alternating(&self, wanted: u16, other: u16, size: usize) -> Option<u16> {
        let turn = self.operands.len() % (2 * size);
        self.operator
            .filter(|&pending| (pending, turn) == (wanted, 0) || (pending, turn) == (other, size))
    }

    fn move_by(&mut self, Vector { x, y }: Vector<T>) -> Result<(), Fault> {
        match (x.is_zero(), y.is_zero()) {
            (_, true) => self.begin(op::HMOVETO, &[x]),
            (true, _) => self.begin(op::VMOVETO, &[y]),
            _ => self.begin(op::RMOVETO, &[x, y]),
        }
    }

    fn line(&mut self, Vector { x, y }: Vector<T>) -> Result<(), Fault> {
        match (x.is_zero(), y.is_zero(), self.operator) {
            (_, true, _) => {
                self.add(self.alternating(op::HLINETO, op::VLINETO, 1), op::HLINETO, &[x])
            }
            (true, _, _) => {
                self.add(self.alternating(op::VLINETO, op::HLINETO, 1), op::VLINETO, &[y])
            }
            (_, _, Some(op::RRCURVETO)) => self.add(Some(op::RCURVELINE), op::RLINETO, &[x, y]),
            (_, _, pending) => {
                self.add(pending.filter(|&pending| pending == op::RLINETO), op::RLINETO, &[x, y])
            }
        }
    }

    fn curve(&mut self, [a, b, c]: [Vector<T>; 3]) -> Result<(), Fault> {
        let same = |operator| self.operator.filter(|&pending| pending == operator);
        let (level, upright) = (op::HVCURVETO, op::VHCURVETO);
        let (from_level, from_upright) =
            (self.alternating(level, upright, 4), self.alternating(upright, level, 4));
        match [a.x, a.y, c.x, c.y].map(T::is_zero).into() {
            (_, true, true, _) => self.add(from_level, level, &[a.x, b.x, b.y, c.y]),
            (true, _, _, true) => self.add(from_upright, upright, &[a.y, b.x, b.y, c.x]),
            (_, true, _, true) => {
                self.add(same(op::HHCURVETO), op::HHCURVETO, &[a.x, b.x, b.y, c.x])
            }
            (true, _, true, _) => {
                self.add(same(op::VVCURVETO), op::VVCURVETO, &[a.y, b.x, b.y, c.y])
            }
            (_, true, _, _) => self.add(from_level, level, &[a.x, b.x, b.y, c.y, c.x]),
            (true, _, _, _) => self.add(from_upright, upright, &[a.y, b.x, b.y, c.x, c.y]),
            (_, _, _, true) => self.begin(op::HHCURVETO, &[a.y, a.x, b.x, b.y, c.x]),
            (_, _, true, _) => self.begin(op::VVCURVETO, &[a.x, a.y, b.x, b.y, c.y]),
            _ => {
                let joined = same(op::RRCURVETO).or(same(op::RLINETO).map(|_| op::RLINECURVE));
                self.add(joined, op::RRCURVETO, &[a.x, a.y, b.x, b.y, c.x, c.y])
            }
        }
    }
}

impl Operand for f64 {
    fn is_zero(self) -> bool {
        self == 0.0
    }

    fn spell(operands: &[Self], bytes: &mut Vec<u8>) -> Result<(), Fault> {
        operands.iter().try_for_each(|&operand| push_number(bytes, operand))
    }

    fn flex(
        vectors: [Vector<Self>; 6],
        depth: f64,
        writer: &mut Writer<Self>,
    ) -> Result<(), Fault> {
        let vectors = vectors.map(|Vector { x, y }| Vec2::new(x, y));
        let [a, b, c, d, e, f] = vectors;
        let before_last = a + b + c + d + e;
        let (total, is_wide) = (before_last + f, before_last.x.abs() > before_last.y.abs());
        let mut operands: Vec<f64> =
            vectors.iter().flat_map(|vector| [vector.x, vector.y]).collect();
        if depth == 50.0 && [c.y, d.y, total.y] == [0.0; 3] {
            return match [a.y, f.y] {
                [0.0, 0.0] => writer.begin(op::HFLEX, &[a.x, b.x, b.y, c.x, d.x, e.x, f.x]),
                _ => writer.begin(op::HFLEX1, &[a.x, a.y, b.x, b.y, c.x, d.x, e.x, e.y, f.x]),
            };
        }
        if depth == 50.0 && 0.0 == if is_wide { total.y } else { total.x } {
            operands.remove(if is_wide { 11 } else { 10 });
            return writer.begin(op::FLEX1, &operands);
        }
        operands.push(depth);
        writer.begin(op::FLEX, &operands)
    }
}

impl Operand for &[f64] {
    fn is_zero(self) -> bool {
        self.iter().all(|&value| value == 0.0)
    }

    fn spell(mut operands: &[Self], bytes: &mut Vec<u8>) -> Result<(), Fault> {
        let varies = |operand: &Self| operand.iter().skip(1).any(|&delta| delta != 0.0);
        while let Some(first) = operands.first() {
            // A blend costs two bytes, so a lone constant with so few deltas may as well join one.
            let is_blended = |&index: &usize| {
                varies(&operands[index])
                    || (index > 0
                        && first.len() <= 3
                        && operands.get(index + 1).is_some_and(varies))
            };
            let most = MAX_BLENDED / first.len().max(1);
            let count = (0..operands.len().min(most)).take_while(is_blended).count();
            let (group, rest) = operands.split_at(count.max(1));
            group
                .iter()
                .filter_map(|operand| operand.first())
                .try_for_each(|&value| push_number(bytes, value))?;
            if count > 0 {
                group
                    .iter()
                    .flat_map(|operand| &operand[1..])
                    .chain(&[count as f64])
                    .try_for_each(|&value| push_number(bytes, value))?;
                bytes.push(op::BLEND as u8);
            }
            operands = rest;
        }
        Ok(())
    }

    fn flex(
        vectors: [Vector<Self>; 6],
        depth: f64,
        writer: &mut Writer<Self>,
    ) -> Result<(), Fault> {
        writer.flush()?;
        Self::spell(vectors.map(|Vector { x, y }| [x, y]).as_flattened(), &mut writer.bytes)?;
        push_number(&mut writer.bytes, depth)?;
        writer.raw(&op::FLEX.to_be_bytes())
    }
}
