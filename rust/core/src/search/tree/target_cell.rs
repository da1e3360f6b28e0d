//! Chooses the target cell. The choice depends on positions and blocks, never on labels.

use std::cmp::Reverse;

use super::cursor::Cursor;
use crate::error::Result;
use crate::scheme::target_cell::{
    CHAIN_STEP, HUB_ADVANTAGE, MAX_CHAIN, MAX_COMPARED, MIN_VERTICES_PER_HUB,
};
use crate::scheme::{Narrowing, TargetCell};

pub(super) struct TargetCellChooser {
    rule: TargetCell,
    /// Above 0, the target cell is taken from anywhere in the partition, and each variant compares
    /// other cells.
    variant: usize,
    candidates: Vec<u32>,
    chained: Vec<u32>,
}

impl TargetCellChooser {
    pub fn new(rule: TargetCell) -> Self {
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
        if self.rule == TargetCell::Smallest {
            let live = cursor.live_cells()?;
            return Ok(live.into_iter().min_by_key(|&cell| cursor.partition().size(cell)));
        }
        let mut candidates = std::mem::take(&mut self.candidates);
        let mut end = cursor.partition().mark();
        let mut target = None;
        for depth in (0..cursor.depth()).rev() {
            if target.is_some() || self.variant > 0 || cursor.partition().is_discrete() {
                break;
            }
            let (partition, start) = (cursor.partition(), cursor.frames()[depth].mark);
            cursor.context().meter.spend(1 + end - start)?;
            let fragments = partition
                .cuts_between(start, end)
                .flat_map(|cut| [cut, partition.cell_at(cut - 1)]);
            candidates.extend(fragments.filter(|&cell| partition.is_open(cell)));
            target = self.best_live(cursor, &mut candidates)?;
            end = start;
        }
        if target.is_none() {
            candidates.extend(cursor.partition().open_cells());
            target = self.best_live(cursor, &mut candidates)?;
        }
        self.candidates = candidates;
        Ok(target)
    }

    /// The largest live candidate. Among equals it takes the longest chain, and then the most
    /// *joins*, which are non-uniform blocks. Empties `candidates`.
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

