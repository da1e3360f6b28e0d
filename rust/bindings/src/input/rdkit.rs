//! RDKit's molecules: from their binary form where that is understood, and else atom by atom.

use conauto_core::encodings::{Atom, Bond, Chirality, Detail, Molecule};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use super::attrs::Subject;
use super::builder::Builder;
use super::options::Options;
use crate::errors::{OrRaise, push, show};
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::{Object, adapter};
use crate::runtime::pacer::Pacer;

const DETAIL_DROPPED: &str = "a molecule's stereochemistry, atom maps or direction of dative bonds \
    is ignored: keep them with Graph.from_molecule, which takes atom_maps=True for the maps; \
    stereo=True when reading a file keeps all but the maps";

/// The graph of the plain colours, or of those that the keywords choose.
pub fn read<'py>(mol: &Object<'py>, builder: &mut Builder<'py>) -> PyResult<()> {
    builder.describe(false, true)?;
    let (py, molecule) = (mol.py(), describe_recounted(mol, &mut builder.pacer)?);
    let [of_atoms, of_bonds] = [Subject::Node, Subject::Edge].map(|of| builder.wants_data(of));
    builder.options.warn_of(&left_out(mol, &molecule, !of_atoms)?)?;
    builder.set_n(molecule.atoms.len())?;
    for (index, atom) in molecule.atoms.iter().enumerate().filter(|_| !of_atoms) {
        builder.graph.node_colors.set(index, atom).or_raise()?;
    }
    for bond in &molecule.bonds {
        let edge = builder.add_edge(bond.ends[0], bond.ends[1])?;
        if !of_bonds {
            builder.graph.edge_colors.set(edge, bond).or_raise()?;
        }
        builder.pacer.advance(1)?;
    }
    if of_atoms || of_bonds {
        let (atoms, bonds) = adapter!(py, "rdkit", "data")?.call1((mol,))?.extract()?;
        builder.read_all_data(Subject::Node, &atoms)?;
        builder.read_all_data(Subject::Edge, &bonds)?;
    }
    if (!of_atoms && molecule.has_atom_detail()) || (!of_bonds && molecule.has_bond_detail()) {
        builder.options.warn(py, DETAIL_DROPPED)?;
    }
    Ok(())
}

/// `Graph.from_molecule`.
pub fn read_in_detail(mol: &Object<'_>, detail: Detail, pacer: &mut Pacer<'_>) -> PyResult<Graph> {
    let py = mol.py();
    if mol.is_instance_of::<PyString>() {
        let arguments = (mol, "smiles", detail.stereo, pacer.seconds_left());
        let parsed = adapter!(py, "rdkit", "molecule")?.call1(arguments)?;
        return read_in_detail(&parsed, detail, pacer);
    } else if Kind::of(mol)? != Kind::Molecule {
        let hint =
            if mol.is_none() { ", which RDKit returns for what it cannot parse" } else { "" };
        let message = format!("expected an RDKit Mol or SMILES text, not {}{hint}", show(mol));
        return Err(PyTypeError::new_err(message));
    }
    let mut molecule = describe_recounted(mol, pacer)?;
    Options::new(None, None)?.warn_of(&left_out(mol, &molecule, true)?)?;
    // A molecule that was parsed without sanitising has only the slashes around its double bonds.
    if detail.stereo
        && molecule.unperceived_double_bond().is_some()
        && !mol.call_method1("HasProp", ("_StereochemDone",))?.is_truthy()?
    {
        let copy = adapter!(py, "rdkit_marks", "perceived")?.call1((mol,))?;
        molecule.bonds = describe(&copy, pacer)?.bonds;
    }
    let (atoms, size) = (molecule.atoms.len(), molecule.atoms.len() + molecule.bonds.len());
    let core = pacer.stoppable(size, move |limits| molecule.to_graph(detail, limits))?;
    if core.n() == atoms {
        return Ok(Graph::from_core(core, None));
    }
    let graph = Bound::new(py, Graph::from_core(core, None))?;
    let names = adapter!(py, "rdkit", "stereo_names")?.call1((mol, &graph))?;
    Ok(Graph::from_core(graph.get().core.clone(), names.extract()?))
}

/// A warning of what no graph holds, such as S-groups.
fn left_out<'py>(mol: &Object<'py>, of: &Molecule, with_labels: bool) -> PyResult<Object<'py>> {
    let has_dummy = of.atoms.iter().any(|atom| atom.element == 0);
    adapter!(mol.py(), "rdkit", "left_out")?.call1((mol, has_dummy, with_labels))
}

/// With its hydrogens counted anew, unless the counts are plainly right.
fn describe_recounted(mol: &Object<'_>, pacer: &mut Pacer<'_>) -> PyResult<Molecule> {
    match from_binary(mol)?.filter(Molecule::has_usual_valences) {
        Some(molecule) => Ok(molecule),
        None => describe(&adapter!(mol.py(), "rdkit", "recounted")?.call1((mol,))?, pacer),
    }
}

fn from_binary(mol: &Object<'_>) -> PyResult<Option<Molecule>> {
    // RDKit's `PropertyPickleOptions.NoConformers`, and no properties either.
    const BARE: u32 = 0x2_0000;
    let binary = mol.call_method1(intern!(mol.py(), "ToBinary"), (BARE,))?;
    Ok(Molecule::from_rdkit_binary(binary.cast::<PyBytes>()?.as_bytes()))
}

fn describe(mol: &Object<'_>, pacer: &mut Pacer<'_>) -> PyResult<Molecule> {
    if let Some(molecule) = from_binary(mol)? {
        return Ok(molecule);
    }
    let mut molecule = Molecule::default();
    for fields in adapter!(mol.py(), "rdkit", "atoms")?.call1((mol,))?.try_iter()? {
        let (mut atom, (element, state, (map, tag))) = (Atom::default(), fields?.extract()?);
        (atom.element, atom.charge, atom.isotope, atom.query) = element;
        (atom.hydrogens, atom.has_fixed_hydrogens, atom.radicals) = state;
        (atom.map, atom.chirality) = (map, Chirality::from_rdkit(tag));
        push(&mut molecule.atoms, atom)?;
        pacer.after_callback()?;
    }
    for fields in adapter!(mol.py(), "rdkit", "bonds")?.call1((mol,))?.try_iter()? {
        let (ends, kind, query, (direction, stereo, atoms)): (_, String, _, (_, _, Vec<u32>)) =
            fields?.extract()?;
        let mut bond = Bond::default();
        (bond.ends, bond.kind, bond.query) = (ends, kind.into(), query);
        bond.set_rdkit_stereo(direction, stereo, &atoms);
        push(&mut molecule.bonds, bond)?;
        pacer.after_callback()?;
    }
    Ok(molecule)
}
