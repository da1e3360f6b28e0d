//! RDKit's numbers for bond types and stereo, and the atoms and bonds in its binary form.
//!
//! RDKit does not promise that form, so anything that is not exactly as expected gives `None`, and
//! the caller asks RDKit atom by atom instead.

use super::molecule::{Atom, Bond, Chirality, Geometry, Molecule};

const MAGIC: u32 = 0xdead_beef;
/// The versions of the binary form whose layout is known.
const MAJOR_VERSION: u32 = 16;
const MINOR_VERSIONS: std::ops::RangeInclusive<u32> = 0..=4;
/// Atoms up to which their positions take one byte.
const FEW_ATOMS: u32 = 255;

const BEGIN_ATOMS: u8 = 0x01;
const BEGIN_BONDS: u8 = 0x0b;
const ATOM_MAP: u8 = 0x18;
const DUMMY_LABEL: u8 = 0x2c;

/// Bits of an atom's first flags. The others announce a query or a residue.
const AROMATIC: u8 = 0x40;
const NO_IMPLICIT_HYDROGENS: u8 = 0x20;
const HAS_MAP: u8 = 0x08;
const HAS_LABEL: u8 = 0x04;
/// Bits of a bond's flags, beside `AROMATIC`. The others announce a query or several end points.
const CONJUGATED: u8 = 0x20;
const HAS_TYPE: u8 = 0x08;
const HAS_DIRECTION: u8 = 0x04;
const HAS_STEREO: u8 = 0x02;

const BOND_TYPES: [&str; 22] = [
    "UNSPECIFIED",
    "SINGLE",
    "DOUBLE",
    "TRIPLE",
    "QUADRUPLE",
    "QUINTUPLE",
    "HEXTUPLE",
    "ONEANDAHALF",
    "TWOANDAHALF",
    "THREEANDAHALF",
    "FOURANDAHALF",
    "FIVEANDAHALF",
    "AROMATIC",
    "IONIC",
    "HYDROGEN",
    "THREECENTER",
    "DATIVEONE",
    "DATIVE",
    "DATIVEL",
    "DATIVER",
    "OTHER",
    "ZERO",
];

impl Chirality {
    /// From the value of an RDKit `ChiralType`.
    pub fn from_rdkit(tag: u8) -> Self {
        match tag {
            0 => Self::None,
            1 => Self::Clockwise,
            2 => Self::Counterclockwise,
            _ => Self::Other,
        }
    }
}

impl Bond {
    /// Takes the values of an RDKit `BondDir` and `BondStereo`, and the bond's stereo atoms.
    pub fn set_rdkit_stereo(&mut self, direction: u8, stereo: u8, atoms: &[u32]) {
        // ENDDOWNRIGHT and ENDUPRIGHT.
        self.slanted = matches!(direction, 3 | 4);
        // NONE and ANY; Z and CIS; E and TRANS. Z and E refer to the stereo atoms too.
        self.geometry = match (stereo, atoms) {
            (0 | 1, _) => Geometry::None,
            (2 | 4, &[u, v]) => Geometry::Cis([u, v]),
            (3 | 5, &[u, v]) => Geometry::Trans([u, v]),
            _ => Geometry::Other,
        };
    }
}

impl Molecule {
    /// Reads what RDKit's `Mol.ToBinary` gives, unless it is of an unknown version or holds queries
    /// or residues.
    pub fn from_rdkit_binary(bytes: &[u8]) -> Option<Self> {
        let mut reader = Reader { rest: bytes, wide: false };
        let [magic, _, major, minor, _, atoms, bonds] = [(); 7].map(|()| reader.word());
        let (atoms, bonds) = (atoms?, bonds?);
        require(magic? == MAGIC && major? == MAJOR_VERSION && MINOR_VERSIONS.contains(&minor?))?;
        require(atoms.max(bonds) as usize <= bytes.len())?;
        reader.wide = atoms > FEW_ATOMS;
        let _flags = reader.byte()?;

        let mut molecule = Self::default();
        molecule.atoms.try_reserve_exact(atoms as usize).ok()?;
        molecule.bonds.try_reserve_exact(bonds as usize).ok()?;
        require(reader.byte()? == BEGIN_ATOMS)?;
        for _ in 0..atoms {
            molecule.atoms.push(reader.atom()?);
        }
        require(reader.byte()? == BEGIN_BONDS)?;
        for _ in 0..bonds {
            molecule.bonds.push(reader.bond().filter(|bond| bond.ends.iter().all(|&v| v < atoms))?);
        }
        Some(molecule)
    }
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

struct Reader<'a> {
    rest: &'a [u8],
    /// Whether the position of an atom takes four bytes.
    wide: bool,
}

