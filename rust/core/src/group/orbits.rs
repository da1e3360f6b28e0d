//! The orbits of some permutations, by union and find.

/// Disjoint sets of vertices, each named by its least member.
#[derive(Default)]
pub(crate) struct Orbits {
    parent: Vec<u32>,
}

impl Orbits {
    pub fn reset(&mut self, n: usize) {
        self.parent.clear();
        self.parent.extend(0..n as u32);
    }

    #[inline]
    pub fn least(&mut self, mut v: u32) -> u32 {
        while self.parent[v as usize] != v {
            let grandparent = self.parent[self.parent[v as usize] as usize];
            self.parent[v as usize] = grandparent;
            v = grandparent;
        }
        v
    }

    #[inline]
    pub fn join(&mut self, u: u32, v: u32) {
        let (u, v) = (self.least(u), self.least(v));
        self.parent[u.max(v) as usize] = u.min(v);
    }

    pub fn absorb(&mut self, moves: &[[u32; 2]]) {
        moves.iter().for_each(|&[u, v]| self.join(u, v));
    }
}
