//! Marks that tell no isomers apart, as on the middle carbon of isopropanol. They are dropped, so
//! that it does not matter whether a program has left them there.

use std::collections::{BTreeMap, BTreeSet};

use super::molecule::Molecule;
use super::stereo::{Stereo, add_bond};
use crate::error::Result;
use crate::graph::{Graph, GraphBuilder, Repeats};
use crate::limits::{Limits, Meter};
use crate::{Method, Solver};

/// What an atom of one test costs, in the meter's units.
const WORK_PER_ATOM: usize = 64;

/// A mark is void if a symmetry keeps it in place and inverts it alone. Two void marks can owe
/// that to each other, as in 1,3,5-trimethylcyclohexane, and dropping both would merge isomers.
/// So a mark goes only if such a symmetry also keeps all other void marks in place.
pub(super) fn without_void(
    molecule: &Molecule,
    unmarked: &Graph,
    mut marks: Vec<Stereo>,
    limits: &Limits,
) -> Result<Vec<Stereo>> {
    let (mut solver, meter, n) = (Solver::new()?, Meter::new(limits), molecule.atoms.len());
    let orbits = solver.automorphisms(unmarked, limits)?.group.orbits(n);
    let alike = |u: u32, v: u32| orbits[u as usize] == orbits[v as usize];
    while marks.iter().any(|mark| mark.has_neighbors(alike)) {
        let ties = Ties::new(molecule, &marks);
        let mut is_void = |index: usize, colors: &[(u32, Vec<usize>)]| -> Result<bool> {
            let (atoms, own) = ties.region(index, colors);
            meter.spend(atoms.len() * WORK_PER_ATOM)?;
            let graph = |tested: &Stereo| {
                let mut builder =
                    GraphBuilder { directed: true, repeats: Repeats::Count, ..Default::default() };
                let mut vertex = BTreeMap::new();
                for (&atom, &color) in &atoms {
                    vertex.insert(atom, builder.add_node(color)?);
                }
                for &tie in own.iter().filter(|&&tie| tie != index) {
                    match tie.checked_sub(marks.len()).map(|bond| &molecule.bonds[bond]) {
                        Some(bond) => add_bond(&mut builder, bond.ends.map(|v| vertex[&v]), bond)?,
                        None => marks[tie].add_to(&mut builder, |atom| vertex[&atom])?,
                    }
                }
                tested.add_to(&mut builder, |atom| vertex[&atom])?;
                builder.build()
            };
            let (a, b) = (graph(&marks[index])?, graph(&marks[index].clone().inverted())?);
            Ok(solver.find_isomorphism(&a, &b, Method::Auto, limits)?.mapping.is_some())
        };
        // An atom's orbit, and the marks that pin it.
        let mut colors: Vec<_> = orbits.iter().map(|&orbit| (orbit, Vec::new())).collect();
        let mut void = Vec::new();
        for (index, mark) in marks.iter().enumerate() {
            if mark.has_neighbors(alike) && is_void(index, &colors)? {
                void.push(index);
            }
        }
        for &index in &void {
            marks[index].atoms().iter().for_each(|&atom| colors[atom as usize].1.push(index));
        }
        let mut stays = vec![true; marks.len()];
        for &index in &void {
            stays[index] = void.len() > 1 && !is_void(index, &colors)?;
        }
        if !stays.contains(&false) {
            break;
        }
        marks = marks.into_iter().zip(stays).filter_map(|(m, stays)| stays.then_some(m)).collect();
    }
    Ok(marks)
}

/// The marks and then the bonds, each of which ties some atoms together.
struct Ties<'a> {
    marks: &'a [Stereo],
    atoms: Vec<Vec<u32>>,
    of_atom: Vec<Vec<usize>>,
}

impl<'a> Ties<'a> {
    fn new(molecule: &Molecule, marks: &'a [Stereo]) -> Self {
        let bonds = molecule.bonds.iter().map(|bond| bond.ends.to_vec());
        let atoms: Vec<_> = marks.iter().map(Stereo::scope).chain(bonds).collect();
        let mut of_atom = vec![Vec::new(); molecule.atoms.len()];
        for (tie, own) in atoms.iter().enumerate() {
            own.iter().for_each(|&atom| of_atom[atom as usize].push(tie));
        }
        Self { marks, atoms, of_atom }
    }

    /// The atoms, each with its cell, and the ties that decide whether a mark is void.
    ///
    /// A symmetry that keeps the mark in place also keeps each layer of a breadth-first search from
    /// it. An atom that is alone of its colour in a layer cannot move, so the search ends there,
    /// and a polymer's test sees one unit.
    fn region(&self, mark: usize, colors: &[impl Ord]) -> (BTreeMap<u32, u32>, BTreeSet<usize>) {
        let (mut cell_of, mut ties) = (BTreeMap::new(), BTreeSet::from([mark]));
        let (mut layer, mut next) = (self.marks[mark].atoms().to_vec(), self.atoms[mark].clone());
        let color = |&atom: &u32| &colors[atom as usize];
        while !layer.is_empty() {
            layer.sort_by_key(|atom| (color(atom), *atom));
            layer.dedup();
            for cell in layer.chunk_by(|u, v| color(u) == color(v)) {
                cell_of.extend(cell.iter().map(|&atom| (atom, cell[0])));
                for &atom in cell.iter().filter(|_| cell.len() > 1) {
                    let new = self.of_atom[atom as usize].iter().filter(|&&tie| ties.insert(tie));
                    next.extend(new.flat_map(|&tie| &self.atoms[tie]));
                }
            }
            layer = next.drain(..).filter(|atom| !cell_of.contains_key(atom)).collect();
        }
        (cell_of, ties)
    }
}
