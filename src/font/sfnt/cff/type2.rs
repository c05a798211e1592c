//! The operators and numbers of a Type 2 charstring, for both reading and writing.

use smallvec::SmallVec;

use crate::error::Fault;

/// How many operands the stack holds.
pub(super) const MAX_OPERANDS: usize = 48;
pub(super) const MAX_CFF2_OPERANDS: usize = 513;

/// The operators, under their names in Adobe's Technical Note 5177.
pub(super) mod op {
    pub const HSTEM: u16 = 1;
    pub const VSTEM: u16 = 3;
    pub const VMOVETO: u16 = 4;
    pub const RLINETO: u16 = 5;
    pub const HLINETO: u16 = 6;
    pub const VLINETO: u16 = 7;
    pub const RRCURVETO: u16 = 8;
    pub const CALLSUBR: u16 = 10;
    pub const RETURN: u16 = 11;
    pub const ENDCHAR: u16 = 14;
    pub const VSINDEX: u16 = 15;
    pub const BLEND: u16 = 16;
    pub const HSTEMHM: u16 = 18;
    pub const HINTMASK: u16 = 19;
    pub const CNTRMASK: u16 = 20;
    pub const RMOVETO: u16 = 21;
    pub const HMOVETO: u16 = 22;
    pub const VSTEMHM: u16 = 23;
    pub const RCURVELINE: u16 = 24;
    pub const RLINECURVE: u16 = 25;
    pub const VVCURVETO: u16 = 26;
    pub const HHCURVETO: u16 = 27;
    pub const CALLGSUBR: u16 = 29;
    pub const VHCURVETO: u16 = 30;
    pub const HVCURVETO: u16 = 31;
    pub const DOTSECTION: u16 = 0x0c00;
    pub const DIV: u16 = 0x0c0c;
    pub const HFLEX: u16 = 0x0c22;
    pub const FLEX: u16 = 0x0c23;
    pub const HFLEX1: u16 = 0x0c24;
    pub const FLEX1: u16 = 0x0c25;
}

/// What a charstring holds besides its outline.
pub(super) enum Extra {
    /// A stem, a mask or a `vsindex` with its operands, as a [flat](super::flat) charstring has it.
    Hint(SmallVec<[u8; 24]>),
    /// The next two curves are a flex of this depth.
    Flex(f64),
}

#[inline(always)]
pub(super) fn push_number(bytes: &mut Vec<u8>, value: f64) -> Result<(), Fault> {
    // Nearly all are small and whole.
    let whole = value as i32;
    if f64::from(whole) == value && (-107..=107).contains(&whole) {
        bytes.push((whole + 139) as u8);
        return Ok(());
    }
    push_long_number(bytes, value)
}

fn push_long_number(bytes: &mut Vec<u8>, value: f64) -> Result<(), Fault> {
    if !(-32768.0..32768.0).contains(&value) {
        return Err(Fault::unsupported(format!(
            "the distance {value} is too large for a charstring"
        )));
    } else if f64::from(value as i16) == value {
        push_integer(bytes, value as i16);
    } else {
        bytes.push(255);
        bytes.extend(((value * 65536.0).round() as i32).to_be_bytes());
    }
    Ok(())
}

pub(super) fn push_integer(bytes: &mut Vec<u8>, value: i16) {
    match value {
        -107..=107 => bytes.push((value + 139) as u8),
        108..=1131 => bytes.extend(((value - 108) as u16 + (247 << 8)).to_be_bytes()),
        -1131..=-108 => bytes.extend(((-value - 108) as u16 + (251 << 8)).to_be_bytes()),
        _ => {
            bytes.push(28);
            bytes.extend(value.to_be_bytes());
        }
    }
}
