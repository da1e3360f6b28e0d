//! Stereo centres and double bonds as helper vertices, which the atoms around them determine.

use super::molecule::{Bond, Chirality, Geometry, Molecule};
use crate::error::{Error, Result};
use crate::graph::{GraphBuilder, color::Color};

/// The even orderings of four neighbours, without their last.
const EVEN_ORDERINGS: [[usize; 3]; 12] = [
    [0, 1, 2],
    [0, 2, 3],
    [0, 3, 1],
    [1, 0, 3],
    [1, 2, 0],
    [1, 3, 2],
    [2, 0, 1],
    [2, 1, 3],
    [2, 3, 0],
    [3, 0, 2],
    [3, 1, 0],
    [3, 2, 1],
];

/// One choice that a stereoisomer makes.
#[derive(Clone, Debug)]
pub(super) enum Stereo {
    /// Two to four neighbours, counterclockwise.
    Center { atom: u32, neighbors: Vec<u32> },
    /// For each end, its neighbour on the one side and on the other.
    DoubleBond { ends: [u32; 2], neighbors: [[Option<u32>; 2]; 2] },
}

pub(super) fn add_bond(builder: &mut GraphBuilder, [u, v]: [u32; 2], bond: &Bond) -> Result<()> {
    if bond.is_dative() {
        return builder.add_colored_edge(u, v, bond).map(drop);
    }
    join(builder, [u, v], bond)
}

/// Adds an edge, or both arcs if the graph is directed.
fn join(builder: &mut GraphBuilder, [u, v]: [u32; 2], color: impl Color) -> Result<()> {
    builder.add_colored_edge(u, v, &color)?;
    if builder.directed {
        builder.add_colored_edge(v, u, &color)?;
    }
    Ok(())
}

fn inexpressible<T>(what: &str, index: usize, why: &str) -> Result<T> {
    Err(Error::BadSetting(format!(
        "the stereochemistry of {what} {index} cannot be expressed: {why}"
    )))
}

/// SMILES marks an allene's axis with the `@` of a tetrahedral centre on its middle carbon.
fn is_allene_center(molecule: &Molecule, around: &[Vec<u32>], index: usize) -> bool {
    let is_own_double = |bond: &&Bond| bond.ends.contains(&(index as u32)) && bond.kind == "DOUBLE";
    let atom = &molecule.atoms[index];
    (atom.element, atom.hydrogens, around[index].len()) == (6, 0, 2)
        && around[index].iter().all(|&end| around[end as usize].len() > 1)
        && molecule.bonds.iter().filter(is_own_double).count() == 2
}

impl Stereo {
    /// All that a molecule specifies. Its bonds must be between its atoms.
    pub fn of(molecule: &Molecule, atom_maps: bool) -> Result<Vec<Self>> {
        let mut around = vec![Vec::new(); molecule.atoms.len()];
        for &[u, v] in molecule.bonds.iter().map(|bond| &bond.ends) {
            around[u as usize].push(v);
            around[v as usize].push(u);
        }
        // A hydrogen is the same whether it is an atom or a count, and two of them are alike.
        let is_hydrogen = |&index: &u32| {
            let atom = &molecule.atoms[index as usize];
            (atom.element, atom.charge, atom.isotope, around[index as usize].len()) == (1, 0, 0, 1)
                && (atom.map == 0 || !atom_maps)
        };
        let has_two_hydrogens = |index: usize| {
            let count = molecule.atoms[index].hydrogens;
            count > 1 || (count == 1 && around[index].iter().any(is_hydrogen))
        };
        let mut all = Vec::new();
        for (index, atom) in molecule.atoms.iter().enumerate() {
            let (degree, hydrogens) = (around[index].len(), atom.hydrogens as usize);
            match atom.chirality {
                Chirality::None => {}
                Chirality::Other => return inexpressible("atom", index, "it is not tetrahedral"),
                _ if degree + hydrogens > 4 => {
                    return inexpressible("atom", index, "it has more than four neighbours");
                }
                _ if is_allene_center(molecule, &around, index) => {
                    return inexpressible("atom", index, "it is the middle of an allene");
                }
                // Two lone pairs are alike too.
                _ if has_two_hydrogens(index) || degree + hydrogens < 3 => {}
                turn => {
                    let center =
                        Self::Center { atom: index as u32, neighbors: around[index].clone() };
                    all.push(if turn == Chirality::Clockwise { center.inverted() } else { center });
                }
            }
        }
        for (index, bond) in molecule.bonds.iter().enumerate() {
            let (Geometry::Cis(named) | Geometry::Trans(named)) = bond.geometry else {
                if bond.geometry == Geometry::None {
                    continue;
                }
                return inexpressible("bond", index, "it is not cis or trans between two atoms");
            };
            let sides = |end: usize| {
                let mut others = around[bond.ends[end] as usize].clone();
                others.retain(|&other| other != bond.ends[1 - end]);
                (others.len() <= 2 && others.contains(&named[end]))
                    .then(|| [Some(named[end]), others.into_iter().find(|&v| v != named[end])])
            };
            let (Some(first), Some(second)) = (sides(0), sides(1)) else {
                let why = "each end needs one or two neighbours, its stereo atom among them";
                return inexpressible("bond", index, why);
            };
            if bond.ends.iter().any(|&end| has_two_hydrogens(end as usize)) {
                continue;
            }
            let cis = Self::DoubleBond { ends: bond.ends, neighbors: [first, second] };
            all.push(if bond.geometry == Geometry::Cis(named) { cis } else { cis.inverted() });
        }
        Ok(all)
    }