    /// Counts the cells of size 2 that perfect matchings connect to `cell`, and that therefore
    /// split with it. They are noted in `chained`, since all of them are the same choice.
    fn chain_length(&mut self, cursor: &mut Cursor, cell: u32) -> usize {
        let start = self.chained.len();
        self.chained.push(cell);
        let mut next = start;
        while next < self.chained.len() && self.chained.len() - start < MAX_CHAIN {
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

/// A smaller cell that all non-uniform links of `target` lead to, as a design's blocks lead to its
/// points.
pub(super) fn points_of_blocks(rules: &Narrowing, cursor: &mut Cursor, target: u32) -> Option<u32> {
    let size = cursor.partition().size(target);
    if size < rules.min_blocks {
        return None;
    }
    let mut non_uniform = cursor.blocks(target).iter().filter(|block| !block.is_uniform());
    let only = non_uniform.next().filter(|_| non_uniform.next().is_none())?;
    (rules.prefers_points)(size, only.pairs as usize, only.links as usize).then_some(only.to)
}

/// The smallest live cell, if it is far smaller than `target` and each of its children splits much.
pub(super) fn narrow_last_level(
    rules: &Narrowing,
    cursor: &mut Cursor,
    target: u32,
) -> Result<Option<u32>> {
    let (partition, depth) = (cursor.partition(), cursor.depth());
    let max_size = (rules.max_cell)(cursor.graph(), partition.size(target), depth);
    if max_size < 2 {
        return Ok(None);
    }
    let mut cells: Vec<u32> =
        partition.open_cells().filter(|&cell| partition.size(cell) <= max_size).collect();
    cells.sort_by_key(|&cell| partition.size(cell));
    let Some(cell) = cells.into_iter().find(|&cell| cursor.joins(cell) > 0) else {
        return Ok(None);
    };
    let enough = cursor.partition().cell_count()
        + (rules.new_cells)(cursor.partition().non_singleton_count());
    let falls_short =
        cursor.any_child(cell, usize::MAX, enough, |child| child.cell_count() <= enough)?;
    Ok((!falls_short).then_some(cell))
}

/// The *hubs*, if they are few: the live cells that have far more links per child than `target`.
/// Every open cell must be live.
pub(super) fn hubs(cursor: &mut Cursor, target: u32, live_count: usize) -> Result<Vec<u32>> {
    let mut hubs: Vec<u32> = cursor.partition().open_cells().collect();
    cursor.context().meter.spend(hubs.len() * cursor.graph().mean_degree())?;
    let mut links_and_size = |cell| {
        let non_uniform = cursor.blocks(cell).iter().filter(|block| !block.is_uniform());
        let links: u32 =
            non_uniform.map(|block| block.links.min(block.pairs - block.links).max(1)).sum();
        (links as usize, cursor.partition().size(cell))
    };
    let (target_links, target_size) = links_and_size(target);
    let mut vertices = 0;
    hubs.retain(|&cell| {
        let (links, size) = links_and_size(cell);
        let is_hub = links * target_size >= HUB_ADVANTAGE * target_links * size;
        vertices += if is_hub { size } else { 0 };
        is_hub
    });
    if vertices * MIN_VERTICES_PER_HUB > live_count {
        hubs.clear();
    }
    Ok(hubs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::structure::Structure;
    use crate::random::Random;
    use crate::scheme::named::NARROWING;
    use crate::search::testing::with_tree;
    use crate::testing::{plain, shuffle, shuffled};

    /// Two circulants, each shared out between two hubs: at random, or else by even and odd.
    fn halved_circulants(at_random: [bool; 2]) -> Structure {
        let mut edges = Vec::new();
        for (part, at_random) in (0..).zip(at_random) {
            let mut order = shuffle(64, &mut Random::new(part.into()));
            if !at_random {
                order.sort_unstable();
            }
            for (index, v) in (0..).zip(order) {
                edges.push([64 * part + v, 128 + 2 * part + index % 2]);
                edges.extend((1..10).map(|step| [v, (v + step) % 64].map(|v| 64 * part + v)));
            }
        }
        plain(132, edges)
    }

    #[test]
    fn a_level_is_narrowed_only_if_every_child_splits_much() {
        for (at_random, narrows) in [([true, true], true), ([true, false], false)] {
            for seed in 0..8 {
                with_tree(&shuffled(&halved_circulants(at_random), seed), |tree| {
                    let partition = tree.cursor.partition();
                    let target =
                        partition.cells().max_by_key(|&cell| partition.size(cell)).unwrap();
                    (0..2).for_each(|_| tree.cursor.branch(target, 0, Default::default()));
                    assert_eq!(
                        narrow_last_level(&NARROWING, &mut tree.cursor, target).unwrap().is_some(),
                        narrows
                    );
                });
            }
        }
    }

    #[test]
    fn points_stand_in_only_for_blocks_that_have_no_other_links() {
        let triples: Vec<u32> = (0..1u32 << 12).filter(|set| set.count_ones() == 3).collect();
        let holds = |&[point, block]: &[u32; 2]| triples[block as usize - 12] >> point & 1 == 1;
        let pairs = (0..12).flat_map(|point| (12..232).map(move |block| [point, block]));
        with_tree(&plain(232, pairs.filter(holds)), |tree| {
            let cursor = &mut tree.cursor;
            let [points, blocks] = [0, 12].map(|v| cursor.partition().cell_of(v));
            assert_eq!(points_of_blocks(&NARROWING, cursor, blocks), Some(points));
            assert_eq!(points_of_blocks(&NARROWING, cursor, points), None);
        });
        let pairs = (0..12).flat_map(|point| (12..232).map(move |block| [point, block]));
        let matching = (6..116).map(|pair| [2 * pair, 2 * pair + 1]);
        with_tree(&plain(232, pairs.filter(holds).chain(matching)), |tree| {
            let blocks = tree.cursor.partition().cell_of(12);
            assert_eq!(points_of_blocks(&NARROWING, &mut tree.cursor, blocks), None);
        });
    }

    #[test]
    fn each_rule_takes_its_own_live_cell() {
        // A dead pair, a live cycle of four, and three live edges.
        let graph = plain(12, [[2, 3], [3, 4], [4, 5], [5, 2], [6, 7], [8, 9], [10, 11]]);
        with_tree(&graph, |tree| {
            for (rule, size) in [(TargetCell::Smallest, 4), (TargetCell::LargestNearby, 6)] {
                let cell = TargetCellChooser::new(rule).choose(&mut tree.cursor).unwrap().unwrap();
                assert_eq!(tree.cursor.partition().size(cell), size);
            }
        });
    }
}
