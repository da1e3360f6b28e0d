//! A molecule as a graph: by its plain colours, or with all that tells isomers apart.

use super::molecule::{Atom, Bond, Molecule};
use super::smarts::{atom_query, bond_query};
use super::stereo::{Stereo, add_bond};
use super::void_stereo::without_void;
use crate::error::{Error, Result};
use crate::graph::color::Color;
use crate::graph::{Graph, GraphBuilder, Repeats};
use crate::limits::Limits;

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
        let mut stereo = if detail.stereo { Stereo::of(self, detail.atom_maps)? } else { vec![] };
        if !stereo.is_empty() {
            stereo = without_void(self, &self.encode(&[], detail)?, stereo, limits)?;
        }
        self.encode(&stereo, detail)
    }

    fn encode(&self, stereo: &[Stereo], detail: Detail) -> Result<Graph> {
        let directed = self.bonds.iter().any(Bond::is_dative)
            || stereo.iter().any(|choice| matches!(choice, Stereo::Center { .. }));
        let mut builder = GraphBuilder { directed, repeats: Repeats::Count, ..Default::default() };
        for atom in &self.atoms {
            match (atom.radicals, if detail.atom_maps { atom.map } else { 0 }) {
                (0, 0) => builder.add_node(atom)?,
                (radicals, map) => builder.add_node((atom, radicals, map))?,
            };
        }
        self.bonds.iter().try_for_each(|bond| add_bond(&mut builder, bond.ends, bond))?;
        stereo.iter().try_for_each(|choice| choice.add_to(&mut builder, |atom| atom))?;
        builder.build()
    }
}
