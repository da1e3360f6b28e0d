//! Examines one vertex of each cell, to see which contractions could apply.

use crate::error::Result;
use crate::refine::Refiner;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    pub leaves: usize,
    /// There are several kinds, but only one between any two cells.
    pub has_implied_kinds: bool,
    /// Some vertices have just one link into a smaller cell, as if they hung on it.
    pub may_hang: bool,
}

impl Outline {
    pub fn of(refiner: &mut Refiner) -> Result<Self> {
        let graph = refiner.graph;
        if refiner.partition().cell_count() == 1 {
            return Ok(Self::default());
        }
        let mut outline = Self { has_implied_kinds: graph.kind_count() > 1, ..Self::default() };
        for cell in refiner.partition().cells().collect::<Vec<_>>() {
            refiner.context.meter.spend(graph.mean_degree())?;
            let size = refiner.partition().size(cell);
            let mut degree = 0;
            for block in refiner.blocks(cell) {
                degree += block.links;
                outline.has_implied_kinds &= block.has_one_kind();
                outline.may_hang |=
                    block.links == 1 && block.to != cell && (block.pairs as usize) < size;
            }
            outline.leaves += if degree == 1 { size } else { 0 };
        }
        Ok(outline)
    }
}
