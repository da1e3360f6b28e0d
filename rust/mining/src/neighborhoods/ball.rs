//! Cuts balls out of a network, into buffers that are used again.

use crate::network::Network;

const OUTSIDE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Ball {
    /// The centre, and then the others by distance.
    pub vertices: Vec<u32>,
    /// Each vertex's position in `vertices`.
    positions: Vec<u32>,
    /// The first `link_count` are two positions and the kind of the link between them.
    links: Vec<(u32, u32, u32)>,
    link_count: usize,
    hashes: Vec<[u64; 2]>,
}

impl Ball {
    /// Finds the vertices, but not their links. Returns the number of links that were looked at.
    pub fn reach(&mut self, network: &Network, center: u32, radius: u32) -> usize {
        let Self { vertices, positions, .. } = self;
        vertices.drain(..).for_each(|v| positions[v as usize] = OUTSIDE);
        positions.resize(positions.len().max(network.n()), OUTSIDE);
        positions[center as usize] = 0;
        vertices.push(center);
        let (mut done, mut work) = (0, 0);
        for _ in 0..radius {
            let layer = std::mem::replace(&mut done, vertices.len())..vertices.len();
            if layer.is_empty() {
                break;
            }
            for position in layer {
                work += network.degree(vertices[position]);
                for &u in network.neighbors(vertices[position]) {
                    if positions[u as usize] == OUTSIDE {
                        positions[u as usize] = vertices.len() as u32;
                        vertices.push(u);
                    }
                }
            }
        }
        work
    }

    /// Finds the vertices and their links. Returns the number of links that were looked at.
    pub fn cut(&mut self, network: &Network, center: u32, radius: u32) -> usize {
        let mut work = self.reach(network, center, radius);
        let Self { vertices, positions, links, .. } = self;
        // Each link is read at its later end, so a hub on the rim costs little.
        let mut count = 0;
        for (position, &v) in (0..).zip(vertices.iter()) {
            if links.len() < count + network.degree(v) {
                links.resize(count + network.degree(v), (0, 0, 0));
            }
            for (u, kind) in network.links(v).take_while(|&(u, _)| u < v) {
                let other = positions[u as usize];
                links[count] = (position, other, kind);
                count += usize::from(other != OUTSIDE);
                work += 1;
            }
        }
        self.link_count = count;
        work
    }

    pub fn links(&self) -> &[(u32, u32, u32)] {
        &self.links[..self.link_count]
    }

    /// The ball as it is numbered. Balls with equal forms are isomorphic.
    pub fn write_form(&self, network: &Network, form: &mut Vec<(u32, u32, u32)>) {
        form.clear();
        form.extend(self.vertices.iter().map(|&v| (OUTSIDE, OUTSIDE, network.class(v))));
        form.extend_from_slice(self.links());
    }

    /// A hash of the vertices' classes and degrees. Isomorphic balls *one step larger* share it,
    /// since they hold all links of these vertices.
    pub fn degree_hash(&self, network: &Network) -> u64 {
        let of = |v| mix(mix(u64::from(network.class(v)) << 32 | network.degree(v) as u64));
        self.vertices.iter().fold(mix(of(self.vertices[0])), |sum, &v| sum.wrapping_add(of(v)))
    }

    /// A number that isomorphic balls share: two rounds of colour refinement, hashed.
    pub fn hash(&mut self, network: &Network, reverse: impl Fn(u32) -> u32) -> u64 {
        let Self { vertices, hashes, links, link_count, .. } = self;
        hashes.clear();
        hashes.extend(vertices.iter().map(|&v| [mix(u64::from(network.class(v)) + 1); 2]));
        hashes[0] = [!hashes[0][0]; 2];
        for _ in 0..2 {
            for &(u, v, kind) in &links[..*link_count] {
                for (from, to, kind) in [(u, v, kind), (v, u, reverse(kind))] {
                    let seen = hashes[from as usize][0].wrapping_mul(2 * u64::from(kind) + 3);
                    hashes[to as usize][1] = hashes[to as usize][1].wrapping_add(seen);
                }
            }
            hashes.iter_mut().for_each(|hash| *hash = [mix(mix(hash[1])); 2]);
        }
        hashes.iter().fold(0, |sum, hash| sum.wrapping_add(hash[0]))
    }
}

#[inline(always)]
fn mix(hash: u64) -> u64 {
    (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
