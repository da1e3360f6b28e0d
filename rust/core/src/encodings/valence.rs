//! Tells that a molecule's hydrogen counts are not left over from before an edit.

use super::molecule::Molecule;

/// Bond orders are doubled here, so that an aromatic bond's is whole.
const AROMATIC: u32 = 3;

impl Molecule {
    /// Whether every count of hydrogens is either stated or the only one that its atom can have.
    /// False means no more than that somebody has to count them.
    pub fn has_usual_valences(&self) -> bool {
        let mut orders = vec![0; self.atoms.len()];
        for bond in &self.bonds {
            let order = match &*bond.kind {
                "SINGLE" => 2,
                "AROMATIC" => AROMATIC,
                "DOUBLE" => 4,
                "TRIPLE" => 6,
                _ => return false,
            };
            for end in bond.ends {
                let Some(sum) = orders.get_mut(end as usize) else {
                    return false;
                };
                *sum += order;
            }
        }
        self.atoms.iter().zip(orders).all(|(atom, order)| {
            atom.has_fixed_hydrogens
                || ((atom.charge, atom.radicals) == (0, 0)
                    && is_usual(atom.element, order, atom.hydrogens))
        })
    }
}

/// Whether a neutral atom whose bonds have this doubled order has this many hydrogens.
fn is_usual(element: u32, order: u32, hydrogens: u32) -> bool {
    let valence = match element {
        1 | 9 | 17 | 35 | 53 => 1,
        8 | 16 => 2,
        7 | 15 => 3,
        6 | 14 => 4,
        _ => return false,
    };
    let is_saturated = match element {
        // Aromatic bonds can add up to more than the valence, as in furan or naphthalene.
        6..=8 => order >= 2 * valence,
        // Phosphates; thiophenes, sulfoxides and sulfones.
        15 => order == 10,
        16 => matches!(order, 8 | 12) || order == 2 * AROMATIC,
        _ => false,
    };
    (is_saturated && hydrogens == 0) || order + 2 * hydrogens == 2 * valence
}
