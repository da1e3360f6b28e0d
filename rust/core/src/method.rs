//! Which strategies a call uses. They change how soon an answer comes, and never a certificate.

/// Which parts of the engine a match uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Everything.
    #[default]
    Auto,
    /// The paper's starting point, which backtracks level by level.
    Conauto,
    /// The paper's algorithm, which backjumps by the Components Theorem.
    Conauto12,
}

impl Method {
    pub(crate) fn backjumps(self) -> bool {
        self != Self::Conauto
    }

    /// Whether it uses failure signatures, orbits below the first level, and all other strategies
    /// that the paper does not have.
    pub(crate) fn prunes_deeply(self) -> bool {
        self == Self::Auto
    }
}
