//! One step of refinement: splits every cell by its links to one splitter, kind by kind.

use std::ops::Range;

use super::costs::{
    BIT_TEST_COST, LINK_COST, MOVE_COST, ROW_WORD_COST, SWEEP_COST, SWEEP_WORD_COST,
};
use super::{Buffers, Refiner};
use crate::bits::{self, BitMatrix};
use crate::error::{Error, Result};
use crate::graph::structure::{Links, Lists};
use crate::limits::Meter;
use crate::scheme::hash;
use crate::scheme::trace::MAX_TRACED_DEGREE;

/// Following lists is faster than finding bits. So a matrix also gets lists after n / 2 splitters,
/// if its mean degree is at most `LISTED_DEGREE` and at most n / `LISTED_SPARSITY`.
const LISTED_DEGREE: usize = 128;
const LISTED_SPARSITY: usize = 6;

/// What any splitter costs, in links.
const SPLITTER_WORK: usize = 8;
/// Vertices of a splitter between two checks of the limits.
const STRIDE: usize = 4096;

impl Refiner<'_> {
    #[inline(always)]
    pub(super) fn splitter_work(&self, size: usize) -> u64 {
        let sweeping = self.partition().non_singleton_count() * self.sweep_work;
        (SPLITTER_WORK + sweeping.min(size * self.mean_degree)) as u64
    }

    /// Splits every cell by its links to `cell`. With `traced`, a singleton's links enter the
    /// trace: at once if the graph is sparse, and otherwise when refinement ends, unless that is at
    /// a leaf.
    #[inline(always)]
    pub(super) fn split_by(&mut self, cell: u32, traced: bool) -> Result<()> {
        let size = self.partition().size(cell);
        self.work += self.splitter_work(size);
        let Buffers { partition, cutter, counter, untraced, .. } = self.buffers;
        let traced_now = traced && size == 1 && self.mean_degree <= MAX_TRACED_DEGREE;
        if traced && size == 1 && !traced_now {
            untraced.push(cell);
        }
        // The splitter may itself be split, but its vertices stay within these positions.
        let positions = cell as usize..cell as usize + size;
        let plain_lists = match &self.graph.links {
            Links::Lists(lists) => Some(lists).filter(|lists| lists.kinds.is_empty()),
            Links::Layers(_) => self.spare_lists.as_ref(),
        };
        if let (1, Some(lists)) = (size, plain_lists) {
            let neighbors = lists.neighbors(partition.order[cell as usize]);
            counter.split_by_vertex(partition, cutter, neighbors, traced_now);
            return self.context.meter.spend(SPLITTER_WORK + neighbors.len());
        }
        if let Some(lists) = plain_lists
            && (self.spare_lists.is_none()
                || size * self.mean_degree < partition.non_singleton_count() * self.sweep_work)
        {
            return split_by_lists(
                self.buffers,
                lists,
                positions,
                self.mean_degree,
                &self.context.meter,
            );
        }
        if traced_now {
            self.hash_links(cell, None);
        }
        match &self.graph.links {
            Links::Lists(lists) => self.split_by_kinded_lists(lists, positions),
            Links::Layers(layers) => self.split_by_layers(layers, positions),
        }
    }

    /// Hashes the cells of a singleton's neighbours, or only of those neighbours that are `among` a
    /// set.
    #[inline]
    pub(super) fn hash_links(&mut self, cell: u32, among: Option<&[u64]>) {
        let Buffers { partition, cutter, .. } = self.buffers;
        let mut around = 0u64;
        let add = |u, kind| around = around.wrapping_add(hash::term(partition.cell_of(u), kind));
        match among {
            Some(set) => self.graph.for_each_link_into(partition.order[cell as usize], set, add),
            None => self.graph.for_each_link(partition.order[cell as usize], add),
        }
        cutter.hash = hash::chain(cutter.hash, around);
    }

    #[inline(never)]
    fn split_by_kinded_lists(&mut self, lists: &Lists, positions: Range<usize>) -> Result<()> {
        let Buffers { partition, cutter, counter, by_kind, .. } = self.buffers;
        by_kind.clear();
        for &v in &partition.order[positions] {
            let range = lists.range(v);
            self.context.meter.spend(SPLITTER_WORK * (1 + range.len()))?;
            by_kind.try_reserve(range.len()).map_err(|_| Error::OutOfMemory)?;
            let links = lists.targets[range.clone()].iter().zip(&lists.kinds[range]);
            let non_singletons =
                links.filter(|&(&u, _)| bits::contains(partition.non_singletons(), u));
            by_kind.extend(non_singletons.map(|(&u, &kind)| u64::from(kind) << 32 | u64::from(u)));
        }
        by_kind.sort_unstable_by_key(|link| link >> 32);
        for links in by_kind.chunk_by(|a, b| a >> 32 == b >> 32) {
            self.context.meter.spend(links.len())?;
            links.iter().for_each(|&link| counter.reach(link as u32));
            counter.split_reached(partition, cutter);
        }
        Ok(())
    }

    /// Follows the splitter's links or sweeps over the non-singletons, whichever costs less.
    #[inline(never)]
    fn split_by_layers(&mut self, layers: &[BitMatrix], positions: Range<usize>) -> Result<()> {
        let Buffers { partition, cutter, counter, .. } = self.buffers;
        let (n, size) = (self.graph.n, positions.len());
        self.splitters_by_layers += 1;
        if self.splitters_by_layers == n / 2
            && layers.len() == 1
            && self.mean_degree <= LISTED_DEGREE.min(n / LISTED_SPARSITY)
        {
            self.spare_lists = Some(self.graph.to_lists(|v| v, |v| v)?);
        }
        let width = bits::words_for(n);
        for (layer, &back) in layers.iter().zip(self.graph.reverse.iter()) {
            let non_singletons = partition.non_singleton_count();
            let links = size * self.mean_degree * non_singletons / (n * layers.len());
            let following = size * width * ROW_WORD_COST
                + links * LINK_COST
                + links.min(non_singletons) * MOVE_COST;
            let sweeping = non_singletons
                * if size == 1 { BIT_TEST_COST } else { SWEEP_COST + width * SWEEP_WORD_COST };
            self.context.meter.spend(width + following.min(sweeping) / LINK_COST)?;
            if following < sweeping {
                counter.reach_rows(
                    layer,
                    &partition.order[positions.clone()],
                    partition.non_singletons(),
                );
                counter.split_reached(partition, cutter);
                continue;
            }
            let members = &partition.order[positions.clone()];
            // Where nearly all pairs are linked, only a cell that misses a link can split.
            if layers.len() == 1 && size * (n - self.mean_degree + width) * LINK_COST < sweeping / 2
            {
                counter.narrow_sweep(layer, members, partition);
            }
            if size == 1 {
                let row = layer.row(members[0] as usize);
                counter.sweep_by_vertex(partition, cutter, row);
            } else {
                counter.set_mask(members, width);
                counter.sweep_by_mask(
                    partition,
                    cutter,
                    &layers[back as usize],
                    self.context.kernel,
                );
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn split_by_lists(
    buffers: &mut Buffers,
    lists: &Lists,
    positions: Range<usize>,
    mean_degree: usize,
    meter: &Meter,
) -> Result<()> {
    let Buffers { partition, cutter, counter, .. } = buffers;
    if positions.len() == partition.order.len() {
        meter.spend(positions.len())?;
        counter.count_degrees(lists);
        counter.sweep_by_counts(partition, cutter);
        return Ok(());
    }
    // With one link for every two non-singletons, a sweep over all of them is cheaper than noting
    // which were reached.
    let sweep = 2 * positions.len() * mean_degree
        > partition.non_singleton_count() + partition.order.len() / ROW_WORD_COST;
    for members in partition.order[positions].chunks(STRIDE) {
        meter.spend(members.len() * (SPLITTER_WORK + mean_degree))?;
        if sweep {
            counter.count_all(lists, members);
        } else {
            counter.reach_non_singletons(lists, members, partition.non_singletons());
        }
    }
    if sweep {
        counter.sweep_by_counts(partition, cutter);
    } else {
        counter.split_reached(partition, cutter);
    }
    Ok(())
}