    /// The other choice at the same place.
    pub fn inverted(mut self) -> Self {
        match &mut self {
            Self::Center { neighbors, .. } => neighbors.swap(0, 1),
            Self::DoubleBond { neighbors, .. } => neighbors[0].swap(0, 1),
        }
        self
    }

    /// The atom or the two atoms that it is about.
    pub fn atoms(&self) -> &[u32] {
        match self {
            Self::Center { atom, .. } => std::slice::from_ref(atom),
            Self::DoubleBond { ends, .. } => ends,
        }
    }

    /// Its atoms and their neighbours.
    pub fn scope(&self) -> Vec<u32> {
        match self {
            Self::Center { neighbors, .. } => [self.atoms(), neighbors].concat(),
            Self::DoubleBond { ends, neighbors } => {
                ends.iter().chain(neighbors.iter().flatten().flatten()).copied().collect()
            }
        }
    }

    /// Whether two neighbours whose exchange would invert it are `alike`.
    pub fn has_neighbors(&self, alike: impl Fn(u32, u32) -> bool) -> bool {
        match self {
            Self::Center { neighbors, .. } => (1..neighbors.len())
                .any(|later| neighbors[..later].iter().any(|&u| alike(u, neighbors[later]))),
            Self::DoubleBond { neighbors, .. } => {
                neighbors.iter().any(|&[u, v]| u.zip(v).is_some_and(|(u, v)| alike(u, v)))
            }
        }
    }

    /// Adds its helper vertices, given the `vertex` of each atom. A centre needs a directed builder.
    pub fn add_to(&self, builder: &mut GraphBuilder, vertex: impl Fn(u32) -> u32) -> Result<()> {
        let add_helper = |builder: &mut GraphBuilder, neighbors: &[u32]| -> Result<u32> {
            let helper = builder.add_node("stereo")?;
            self.atoms().iter().try_for_each(|&v| join(builder, [vertex(v), helper], "center"))?;
            neighbors.iter().try_for_each(|&v| join(builder, [vertex(v), helper], ()))?;
            Ok(helper)
        };
        match self {
            Self::Center { neighbors, .. } if neighbors.len() == 4 => {
                let mut of_pair = [[0; 4]; 4];
                for (a, b) in (0..4).flat_map(|a| (0..a).map(move |b| (a, b))) {
                    let helper = add_helper(builder, &[neighbors[a], neighbors[b]])?;
                    (of_pair[a][b], of_pair[b][a]) = (helper, helper);
                }
                for [a, b, c] in EVEN_ORDERINGS {
                    builder.add_edge(of_pair[a][b], of_pair[a][c])?;
                }
            }
            Self::Center { neighbors, .. } => {
                let first = builder.n as u32;
                for &neighbor in neighbors {
                    add_helper(builder, &[neighbor])?;
                }
                builder.add_edge(first, first + 1)?;
                if neighbors.len() == 3 {
                    builder.add_edge(first + 1, first + 2)?;
                    builder.add_edge(first + 2, first)?;
                }
            }
            Self::DoubleBond { neighbors, .. } => {
                for side in 0..2 {
                    let atoms: Vec<u32> = neighbors.iter().filter_map(|end| end[side]).collect();
                    add_helper(builder, &atoms)?;
                }
            }
        }
        Ok(())
    }
}
