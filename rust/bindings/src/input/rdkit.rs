//! RDKit's molecules: from their binary form where that is understood, and else atom by atom.

use std::time::Instant;

use conauto_core::encodings::{Atom, Bond, Chirality, Detail, Molecule};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use super::builder::Builder;
use super::options::Options;
use crate::errors::{OrRaise, push, show};
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::{self, Object, adapter, imported};
use crate::runtime::pacer::Pacer;

const DETAIL_DROPPED: &str = "a molecule's stereochemistry, atom maps or direction of dative bonds \
    is ignored: keep them with Graph.from_molecule, which takes atom_maps=True for the maps; \
    stereo=True when reading a file keeps all but the maps";

/// The graph of the plain colours, or of those that the keywords choose.
pub fn read<'py>(
    mol: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let (of_atoms, of_bonds) = (options.node_attr.is_given(), options.edge_attr.is_given());
    let molecule = describe_recounted(mol, pacer)?;
    left_out(mol, &molecule, !of_atoms)?.map_or(Ok(()), |text| options.warn(pacer.py, &text))?;
    let mol = &if of_atoms || of_bonds { recounted(mol, true)? } else { mol.clone() };
    let mut builder = Builder::new(false, Some(true));
    builder.set_n(molecule.atoms.len())?;
    for (index, atom) in molecule.atoms.iter().enumerate() {
        if of_atoms {
            options.node_attr.read(index, &atom_at(mol, index)?, &mut builder, pacer)?;
        } else {
            builder.node_colors.set(index, atom).or_raise()?;
        }
        pacer.advance(1)?;
    }
    for (index, bond) in molecule.bonds.iter().enumerate() {
        builder.add_edge(bond.ends[0], bond.ends[1]).or_raise()?;
        if of_bonds {
            options.edge_attr.read(index, &bond_at(mol, index)?, &mut builder, pacer)?;
        } else {
            builder.edge_colors.set(index, bond).or_raise()?;
        }
        pacer.advance(1)?;
    }
    if (!of_atoms && molecule.has_atom_detail()) || (!of_bonds && molecule.has_bond_detail()) {
        options.warn(pacer.py, DETAIL_DROPPED)?;
    }
    options.finish(builder, None, pacer)
}

/// `Graph.from_molecule`.
pub fn read_in_detail<'py>(
    mol: &Object<'py>,
    detail: Detail,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let py = pacer.py;
    if mol.is_instance_of::<PyString>() {
        let left = pacer.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        let arguments = (mol, "smiles", detail.stereo, left.map(|left| left.as_secs_f64()));
        let parsed = adapter!(py, "rdkit", "molecule")?.call1(arguments)?;
        return read_in_detail(&parsed, detail, pacer);
    } else if Kind::of(mol)? != Kind::Molecule {
        let hint =
            if mol.is_none() { ", which RDKit returns for what it cannot parse" } else { "" };
        let message = format!("expected an RDKit Mol or SMILES text, not {}{hint}", show(mol));
        return Err(PyTypeError::new_err(message));
    }
    let mut molecule = describe_recounted(mol, pacer)?;
    left_out(mol, &molecule, true)?.map_or(Ok(()), |text| crate::warnings::warn(py, &text))?;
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
    adapter!(py, "rdkit", "refuse_relative")?.call1((mol, Graph::from_core(core.clone(), None)))?;
    let names = objects::numbers(py, atoms)?;
    (0..core.n() - atoms)
        .try_for_each(|helper| names.append(objects::numbered(intern!(py, "stereo"), helper)?))?;
    Ok(Graph::from_core(core, Some(objects::tuple(&names)?.unbind())))
}

/// A warning of what no graph holds, such as S-groups.
fn left_out(mol: &Object<'_>, molecule: &Molecule, with_labels: bool) -> PyResult<Option<String>> {
    let has_dummy = molecule.atoms.iter().any(|atom| atom.element == 0);
    adapter!(mol.py(), "rdkit", "left_out")?.call1((mol, has_dummy, with_labels))?.extract()
}

