//! What an embedding must keep between two vertices, and the candidates that cannot keep it.

use std::sync::Arc;

use conauto_core::Error;

use super::domains::Domains;
use super::fit::Fit;
use super::matching::Matching;
use super::sets::{Block, Rows, intersect};
use super::target::{Target, rows_of};
use crate::memory::reserve;
use crate::{Meter, Network};

/// Pairs with more common neighbours than this count as having this many.
const MAX_COMMON: usize = 4;

/// A constraint from one pattern vertex: the image of `to` must be in its image's row of a layer.
pub type Link = (u32, u32);

/// Relations on the target's vertices, called layers.
///
/// First comes one for each kind of the pattern's links, with the links that fit it. Then there may
/// be those of the pairs with at least 1, 2, ... common neighbours.
#[derive(Clone, Default)]
pub struct Relations {
    pub layers: Vec<Arc<Rows>>,
    /// For each pattern vertex, those that it shares a neighbour with, by falling layer; or nothing.
    pub two_steps: Arc<Vec<Vec<Link>>>,
}

impl Relations {
    pub fn reset(&mut self, fit: &Fit, target: &Target, meter: &Meter) -> Result<(), Error> {
        self.layers.clear();
        if !self.two_steps.is_empty() {
            self.two_steps = Arc::default();
        }
        for fits in &fit.kinds {
            self.layers.push(if fits.iter().all(|&fits| fits) {
                target.rows.clone()
            } else {
                meter.spend(target.network.link_count())?;
                Arc::new(rows_of(&target.network, |kind| fits[kind as usize])?)
            });
        }
        Ok(())
    }

    /// Adds the layers of common neighbours. Takes time in proportion to [`two_step_walks`].
    pub fn add_two_steps(
        &mut self,
        pattern: &Network,
        target: &Network,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (first, mut two_steps, mut most) = (self.layers.len(), Vec::new(), 0);
        for_each_common(pattern, meter, |pairs| {
            let mut links = Vec::new();
            reserve(&mut links, pairs.len())?;
            links.extend(pairs.iter().map(|&(w, common)| (w, (first + common - 1) as u32)));
            links.sort_by_key(|&(_, layer)| std::cmp::Reverse(layer));
            most = pairs.iter().fold(most, |most, &(_, common)| most.max(common));
            two_steps.push(links);
            Ok(())
        })?;
        let mut layers = (0..most).map(|_| Rows::new(target.n())).collect::<Result<Vec<_>, _>>()?;
        for_each_common(target, meter, |pairs| {
            (1..).zip(&mut layers).try_for_each(|(least, rows)| {
                rows.push(pairs.iter().filter(|&&(_, common)| common >= least).map(|&(w, _)| w))
            })
        })?;
        self.layers.extend(layers.into_iter().map(Arc::new));
        self.two_steps = Arc::new(two_steps);
        Ok(())
    }

    #[inline]
    pub fn two_steps_from(&self, u: u32) -> &[Link] {
        self.two_steps.get(u as usize).map_or(&[], Vec::as_slice)
    }

    /// Removes each candidate whose rows cannot give all related vertices candidates of their own,
    /// until none is left to remove, or too few are left for an embedding.
    pub fn filter(
        &self,
        pattern: &Network,
        domains: &mut Domains,
        matching: &mut Matching,
        meter: &Meter,
    ) -> Result<(), Error> {
        let size = |domains: &Domains, u| -> u32 {
            domains.candidates(u).iter().map(|block| block.bits.count_ones()).sum()
        };
        let mut sizes: Vec<_> = (0..pattern.n() as u32).map(|u| size(domains, u)).collect();
        let (mut is_waiting, mut rounds) = (vec![true; pattern.n()], vec![0u32; pattern.n()]);
        // In each round, few candidates are quick to check, and rule out most of the others'.
        while let Some(at) =
            (0..pattern.n()).filter(|&at| is_waiting[at]).min_by_key(|&at| (rounds[at], sizes[at]))
        {
            meter.spend(pattern.n())?;
            (is_waiting[at], rounds[at]) = (false, rounds[at] + 1);
            let u = at as u32;
            let links: Vec<Link> = pattern.links(u).collect();
            for position in 0..domains.candidates(u).len() {
                for v in domains.candidates(u)[position].members() {
                    let mut can_keep = |links| self.can_keep(links, v, domains, matching);
                    if !(can_keep(&links)? && can_keep(self.two_steps_from(u))?) {
                        domains.candidates_mut(u)[position].bits ^= Block::of(v).bits;
                    }
                    meter.spend(1 + std::mem::take(&mut matching.work))?;
                }
            }
            if std::mem::replace(&mut sizes[at], size(domains, u)) == sizes[at] {
                continue;
            }
            matching.clear();
            for (w, _) in (0..).zip(&sizes).filter(|&(_, &size)| (size as usize) < pattern.n()) {
                let candidates = domains.candidates(w);
                if !matching.add(candidates.len(), |set| set.extend(candidates))? {
                    return Ok(());
                }
            }
            for &(w, _) in links.iter().chain(self.two_steps_from(u)) {
                is_waiting[w as usize] = true;
            }
        }
        Ok(())
    }

    fn can_keep(
        &self,
        links: &[Link],
        v: u32,
        domains: &Domains,
        matching: &mut Matching,
    ) -> Result<bool, Error> {
        matching.clear();
        for &(w, layer) in links {
            let (candidates, row) = (domains.candidates(w), self.layers[layer as usize].row(v));
            let fill = |set: &mut Vec<Block>| intersect(candidates, row, |block| set.push(block));
            if !matching.add(row.len(), fill)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The number of walks of two links.
pub fn two_step_walks(network: &Network) -> u64 {
    (0..network.n() as u32).map(|v| (network.degree(v) as u64).pow(2)).sum()
}

/// For each vertex in turn, visits the others that it shares neighbours with, in increasing order,
/// and the number shared, up to [`MAX_COMMON`].
fn for_each_common(
    network: &Network,
    meter: &Meter,
    mut visit: impl FnMut(&[(u32, usize)]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut counts, mut pairs) = (vec![0u32; network.n()], Vec::new());
    for v in 0..network.n() as u32 {
        pairs.clear();
        for &middle in network.neighbors(v) {
            meter.spend(network.degree(middle))?;
            for &w in network.neighbors(middle).iter().filter(|&&w| w != v) {
                pairs.extend((counts[w as usize] == 0).then_some((w, 0)));
                counts[w as usize] += 1;
            }
        }
        pairs.sort_unstable();
        for (w, common) in &mut pairs {
            *common = MAX_COMMON.min(std::mem::take(&mut counts[*w as usize]) as usize);
        }
        visit(&pairs)?;
    }
    Ok(())
}
