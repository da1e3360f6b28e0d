//! Copies one component of a residual graph out as a graph of its own.

use std::borrow::Cow;

use super::residual::Residual;
use crate::bits::{self, BitMatrix, words_for};
use crate::error::Result;
use crate::graph::structure::{Links, Lists, Storage, Structure};
use crate::limits::ensure_memory;
use crate::refine::Refiner;

pub(super) struct Extractor {
    /// Each vertex's number in its component.
    local: Vec<u32>,
    /// The vertices of the current component.
    members: Vec<u64>,
    scratch: Vec<u64>,
    kinds: Vec<u32>,
}

impl Extractor {
    pub fn new(n: usize) -> Self {
        Self {
            local: vec![0; n],
            members: vec![0; words_for(n)],
            scratch: vec![0; words_for(n)],
            kinds: Vec::new(),
        }
    }

    /// The component whose vertices, sorted by cell, are `vertices`. The cells become its classes,
    /// and are equitable in it.
    pub fn extract(
        &mut self,
        refiner: &Refiner,
        residual: &Residual,
        vertices: &[u32],
    ) -> Result<Structure> {
        for (index, &v) in vertices.iter().enumerate() {
            self.local[v as usize] = index as u32;
            bits::insert(&mut self.members, v);
        }
        let (classes, link_count) = self.survey(refiner, residual, vertices);
        let whole = refiner.graph;
        let kinds = &self.kinds;
        let local_kind = |kind: u32| {
            if kinds.len() == 1 { 0 } else { kinds.partition_point(|&other| other < kind) as u32 }
        };
        let reverse = match kinds.len() {
            1 => Cow::Borrowed(&[0][..]),
            _ => kinds.iter().map(|&kind| local_kind(whole.reverse[kind as usize])).collect(),
        };

        let n = vertices.len();
        let mut links = empty_links(n, link_count, kinds.len())?;
        for (row, &v) in vertices.iter().enumerate() {
            refiner.context.meter.spend(1 + whole.mean_degree())?;
            let (local, members, scratch) = (&self.local, &self.members, &mut self.scratch);
            match &mut links {
                Links::Layers(layers) => {
                    residual.for_each_link(refiner, v, members, scratch, |u, kind| {
                        layers[local_kind(kind) as usize].set(row, local[u as usize] as usize);
                    })
                }
                Links::Lists(lists) => {
                    residual.for_each_link(refiner, v, members, scratch, |u, kind| {
                        lists.targets.push(local[u as usize]);
                        if kinds.len() > 1 {
                            lists.kinds.push(local_kind(kind));
                        }
                    });
                    lists.offsets.push(lists.targets.len() as u32);
                }
            }
        }
        vertices.iter().for_each(|&v| bits::remove(&mut self.members, v));
        Ok(Structure { n, classes, reverse, links, link_count })
    }

    /// Finds the classes, the number of links and the kinds in use from one vertex of each cell.
    fn survey(
        &mut self,
        refiner: &Refiner,
        residual: &Residual,
        vertices: &[u32],
    ) -> (Vec<u32>, usize) {
        let partition = refiner.partition();
        let mut classes = Vec::with_capacity(vertices.len());
        let mut link_count = 0;
        self.kinds.clear();
        for (class, run) in
            vertices.chunk_by(|&u, &v| partition.cell_of(u) == partition.cell_of(v)).enumerate()
        {
            classes.resize(classes.len() + run.len(), class as u32);
            residual.for_each_link(refiner, run[0], &self.members, &mut self.scratch, |_, kind| {
                link_count += run.len();
                if self.kinds.last() != Some(&kind) {
                    self.kinds.push(kind);
                }
            });
        }
        self.kinds.sort_unstable();
        self.kinds.dedup();
        (classes, link_count)
    }
}

fn empty_links(n: usize, link_count: usize, kinds: usize) -> Result<Links> {
    if Storage::preferred(n, link_count, kinds) == Storage::Dense {
        return Ok(Links::Layers((0..kinds).map(|_| BitMatrix::zeros(n)).collect::<Result<_>>()?));
    }
    let kind_entries = if kinds > 1 { link_count } else { 0 };
    ensure_memory(size_of::<u32>() * (n + link_count + kind_entries))?;
    let mut offsets = Vec::with_capacity(n + 1);
    offsets.push(0);
    Ok(Links::Lists(Lists {
        offsets,
        targets: Vec::with_capacity(link_count),
        kinds: Vec::with_capacity(kind_entries),
    }))
}
