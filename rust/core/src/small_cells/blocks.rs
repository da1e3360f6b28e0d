//! The blocks between small cells, one for each kind of link.
//!
//! In an equitable partition such a block is regular on both sides, which leaves few shapes.

use super::cells::Cells;
use super::perm::{self, POINTS, Perm, Points, pairing, table};
use crate::error::Result;
use crate::limits::Meter;

/// The bits of a block that belong to the first near point.
const FIRST_ROW: u16 = 0x1111;

/// For a block's number of links and the far cell's size: a full first row if the far points have
/// odd degree, and otherwise 0.
static ODD_DEGREES: [[u16; POINTS + 1]; POINTS * POINTS + 1] = table!([0; POINTS + 1]; POINTS * POINTS + 1, |links| table!(0; POINTS + 1, |far| {
    let is_odd = far > 0 && links / far % 2 == 1;
    if is_odd { FIRST_ROW >> (POINTS * (POINTS - far)) } else { 0 }
}));

/// Indexed by a pairing and a pair outside it: how many such pairs are smaller.
static PAIR_RANKS: [[u8; 16]; 3] = table!([0; 16]; 3, |left_out| table!(0; 16, |pair| {
    let (mut rank, mut other) = (0, 0);
    while other < pair as Points {
        rank += (other.count_ones() == 2 && pairing(other) != left_out) as u8;
        other += 1;
    }
    rank
}));

/// For each point of the far cell, four bits: the points of the near cell that are linked to it.
#[derive(Clone, Copy)]
pub(super) struct Block(u16);

pub(super) enum Shape {
    Uniform,
    /// A perfect matching or its complement, as the near point for each far point.
    Matching(Perm),
    /// A cycle through two cells of four.
    Octagon,
    /// Half of the near cell is joined to half of the far cell, and the rest to the rest.
    Halves(Points, Points),
}

impl Block {
    #[inline(always)]
    fn columns(self) -> [Points; POINTS] {
        table!(0; POINTS, |point| (self.0 >> (POINTS * point) & 15) as Points)
    }

    /// For a block between two different cells of these sizes.
    #[inline(always)]
    pub fn shape(self, near: u32, far: u32) -> Shape {
        let (columns, all) = (self.columns(), (1 << near) - 1);
        if columns[0] == all {
            return Shape::Uniform;
        }
        let alike = (0..POINTS).fold(0, |set, at| set | u8::from(columns[at] == columns[0]) << at);
        if near != far || alike != 1 {
            return Shape::Halves(columns[0], alike);
        }
        let flip = if columns[0].is_power_of_two() { 0 } else { all };
        if !(columns[0] ^ flip).is_power_of_two() {
            return Shape::Octagon;
        }
        Shape::Matching(perm::with_images(table!(0; POINTS, |at| {
            if at < far as usize { (columns[at] ^ flip).trailing_zeros() as u8 } else { at as u8 }
        })))
    }

    /// Two near points of an octagon that have no common neighbour.
    #[inline]
    pub fn unlinked_pair(self) -> Points {
        let beside = self.columns().into_iter().filter(|column| column & 1 == 1);
        beside.fold(15, |apart, column| apart & !column) | 1
    }

    /// The block with both cells labelled.
    #[inline(always)]
    pub fn labeled(self, near: Perm, far: Perm) -> u32 {
        let (columns, places) = (self.columns(), perm::images(far));
        (0..POINTS).fold(0, |block, at| {
            block
                | u32::from(perm::image_of_set(near, columns[at])) << (POINTS * places[at] as usize)
        })
    }

    /// The labelling of an octagon's far cell that sorts its points by their links. `near` must
    /// take the unlinked pair into the pairing `unlinked`.
    #[inline(always)]
    pub fn sorting(self, near: Perm, unlinked: usize) -> Perm {
        let (columns, ranks) = (self.columns(), &PAIR_RANKS[unlinked]);
        perm::with_images(table!(0; POINTS, |at| {
            ranks[perm::image_of_set(near, columns[at]) as usize % 16]
        }))
    }

