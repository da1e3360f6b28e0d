//! A molecule as a graph: by its plain colours, or with all that tells isomers apart.

use super::molecule::{Atom, Bond, Molecule};
use super::smarts::{atom_query, bond_query};
use super::stereo::{Stereo, join};
use crate::error::{Error, Result};
use crate::graph::color::Color;
use crate::graph::{Graph, GraphBuilder, Repeats};
use crate::limits::Limits;
use crate::{Method, Solver};

/// What [`Molecule::to_graph`] keeps beside radicals and the direction of dative bonds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detail {
    /// Tetrahedral centres and double bonds.
    pub stereo: bool,
    /// Atom map numbers.
    pub atom_maps: bool,
}

/// An atom's plain colour: `(element, charge, isotope, hydrogens)`, or `("SMARTS", text)`.
impl Color for Atom {
    #[inline]
    fn push_to(&self, out: &mut Vec<u8>) {
        match self.query.as_deref().and_then(atom_query) {
            Some(query) => ("SMARTS", query).push_to(out),
            None => (self.element, self.charge, self.isotope, self.hydrogens).push_to(out),
        }
    }
}

/// A bond's colour: the name of its type, or `("SMARTS", text)`.
impl Color for Bond {
    #[inline]
    fn push_to(&self, out: &mut Vec<u8>) {
        match &self.query {
            Some(query) => ("SMARTS", bond_query(query)).push_to(out),
            None => self.kind.push_to(out),
        }
    }
}

impl Molecule {
    /// The graph of the atoms, followed by helper vertices for the stereochemistry.
    ///
    /// Its automorphisms are determined by what they do to the atoms. Without stereo, radicals,
    /// maps and dative bonds, it is the graph of the plain colours.
    ///
    /// # Errors
    /// If a bond names a missing atom, or stereo is wanted and is of a kind that has no encoding.
    pub fn to_graph(&self, detail: Detail, limits: &Limits) -> Result<Graph> {
        let n = self.atoms.len();
        for (edge, bond) in self.bonds.iter().enumerate() {
            if let Some(&vertex) = bond.ends.iter().find(|&&end| end as usize >= n) {
                return Err(Error::VertexOutOfRange { edge, vertex: vertex.into(), n });
            }
        }
        let encoder = Encoder { molecule: self, atom_maps: detail.atom_maps, limits };
        let mut stereo = if detail.stereo { Stereo::of(self)? } else { Vec::new() };
        if !stereo.is_empty() {
            encoder.drop_void_stereo(&mut stereo)?;
        }
        encoder.graph(&stereo, &[])
    }
}

struct Encoder<'a> {
    molecule: &'a Molecule,
    atom_maps: bool,
    limits: &'a Limits<'a>,
}

impl Encoder<'_> {
    /// The graph with this stereo, in which no automorphism moves the `pinned` ones of it.
    fn graph(&self, stereo: &[Stereo], pinned: &[usize]) -> Result<Graph> {
        let Molecule { atoms, bonds } = self.molecule;
        let directed = bonds.iter().any(Bond::is_dative)
            || stereo.iter().any(|choice| matches!(choice, Stereo::Center { .. }));
        let mut builder = GraphBuilder { directed, repeats: Repeats::Count, ..Default::default() };
        for atom in atoms {
            match (atom.radicals, if self.atom_maps { atom.map } else { 0 }) {
                (0, 0) => builder.add_node(atom)?,
                (radicals, map) => builder.add_node((atom, radicals, map))?,
            };
        }
        for bond in bonds {
            if bond.is_dative() {
                builder.add_colored_edge(bond.ends[0], bond.ends[1], bond)?;
            } else {
                join(&mut builder, bond.ends, bond)?;
            }
        }
        stereo.iter().try_for_each(|choice| choice.add_to(&mut builder))?;
        for &index in pinned {
            for &atom in stereo[index].atoms() {
                builder.add_colored_edge(atom, atom, index)?;
            }
        }
        builder.build()
    }

    /// Drops marks that tell no isomers apart, as on the middle carbon of isopropanol, so that it
    /// does not matter whether a program has left them there.
    ///
    /// A mark is void if a symmetry keeps it in place and inverts it alone. Two void marks can owe
    /// that to each other, as in 1,3,5-trimethylcyclohexane, and dropping both would merge isomers.
    /// So a mark goes only if such a symmetry also keeps all other void marks in place.
    fn drop_void_stereo(&self, stereo: &mut Vec<Stereo>) -> Result<()> {
        let mut solver = Solver::new()?;
        let group = solver.automorphisms(&self.graph(&[], &[])?, self.limits)?.group;
        let orbits = group.orbits(self.molecule.atoms.len());
        let alike = |u: u32, v: u32| orbits[u as usize] == orbits[v as usize];
        let mut is_void = |stereo: &[Stereo], index: usize, pinned: &[usize]| -> Result<bool> {
            let mut inverted = stereo.to_vec();
            inverted[index] = stereo[index].clone().inverted();
            let (a, b) = (self.graph(stereo, pinned)?, self.graph(&inverted, pinned)?);
            Ok(solver.find_isomorphism(&a, &b, Method::Auto, self.limits)?.mapping.is_some())
        };
        loop {
            let (mut void, mut dropped) = (Vec::new(), Vec::new());
            for index in 0..stereo.len() {
                if stereo[index].has_neighbors(alike) && is_void(stereo, index, &[index])? {
                    void.push(index);
                }
            }
            for &index in &void {
                if void.len() == 1 || is_void(stereo, index, &void)? {
                    dropped.push(index);
                }
            }
            if dropped.is_empty() {
                return Ok(());
            }
            dropped.into_iter().rev().for_each(|index| _ = stereo.remove(index));
        }
    }
}