/// A copy with its hydrogens counted anew. Editing an atom or a bond leaves the old count in
/// place without a sign, and the caller's molecule must stay as it is.
fn recounted<'py>(mol: &Object<'py>, with_properties: bool) -> PyResult<Object<'py>> {
    let py = mol.py();
    let copy = imported!(py, "rdkit.Chem.rdchem", "Mol")?.call1((mol, !with_properties))?;
    let strict = false;
    copy.call_method1(intern!(py, "UpdatePropertyCache"), (strict,))?;
    Ok(copy)
}

/// The copy is spared where the counts are plainly right.
fn describe_recounted<'py>(mol: &Object<'py>, pacer: &mut Pacer<'py>) -> PyResult<Molecule> {
    match from_binary(mol)?.filter(Molecule::has_usual_valences) {
        Some(molecule) => Ok(molecule),
        None => describe(&recounted(mol, false)?, pacer),
    }
}

fn from_binary(mol: &Object<'_>) -> PyResult<Option<Molecule>> {
    // RDKit's `PropertyPickleOptions.NoConformers`, and no properties either.
    const BARE: u32 = 0x2_0000;
    let binary = mol.call_method1(intern!(mol.py(), "ToBinary"), (BARE,))?;
    Ok(Molecule::from_rdkit_binary(binary.cast::<PyBytes>()?.as_bytes()))
}

fn describe<'py>(mol: &Object<'py>, pacer: &mut Pacer<'py>) -> PyResult<Molecule> {
    if let Some(molecule) = from_binary(mol)? {
        return Ok(molecule);
    }
    let mut molecule = Molecule::default();
    for index in 0..mol.call_method0("GetNumAtoms")?.extract()? {
        push(&mut molecule.atoms, describe_atom(&atom_at(mol, index)?)?)?;
        pacer.after_callback()?;
    }
    for index in 0..mol.call_method0("GetNumBonds")?.extract()? {
        push(&mut molecule.bonds, describe_bond(&bond_at(mol, index)?)?)?;
        pacer.after_callback()?;
    }
    Ok(molecule)
}

fn atom_at<'py>(mol: &Object<'py>, index: usize) -> PyResult<Object<'py>> {
    mol.call_method1(intern!(mol.py(), "GetAtomWithIdx"), (index,))
}

fn bond_at<'py>(mol: &Object<'py>, index: usize) -> PyResult<Object<'py>> {
    mol.call_method1(intern!(mol.py(), "GetBondWithIdx"), (index,))
}

/// Calls a method without arguments and converts its result.
macro_rules! get {
    ($object:expr, $method:literal) => {
        $object.call_method0(intern!($object.py(), $method))?.extract()?
    };
}

fn describe_atom(source: &Object<'_>) -> PyResult<Atom> {
    let mut atom = Atom::default();
    atom.element = get!(source, "GetAtomicNum");
    atom.charge = get!(source, "GetFormalCharge");
    atom.isotope = get!(source, "GetIsotope");
    atom.hydrogens = get!(source, "GetTotalNumHs");
    atom.has_fixed_hydrogens = get!(source, "GetNoImplicit");
    atom.radicals = get!(source, "GetNumRadicalElectrons");
    atom.map = get!(source, "GetAtomMapNum");
    atom.chirality = Chirality::from_rdkit(get!(source, "GetChiralTag"));
    atom.query = query(source)?;
    Ok(atom)
}

fn describe_bond(source: &Object<'_>) -> PyResult<Bond> {
    let mut bond = Bond::default();
    bond.ends = [get!(source, "GetBeginAtomIdx"), get!(source, "GetEndAtomIdx")];
    bond.kind = source.call_method0("GetBondType")?.getattr("name")?.extract::<String>()?.into();
    let (stereo, mut atoms) = (get!(source, "GetStereo"), Vec::new());
    if stereo != 0 {
        for atom in source.call_method0("GetStereoAtoms")?.try_iter()? {
            atoms.push(atom?.extract()?);
        }
    }
    bond.set_rdkit_stereo(get!(source, "GetBondDir"), stereo, &atoms);
    bond.query = query(source)?;
    Ok(bond)
}

fn query(item: &Object<'_>) -> PyResult<Option<String>> {
    let has_query: bool = get!(item, "HasQuery");
    has_query.then(|| Ok(get!(item, "GetSmarts"))).transpose()
}
