//! Every triangle once, as rows of bits over the earlier neighbours of its last vertex.
//!
//! Vertices go by falling degree, so few have more than 64 earlier neighbours.

use std::ops::Range;

use conauto_core::Error;

use crate::control::Meter;
use crate::network::Network;

const BLOCK_LEN: usize = u64::BITS as usize;
/// How far back a row of the same link is sought. A miss only costs another row.
const RECENT_ROWS: usize = 4;
const ABSENT: u32 = u32::MAX;

/// The triangles of one vertex whose first vertex is among `BLOCK_LEN` of its neighbours.
pub(super) struct Block {
    /// The position of the first of these among the neighbours, and how many there are.
    pub start: u32,
    pub len: u32,
    pub triangles: usize,
    rows: Range<usize>,
}

/// The triangles of a block that share their middle vertex, and its link to the first.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// A bit for each first vertex, counted from the block's start.
    pub firsts: u64,
    /// The position of the middle vertex among the neighbours.
    pub middle: u32,
    pub link: u32,
}

#[derive(Default)]
pub(super) struct Triangles {
    offsets: Vec<usize>,
    blocks: Vec<Block>,
    rows: Vec<Row>,
}

impl Triangles {
    pub fn new(network: &Network, meter: &Meter) -> Result<Self, Error> {
        let mut all = Self { offsets: vec![0], ..Self::default() };
        let mut positions = vec![ABSENT; network.n()];
        let mut rows_by_block: Vec<Vec<Row>> = Vec::new();
        for last in 0..network.n() as u32 {
            let neighbors = network.neighbors(last);
            let earlier = &neighbors[..neighbors.partition_point(|&v| v < last)];
            let block_count = earlier.len().div_ceil(BLOCK_LEN);
            rows_by_block.resize_with(rows_by_block.len().max(block_count), Vec::new);
            for (middle, &v) in (0..).zip(earlier) {
                meter.spend(network.degree(v))?;
                for (first, kind) in network.links(v).take_while(|&(first, _)| first < v) {
                    let position = positions[first as usize];
                    if position != ABSENT {
                        let (block, bit) = (position as usize / BLOCK_LEN, position % u64::BITS);
                        let row = Row { firsts: 1 << bit, middle, link: kind + 1 };
                        merge(&mut rows_by_block[block], row);
                    }
                }
                positions[v as usize] = middle;
            }
            earlier.iter().for_each(|&v| positions[v as usize] = ABSENT);
            for (start, rows) in (0..earlier.len()).step_by(BLOCK_LEN).zip(&mut rows_by_block) {
                all.push_block(start, BLOCK_LEN.min(earlier.len() - start), rows)?;
            }
            all.offsets.push(all.blocks.len());
        }
        Ok(all)
    }

    fn push_block(&mut self, start: usize, len: usize, rows: &mut Vec<Row>) -> Result<(), Error> {
        if !rows.is_empty() {
            self.blocks.push(Block {
                start: start as u32,
                len: len as u32,
                triangles: rows.iter().map(|row| row.firsts.count_ones() as usize).sum(),
                rows: self.rows.len()..self.rows.len() + rows.len(),
            });
            self.rows.try_reserve(rows.len()).map_err(|_| Error::OutOfMemory)?;
            self.rows.append(rows);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn blocks(&self, last: u32) -> &[Block] {
        &self.blocks[self.offsets[last as usize]..self.offsets[last as usize + 1]]
    }

    /// In the order of their middle vertices.
    #[inline(always)]
    pub fn rows(&self, block: &Block) -> &[Row] {
        &self.rows[block.rows.clone()]
    }
}

#[inline]
fn merge(rows: &mut Vec<Row>, new: Row) {
    let mut recent = rows.iter_mut().rev().take(RECENT_ROWS);
    match recent.find(|row| (row.middle, row.link) == (new.middle, new.link)) {
        Some(row) => row.firsts |= new.firsts,
        None => rows.push(new),
    }
}
