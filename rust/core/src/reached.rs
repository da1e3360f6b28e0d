//! Which strategies have run in this process, so that a soak can show what it has covered.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

static REACHED: AtomicU64 = AtomicU64::new(0);

macro_rules! strategies {
    ($($strategy:ident: $name:literal,)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Strategy { $($strategy,)* }
        const NAMES: &[&str] = &[$($name,)*];
    };
}

// The names in quotes were released, and stay as they are.
strategies! {
    ShortCut: "short cut",
    Trees: "trees",
    Components: "components",
    Cycle: "cycle",
    Twins: "twins",
    Chains: "chains",
    Hanging: "hanging pieces",
    HashedRefinement: "flood",
    Invariant: "split by an invariant",
    Split: "components below the root",
    Hubs: "hubs",
    NarrowerTarget: "narrower pivot",
    Parities: "parities",
    SolvableGroups: "solvable groups",
    EliminatedLeaf: "elimination below the root",
    Dive: "dive",
    Guess: "guess",
    StabilizerChain: "stabiliser chain",
    Walks: "walks",
    Exhaustive: "exhaustive search",
    Backjump: "backjump",
    SiblingOrbits: "orbits off the path",
    Fingerprints: "census",
    ChildInvariant: "invariant of a child",
    ShorterPath: "shorter path",
    Ranks: "ranks",
    Rivals: "search below rivals",
    SparseGroup: "group by hashes",
    SparseMatch: "match by hashes",
    ClassesRoundHubs: "classes round hubs",
    TypicalPath: "typical path",
    KnownGroup: "labelling under a known group",
}

impl Strategy {
    #[inline]
    pub fn note(self) {
        // Threads that only read the word do not fight over it.
        if REACHED.load(Relaxed) & 1 << self as u32 == 0 {
            REACHED.fetch_or(1 << self as u32, Relaxed);
        }
    }
}

/// For tests: each strategy's name, and whether it has run since the last call.
#[doc(hidden)]
pub fn take_reached() -> Vec<(&'static str, bool)> {
    let reached = REACHED.swap(0, Relaxed);
    NAMES.iter().enumerate().map(|(bit, &name)| (name, reached >> bit & 1 == 1)).collect()
}
