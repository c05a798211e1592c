//! Packed charstrings are run by an interpreter of the tests' own, which holds them to the format's limits.

use fastrand::Rng;

use super::{FlatGlyph, OldIndex, OldSubroutine, Packed, pack};

const RLINETO: u8 = 5;
const HSTEM: u8 = 1;
const HINTMASK: u8 = 19;
const ENDCHAR: u8 = 14;

struct Glyph {
    subfont: usize,
    flat: Vec<u8>,
    /// As a font without subroutines would have it.
    stored: Vec<u8>,
    mask_length: usize,
}

impl Glyph {
    fn new(subfont: usize, mask_length: usize) -> Self {
        Self { subfont, flat: Vec::new(), stored: Vec::new(), mask_length }
    }

    fn with(mut self, code: &[u8]) -> Self {
        self.flat.extend(code);
        self.stored.extend(code);
        self
    }

    fn with_mask(mut self, byte: u8) -> Self {
        self.flat.extend([HINTMASK, self.mask_length as u8]);
        self.stored.push(HINTMASK);
        let mask = vec![byte; self.mask_length];
        self.with(&mask)
    }
}

struct Interpreter<'a> {
    local: Vec<&'a [u8]>,
    global: Vec<&'a [u8]>,
    has_one_subfont: bool,
    mask_length: usize,
    stack: Vec<i32>,
    run: Vec<u8>,
}

impl Interpreter<'_> {
    fn run(&mut self, mut code: &[u8], depth: usize, is_global: bool) {
        assert!(depth <= 10);
        let mut last_length = 0;
        while let [first, rest @ ..] = code {
            let next = |at: usize| i32::from(rest[at]);
            let (length, number) = match i32::from(*first) {
                11 => return,
                call @ (10 | 29) => {
                    assert!(call == 29 || !is_global || self.has_one_subfont);
                    let index = if call == 10 { &self.local } else { &self.global };
                    let bias = match index.len() {
                        ..1240 => 107,
                        1240..33900 => 1131,
                        _ => 32768,
                    };
                    let body = index[(self.stack.pop().unwrap() + bias) as usize];
                    self.run.truncate(self.run.len() - last_length);
                    self.run(body, depth + 1, call == 29);
                    code = rest;
                    continue;
                }
                28 => (3, Some(((next(0) << 8 | next(1)) as i16).into())),
                first @ 32..=246 => (1, Some(first - 139)),
                first @ 247..=250 => (2, Some((first - 247) * 256 + next(0) + 108)),
                first @ 251..=254 => (2, Some((251 - first) * 256 - next(0) - 108)),
                19 => (1 + self.mask_length, None),
                _ => (1, None),
            };
            match number {
                Some(number) => self.stack.push(number),
                None => self.stack.clear(),
            }
            assert!(self.stack.len() <= 48);
            self.run.extend(&code[..length]);
            (code, last_length) = (&code[length..], length);
        }
        assert_eq!(self.run.last(), Some(&ENDCHAR), "a subroutine has no return");
    }
}

/// Packs `glyphs`, and checks that each runs as it would unpacked, and that what is kept has stayed.
fn packed<'a>(glyphs: &[Glyph], old: &[OldIndex<'a>]) -> Packed<'a> {
    let flat = glyphs.iter().map(|glyph| FlatGlyph { subfont: glyph.subfont, code: &glyph.flat });
    let packed = pack(&Vec::from_iter(flat), old, false);
    let mut interpreter = Interpreter {
        local: Vec::new(),
        global: packed.index(old.len() - 1),
        has_one_subfont: old.len() == 2,
        mask_length: 0,
        stack: Vec::new(),
        run: Vec::new(),
    };
    for subfont in 0..old.len() - 1 {
        interpreter.local = packed.index(subfont);
        let all = glyphs.iter().zip(&packed.charstrings);
        for (glyph, code) in all.filter(|(glyph, _)| glyph.subfont == subfont) {
            interpreter.mask_length = glyph.mask_length;
            interpreter.run(code, 0, false);
            assert_eq!(std::mem::take(&mut interpreter.run), glyph.stored);
        }
    }
    for (index, OldIndex(old)) in old.iter().enumerate() {
        let new = packed.index(index);
        let class = |count: usize| [1240, 33900, 65536].map(|limit| count < limit);
        for (number, kept) in old.iter().enumerate().filter(|(_, old)| old.is_kept) {
            assert_eq!((new[number], class(new.len())), (kept.body, class(old.len())));
        }
    }
    packed
}

fn size(packed: &Packed) -> usize {
    let subroutines = packed.indexes.iter().flatten().map(|body| body.len() + 2);
    packed.charstrings.iter().map(Vec::len).chain(subroutines).sum()
}

/// So many lines, whose numbers' later bytes may look like operators.
fn lines(rng: &mut Rng, count: usize) -> Vec<u8> {
    let mut number = || match rng.u8(..8) {
        0 => vec![rng.u8(247..=254), rng.u8(..32)],
        1 => vec![28, rng.u8(..32), rng.u8(..32)],
        _ => vec![rng.u8(32..=246)],
    };
    (0..2 * count).flat_map(|_| number()).chain([RLINETO]).collect()
}

fn no_subroutines<'a>(subfonts: usize) -> Vec<OldIndex<'a>> {
    (0..=subfonts).map(|_| OldIndex::default()).collect()
}

