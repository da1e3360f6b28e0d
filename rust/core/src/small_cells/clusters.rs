//! Merges small cells that determine each other into one variable, called a *cluster*.
//!
//! Across a matching or an octagon, a labelling of one cell dictates the other's. So a *label* of a
//! cluster is a labelling of its first cell. A constraint within one cluster is settled here, by
//! keeping the labels under which its pattern is least. Between clusters only parities are left.

use std::ops::Range;

use super::blocks::{Block, BlockReader, Shape};
use super::cells::Cells;
use super::perm::{self, CODES, POINTS, Perm, PermSet, Points, pairing, table};
use super::subgroup::Subgroup;
use crate::error::Result;
use crate::limits::Meter;
use crate::ragged::reserve;

const UNASSIGNED: u32 = u32::MAX;
const UNCHANGED: [Perm; CODES] = table!(0; CODES, |label| label as Perm);

/// Indexed by a pair of points and a pairing: the permutations that take the one into the other.
static INTO_PAIRING: [[PermSet; 3]; 16] = table!([0; 3]; 16, |pair| table!(0; 3, |wanted| {
    let (mut set, mut code) = (0, 0);
    while code < CODES {
        let image = perm::image_of_set(code as Perm, pair as Points);
        set |= ((pairing(image) == wanted) as PermSet) << code;
        code += 1;
    }
    set & perm::ALL
}));

/// Half of a small cell.
#[derive(Clone, Copy)]
pub(super) struct Half {
    pub cell: u32,
    points: Points,
}

pub(super) struct Cluster {
    /// The labels that are left are `group` applied after `base`.
    pub base: Perm,
    pub group: &'static Subgroup,
    cells: Range<u32>,
}

#[derive(Default)]
pub(super) struct Clusters {
    pub all: Vec<Cluster>,
    /// The blocks of two halves. Each has one of two patterns, by whether its halves' `side`s
    /// agree.
    pub parities: Vec<[Half; 2]>,
    cluster_of: Vec<u32>,
    /// For each cell, its labelling under each label of its cluster.
    labelings: Vec<[Perm; CODES]>,
    /// The cells, cluster after cluster.
    cells: Vec<u32>,
}

/// The labels of a set at which `pattern` is least.
#[inline(always)]
fn least(labels: PermSet, mut pattern: impl FnMut(usize) -> u32) -> PermSet {
    let (mut best, mut kept) = (u32::MAX, 0);
    for label in perm::members(labels) {
        let value = pattern(label as usize % CODES);
        kept = if value < best { 0 } else { kept } | PermSet::from(value <= best) << label;
        best = best.min(value);
    }
    kept
}

impl Clusters {
    pub fn new(cells: &Cells, meter: &Meter) -> Result<Self> {
        let count = cells.small_count;
        let mut clusters = Self {
            all: Vec::with_capacity(count),
            parities: Vec::with_capacity(2 * count),
            cluster_of: vec![UNASSIGNED; count],
            labelings: vec![UNCHANGED; count],
            cells: Vec::with_capacity(count),
        };
        let mut reader = BlockReader::new(cells);
        let mut labels = Vec::with_capacity(count);
        let trivial = Subgroup::with_members(1 << perm::IDENTITY);
        for first in 0..count as u32 {
            if clusters.cluster_of[first as usize] == UNASSIGNED {
                let start = clusters.cells.len() as u32;
                labels.push(clusters.gather(first, cells, &mut reader, meter)?);
                let cells = start..clusters.cells.len() as u32;
                clusters.all.push(Cluster { base: perm::IDENTITY, group: trivial, cells });
            }
        }
        meter.spend(clusters.parities.len())?;
        for &Half { cell, points } in clusters.parities.as_flattened() {
            if cells.get(cell).size as usize == POINTS {
                let labels = &mut labels[clusters.of(cell) as usize];
                *labels = clusters.with_least_pairing(*labels, cell, points);
            }
        }
        for (cluster, labels) in clusters.all.iter_mut().zip(labels) {
            cluster.base = labels.trailing_zeros() as Perm;
            let back = perm::inverse(cluster.base);
            let members = perm::members(labels).map(|label| 1 << perm::product(label, back));
            cluster.group = Subgroup::with_members(members.sum());
        }
        Ok(clusters)
    }

