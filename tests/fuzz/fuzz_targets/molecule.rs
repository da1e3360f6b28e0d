//! RDKit's binary form of a molecule, and the text of a SMARTS query.
#![no_main]

use conauto_core::Limits;
use conauto_core::encodings::{Atom, Bond, Detail, Molecule};

fn with_query(text: &str) -> Molecule {
    let (mut atom, mut bond) = (Atom::default(), Bond::default());
    (atom.query, bond.query, bond.ends) = (Some(text.into()), Some(text.into()), [0, 1]);
    let mut molecule = Molecule::default();
    (molecule.atoms, molecule.bonds) = (vec![atom, Atom::default()], vec![bond]);
    molecule
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let molecule = Molecule::from_rdkit_binary(data)
        .unwrap_or_else(|| with_query(&String::from_utf8_lossy(data)));
    for stereo in [false, true] {
        let detail = Detail { stereo, atom_maps: stereo };
        if let Ok(graph) = molecule.to_graph(detail, &Limits::default()) {
            conauto_fuzz::check_graph(&graph);
        }
    }
});
