//! What is known of a molecule, before any of it is encoded.

/// Atoms, and bonds between their positions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Molecule {
    /// The atoms; they become the first vertices, in this order.
    pub atoms: Vec<Atom>,
    /// The bonds. Their order around an atom is what its [`Chirality`] refers to.
    pub bonds: Vec<Bond>,
}

/// An atom with its implicit hydrogens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Atom {
    /// The atomic number, or 0 for a dummy.
    pub element: u32,
    /// The formal charge.
    pub charge: i32,
    /// The mass number, or 0 for the natural mix.
    pub isotope: u32,
    /// Hydrogens that are not atoms of their own.
    pub hydrogens: u32,
    /// Whether `hydrogens` was stated, and not worked out from the valence.
    pub has_fixed_hydrogens: bool,
    /// Unpaired electrons.
    pub radicals: u32,
    /// The atom map number, or 0.
    pub map: i32,
    /// The arrangement of the neighbours.
    pub chirality: Chirality,
    /// The SMARTS of a query atom, which stands for its element, charge, isotope and hydrogens.
    pub query: Option<String>,
}

/// How an atom's neighbours turn, seen from the first. Hydrogens and lone pairs count last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chirality {
    /// Not specified.
    #[default]
    None,
    /// Tetrahedral, clockwise.
    Clockwise,
    /// Tetrahedral, counterclockwise.
    Counterclockwise,
    /// Any other kind: square planar, octahedral, allene and so on.
    Other,
}

/// A bond between two atoms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bond {
    /// The two atoms; a dative bond's donor comes first.
    pub ends: [u32; 2],
    /// RDKit's name for its type, such as "SINGLE", "AROMATIC" or "DATIVE".
    pub kind: std::borrow::Cow<'static, str>,
    /// The arrangement around a double bond.
    pub geometry: Geometry,
    /// Whether it is a single bond written `/` or `\`.
    pub slanted: bool,
    /// The SMARTS of a query bond, which stands for `kind`.
    pub query: Option<String>,
}

/// How one neighbour of a bond's first end lies to one of its second end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Geometry {
    /// Not specified, or specified as unknown.
    #[default]
    None,
    /// These two are on one side.
    Cis([u32; 2]),
    /// These two are on opposite sides.
    Trans([u32; 2]),
    /// Any other kind, such as an atropisomer's axis, or a label without its two neighbours.
    Other,
}

impl Bond {
    /// Whether the order of its ends means something.
    pub fn is_dative(&self) -> bool {
        self.kind.starts_with("DATIVE")
    }
}

impl Molecule {
    /// Whether an atom has a chirality or a map number, which the plain colours leave out.
    pub fn has_atom_detail(&self) -> bool {
        self.atoms.iter().any(|atom| atom.chirality != Chirality::None || atom.map != 0)
    }

    /// Whether a bond has a geometry or a direction, which the plain colours leave out.
    pub fn has_bond_detail(&self) -> bool {
        let has_detail = |bond: &Bond| bond.geometry != Geometry::None || bond.is_dative();
        self.bonds.iter().any(has_detail) || self.unperceived_double_bond().is_some()
    }

    /// A double bond between slanted bonds in a molecule where none has a geometry, as in one that
    /// was parsed and not yet looked at.
    pub fn unperceived_double_bond(&self) -> Option<usize> {
        let slanted = || self.bonds.iter().filter(|bond| bond.slanted);
        if slanted().next().is_none() || self.bonds.iter().any(|b| b.geometry != Geometry::None) {
            return None;
        }
        let touched: std::collections::HashSet<u32> =
            slanted().flat_map(|bond| bond.ends).collect();
        self.bonds.iter().position(|bond| {
            bond.kind == "DOUBLE" && bond.ends.iter().all(|end| touched.contains(end))
        })
    }
}
