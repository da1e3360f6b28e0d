//! How a pattern grew, edge by edge. Its occurrences in a graph are found by taking the same steps.

use std::sync::Arc;

use conauto_core::Error;

use super::database::Database;
use super::packing::{any_extension, append, image};
use super::pattern::{Edge, Orbit, Pattern, Symmetry};
use super::rows::Rows;
use crate::Meter;

/// A frequent pattern, or a single vertex, with the step that made it.
#[derive(Default)]
pub(super) struct Stage {
    pub pattern: Pattern,
    pub symmetry: Symmetry,
    /// For each vertex, the least of its orbit.
    pub representatives: Vec<u32>,
    pub parent: Option<Arc<Stage>>,
    new: Edge,
    /// The other places of the new edge: its images under the parent's automorphisms, each with one
    /// that takes it there.
    places: Vec<(Edge, Vec<u32>)>,
    /// Its other images under this pattern's automorphisms.
    equivalents: Vec<Edge>,
}

impl Stage {
    pub fn root(color: u32) -> Self {
        let mut root = Self::default();
        root.pattern.colors.push(color);
        root.representatives.push(0);
        root
    }

    /// The last edge of `pattern` is the new one. `orbit` is scratch space.
    pub fn child(
        parent: &Arc<Self>,
        pattern: &Pattern,
        symmetry: Symmetry,
        orbit: &mut Orbit,
        database: &Database,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let new = pattern.edges[pattern.edges.len() - 1];
        let is_leg = !parent.pattern.has(new.to);
        let equivalents = orbit.find(new, is_leg, &symmetry, database, meter)?[1..].to_vec();
        let count = orbit.find(new, is_leg, &parent.symmetry, database, meter)?.len();
        meter.spend(count * pattern.n())?;
        Ok(Self {
            pattern: pattern.clone(),
            representatives: symmetry.representatives(pattern.n()),
            symmetry,
            parent: Some(parent.clone()),
            new,
            places: orbit.with_automorphisms(parent.pattern.n(), &parent.symmetry),
            equivalents,
        })
    }

    /// Appends the occurrences that grow out of some of the parent's, which have `n` vertices.
    ///
    /// An occurrence stands for all embeddings that differ by an automorphism. So the new edge is
    /// tried in each of its places, and the occurrence is then turned to bring it back.
    #[inline(never)]
    pub fn extend<const W: usize>(
        &self,
        parents: &[u8],
        n: u32,
        rows: &Rows,
        list: &mut Vec<u8>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let others = self.places.iter().map(|(edge, turn)| (*edge, Some(&turn[..])));
        for (edge, turn) in std::iter::once((self.new, None)).chain(others) {
            let mut work = parents.len();
            any_extension::<W>(
                parents,
                n,
                edge,
                rows,
                meter,
                #[inline(always)]
                |parent, end| {
                    let start = list.len();
                    append::<W>(list, parent, turn, end, rows);
                    work += parent.len();
                    if !self.has_greatest_image::<W>(&list[start..], end, rows) {
                        list.truncate(start);
                    }
                    false
                },
            )?;
            meter.spend(work)?;
        }
        Ok(())
    }

    /// An occurrence is reached once for each edge that is equivalent to the new one, and kept once.
    /// Links are tried in increasing order, so with the greatest image the first tries succeed.
    #[inline(always)]
    fn has_greatest_image<const W: usize>(
        &self,
        occurrence: &[u8],
        leaf: Option<u32>,
        rows: &Rows,
    ) -> bool {
        // Twins must tie, since a list has only one of the occurrences that differ by twins.
        let ends = |edge: &Edge| {
            let [a, b] = [edge.from, edge.to].map(|v| rows.first_twin(image::<W>(occurrence, v)));
            (a.max(b), a.min(b))
        };
        self.equivalents.is_empty()
            || self.equivalents.iter().all(|other| match leaf {
                Some(leaf) => image::<W>(occurrence, other.to) < leaf,
                None => ends(other) <= ends(&self.new),
            })
    }
}

impl Drop for Stage {
    /// A loop, since recursion over a pattern of many edges would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut ancestor) = next.and_then(Arc::into_inner) {
            next = ancestor.parent.take();
        }
    }
}
