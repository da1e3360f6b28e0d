//! Chooses the cell to branch on. The choice depends on positions and blocks, never on labels.

use std::cmp::Reverse;

use super::cursor::Cursor;
use crate::certificate::scheme1::pivot::{
    CHAIN_STEP, HUB_ADVANTAGE, LONGEST_CHAIN, MAX_COMPARED, VERTICES_A_HUB,
};
use crate::certificate::scheme2::narrowing;
use crate::error::Result;
use crate::policy::Pivot;

pub(super) struct PivotChooser {
    rule: Pivot,
    /// Above 0, pivots are taken from anywhere, each variant comparing other cells.
    variant: usize,
    candidates: Vec<u32>,
    chained: Vec<u32>,
}

impl PivotChooser {
    pub fn new(rule: Pivot) -> Self {
        Self { rule, variant: 0, candidates: Vec::new(), chained: Vec::new() }
    }

    /// Leaves the canonical tree for another, unless `variant` is 0.
    pub fn set_variant(&mut self, variant: usize) {
        self.variant = variant;
    }

    /// A live cell, if there is one.
    ///
    /// Large cells make short paths. Cells that the latest refinement split come first, so that a
    /// gadget is finished before the next is begun and a wrong choice shows at once.
    pub fn choose(&mut self, cursor: &mut Cursor) -> Result<Option<u32>> {
        if self.rule == Pivot::Smallest {
            let live = cursor.live_cells()?;
            return Ok(live.into_iter().min_by_key(|&cell| cursor.partition().size(cell)));
        }
        let mut candidates = std::mem::take(&mut self.candidates);
        let mut end = cursor.partition().mark();
        let mut pivot = None;
        for depth in (0..cursor.depth()).rev() {
            if pivot.is_some() || self.variant > 0 || cursor.partition().is_discrete() {
                break;
            }
            let (partition, start) = (cursor.partition(), cursor.frames()[depth].mark);
            cursor.context().meter.spend(1 + end - start)?;
            let fragments = partition
                .cuts_between(start, end)
                .flat_map(|cut| [cut, partition.cell_at(cut - 1)]);
            candidates.extend(fragments.filter(|&cell| partition.is_open(cell)));
            pivot = self.best_live(cursor, &mut candidates)?;
            end = start;
        }
        if pivot.is_none() {
            candidates.extend(cursor.partition().open_cells());
            pivot = self.best_live(cursor, &mut candidates)?;
        }
        self.candidates = candidates;
        Ok(pivot)
    }

    /// The largest live candidate; among equals, the one with the longest chain, then the most
    /// joins. Empties `candidates`.
    fn best_live(&mut self, cursor: &mut Cursor, candidates: &mut Vec<u32>) -> Result<Option<u32>> {
        let partition = cursor.partition();
        candidates.sort_unstable_by_key(|&cell| (Reverse(partition.size(cell)), cell));
        candidates.dedup();
        let mut best: Option<((usize, usize, usize), u32)> = None;
        let mut compared = 0;
        self.chained.clear();
        if self.variant > 0 {
            let largest = candidates
                .partition_point(|&cell| partition.size(cell) == partition.size(candidates[0]));
            let passed_over = (self.variant - 1) * MAX_COMPARED;
            candidates[..largest].rotate_left(passed_over.checked_rem(largest).unwrap_or(0));
        }
        for cell in candidates.drain(..) {
            let size = cursor.partition().size(cell);
            if compared == MAX_COMPARED || best.is_some_and(|(best, _)| size < best.0) {
                break;
            }
            if self.chained.contains(&cell) {
                continue;
            }
            cursor.context().meter.spend(cursor.graph().mean_degree())?;
            let joins = cursor.joins(cell);
            if joins == 0 {
                continue;
            }
            compared += 1;
            let chain = if size == 2 { self.chain_length(cursor, cell) } else { 0 };
            let score = (size, chain / CHAIN_STEP, joins);
            if best.is_none_or(|(best, _)| score > best) {
                best = Some((score, cell));
            }
        }
        Ok(best.map(|best| best.1))
    }

    /// How many pairs are split along with the pair `cell`, through matchings from pair to pair.
    /// They are noted in `chained`, since any of them makes the same choice.
    fn chain_length(&mut self, cursor: &mut Cursor, cell: u32) -> usize {
        let start = self.chained.len();
        self.chained.push(cell);
        let mut next = start;
        while next < self.chained.len() && self.chained.len() - start < LONGEST_CHAIN {
            let known = self.chained.len();
            for block in cursor.blocks(self.chained[next]) {
                if block.pairs == 2
                    && !block.is_uniform()
                    && !self.chained[start..].contains(&block.to)
                {
                    self.chained.push(block.to);
                }
            }
            // Blocks come in an order that depends on storage.
            self.chained[known..].sort_unstable();
            next += 1;
        }
        self.chained.len() - start
    }
}

