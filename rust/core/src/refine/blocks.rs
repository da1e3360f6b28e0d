//! The blocks of an equitable partition: how one cell is joined to another.
//!
//! A block is *uniform* when all its pairs have the same kind of link, or none. A cell is *live*
//! when one of its blocks, the one with itself included, is not uniform, and *dead* otherwise.

use super::partition::Partition;

use crate::context::refill;
use crate::graph::structure::Structure;

/// The links from any one vertex of a cell into the cell `to`.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub to: u32,
    /// The vertices of `to`, less the vertex itself.
    pub pairs: u32,
    pub links: u32,
    /// If a kind holds more than half of the links, it is this one.
    pub leader: u32,
    /// The leader's margin in a Boyer-Moore majority vote. It equals `links` only if there is no
    /// other kind.
    lead: u32,
}

impl Block {
    #[inline]
    pub fn is_uniform(&self) -> bool {
        self.lead == self.pairs
    }

    pub fn has_one_kind(&self) -> bool {
        self.lead == self.links
    }
}

#[derive(Default)]
pub(crate) struct Blocks {
    /// For each cell, one more than its index in `found`; all zero between calls.
    slots: Vec<u32>,
    found: Vec<Block>,
}

impl Blocks {
    pub fn reset(&mut self, n: usize) {
        refill(&mut self.slots, n, 0);
    }

    /// The blocks of `cell` that have links, except those with singletons, in no fixed order.
    pub fn of(&mut self, graph: &Structure, partition: &Partition, cell: u32) -> &[Block] {
        self.found.clear();
        graph.for_each_link_into(
            partition.members(cell)[0],
            partition.non_singletons(),
            |u, kind| {
                let to = partition.cell_of(u);
                let slot = &mut self.slots[to as usize];
                if *slot == 0 {
                    let pairs = partition.size(to) as u32 - u32::from(to == cell);
                    self.found.push(Block { to, pairs, links: 0, leader: kind, lead: 0 });
                    *slot = self.found.len() as u32;
                }
                let block = &mut self.found[*slot as usize - 1];
                block.links += 1;
                if block.lead == 0 {
                    block.leader = kind;
                }
                block.lead = if block.leader == kind { block.lead + 1 } else { block.lead - 1 };
            },
        );
        self.found.iter().for_each(|block| self.slots[block.to as usize] = 0);
        &self.found
    }
}
