//! Permutations of four points, one byte each.
//!
//! The points are the field of four elements, where every permutation is x ↦ ωʳ·φᶠ(x) + v, with φ
//! the conjugation. The byte is `f << 4 | r << 2 | v`, so 0 is the identity, and the subgroups
//! S₄ ▷ A₄ ▷ V₄ ▷ C₂ ▷ 1 are the bytes below 32, 16, 4, 2 and 1. Smaller cells use the
//! first points.

pub(super) type Perm = u8;
/// A set of permutations, one bit for each byte.
pub(super) type PermSet = u32;
/// A set of points, one bit each.
pub(super) type Points = u8;

pub(super) const POINTS: usize = 4;
/// Tables have this many entries; those with r = 3 are unused.
pub(super) const CODES: usize = 32;
pub(super) const CODE_BITS: usize = 5;
pub(super) const IDENTITY: Perm = 0;
pub(super) const ALL: PermSet = 0x0fff_0fff;

/// Builds an array from an expression in the index. Unlike `map`, it can be constant.
macro_rules! table {
    ($zero:expr; $len:expr, |$index:ident| $entry:expr) => {{
        let mut table = [$zero; $len];
        let mut $index = 0;
        while $index < $len {
            table[$index] = $entry;
            $index += 1;
        }
        table
    }};
}
pub(super) use table;

const fn evaluate(code: usize, point: usize) -> u8 {
    const CONJUGATE: [usize; POINTS] = [0, 1, 3, 2];
    const TIMES_POWER: [[u8; POINTS]; 4] = [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [0, 1, 2, 3]];
    TIMES_POWER[code >> 2 & 3][if code & 16 != 0 { CONJUGATE[point] } else { point }]
        ^ (code & 3) as u8
}

static IMAGES: [[u8; POINTS]; CODES] =
    table!([0; POINTS]; CODES, |code| table!(0; POINTS, |point| evaluate(code, point)));

/// The permutations, indexed by the images of the first three points, two bits each.
static BY_IMAGES: [Perm; 64] = {
    let mut codes = [IDENTITY; 64];
    let mut code = 0;
    while code < CODES {
        let [a, b, c, _] = IMAGES[code];
        if ALL >> code & 1 != 0 {
            codes[(a | b << 2 | c << 4) as usize] = code as Perm;
        }
        code += 1;
    }
    codes
};

static PRODUCTS: [[Perm; CODES]; CODES] = table!([0; CODES]; CODES, |a| table!(0; CODES, |b| {
    with_images(table!(0; POINTS, |point| IMAGES[a][IMAGES[b][point] as usize]))
}));

static INVERSES: [Perm; CODES] = table!(0; CODES, |code| {
    let mut inverse = 0;
    while PRODUCTS[code][inverse] != IDENTITY {
        inverse += 1;
    }
    inverse as Perm
});

static SET_IMAGES: [[Points; 16]; CODES] = table!([0; 16]; CODES, |code| table!(0; 16, |set| {
    let [a, b, c, d] = table!(0; POINTS, |point| (set as u8 >> point & 1) << IMAGES[code][point]);
    a | b | c | d
}));

/// By cell size, the permutations that fix the other points.
pub(super) static SYMMETRIC: [PermSet; POINTS + 1] = table!(0; POINTS + 1, |size| {
    let (mut set, mut code) = (ALL, 0);
    while code < CODES {
        let mut point = size;
        while point < POINTS {
            set &= !(((IMAGES[code][point] as usize != point) as PermSet) << code);
            point += 1;
        }
        code += 1;
    }
    set
});

#[inline(always)]
pub(super) const fn images(perm: Perm) -> [u8; POINTS] {
    IMAGES[perm as usize % CODES]
}

#[inline(always)]
pub(super) const fn with_images([a, b, c, _]: [u8; POINTS]) -> Perm {
    BY_IMAGES[(a | b << 2 | c << 4) as usize % 64]
}

/// First `b`, then `a`.
#[inline(always)]
pub(super) const fn product(a: Perm, b: Perm) -> Perm {
    PRODUCTS[a as usize % CODES][b as usize % CODES]
}

#[inline(always)]
pub(super) const fn inverse(perm: Perm) -> Perm {
    INVERSES[perm as usize % CODES]
}

/// The permutation p for which applying p and then `label` equals applying `label` and then
/// `after`.
#[inline]
pub(super) fn before(label: Perm, after: Perm) -> Perm {
    product(inverse(label), product(after, label))
}

#[inline(always)]
pub(super) const fn image_of_set(perm: Perm, set: Points) -> Points {
    SET_IMAGES[perm as usize % CODES][set as usize % 16]
}

/// Which of the three ways to pair four points off has this pair.
#[inline(always)]
pub(super) const fn pairing(pair: Points) -> usize {
    (if pair & 1 == 1 { pair } else { !pair } >> 1).trailing_zeros() as usize
}

#[inline(always)]
pub(super) fn members(mut set: PermSet) -> impl Iterator<Item = Perm> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as Perm);
        set &= set.wrapping_sub(1);
        first
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_describe_the_symmetric_group() {
        assert_eq!(SYMMETRIC.map(PermSet::count_ones), [1, 1, 2, 6, 24]);
        for a in members(ALL) {
            assert_eq!(with_images(images(a)), a);
            assert_eq!(product(inverse(a), a), IDENTITY);
            assert_eq!(image_of_set(a, 0b0101), 1 << images(a)[0] | 1 << images(a)[2]);
            for b in members(ALL) {
                assert_eq!(images(product(a, b)), images(b).map(|point| images(a)[point as usize]));
            }
        }
    }
}
