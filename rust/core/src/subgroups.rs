//! Questions about a known group that a new search of its graph answers sooner than its generators.
//!
//! Each group here is the whole group of the graph with its orbits for colours.

use crate::api::Solver;
use crate::error::Result;
use crate::graph::Graph;
use crate::graph::structure::{Structure, inverse};
use crate::group::Group;
use crate::group::chain::{StabilizerChain, check_range, strong_generators};
use crate::limits::{Limits, ensure_memory};
use crate::search::sparse;
use crate::solution::Goal;

const BYTES_PER_VERTEX: usize = 32;

impl Solver {
    /// The subgroup that fixes each of the vertices or, if `setwise`, maps them onto themselves.
    ///
    /// `group` is that of `graph`, or a stabiliser in it. This takes one search.
    pub fn stabilizer(
        &mut self,
        graph: &Graph,
        group: &Group,
        vertices: &[u32],
        setwise: bool,
        limits: &Limits,
    ) -> Result<Group> {
        let n = graph.n();
        check_vertices(graph, group, vertices)?;
        let orbits = group.orbits(n);
        let mut keys = orbits.clone();
        for &v in vertices {
            keys[v as usize] = n as u32 + if setwise { orbits[v as usize] } else { v };
        }
        let classes = numbered(keys);
        if classes == numbered(orbits) {
            return Ok(group.clone());
        }
        let links = graph.structure.clone_links()?;
        let colored = Structure {
            classes,
            links,
            reverse: graph.structure.reverse.clone(),
            ..graph.structure
        };
        Ok(self.solve_structure(&self.context(limits).free(), &colored, Goal::GROUP)?.group)
    }

    /// The group again, with its reduced strong generating set for the vertices in this order: first
    /// those of `base`, then the others. It depends on the group and the order alone.
    ///
    /// From the last vertex to the first, while the generators so far do not give its whole orbit
    /// under the stabiliser of the earlier ones, the next is the element of that stabiliser that
    /// takes it outside and whose list of images is least.
    pub fn strong_generators(
        &mut self,
        graph: &Graph,
        group: &Group,
        base: &[u32],
        limits: &Limits,
    ) -> Result<Group> {
        let (n, context) = (graph.n(), self.context(limits));
        check_vertices(graph, group, base)?;
        let mut is_listed = vec![false; n];
        let all = base.iter().copied().chain(0..n as u32);
        let order: Vec<u32> =
            all.filter(|&v| !std::mem::replace(&mut is_listed[v as usize], true)).collect();
        let rank = inverse(&order);
        let search = || sparse::find_strong_group(&graph.structure, group, &rank, &context);
        strong_generators(group, [&order, &rank], search, &context.meter)
    }

    /// As [`StabilizerChain::new`], but often much sooner where the generators are not strong.
    pub fn stabilizer_chain(
        &mut self,
        graph: &Graph,
        group: &Group,
        limits: &Limits,
    ) -> Result<StabilizerChain> {
        let (n, context) = (graph.n(), self.context(limits));
        let search = || {
            let rank: Vec<u32> = (0..n as u32).collect();
            sparse::find_strong_group(&graph.structure, group, &rank, &context)
        };
        StabilizerChain::with_search(group, n, search, &context.meter)
    }
}

fn check_vertices(graph: &Graph, group: &Group, vertices: &[u32]) -> Result<()> {
    ensure_memory(BYTES_PER_VERTEX * graph.n())?;
    let moved = group.generators().flatten().map(|pair| pair[0]);
    check_range(moved.chain(vertices.iter().copied()), graph.n())
}

/// Numbers keys below twice their count from 0, by first appearance.
fn numbered(mut keys: Vec<u32>) -> Vec<u32> {
    let (mut numbers, mut count) = (vec![u32::MAX; 2 * keys.len()], 0);
    for key in &mut keys {
        let number = &mut numbers[*key as usize];
        if *number == u32::MAX {
            (*number, count) = (count, count + 1);
        }
        *key = *number;
    }
    keys
}
