//! Old-style property lists, with the byte position of every value.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::Fault;
use crate::font::limits::{GLYPHS, GLYPHS_VALUES, NESTING, too_deep};
use crate::font::text::Text;

/// A word or a quoted string, still escaped, and where its text starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Atom<'a> {
    pub raw: &'a str,
    pub start: usize,
}

impl<'a> Atom<'a> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.raw.len()
    }

    /// Its parts between `separators`, each of which is one byte.
    pub fn words(self, separators: &'static [char]) -> impl Iterator<Item = Atom<'a>> {
        let mut start = self.start;
        let words = self.raw.split(separators).map(move |raw| {
            let word = Atom { raw, start };
            start += raw.len() + 1;
            word
        });
        words.filter(|word| !word.raw.is_empty())
    }
}

/// The bytes from an opening bracket to the closing one. Files are too small to need wider numbers.
type Brackets = Range<u32>;

#[derive(Debug)]
pub(super) enum Value<'a> {
    Atom(Atom<'a>),
    List(Box<[Value<'a>]>, Brackets),
    Dict(Box<[(&'a str, Value<'a>)]>, Brackets),
}

impl<'a> Value<'a> {
    /// The bytes of `text` that spell it, with its quotes or brackets.
    pub fn range(&self, text: &Text) -> Range<usize> {
        match self {
            Self::Atom(atom) => {
                let quotes = usize::from(text.content[..atom.start].ends_with(['"', '\'', '<']));
                atom.start - quotes..atom.range().end + quotes
            }
            Self::List(_, range) | Self::Dict(_, range) => range.start as usize..range.end as usize,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Dict(entries, _) = self else { return None };
        entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    pub fn atom(&self) -> Option<Atom<'a>> {
        if let Self::Atom(atom) = self { Some(*atom) } else { None }
    }

    /// A list's items. Anything else is a list of itself alone.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items, _) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn list(&self, key: &str) -> &[Self] {
        self.get(key).map(Self::items).unwrap_or_default()
    }

    pub fn text(&self, key: &str) -> Option<Cow<'a, str>> {
        Some(unescape(self.get(key)?.atom()?.raw))
    }

    pub fn is_on(&self, key: &str) -> bool {
        self.number(key).is_some_and(|value| value != 0.0)
    }

    pub fn as_number(&self) -> Option<f64> {
        self.atom()?.raw.trim().parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.as_number()
    }
}

fn unescape(raw: &str) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return raw.into();
    }
    let (mut units, mut rest) = (Vec::new(), raw);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let code = |digits, radix| u16::from_str_radix(escaped.get(digits)?, radix).ok();
        let (unit, length) = match escaped.as_bytes().first() {
            Some(b'U' | b'u') => (code(1..5, 16), 5),
            Some(b'0'..=b'7') => (code(0..3, 8), 3),
            Some(b'n') => (Some(10), 1),
            Some(b't') => (Some(9), 1),
            Some(&byte) if byte.is_ascii() => (Some(byte.into()), 1),
            _ => (None, 0),
        };
        units.extend(unit);
        rest = &escaped[if unit.is_some() { length } else { 0 }..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units).into()
}

/// Parses the dictionary that `text` is. Each item of its list `streamed` goes to `visit` and is
/// not kept, so that a large font is never in memory as one tree.
pub(super) fn scan<'a>(
    text: &'a Text,
    streamed: &str,
    visit: &mut dyn FnMut(Value<'a>),
) -> Result<Value<'a>, Fault> {
    let mut scanner = Scanner { text, position: 0, streamed, visit, values: 0 };
    scanner.expect(b'{')?;
    let top = scanner.dict(0)?;
    match scanner.peek() {
        None => Ok(top),
        Some(_) => Err(scanner.fault("the end of the file")),
    }
}

/// What `read` finds from `position` on.
fn scan_from<'a, T>(
    text: &'a Text,
    position: usize,
    read: impl FnOnce(&mut Scanner<'a, '_>) -> T,
) -> T {
    read(&mut Scanner { text, position, streamed: "", visit: &mut drop, values: 0 })
}

/// Parses again a value that starts at `position`.
pub(super) fn value_at(text: &Text, position: usize) -> Result<Value<'_>, Fault> {
    scan_from(text, position, |scanner| scanner.value(1))
}

/// The comma that follows the item of a list that ends at `end`.
pub(super) fn comma_after(text: &Text, end: usize) -> Option<Range<usize>> {
    scan_from(text, end, |scanner| {
        scanner.take(b',').then(|| scanner.position - 1..scanner.position)
    })
}