fn kept(body: &[u8]) -> OldSubroutine<'_> {
    OldSubroutine { body, is_kept: true, mask_length: None }
}

#[test]
fn any_glyphs_run_as_they_would_unpacked_and_take_no_more_room() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let subfonts = rng.usize(1..4);
        let phrases =
            Vec::from_iter((0..rng.usize(2..30)).map(|phrase| lines(&mut rng, 1 + phrase % 23)));
        let bodies =
            Vec::from_iter(phrases.iter().map(|phrase| [phrase.as_slice(), &[11]].concat()));
        let mut old = no_subroutines(subfonts);
        for body in bodies.iter().step_by(2) {
            let subroutine = OldSubroutine { is_kept: rng.bool(), ..kept(body) };
            old[rng.usize(..=subfonts)].0.push(subroutine);
        }
        let glyphs = Vec::from_iter((0..rng.usize(1..40)).map(|_| {
            let mut glyph = Glyph::new(rng.usize(..subfonts), rng.usize(1..3));
            for _ in 0..rng.usize(..30) {
                glyph = match rng.u8(..5) {
                    // This mask is also a number, so one of two bytes looks like one of one.
                    0 => glyph.with_mask(139),
                    _ => glyph.with(&phrases[rng.usize(..phrases.len())]),
                };
            }
            glyph.with(&[ENDCHAR])
        }));
        let unpacked = glyphs.iter().map(|glyph| glyph.stored.len()).sum::<usize>();
        assert!(size(&packed(&glyphs, &old)) <= unpacked + size(&packed(&[], &old)), "{seed}");
    }
}

#[test]
fn a_contour_that_comes_again_is_stored_once() {
    let contour = Vec::from_iter((0..20).flat_map(|seed| lines(&mut Rng::with_seed(seed), 5)));
    let glyph =
        |number: u8| Glyph::new(0, 1).with(&[40 + number, 22]).with(&contour).with(&[ENDCHAR]);
    let packed = packed(&Vec::from_iter((0..10).map(glyph)), &no_subroutines(1));
    // Each glyph has a move and a call, and the subroutine has `endchar` and an offset.
    assert_eq!(size(&packed), 10 * 4 + contour.len() + 3);
}

#[test]
fn a_kept_subroutine_is_called_through_its_own_calls_and_masks() {
    let [first, second] = [1, 2].map(|seed| lines(&mut Rng::with_seed(seed), 4));
    let inner = [&second[..], &[11]].concat();
    // 32 is −107, which with the bias is the first global subroutine.
    let outer = [&first[..], &[HINTMASK, 10, 11, 32, 29, 11]].concat();
    let old = [
        OldIndex(vec![OldSubroutine { mask_length: Some(2), ..kept(&outer) }]),
        OldIndex(vec![kept(&inner)]),
    ];
    let mut glyph = Glyph::new(0, 2).with(&first);
    glyph.flat.extend([HINTMASK, 2, 10, 11]);
    glyph.stored.extend([HINTMASK, 10, 11]);
    let packed = packed(&[glyph.with(&second).with(&[ENDCHAR])], &old);
    assert_eq!(packed.charstrings, [[32, 10, ENDCHAR]]);
}

#[test]
fn repeats_within_repeats_nest_no_deeper_than_the_format_allows() {
    let mut code = Vec::new();
    let glyphs = Vec::from_iter((0..30).map(|seed| {
        code.extend(lines(&mut Rng::with_seed(seed), 10));
        Glyph::new(0, 1).with(&code).with(&[ENDCHAR])
    }));
    assert!(size(&packed(&glyphs, &no_subroutines(1))) < 4 * code.len());
}

#[test]
fn a_hint_that_fills_the_stack_leaves_no_room_for_a_call() {
    let contour = lines(&mut Rng::with_seed(1), 20);
    // Its body starts with the hint's operator.
    let body = [&[HSTEM], &contour[..], &[11]].concat();
    let glyph = Glyph::new(0, 3).with(&[140; 48]).with(&[HSTEM]).with(&contour).with(&[ENDCHAR]);
    packed(&[glyph], &[OldIndex(vec![kept(&body)]), OldIndex::default()]);
}

#[test]
fn an_index_grows_past_a_bias_only_if_no_unchanged_glyph_calls_it() {
    let glyphs = Vec::from_iter((0..6000).map(|number| {
        let lines = lines(&mut Rng::with_seed(number % 3000), 8);
        Glyph::new(0, 1).with(&lines).with(&[ENDCHAR])
    }));
    assert_eq!(packed(&glyphs, &no_subroutines(2)).index(0).len(), 3000);
    let old = [OldIndex(vec![kept(&[11])]), OldIndex::default(), OldIndex::default()];
    assert_eq!(packed(&glyphs, &old).index(0).len(), 1239);
}

#[test]
fn damaged_old_subroutines_and_endless_repeats_are_borne() {
    let bodies: [&[u8]; 5] = [&[32, 10], &[200, 29], &[10], &[28, 1], &[HINTMASK]];
    let old = [OldIndex(bodies.map(kept).into()), OldIndex::default()];
    let glyph = Glyph::new(0, 1).with(&[140, 141, RLINETO].repeat(3000)).with(&[ENDCHAR]);
    assert!(size(&packed(&[glyph], &old)) < 3000);
}