    /// Adds the links of the last near point, which give every far point the same degree.
    #[inline(always)]
    fn completed(self, near: u32, far: u32) -> Self {
        // The multiplication adds up the bits of the first row, and leaves the sum in the top four
        // bits.
        let degree = (self.0 & FIRST_ROW).wrapping_mul(FIRST_ROW) >> (POINTS * (POINTS - 1));
        let so_far = (self.0 ^ self.0 >> 1 ^ self.0 >> 2) & FIRST_ROW;
        let wanted = ODD_DEGREES[near as usize * degree as usize][far as usize];
        Self(self.0 | (so_far ^ wanted) << (near - 1))
    }
}

/// Reads each block once, from the cell that is asked for first.
pub(super) struct BlockReader {
    /// For each cell, whether it has been read or is not small.
    closed: Vec<bool>,
    /// For each cell, the block so far; zero between calls unless the cell is closed.
    gathered: Vec<u16>,
    links: Vec<(u32, u32, u16)>,
    found: Vec<(u32, Block)>,
    /// The links of an average cell.
    work: usize,
}

impl BlockReader {
    pub fn new(cells: &Cells) -> Self {
        let mut closed = vec![false; cells.all.len()];
        closed[cells.small_count..].fill(true);
        let (gathered, work) = (vec![0; closed.len()], POINTS * cells.graph.mean_degree());
        Self { gathered, closed, links: Vec::new(), found: Vec::new(), work }
    }

    /// The blocks of a small cell with itself and with unread ones, by far cell and kind.
    #[inline]
    pub fn read(&mut self, cells: &Cells, cell: u32, meter: &Meter) -> Result<&[(u32, Block)]> {
        self.found.clear();
        if cells.graph.kind_count() > 1 {
            self.read_by_kind(cells, cell);
        } else {
            self.read_one_kind(cells, cell);
        }
        self.closed[cell as usize] = true;
        meter.spend(self.work + self.found.len())?;
        Ok(&self.found)
    }

    #[inline]
    fn read_one_kind(&mut self, cells: &Cells, cell: u32) {
        let Self { closed, gathered, found, .. } = self;
        let (closed, gathered, members) = (&closed[..], &mut gathered[..], cells.members(cell));
        // The partition is equitable, so the links of one vertex reach every block of its cell.
        cells.for_each_link(members[0], |_, far, point, _| {
            let block = &mut gathered[far as usize];
            if (*block == 0) & !closed[far as usize] {
                found.push((far, Block(0)));
            }
            *block |= 1 << (POINTS as u32 * point);
        });
        if found.is_empty() {
            return;
        }
        for (near, &v) in (1..).zip(&members[1..members.len() - 1]) {
            cells.for_each_link(v, |_, far, point, _| {
                gathered[far as usize] |= 1 << (POINTS as u32 * point + near);
            });
        }
        found.sort_unstable_by_key(|block| block.0);
        for (far, block) in found {
            *block = Block(std::mem::take(&mut gathered[*far as usize]))
                .completed(members.len() as u32, cells.get(*far).size);
        }
    }

    fn read_by_kind(&mut self, cells: &Cells, cell: u32) {
        self.links.clear();
        for (near, &v) in (0..).zip(cells.members(cell)) {
            cells.for_each_link(v, |_, far, point, kind| {
                if !self.closed[far as usize] {
                    self.links.push((far, kind, 1 << (POINTS as u32 * point + near)));
                }
            });
        }
        self.links.sort_unstable_by_key(|&(far, kind, _)| u64::from(far) << 32 | u64::from(kind));
        let blocks = self.links.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        self.found
            .extend(blocks.map(|links| (links[0].0, Block(links.iter().map(|link| link.2).sum()))));
    }
}
