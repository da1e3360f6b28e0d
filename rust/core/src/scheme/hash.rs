//! Fixed, platform-independent mixing functions.
//!
//! They order the search tree, so certificates depend on every constant here. No answer rests on
//! their quality: unequal hashes prove a difference, and equal ones prove nothing.

const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
const OFFSET: u64 = 0xd1b5_4a32_d192_ed03;

/// A bijection that spreads each input bit widely.
#[inline(always)]
pub(crate) const fn scramble(value: u64) -> u64 {
    let product = (value ^ value >> 29 ^ OFFSET).wrapping_mul(ODD);
    product ^ product >> 32
}

/// Folds `value` into a running hash; the order matters.
#[inline(always)]
pub(crate) fn chain(state: u64, value: u64) -> u64 {
    scramble(state.rotate_left(23).wrapping_add(value))
}

/// Folds a cut into a trace's running hash: the position of the new cell, and its vertices' key.
#[inline(always)]
pub(crate) fn cut(state: u64, position: u32, key: u32) -> u64 {
    chain(state, u64::from(position) << 32 | u64::from(key))
}

/// A term of a sum that hashes a multiset of pairs.
#[inline(always)]
pub(crate) const fn pair(a: u32, b: u32) -> u64 {
    let mixed = scramble((a as u64) << 32 | b as u64);
    // Without the square, sums of neighbouring numbers would collide far too often.
    mixed.wrapping_mul(mixed | 1)
}

/// Like [`pair`], but weaker and at half the cost.
#[inline(always)]
pub(crate) fn term(a: u32, b: u32) -> u64 {
    let product = (u64::from(b) << 32 | u64::from(!a)).wrapping_mul(ODD);
    product ^ product >> 27
}

/// What a neighbour of this rank adds to a vertex's hash, in the short cut for small graphs.
#[inline(always)]
pub(crate) fn rank_term(rank: u16) -> u16 {
    let spread = rank.wrapping_add(1).wrapping_mul(0x9e37);
    let spread = (spread ^ spread >> 7).wrapping_mul(0x85eb);
    spread ^ spread >> 9
}

/// A term of a sum that hashes a multiset of small counts.
#[inline(always)]
pub(crate) fn count_term(count: u32) -> u32 {
    let spread = count.wrapping_add(1).wrapping_mul(0x9e37_79b1);
    (spread ^ spread >> 15).wrapping_mul(spread | 1)
}

/// A vertex's next colour in the hashed rounds.
#[inline(always)]
pub(crate) fn next_color(own: u32, around: u32) -> u32 {
    let mixed = term(own, around);
    (mixed.wrapping_mul(mixed | 1) >> 32) as u32
}

/// An odd factor for the colour at the end of a link of this kind.
#[inline(always)]
pub(crate) const fn kind_weight(kind: u32) -> u32 {
    kind << 1 | 1
}

/// The bit of a colour that marks its vertex as found, in the first pass of hashed refinement.
pub(crate) const SEEN: u32 = 1;
/// Added to the colours of a layer before that pass expands it, so that links within it show.
pub(crate) const IN_LAYER: u32 = 0x632b_e5ab & !SEEN;

/// Shortens an invariant's hash to the key that cells are split by.
#[inline(always)]
pub(crate) fn fold(hash: u64) -> u32 {
    (hash ^ hash >> 32) as u32
}
