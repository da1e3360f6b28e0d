//! A subgraph of a few numbered vertices.

use conauto_core::{Error, Graph, Limits, Solver};

use crate::legend::Legend;

/// The fewest vertices that a census's subgraphs may have.
pub const MIN_SIZE: usize = 2;
/// The most vertices that a census's subgraphs may have.
pub const MAX_SIZE: usize = 8;
const MAX_FORM_LEN: usize = MAX_SIZE * (MAX_SIZE + 1) / 2;
/// A link is its kind plus one, so that zero is none.
pub(super) const NO_LINK: u32 = 0;

#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub size: usize,
    pub classes: [u32; MAX_SIZE],
    /// The link from one vertex to another.
    links: [[u32; MAX_SIZE]; MAX_SIZE],
}

/// A pattern as one row of numbers: for each vertex its class, then the links to it from earlier ones.
#[derive(Clone, Copy)]
pub(super) struct Form {
    numbers: [u32; MAX_FORM_LEN],
    len: usize,
}

impl Form {
    pub fn numbers(&self) -> &[u32] {
        &self.numbers[..self.len]
    }
}

impl Pattern {
    pub fn new(size: usize) -> Self {
        Self { size, classes: [0; MAX_SIZE], links: [[NO_LINK; MAX_SIZE]; MAX_SIZE] }
    }

    #[inline]
    pub fn link(&mut self, from: usize, to: usize, link: u32, legend: &Legend) {
        self.links[from][to] = link;
        self.links[to][from] = if link == NO_LINK { NO_LINK } else { legend.reverse(link - 1) + 1 };
    }

    pub fn is_connected(&self) -> bool {
        let neighbors = |v: usize| {
            let row = self.links[v].iter().enumerate();
            row.fold(0u32, |set, (u, &link)| set | u32::from(link != NO_LINK) << u)
        };
        let (mut reached, mut visited) = (1u32, 0);
        while reached != visited {
            let v = (reached & !visited).trailing_zeros();
            visited |= 1 << v;
            reached |= neighbors(v as usize);
        }
        reached.count_ones() as usize == self.size
    }

    /// The pattern with its vertices sorted by a hash of their surroundings, and their order.
    ///
    /// Equal forms are isomorphic. Isomorphic patterns nearly always have equal forms, and the
    /// certificate decides the rest, at twenty times the cost.
    pub fn sorted(&self) -> (Form, [usize; MAX_SIZE]) {
        let mix = |hash: u32| (hash ^ hash >> 15).wrapping_mul(0x9e37_79b1);
        let mut hashes = self.classes.map(|class| mix(class + 1));
        for _ in 0..2 {
            let old = hashes;
            for (hash, row) in hashes.iter_mut().zip(&self.links).take(self.size) {
                let seen =
                    row.iter().zip(old).map(|(&link, other)| mix(link.wrapping_mul(other | 1)));
                *hash = mix(seen.fold(*hash, u32::wrapping_add));
            }
        }
        let mut order = [0; MAX_SIZE];
        for v in 0..self.size {
            let earlier = (0..self.size).filter(|&u| (hashes[u], u) < (hashes[v], v));
            order[earlier.count()] = v;
        }
        let mut form = Form { numbers: [0; MAX_FORM_LEN], len: 0 };
        for (position, &v) in order[..self.size].iter().enumerate() {
            form.numbers[form.len] = self.classes[v];
            for (slot, &u) in form.numbers[form.len + 1..].iter_mut().zip(&order[..position]) {
                *slot = self.links[u][v];
            }
            form.len += position + 1;
        }
        (form, order)
    }
}

/// The certificate of a form's pattern, and each vertex's position in the canonical graph.
pub(super) fn label(
    form: &[u32],
    legend: &Legend,
    solver: &mut Solver,
) -> Result<(Vec<u8>, Vec<u32>), Error> {
    let graph = spell_out(form, legend)?;
    let (canonical, scheme) = solver.canonical_form_and_scheme(&graph, &Limits::default())?;
    Ok((graph.certificate_in(scheme, &canonical.labeling, &Limits::default())?, canonical.labeling))
}

/// The form's pattern as a digraph. Certificates do not tell an edge from an arc each way.
pub(super) fn spell_out(mut form: &[u32], legend: &Legend) -> Result<Graph, Error> {
    let (mut classes, mut links) = (Vec::with_capacity(MAX_SIZE), Vec::with_capacity(form.len()));
    while let [class, rest @ ..] = form {
        let (row, rest) = rest.split_at(classes.len());
        let linked = (0..).zip(row).filter(|&(_, &link)| link != NO_LINK);
        links.extend(linked.map(|(u, link)| (u, classes.len() as u32, link - 1)));
        classes.push(*class);
        form = rest;
    }
    legend.graph(true, &classes, links)
}
