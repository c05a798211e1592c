//! Type 2 charstrings, written with the short operators.

use kurbo::{Point, Vec2};

use super::type2::{Extra, op, push_number};
use crate::error::Fault;
use crate::outline::Contour;

const MAX_OPERANDS: usize = 48;

/// Each contour must start with a node, and hold 16.16 numbers, so that no error adds up. A curve that leads back to it is drawn; a line is implied.
pub(super) fn encode(
    width: Option<f64>,
    contours: &[Contour],
    extras: &[(usize, Extra)],
) -> Result<Vec<u8>, Fault> {
    let mut writer = Writer {
        bytes: Vec::with_capacity(256),
        operator: None,
        operands: Vec::with_capacity(MAX_OPERANDS),
    };
    width.map_or(Ok(()), |width| push_number(&mut writer.bytes, width))?;
    let (mut extras, mut pen, mut drawn) = (extras.iter().peekable(), Point::ZERO, 0);
    for points in contours.iter().map(|contour| &contour.points) {
        let mut step = |index: usize| {
            let at = points.get(index).unwrap_or(&points[0]).at;
            at - std::mem::replace(&mut pen, at)
        };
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
                    writer.flex([0, 1, 2, 3, 4, 5].map(|i| step(index + i)), depth).map(|()| 6)
                }
                None if index == 0 => writer.move_by(step(0)).map(|()| 1),
                None if points[index].is_node() => writer.line(step(index)).map(|()| 1),
                None => writer.curve([0, 1, 2].map(|i| step(index + i))).map(|()| 3),
            }?;
        }
        drawn += points.len();
    }
    for (_, extra) in extras {
        if let Extra::Hint(bytes) = extra {
            writer.raw(bytes)?;
        }
    }
    writer.raw(&[op::ENDCHAR as u8])?;
    if writer.bytes.len() > 0xffff {
        return Err(Fault::unsupported(
            "its charstring would be longer than the format's 65,535 bytes",
        ));
    }
    writer.bytes.shrink_to_fit();
    Ok(writer.bytes)
}

/// Gathers segments under one operator for as long as they fit it.
struct Writer {
    bytes: Vec<u8>,
    operator: Option<u16>,
    operands: Vec<f64>,
}

impl Writer {
    fn flush(&mut self) -> Result<(), Fault> {
        self.operands.drain(..).try_for_each(|operand| push_number(&mut self.bytes, operand))?;
        if let Some(operator) = self.operator.take() {
            self.bytes.extend(&operator.to_be_bytes()[usize::from(operator <= 0xff)..]);
        }
        Ok(())
    }

    fn raw(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.flush().map(|()| self.bytes.extend(bytes))
    }

    fn begin(&mut self, operator: u16, operands: &[f64]) -> Result<(), Fault> {
        self.flush()?;
        self.operator = Some(operator);
        self.operands.extend(operands);
        Ok(())
    }

    /// Adds `operands` to the pending operator, which becomes `joined`, if there is one and there is
    /// room. Otherwise begins `alone`.
    fn add(&mut self, joined: Option<u16>, alone: u16, operands: &[f64]) -> Result<(), Fault> {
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

    fn move_by(&mut self, by: Vec2) -> Result<(), Fault> {
        match (by.x, by.y) {
            (x, 0.0) => self.begin(op::HMOVETO, &[x]),
            (0.0, y) => self.begin(op::VMOVETO, &[y]),
            (x, y) => self.begin(op::RMOVETO, &[x, y]),
        }
    }

    fn line(&mut self, by: Vec2) -> Result<(), Fault> {
        match (by.x, by.y, self.operator) {
            (x, 0.0, _) => {
                self.add(self.alternating(op::HLINETO, op::VLINETO, 1), op::HLINETO, &[x])
            }
            (0.0, y, _) => {
                self.add(self.alternating(op::VLINETO, op::HLINETO, 1), op::VLINETO, &[y])
            }
            (x, y, Some(op::RRCURVETO)) => self.add(Some(op::RCURVELINE), op::RLINETO, &[x, y]),
            (x, y, pending) => {
                self.add(pending.filter(|&pending| pending == op::RLINETO), op::RLINETO, &[x, y])
            }
        }
    }

    fn curve(&mut self, [a, b, c]: [Vec2; 3]) -> Result<(), Fault> {
        let same = |operator| self.operator.filter(|&pending| pending == operator);
        let (level, upright) = (op::HVCURVETO, op::VHCURVETO);
        let (from_level, from_upright) =
            (self.alternating(level, upright, 4), self.alternating(upright, level, 4));
        match (a.x, a.y, c.x, c.y) {
            (_, 0.0, 0.0, _) => self.add(from_level, level, &[a.x, b.x, b.y, c.y]),
            (0.0, _, _, 0.0) => self.add(from_upright, upright, &[a.y, b.x, b.y, c.x]),
            (_, 0.0, _, 0.0) => self.add(same(op::HHCURVETO), op::HHCURVETO, &[a.x, b.x, b.y, c.x]),
            (0.0, _, 0.0, _) => self.add(same(op::VVCURVETO), op::VVCURVETO, &[a.y, b.x, b.y, c.y]),
            (_, 0.0, _, _) => self.add(from_level, level, &[a.x, b.x, b.y, c.y, c.x]),
            (0.0, _, _, _) => self.add(from_upright, upright, &[a.y, b.x, b.y, c.x, c.y]),
            (_, _, _, 0.0) => self.begin(op::HHCURVETO, &[a.y, a.x, b.x, b.y, c.x]),
            (_, _, 0.0, _) => self.begin(op::VVCURVETO, &[a.x, a.y, b.x, b.y, c.y]),
            _ => {
                let joined = same(op::RRCURVETO).or(same(op::RLINETO).map(|_| op::RLINECURVE));
                self.add(joined, op::RRCURVETO, &[a.x, a.y, b.x, b.y, c.x, c.y])
            }
        }
    }

    fn flex(&mut self, steps: [Vec2; 6], depth: f64) -> Result<(), Fault> {
        let [a, b, c, d, e, f] = steps;
        let before_last = a + b + c + d + e;
        let (total, is_wide) = (before_last + f, before_last.x.abs() > before_last.y.abs());
        let mut operands: Vec<f64> = steps.iter().flat_map(|step| [step.x, step.y]).collect();
        if depth == 50.0 && [c.y, d.y, total.y] == [0.0; 3] {
            return match [a.y, f.y] {
                [0.0, 0.0] => self.begin(op::HFLEX, &[a.x, b.x, b.y, c.x, d.x, e.x, f.x]),
                _ => self.begin(op::HFLEX1, &[a.x, a.y, b.x, b.y, c.x, d.x, e.x, e.y, f.x]),
            };
        }
        if depth == 50.0 && 0.0 == if is_wide { total.y } else { total.x } {
            operands.remove(if is_wide { 11 } else { 10 });
            return self.begin(op::FLEX1, &operands);
        }
        operands.push(depth);
        self.begin(op::FLEX, &operands)
    }
}
