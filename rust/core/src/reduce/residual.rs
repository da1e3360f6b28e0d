//! The residual graph of an equitable partition: the links that the cells do not determine.
//!
//! Dead cells are dropped. In a block where one kind of link holds a majority of the pairs, that
//! kind and "no link" change places. Given the cells, the graph can be rebuilt from what remains.

use crate::bits::{self, words_for};
use crate::error::Result;
use crate::graph::structure::{Links, Structure};
use crate::limits::ensure_memory;
use crate::refine::{Block, Partition, Refiner};

/// A block in which `kind` and "no link" change places.
#[derive(Clone, Copy)]
struct Flip {
    to: u32,
    kind: u32,
}

/// The flipped blocks of one cell.
#[derive(Clone)]
struct Flips {
    cell: u32,
    /// Sorted by cell.
    blocks: Vec<Flip>,
    /// With dense storage: for each kind, one row that marks the vertices of those blocks.
    masks: Vec<u64>,
}

#[derive(Clone)]
pub(crate) struct Residual {
    /// The vertices of live cells.
    pub(super) live: Vec<u64>,
    pub live_count: usize,
    pub largest_cell: usize,
    /// Sorted by cell; cells with no block that is over half full are left out.
    flips: Vec<Flips>,
    /// How many links fewer the flipped blocks have.
    pub links_saved: usize,
}

impl Residual {
    /// Also retires the dead cells.
    pub fn new(refiner: &mut Refiner) -> Result<Self> {
        let graph = refiner.graph;
        let mut residual = Self {
            live: vec![0; words_for(graph.n)],
            live_count: 0,
            largest_cell: 0,
            flips: Vec::new(),
            links_saved: 0,
        };
        let mut crowded = Vec::new();
        let mut from = 0;
        while let Some(cell) = refiner.partition().next_open(from) {
            from = cell + 1;
            refiner.context.meter.spend(graph.mean_degree() + refiner.partition().size(cell))?;
            let blocks = refiner.blocks(cell);
            if blocks.iter().all(Block::is_uniform) {
                refiner.retire(cell);
                continue;
            }
            crowded.clear();
            crowded.extend(blocks.iter().filter(|block| 2 * block.links > block.pairs));
            let members = refiner.partition().members(cell);
            members.iter().for_each(|&v| bits::insert(&mut residual.live, v));
            residual.live_count += members.len();
            residual.largest_cell = residual.largest_cell.max(members.len());
            if !crowded.is_empty() {
                residual.flip_majorities(graph, refiner.partition(), cell, &mut crowded)?;
            }
        }
        Ok(residual)
    }

    pub(super) fn has_flips(&self) -> bool {
        self.flips.iter().any(|flips| !flips.blocks.is_empty())
    }

    fn flip_majorities(
        &mut self,
        graph: &Structure,
        partition: &Partition,
        cell: u32,
        crowded: &mut [Block],
    ) -> Result<()> {
        crowded.sort_unstable_by_key(|block| block.to);
        let mut votes: Vec<u32> = crowded.iter().map(|block| block.links).collect();
        if !crowded.iter().all(Block::has_one_kind) {
            graph.for_each_link_into(
                partition.members(cell)[0],
                partition.non_singletons(),
                |u, kind| {
                    if let Ok(index) =
                        crowded.binary_search_by_key(&partition.cell_of(u), |block| block.to)
                    {
                        votes[index] -= u32::from(kind != crowded[index].leader);
                    }
                },
            );
        }
        let mut blocks = Vec::new();
        for (block, votes) in
            crowded.iter().zip(votes).filter(|&(block, votes)| 2 * votes > block.pairs)
        {
            blocks.push(Flip { to: block.to, kind: block.leader });
            self.links_saved += partition.size(cell) * (votes + block.links - block.pairs) as usize;
        }
        let mut masks = Vec::new();
        if let Links::Layers(layers) = &graph.links {
            let width = words_for(graph.n);
            ensure_memory(size_of::<u64>() * width * layers.len())?;
            masks.resize(width * layers.len(), 0);
            for flip in &blocks {
                partition
                    .members(flip.to)
                    .iter()
                    .for_each(|&u| bits::insert(&mut masks[flip.kind as usize * width..], u));
            }
        }
        self.flips.push(Flips { cell, blocks, masks });
        Ok(())
    }

    /// Visits the residual links from the live vertex `v` to members of `within`, a set of live
    /// vertices. `scratch` is a set of vertices that is empty before and after.
    #[inline(always)]
    pub(super) fn for_each_link(
        &self,
        refiner: &Refiner,
        v: u32,
        within: &[u64],
        scratch: &mut [u64],
        mut visit: impl FnMut(u32, u32),
    ) {
        let (graph, partition) = (refiner.graph, refiner.partition());
        let flips = self
            .flips
            .binary_search_by_key(&partition.cell_of(v), |flips| flips.cell)
            .ok()
            .map(|index| &self.flips[index]);
        let Some(Flips { blocks, masks, .. }) = flips else {
            return graph.for_each_link_into(v, within, visit);
        };
        match &graph.links {
            Links::Layers(layers) => {
                for (kind, (layer, flipped)) in
                    layers.iter().zip(masks.chunks(within.len())).enumerate()
                {
                    let row = layer.row(v as usize);
                    for (index, &wanted) in
                        within.iter().enumerate().filter(|&(_, &wanted)| wanted != 0)
                    {
                        let linked =
                            layers.iter().fold(0, |any, layer| any | layer.row(v as usize)[index]);
                        let mut word =
                            (row[index] & !flipped[index] | flipped[index] & !linked) & wanted;
                        while word != 0 {
                            let u = (index * bits::WORD) as u32 + word.trailing_zeros();
                            word &= word - 1;
                            if u != v {
                                visit(u, kind as u32);
                            }
                        }
                    }
                }
            }
            Links::Lists(lists) => {
                graph.for_each_link(v, |u, kind| {
                    bits::insert(scratch, u);
                    let flip =
                        || blocks.binary_search_by_key(&partition.cell_of(u), |flip| flip.to);
                    if bits::contains(within, u)
                        && !flip().is_ok_and(|index| blocks[index].kind == kind)
                    {
                        visit(u, kind);
                    }
                });
                for flip in blocks {
                    let unlinked = |&&u: &&u32| {
                        u != v && bits::contains(within, u) && !bits::contains(scratch, u)
                    };
                    partition
                        .members(flip.to)
                        .iter()
                        .filter(unlinked)
                        .for_each(|&u| visit(u, flip.kind));
                }
                lists.neighbors(v).iter().for_each(|&u| bits::remove(scratch, u));
            }
        }
    }
}
