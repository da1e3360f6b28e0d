//! Tells that a molecule's hydrogen counts are not left over from before an edit. RDKit can only
//! count them on a copy, which takes half as long as all the rest of a certificate.

use super::molecule::Molecule;

impl Molecule {
    /// Whether every count of hydrogens is either stated or the only one that its atom can have.
    /// False means no more than that somebody has to count them.
    pub fn has_usual_valences(&self) -> bool {
        // For each atom, the sum of its whole bond orders, and the number of its aromatic bonds.
        let mut sums = vec![(0, 0); self.atoms.len()];
        for bond in &self.bonds {
            let (order, aromatic) = match &*bond.kind {
                "SINGLE" => (1, 0),
                "DOUBLE" => (2, 0),
                "TRIPLE" => (3, 0),
                "AROMATIC" => (0, 1),
                _ => return false,
            };
            for end in bond.ends {
                let Some(sum) = sums.get_mut(end as usize) else { return false };
                *sum = (sum.0 + order, sum.1 + aromatic);
            }
        }
        self.atoms.iter().zip(sums).all(|(atom, (order, aromatic))| {
            let is_usual = match (atom.element, aromatic, order, atom.hydrogens) {
                (1 | 9 | 17 | 35 | 53, 0, ..) => order + atom.hydrogens == 1,
                (15, 0, 5, 0) | (16, 0, 4 | 6, 0) => true,
                (8 | 16, 0, ..) => order + atom.hydrogens == 2,
                (7 | 15, 0, ..) => order + atom.hydrogens == 3,
                (6 | 14, 0, ..) => order + atom.hydrogens == 4,
                (6, 2, 0, 1) | (6, 2, 1.., 0) | (6 | 7, 3, _, 0) => true,
                (7 | 8, 2, _, 0) | (16, 2, 0, 0) => true,
                _ => false,
            };
            atom.has_fixed_hydrogens || (is_usual && (atom.charge, atom.radicals) == (0, 0))
        })
    }
}
