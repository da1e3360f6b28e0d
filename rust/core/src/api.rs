//! The questions that the crate answers.

use crate::bits::Kernel;
use crate::certificate::scheme1;
use crate::context::{Context, Stats};
use crate::error::Result;
use crate::graph::Graph;
use crate::graph::structure::inverse;
use crate::group::Group;
use crate::limits::Limits;
use crate::policy::{CONAUTO, CONAUTO_12};
use crate::solution::{Goal, Solution};
use crate::solver::{Driver, Spares};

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

#[derive(Clone, Debug)]
pub struct Match {
    /// For each vertex of the first graph, its image in the second. It has been checked arc by arc.
    pub mapping: Option<Vec<u32>>,
    pub stats: Stats,
}

#[derive(Clone, Debug)]
pub struct Automorphisms {
    pub group: Group,
    pub stats: Stats,
}

#[derive(Clone, Debug)]
pub struct CanonicalForm {
    /// Each vertex's position in the canonical graph.
    pub labeling: Vec<u32>,
    pub group: Group,
    pub stats: Stats,
}

/// A reusable workspace; keep one for each thread. Results never depend on earlier calls.
///
/// Graphs that refinement settles take O(m log n) time. The worst case is exponential.
pub struct Solver {
    kernel: Kernel,
    spares: Spares,
}

impl Solver {
    /// A solver with the kernel that [`Kernel::from_env`] chooses.
    pub fn new() -> Result<Self> {
        Kernel::from_env().map(Self::with_kernel)
    }

    pub fn with_kernel(kernel: Kernel) -> Self {
        Self { kernel, spares: Spares::default() }
    }

    pub fn find_isomorphism(
        &mut self,
        a: &Graph,
        b: &Graph,
        method: Method,
        limits: &Limits,
    ) -> Result<Match> {
        let context = Context::new(self.kernel, limits);
        let mut mapping = None;
        if (a.n(), a.structure.link_count, &a.legend) == (b.n(), b.structure.link_count, &b.legend)
        {
            let policy = match method {
                Method::Auto => &scheme1::POLICY,
                Method::Conauto => &CONAUTO,
                Method::Conauto12 => &CONAUTO_12,
            };
            mapping = Driver::new(policy, &context, &self.spares)
                .find_mapping(&a.structure, &b.structure)?;
        }
        Ok(Match { mapping, stats: context.stats() })
    }

    pub fn automorphisms(&mut self, graph: &Graph, limits: &Limits) -> Result<Automorphisms> {
        let context = Context::new(self.kernel, limits);
        let group = self.solve(&context, graph, Goal::GROUP)?.group;
        Ok(Automorphisms { group, stats: context.stats() })
    }

    pub fn canonical_form(&mut self, graph: &Graph, limits: &Limits) -> Result<CanonicalForm> {
        let context = Context::new(self.kernel, limits);
        let Solution { order, group } = self.solve(&context, graph, Goal::BOTH)?;
        Ok(CanonicalForm { labeling: inverse(&order), group, stats: context.stats() })
    }

    /// Appends bytes that are equal for two graphs exactly when these are isomorphic.
    pub fn certificate(&mut self, graph: &Graph, limits: &Limits, out: &mut Vec<u8>) -> Result<()> {
        let context = Context::new(self.kernel, limits);
        let order = self.solve(&context, graph, Goal::LABELING)?.order;
        let start = out.len();
        graph
            .encode(&inverse(&order), &order, &context.meter, out)
            .inspect_err(|_| out.truncate(start))
    }

    fn solve(&self, context: &Context, graph: &Graph, goal: Goal) -> Result<Solution> {
        Driver::new(&scheme1::POLICY, context, &self.spares).solve(&graph.structure, goal)
    }
}
