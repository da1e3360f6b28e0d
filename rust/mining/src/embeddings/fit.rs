//! Which classes and link kinds of the targets can stand for those of the pattern.
//!
//! This file alone says what colours, arcs, loops and parallel edges mean to an embedding.

use conauto_core::{Error, ensure_memory};

use super::pattern::Pattern;
use super::target::{Target, Targets};
use crate::{Bundle, Legend, Meter};

/// By the pattern's class or kind, and then by the targets'.
pub(super) struct Fit {
    pub classes: Vec<Vec<bool>>,
    pub kinds: Vec<Vec<bool>>,
}

impl Fit {
    pub fn new(pattern: &Pattern, targets: &Targets, meter: &Meter) -> Result<Self, Error> {
        if pattern.has_node_colors() != targets.has_node_colors {
            return Err(Error::BadSetting("the targets were prepared for other patterns".into()));
        }
        let (ours, theirs) = (&pattern.legend, &targets.legend);
        let same_color = |a, b| ours.palette().get(a) == theirs.palette().get(b);
        let enough = |wanted, present| present == wanted || present > wanted && !pattern.induced;
        let total = |bundle: &Bundle| bundle.iter().map(|&(_, times)| times).sum::<u32>();
        let bundle_fits = |wanted: &Bundle, present: &Bundle| {
            let has = |&(a, times): &(u32, u32)| {
                present.iter().any(|&(b, found)| same_color(a, b) && found >= times)
            };
            enough(total(wanted), total(present))
                && (!pattern.has_edge_colors || wanted.iter().all(has))
        };
        let class_fits = |a, b| {
            (!pattern.has_node_colors() || same_color(ours.color(a), theirs.color(b)))
                && bundle_fits(ours.loops(a), theirs.loops(b))
        };
        let kind_fits = |a, b| {
            bundle_fits(ours.arcs(a), theirs.arcs(b))
                && bundle_fits(ours.arcs(ours.reverse(a)), theirs.arcs(theirs.reverse(b)))
        };
        let table = |count: fn(&Legend) -> usize, fits: &dyn Fn(u32, u32) -> bool| {
            ensure_memory(count(ours).saturating_mul(count(theirs)))?;
            let row = |a| {
                meter.spend(count(theirs))?;
                Ok((0..count(theirs) as u32).map(|b| fits(a, b)).collect())
            };
            (0..count(ours) as u32).map(row).collect::<Result<_, Error>>()
        };
        Ok(Self {
            classes: table(Legend::class_count, &class_fits)?,
            kinds: table(Legend::kind_count, &kind_fits)?,
        })
    }

    /// Checks an embedding link by link, with nothing that the search has worked out. Panics if it
    /// is none.
    pub fn check(&self, pattern: &Pattern, target: &Target, images: &[u32]) {
        let (ours, theirs) = (&pattern.network, &target.network);
        let mut sorted = images.to_vec();
        sorted.sort_unstable();
        let vertex_fits = |(u, &v): (u32, &u32)| {
            let link_fits = |(w, kind): (u32, u32)| {
                let found = theirs.kind(v, images[w as usize]);
                found.is_some_and(|found| self.kinds[kind as usize][found as usize])
            };
            let linked_images = || sorted.iter().filter(|&&x| theirs.kind(v, x).is_some()).count();
            self.classes[ours.class(u) as usize][theirs.class(v) as usize]
                && ours.links(u).all(link_fits)
                && (!pattern.induced || linked_images() == ours.degree(u))
        };
        let is_injective = sorted.is_sorted_by(|a, b| a < b);
        assert!(is_injective && (0..).zip(images).all(vertex_fits), "not an embedding");
    }
}
