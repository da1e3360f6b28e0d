//! One Schreier forest for all levels of a chain.
//!
//! Levels add their links from the deepest up, and only between different trees. So the path
//! between two vertices of one orbit of a level uses that level's generators and deeper ones.

use super::product::Product;
use crate::error::Result;
use crate::group::Generators;
use crate::limits::Meter;

pub(super) const NONE: u32 = u32::MAX;

/// The label, or its inverse, takes a vertex to its parent.
#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    label: u32,
    inverted: bool,
}

pub(super) struct Forest {
    /// The generators, those of deeper levels first.
    pub labels: Generators,
    links: Vec<Link>,
}

/// Room for the vertices of one path, on the way up and on the way down.
#[derive(Default)]
pub(super) struct Path {
    up: Vec<u32>,
    down: Vec<u32>,
}

impl Forest {
    pub fn new(n: usize) -> Self {
        let root = Link { parent: NONE, label: 0, inverted: false };
        Self { labels: Generators::default(), links: vec![root; n] }
    }

    /// Hangs the tree of `to` under `from`, which `label` takes to `to`.
    pub fn link(&mut self, [from, to]: [u32; 2], label: u32) {
        let (mut v, mut link) = (to, Link { parent: from, label, inverted: true });
        while v != NONE {
            let old = std::mem::replace(&mut self.links[v as usize], link);
            (v, link) = (old.parent, Link { parent: v, inverted: !old.inverted, ..old });
        }
    }

    /// `v` and its ancestors, but for the root.
    pub fn climb(&self, v: u32) -> impl Iterator<Item = u32> {
        let parent = |v: u32| self.links[v as usize].parent;
        std::iter::successors(Some(v), move |&v| Some(parent(v)).filter(|&up| up != NONE))
            .take_while(move |&v| parent(v) != NONE)
    }

    /// Multiplies `product` by the element that takes `from` along its tree to `to`.
    pub fn multiply(
        &self,
        product: &mut impl Product,
        [from, to]: [u32; 2],
        Path { up, down }: &mut Path,
        meter: &Meter,
    ) -> Result<()> {
        if from == to {
            return Ok(());
        }
        up.clear();
        up.extend(self.climb(from));
        down.clear();
        down.extend(self.climb(to));
        meter.spend(up.len() + down.len())?;
        while !up.is_empty() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        // The last step of the path is the first factor.
        let steps = down.iter().map(|&v| (v, true)).chain(up.iter().rev().map(|&v| (v, false)));
        for (v, downward) in steps {
            let link = self.links[v as usize];
            let factor = self.labels.get(link.label as usize);
            product.multiply(factor, link.inverted != downward);
            meter.spend(factor.len())?;
        }
        Ok(())
    }
}