/// The bytes of the entry `key` of `dict`, from the key to the semicolon.
pub(super) fn entry_range(text: &Text, dict: &Value, key: &str) -> Option<Range<usize>> {
    let Value::Dict(entries, _) = dict else { return None };
    scan_from(text, dict.range(text).start + 1, |scanner| {
        entries.iter().find_map(|(name, value)| {
            scanner.peek();
            let start = std::mem::replace(&mut scanner.position, value.range(text).end);
            (scanner.take(b';') && *name == key).then_some(start..scanner.position)
        })
    })
}

struct Scanner<'a, 'b> {
    text: &'a Text,
    position: usize,
    streamed: &'b str,
    visit: &'b mut dyn FnMut(Value<'a>),
    /// How many values the tree being built holds.
    values: usize,
}

impl<'a> Scanner<'a, '_> {
    fn rest(&self) -> &'a [u8] {
        self.text.content.as_bytes().get(self.position..).unwrap_or_default()
    }

    fn fault(&self, expected: &str) -> Fault {
        self.text
            .syntax_fault(format!("line {}: expected {expected}", self.text.line_of(self.position)))
    }

    /// The next byte that is neither space nor comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let rest = self.rest();
            self.position += match rest {
                [byte, ..] if byte.is_ascii_whitespace() => 1,
                [b'/', b'/', ..] => {
                    rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len())
                }
                [b'/', b'*', inside @ ..] => {
                    inside.windows(2).position(|end| end == b"*/").map_or(rest.len(), |at| at + 4)
                }
                _ => return rest.first().copied(),
            };
        }
    }

    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.position += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, byte: u8) -> Result<(), Fault> {
        if self.take(byte) { Ok(()) } else { Err(self.fault(&format!("`{}`", char::from(byte)))) }
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>, Fault> {
        self.values += 1;
        GLYPHS_VALUES.check(self.values)?;
        if depth > NESTING {
            Err(too_deep("lists", NESTING))
        } else if self.take(b'{') {
            self.dict(depth)
        } else if self.take(b'(') {
            self.list(depth, false)
        } else {
            self.atom().map(Value::Atom)
        }
    }

    fn dict(&mut self, depth: usize) -> Result<Value<'a>, Fault> {
        let (mut entries, start) = (Vec::new(), self.position - 1);
        while !self.take(b'}') {
            let key = self.atom()?.raw;
            self.expect(b'=')?;
            let is_streamed = depth == 0 && key == self.streamed && self.take(b'(');
            entries.push((
                key,
                if is_streamed { self.list(1, true)? } else { self.value(depth + 1)? },
            ));
            self.expect(b';')?;
        }
        Ok(Value::Dict(entries.into(), start as u32..self.position as u32))
    }

    fn list(&mut self, depth: usize, is_streamed: bool) -> Result<Value<'a>, Fault> {
        let (mut items, mut streamed, values) = (Vec::new(), 0, self.values);
        let start = self.position - 1;
        while !self.take(b')') {
            let item = self.value(depth + 1)?;
            if is_streamed {
                (self.visit)(item);
                (self.values, streamed) = (values, streamed + 1);
                GLYPHS.check(streamed)?;
            } else {
                items.push(item);
            }
            if !self.take(b',') {
                self.expect(b')')?;
                break;
            }
        }
        Ok(Value::List(items.into(), start as u32..self.position as u32))
    }

    fn atom(&mut self) -> Result<Atom<'a>, Fault> {
        let closing = match self.peek() {
            Some(quote @ (b'"' | b'\'')) => Some(quote),
            Some(b'<') if !self.rest().starts_with(b"<<") => Some(b'>'),
            _ => None,
        };
        let start = self.position + usize::from(closing.is_some());
        let bytes = &self.text.content.as_bytes()[start..];
        let length = if let Some(closing) = closing {
            let mut is_escaped = false;
            let closes = |&byte: &u8| {
                let was_escaped = std::mem::take(&mut is_escaped);
                is_escaped = !was_escaped && byte == b'\\';
                !was_escaped && byte == closing
            };
            bytes.iter().position(closes).ok_or_else(|| self.fault("a string that ends"))?
        } else {
            let is_word = |byte: &&u8| !byte.is_ascii_whitespace() && !b"(){}=;,\"<".contains(byte);
            Some(bytes.iter().take_while(is_word).count())
                .filter(|&n| n > 0)
                .ok_or_else(|| self.fault("a value"))?
        };
        self.position = start + length + usize::from(closing.is_some());
        Ok(Atom { raw: &self.text.content[start..start + length], start })
    }
}