    /// Makes the next cluster, and returns its labels.
    #[inline]
    fn gather(
        &mut self,
        first: u32,
        cells: &Cells,
        reader: &mut BlockReader,
        meter: &Meter,
    ) -> Result<PermSet> {
        let size = cells.get(first).size;
        let mut labels = perm::SYMMETRIC[size as usize];
        let mut next = self.cells.len();
        self.admit(first);
        while let Some(&near) = self.cells.get(next) {
            next += 1;
            let blocks = reader.read(cells, near, meter)?;
            reserve(&mut self.parities, blocks.len())?;
            for &(far, block) in blocks {
                if far == near {
                    labels = self.with_least_block(labels, near, far, block);
                    continue;
                }
                match block.shape(size, cells.get(far).size) {
                    Shape::Uniform => {}
                    Shape::Halves(own, other) => self.parities.push([
                        Half { cell: near, points: own },
                        Half { cell: far, points: other },
                    ]),
                    _ if self.of(far) != UNASSIGNED => {
                        labels = self.with_least_block(labels, near, far, block);
                    }
                    Shape::Matching(mate) => {
                        self.follow(labels, near, far, |near| perm::product(near, mate));
                    }
                    Shape::Octagon => {
                        let pair = block.unlinked_pair();
                        labels = self.with_least_pairing(labels, near, pair);
                        let any = self.labeling(near, labels.trailing_zeros() as Perm);
                        let unlinked = pairing(perm::image_of_set(any, pair));
                        self.follow(labels, near, far, |near| block.sorting(near, unlinked));
                    }
                }
            }
        }
        Ok(labels)
    }

    #[inline]
    fn admit(&mut self, cell: u32) {
        self.cluster_of[cell as usize] = self.all.len() as u32;
        self.cells.push(cell);
    }

    #[inline(always)]
    fn follow(&mut self, labels: PermSet, near: u32, far: u32, dictate: impl Fn(Perm) -> Perm) {
        self.admit(far);
        let Ok([known, dictated]) = self.labelings.get_disjoint_mut([near as usize, far as usize])
        else {
            unreachable!("a cell does not follow itself");
        };
        for label in perm::members(labels) {
            dictated[label as usize % CODES] = dictate(known[label as usize % CODES]);
        }
    }

    fn with_least_block(&self, labels: PermSet, near: u32, far: u32, block: Block) -> PermSet {
        let (near, far) = (&self.labelings[near as usize], &self.labelings[far as usize]);
        least(labels, |label| block.labeled(near[label], far[label]))
    }

    #[inline]
    fn with_least_pairing(&self, labels: PermSet, cell: u32, pair: Points) -> PermSet {
        let labelings = &self.labelings[cell as usize];
        if *labelings == UNCHANGED {
            let [a, b, c] = table!(0; 3, |nth| INTO_PAIRING[pair as usize % 16][nth] & labels);
            let later = std::hint::select_unpredictable(b != 0, b, c);
            return std::hint::select_unpredictable(a != 0, a, later);
        }
        least(labels, |label| pairing(perm::image_of_set(labelings[label], pair)) as u32)
    }

    #[inline]
    pub fn of(&self, cell: u32) -> u32 {
        self.cluster_of[cell as usize]
    }

    #[inline]
    pub fn get(&self, cluster: u32) -> &Cluster {
        &self.all[cluster as usize]
    }

    #[inline]
    pub fn cells(&self, cluster: u32) -> &[u32] {
        let Range { start, end } = self.get(cluster).cells;
        &self.cells[start as usize..end as usize]
    }

    /// Where a cell's points go when its cluster has this label.
    #[inline]
    pub fn labeling(&self, cell: u32, label: Perm) -> Perm {
        self.labelings[cell as usize][label as usize % CODES]
    }

    /// Whether a half holds its cell's first position when the cluster has this label.
    #[inline]
    pub fn side(&self, half: Half, label: Perm) -> bool {
        perm::image_of_set(self.labeling(half.cell, label), half.points) & 1 == 1
    }
}