/// A smaller cell that takes all the telling links of `pivot`, as points do those of blocks.
pub(super) fn points_of_blocks(cursor: &mut Cursor, pivot: u32) -> Option<u32> {
    let size = cursor.partition().size(pivot);
    if size < narrowing::MIN_BLOCKS {
        return None;
    }
    let mut telling = cursor.blocks(pivot).iter().filter(|block| !block.is_uniform());
    let only = telling.next().filter(|_| telling.next().is_none())?;
    narrowing::prefers_points(size, only.pairs as usize, only.links as usize).then_some(only.to)
}

/// The smallest live cell, if it is far smaller than `pivot` and each of its children splits much.
pub(super) fn narrow_last_level(cursor: &mut Cursor, pivot: u32) -> Result<Option<u32>> {
    let (partition, depth) = (cursor.partition(), cursor.depth());
    let most = narrowing::largest_cell(cursor.graph(), partition.size(pivot), depth);
    if most < 2 {
        return Ok(None);
    }
    let mut cells: Vec<u32> =
        partition.open_cells().filter(|&cell| partition.size(cell) <= most).collect();
    cells.sort_by_key(|&cell| partition.size(cell));
    let Some(cell) = cells.into_iter().find(|&cell| cursor.joins(cell) > 0) else {
        return Ok(None);
    };
    let enough =
        cursor.partition().cell_count() + narrowing::progress(cursor.partition().loose_count());
    let falls_short =
        cursor.any_child(cell, usize::MAX, enough, |child| child.cell_count() <= enough)?;
    Ok((!falls_short).then_some(cell))
}

/// The live cells that are small and richly linked beside `pivot`, if they are few. Every open
/// cell is live.
pub(super) fn hubs(cursor: &mut Cursor, pivot: u32, live_count: usize) -> Result<Vec<u32>> {
    let mut hubs: Vec<u32> = cursor.partition().open_cells().collect();
    cursor.context().meter.spend(hubs.len() * cursor.graph().mean_degree())?;
    let mut links_and_size = |cell| {
        let telling = cursor.blocks(cell).iter().filter(|block| !block.is_uniform());
        let links: u32 =
            telling.map(|block| block.links.min(block.pairs - block.links).max(1)).sum();
        (links as usize, cursor.partition().size(cell))
    };
    let (pivot_links, pivot_size) = links_and_size(pivot);
    let mut vertices = 0;
    hubs.retain(|&cell| {
        let (links, size) = links_and_size(cell);
        let is_hub = links * pivot_size >= HUB_ADVANTAGE * pivot_links * size;
        vertices += if is_hub { size } else { 0 };
        is_hub
    });
    if vertices * VERTICES_A_HUB > live_count {
        hubs.clear();
    }
    Ok(hubs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::plain;

    #[test]
    fn points_stand_in_only_for_blocks_that_have_no_other_links() {
        let triples: Vec<u32> = (0..1u32 << 12).filter(|set| set.count_ones() == 3).collect();
        let holds = |&[point, block]: &[u32; 2]| triples[block as usize - 12] >> point & 1 == 1;
        let pairs = (0..12).flat_map(|point| (12..232).map(move |block| [point, block]));
        with_tree(&plain(232, pairs.filter(holds)), |tree| {
            let cursor = &mut tree.cursor;
            let [points, blocks] = [0, 12].map(|v| cursor.partition().cell_of(v));
            assert_eq!(points_of_blocks(cursor, blocks), Some(points));
            assert_eq!(points_of_blocks(cursor, points), None);
        });
        let pairs = (0..12).flat_map(|point| (12..232).map(move |block| [point, block]));
        let matching = (6..116).map(|pair| [2 * pair, 2 * pair + 1]);
        with_tree(&plain(232, pairs.filter(holds).chain(matching)), |tree| {
            let blocks = tree.cursor.partition().cell_of(12);
            assert_eq!(points_of_blocks(&mut tree.cursor, blocks), None);
        });
    }

    #[test]
    fn each_rule_takes_its_own_live_cell() {
        // A dead pair, a live cycle of four, and three live edges.
        let graph = plain(12, [[2, 3], [3, 4], [4, 5], [5, 2], [6, 7], [8, 9], [10, 11]]);
        with_tree(&graph, |tree| {
            for (rule, size) in [(Pivot::Smallest, 4), (Pivot::LargestNearby, 6)] {
                let cell = PivotChooser::new(rule).choose(&mut tree.cursor).unwrap().unwrap();
                assert_eq!(tree.cursor.partition().size(cell), size);
            }
        });
    }
}
