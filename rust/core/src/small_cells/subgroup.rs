//! The thirty subgroups of S₄, with all that the method asks of them worked out in advance.

use super::perm::{self, ALL, CODES, IDENTITY, POINTS, Perm, PermSet, table};

const COUNT: usize = 30;
/// The steps of S₄ ▷ A₄ ▷ V₄ ▷ C₂ ▷ 1: the permutations that each leaves behind, and its index.
const STEPS: [(PermSet, u8); 4] = [(0x0fff_0000, 2), (0xfff0, 3), (0b1100, 2), (0b10, 2)];

#[derive(Clone, Copy)]
pub(super) struct Subgroup {
    members: PermSet,
    /// Padded with the identity, like `generators`.
    sequence: [Perm; STEPS.len()],
    generators: [Perm; 3],
    squares: u8,
    /// Modulo its squares the group is a space over GF(2) of this dimension, at most 2.
    pub rank: u8,
    /// A member for each vector of that space.
    pub flips: [Perm; 4],
}

const fn first(set: PermSet) -> Perm {
    if set == 0 { IDENTITY } else { set.trailing_zeros() as Perm }
}

const fn closure(generators: PermSet) -> PermSet {
    let (mut group, mut done): (PermSet, PermSet) = (1 << IDENTITY, 0);
    while group != done {
        let member = first(group & !done);
        done |= 1 << member;
        let mut rest = generators;
        while rest != 0 {
            group |= 1 << perm::product(first(rest), member);
            rest &= rest - 1;
        }
    }
    group
}

const fn index_of(sets: &[PermSet; COUNT], set: PermSet) -> usize {
    let mut index = 0;
    while index < COUNT && sets[index] != set {
        index += 1;
    }
    index
}

/// Two permutations generate each.
static SETS: [PermSet; COUNT] = {
    let (mut sets, mut count, mut pair) = ([0; COUNT], 0, 0);
    while pair < CODES * CODES {
        let generators = 1 << (pair / CODES) | 1 << (pair % CODES);
        if generators & !ALL == 0 && pair % CODES <= pair / CODES {
            let set = closure(generators);
            if index_of(&sets, set) == COUNT {
                sets[count] = set;
                count += 1;
            }
        }
        pair += 1;
    }
    sets
};

/// The member of a set that moves the fewest points.
const fn sparsest(mut set: PermSet) -> Perm {
    let (mut best, mut fewest) = (IDENTITY, u8::MAX);
    while set != 0 {
        let images = perm::images(first(set));
        let [a, b, c, d] = table!(0; POINTS, |point| (images[point] as usize != point) as u8);
        if a + b + c + d < fewest {
            (best, fewest) = (first(set), a + b + c + d);
        }
        set &= set - 1;
    }
    best
}

const fn describe(members: PermSet) -> Subgroup {
    let (mut squares, mut rest) = (0, members);
    while rest != 0 {
        squares |= 1 << perm::product(first(rest), first(rest));
        rest &= rest - 1;
    }
    squares = closure(squares);
    let x = sparsest(members & !squares);
    let y = sparsest(members & !closure(squares | 1 << x));
    let mut chosen = 0;
    Subgroup {
        members,
        sequence: table!(0; STEPS.len(), |step| first(members & STEPS[step].0)),
        generators: table!(0; 3, |nth| {
            let generator = sparsest(members & !closure(chosen));
            chosen |= 1 << generator;
            generator
        }),
        squares: index_of(&SETS, squares) as u8,
        rank: (members.count_ones() / squares.count_ones()).ilog2() as u8,
        flips: [IDENTITY, x, y, perm::product(x, y)],
    }
}

static SUBGROUPS: [Subgroup; COUNT] = table!(describe(1); COUNT, |index| describe(SETS[index]));

const HASH_BITS: u32 = 8;

const fn hash(set: PermSet, factor: u32) -> usize {
    (set.wrapping_mul(factor) >> (u32::BITS - HASH_BITS)) as usize
}

/// A factor under which no two subgroups collide, and their indices by hash.
static BY_HASH: (u32, [u8; 1 << HASH_BITS]) = {
    let mut factor: u32 = 1;
    loop {
        factor = factor.wrapping_mul(0x9e37_79b9);
        let (mut indices, mut index) = ([u8::MAX; 1 << HASH_BITS], 0);
        while index < COUNT && indices[hash(SETS[index], factor)] == u8::MAX {
            indices[hash(SETS[index], factor)] = index as u8;
            index += 1;
        }
        if index == COUNT {
            break (factor, indices);
        }
    }
};

impl Subgroup {
    /// `members` must be a group.
    #[inline]
    pub fn with_members(members: PermSet) -> &'static Self {
        let found = &SUBGROUPS[BY_HASH.1[hash(members, BY_HASH.0)] as usize];
        assert_eq!(found.members, members);
        found
    }

    pub fn order(&self) -> usize {
        self.members.count_ones() as usize
    }

    /// The subgroup that the squares generate. Every homomorphism into GF(2) vanishes on it.
    pub fn squares(&self) -> &'static Self {
        &SUBGROUPS[self.squares as usize]
    }

    pub fn generators(&self) -> impl Iterator<Item = Perm> {
        self.generators.into_iter().take_while(|&generator| generator != IDENTITY)
    }

    /// A polycyclic sequence from the top, with its relative orders.
    pub fn sequence(&self) -> impl Iterator<Item = (Perm, u8)> {
        self.sequence.into_iter().zip(STEPS.map(|step| step.1)).filter(|step| step.0 != IDENTITY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_subgroup_is_what_its_entries_say() {
        let set =
            |perms: &mut dyn Iterator<Item = Perm>| perms.fold(0, |set, perm| set | 1 << perm);
        for &members in &SETS {
            let group = Subgroup::with_members(members);
            assert_eq!(closure(set(&mut group.generators())), members);
            assert_eq!(closure(set(&mut group.sequence().map(|step| step.0))), members);
            assert_eq!(
                group.sequence().map(|step| step.1 as usize).product::<usize>(),
                group.order()
            );
            let cosets = group.flips[..1 << group.rank].iter().flat_map(|&flip| {
                perm::members(group.squares().members)
                    .map(move |square| perm::product(flip, square))
            });
            assert_eq!(set(&mut { cosets }), members);
        }
    }
}
