//! graph6 of up to 16 vertices, by table. A character's edges depend only on its place in the line,
//! so a matrix is the union of one entry for each character, and no branch depends on the bits.
//!
//! `conauto-rs unique` of a million graphs of 8 or 10 vertices takes about 20% longer without it.

use super::bits::{BITS_PER_CHARACTER, FIRST};

pub const MAX_VERTICES: usize = u16::BITS as usize;
const WIDTH: usize = BITS_PER_CHARACTER as usize;
const MAX_CHARACTERS: usize = MAX_VERTICES * (MAX_VERTICES - 1) / 2 / WIDTH;

type Rows = [u16; MAX_VERTICES];

static EDGES: [[Rows; 1 << WIDTH]; MAX_CHARACTERS] = {
    let mut table = [[[0; MAX_VERTICES]; 1 << WIDTH]; MAX_CHARACTERS];
    let (mut bit, mut u, mut v) = (0, 0, 1);
    while v < MAX_VERTICES {
        let mut value = 0;
        while value < 1 << WIDTH {
            if value >> (WIDTH - 1 - bit % WIDTH) & 1 == 1 {
                table[bit / WIDTH][value][u] |= 1 << v;
                table[bit / WIDTH][value][v] |= 1 << u;
            }
            value += 1;
        }
        (bit, u, v) = if u + 1 == v { (bit + 1, 0, v + 1) } else { (bit + 1, u + 1, v) };
    }
    table
};

/// The rows that the checked characters after the size describe. A padding bit that is set shows as
/// an edge of a vertex past the last.
#[inline]
pub fn rows(characters: &[u8]) -> Rows {
    let mut rows = [0; MAX_VERTICES];
    for (character, entries) in characters.iter().zip(&EDGES) {
        let entry = &entries[usize::from(character - FIRST) % entries.len()];
        rows.iter_mut().zip(entry).for_each(|(row, edges)| *row |= edges);
    }
    rows
}
