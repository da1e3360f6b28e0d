//! A mapping under construction. It becomes a list of moves only by being checked.

use crate::error::Result;
use crate::graph::structure::Structure;
use crate::search::tree::Cursor;
use crate::verify::Verifier;

/// A mapping that has been checked link by link, as its `[vertex, image]` pairs that differ, in
/// order.
pub(crate) type Moves = Vec<[u32; 2]>;

/// Where a path comes from.
#[derive(Clone, Copy)]
pub(crate) enum Source<'s> {
    /// The cursor's own graph: a leaf gives an automorphism.
    Same,
    Other(&'s Structure),
}

/// A mapping that is proposed vertex by vertex. Checking it resets it to the identity.
#[derive(Default)]
pub(crate) struct Candidate {
    image: Vec<u32>,
    moved: Vec<u32>,
    verifier: Verifier,
}

impl Candidate {
    /// Makes room for `n` vertices.
    pub fn prepare(&mut self, n: usize) {
        self.image.extend(self.image.len() as u32..n as u32);
    }

    pub fn image(&self, v: u32) -> u32 {
        self.image[v as usize]
    }

    pub fn moves(&self, v: u32) -> bool {
        self.image(v) != v
    }

    pub fn moved(&self) -> &[u32] {
        &self.moved
    }

    /// Moves a vertex that was fixed so far.
    pub fn set(&mut self, from: u32, to: u32) {
        self.image[from as usize] = to;
        self.moved.push(from);
    }

    /// Sends each vertex to the one that `order` has at its `position`.
    pub fn set_all(&mut self, position: &[u32], order: &[u32]) {
        self.moved.resize(order.len() + 1, 0);
        let mut moved = 0;
        for ((from, to), &position) in (0..).zip(&mut self.image).zip(position) {
            *to = order[position as usize];
            self.moved[moved] = from;
            moved += usize::from(*to != from);
        }
        self.moved.truncate(moved);
    }

    /// The moves, if the mapping is an isomorphism from `source` to the cursor's graph.
    pub fn check(&mut self, cursor: &Cursor, source: Source) -> Result<Option<Moves>> {
        let (graph, meter) = (cursor.graph(), &cursor.context().meter);
        let holds = match source {
            Source::Same => {
                self.verifier.is_automorphism(graph, &self.image, &self.moved, meter)?
            }
            Source::Other(source) => {
                self.verifier.is_isomorphism((source, graph), &self.image, meter)?
            }
        };
        let moves = holds.then(|| {
            self.moved.sort_unstable();
            self.moved.iter().map(|&v| [v, self.image[v as usize]]).collect()
        });
        self.moved.drain(..).for_each(|v| self.image[v as usize] = v);
        Ok(moves)
    }
}