impl Reader<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn byte_if(&mut self, is_present: bool, default: u8) -> Option<u8> {
        if is_present { self.byte() } else { Some(default) }
    }

    fn word(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.rest.split_off(..4)?.try_into().ok()?))
    }

    fn position(&mut self) -> Option<u32> {
        if self.wide { self.word() } else { self.byte().map(u32::from) }
    }

    fn atom(&mut self) -> Option<Atom> {
        let (element, flags, present) = (self.byte()?, self.byte()?, self.word()?);
        require(flags & !(AROMATIC | NO_IMPLICIT_HYDROGENS | HAS_MAP | HAS_LABEL) == 0)?;
        // Bits 1 to 7 announce one byte each, and bit 8 the isotope.
        require(present & !0x1fe == 0)?;
        let mut fields = [0; 7];
        for (bit, field) in (1..).zip(&mut fields) {
            *field = self.byte_if(present >> bit & 1 == 1, 0)?;
        }
        let [charge, tag, _hybridization, stated, _valence, implicit, radicals] = fields;
        let implicit = if flags & NO_IMPLICIT_HYDROGENS == 0 { implicit } else { 0 };
        let isotope = if present >> 8 == 1 { self.word()? } else { 0 };
        let map = if flags & HAS_MAP != 0 { self.map_number()? } else { 0 };
        if flags & HAS_LABEL != 0 {
            require(self.byte()? == DUMMY_LABEL)?;
            let length = self.word()? as usize;
            self.rest.split_off(..length)?;
        }
        Some(Atom {
            element: element.into(),
            charge: (charge as i8).into(),
            isotope,
            hydrogens: u32::from(stated) + u32::from(implicit),
            has_fixed_hydrogens: flags & NO_IMPLICIT_HYDROGENS != 0,
            radicals: radicals.into(),
            map,
            chirality: Chirality::from_rdkit(tag),
            query: None,
        })
    }

    fn map_number(&mut self) -> Option<i32> {
        require(self.byte()? == ATOM_MAP)?;
        match self.byte()? {
            small @ ..0x80 => Some(small.into()),
            0xff => self.word().map(|large| large as i32),
            _ => None,
        }
    }

    fn bond(&mut self) -> Option<Bond> {
        let (ends, flags) = ([self.position()?, self.position()?], self.byte()?);
        require(flags & !(AROMATIC | CONJUGATED | HAS_TYPE | HAS_DIRECTION | HAS_STEREO) == 0)?;
        let kind = *BOND_TYPES.get(usize::from(self.byte_if(flags & HAS_TYPE != 0, 1)?))?;
        let direction = self.byte_if(flags & HAS_DIRECTION != 0, 0)?;
        let stereo = self.byte_if(flags & HAS_STEREO != 0, 0)?;
        let count = self.byte_if(flags & HAS_STEREO != 0, 0)?;
        let atoms: Vec<u32> = (0..count).map(|_| self.position()).collect::<Option<_>>()?;
        let mut bond = Bond { ends, kind: kind.into(), ..Bond::default() };
        bond.set_rdkit_stereo(direction, stereo, &atoms);
        Some(bond)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `N->[Cu]`, up to the end of its bonds, from RDKit 2026.09.
    const AMMINE: &[u8] =
        b"\xef\xbe\xad\xde\0\0\0\0\x10\0\0\0\x04\0\0\0\0\0\0\0\x02\0\0\0\x01\0\0\0\
        \x80\x01\x07\0\x40\0\0\0\x03\x1d\x20\x28\0\0\0\x07\x01\x0b\0\x01\x08\x11";

    #[test]
    fn only_a_whole_molecule_of_a_known_version_is_read() {
        let molecule = Molecule::from_rdkit_binary(AMMINE).unwrap();
        assert_eq!((molecule.atoms[0].hydrogens, molecule.atoms[1].element), (3, 29));
        assert!(molecule.bonds[0].is_dative());
        assert!((0..AMMINE.len()).all(|end| Molecule::from_rdkit_binary(&AMMINE[..end]).is_none()));
        for version_byte in [8, 12] {
            let mut newer = AMMINE.to_vec();
            newer[version_byte] += 1;
            assert_eq!(Molecule::from_rdkit_binary(&newer), None);
        }
    }
}
