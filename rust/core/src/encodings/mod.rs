//! Molecules, hypergraphs and matrices as graphs that are isomorphic exactly when they are.
//!
//! Certificates of these graphs are stored, so every colour and helper vertex here is as fixed as a
//! certificate scheme. `docs/molecules.md` and `docs/inputs.md` specify them.

mod incidence;
mod molecule;
mod rdkit;
mod smarts;
mod stereo;
mod structure;
mod valence;
mod void_stereo;

pub use incidence::{add_hyperedges, add_rows_and_columns};
pub use molecule::{Atom, Bond, Chirality, Geometry, Molecule};
pub use structure::Detail;
