//! The questions that the crate answers.

use crate::bits::Kernel;
use crate::context::{Context, Stats};
use crate::error::Result;
use crate::graph::Graph;
use crate::graph::structure::{Structure, inverse};
use crate::group::Group;
use crate::limits::Limits;
use crate::method::Method;
use crate::scheme::Scheme;
use crate::solution::{Goal, Solution};
use crate::solver::{Driver, Spares};

/// The answer of [`Solver::find_isomorphism`].
#[derive(Clone, Debug)]
pub struct Match {
    /// For each vertex of the first graph, its image in the second. It has been checked arc by arc.
    pub mapping: Option<Vec<u32>>,
    /// The work that it took.
    pub stats: Stats,
}

/// The answer of [`Solver::automorphisms`].
#[derive(Clone, Debug)]
pub struct Automorphisms {
    /// All automorphisms of the graph.
    pub group: Group,
    /// The work that it took.
    pub stats: Stats,
}

/// The answer of [`Solver::canonical_form`].
#[derive(Clone, Debug)]
pub struct CanonicalForm {
    /// Each vertex's position in the canonical graph.
    pub labeling: Vec<u32>,
    /// All automorphisms of the graph.
    pub group: Group,
    /// The work that it took.
    pub stats: Stats,
}

/// A reusable workspace; keep one for each thread. Results never depend on earlier calls.
///
/// Graphs that refinement settles take O(m log n) time. The worst case is exponential.
pub struct Solver {
    kernel: Kernel,
    scheme: Scheme,
    spares: Spares,
}

impl Solver {
    /// A solver with the kernel that [`Kernel::from_env`] chooses.
    pub fn new() -> Result<Self> {
        Kernel::from_env().map(Self::with_kernel)
    }

    /// A solver that counts with the given kernel.
    pub fn with_kernel(kernel: Kernel) -> Self {
        Self { kernel, scheme: Scheme::default(), spares: Spares::default() }
    }

    /// Chooses the rules of all later calls; at first they are the newest. Only labellings and
    /// certificates depend on them: verdicts and groups just come sooner or later.
    pub fn set_scheme(&mut self, scheme: Scheme) {
        self.scheme = scheme;
    }

    /// Decides whether two graphs are isomorphic, colours included.
    pub fn find_isomorphism(
        &mut self,
        a: &Graph,
        b: &Graph,
        method: Method,
        limits: &Limits,
    ) -> Result<Match> {
        let context = self.context(limits).with_method(method).free();
        let mut mapping = None;
        if (a.n(), a.structure.link_count, &a.legend) == (b.n(), b.structure.link_count, &b.legend)
        {
            mapping = Driver::new(self.scheme.rules(method), &context, &self.spares)
                .find_mapping(&a.structure, &b.structure)?;
        }
        Ok(Match { mapping, stats: context.stats() })
    }

    /// Generators of the graph's automorphism group, with its exact order.
    pub fn automorphisms(&mut self, graph: &Graph, limits: &Limits) -> Result<Automorphisms> {
        let context = self.context(limits).free();
        let group = self.solve(&context, graph, Goal::GROUP)?.group;
        Ok(Automorphisms { group, stats: context.stats() })
    }

    /// A labelling under which isomorphic graphs become equal, and the group.
    pub fn canonical_form(&mut self, graph: &Graph, limits: &Limits) -> Result<CanonicalForm> {
        Ok(self.canonical_form_and_scheme(graph, limits)?.0)
    }

    /// Also the earliest scheme that gives this labelling, for [`Graph::certificate_in`].
    pub fn canonical_form_and_scheme(
        &mut self,
        graph: &Graph,
        limits: &Limits,
    ) -> Result<(CanonicalForm, Scheme)> {
        let context = self.context(limits);
        let Solution { order, group } = self.solve(&context, graph, Goal::BOTH)?;
        let form = CanonicalForm { labeling: inverse(&order), group, stats: context.stats() };
        Ok((form, context.scheme_used()))
    }

    /// Appends bytes that are equal for two graphs exactly when these are isomorphic.
    pub fn certificate(&mut self, graph: &Graph, limits: &Limits, out: &mut Vec<u8>) -> Result<()> {
        self.encode_canonically(self.context(limits), graph, out)
    }

    /// Like [`Self::certificate`], and on some hard graphs far sooner. But the bytes may change with
    /// any release, so they must not be stored.
    pub fn class_key(&mut self, graph: &Graph, limits: &Limits, out: &mut Vec<u8>) -> Result<()> {
        self.encode_canonically(self.context(limits).free(), graph, out)
    }

    fn encode_canonically(&self, context: Context, graph: &Graph, out: &mut Vec<u8>) -> Result<()> {
        let order = self.solve(&context, graph, Goal::LABELING)?.order;
        let start = out.len();
        graph
            .encode(context.scheme_used(), &inverse(&order), &order, &context.meter, out)
            .inspect_err(|_| out.truncate(start))
    }

    fn solve(&self, context: &Context, graph: &Graph, goal: Goal) -> Result<Solution> {
        self.solve_structure(context, &graph.structure, goal)
    }

    pub(crate) fn solve_structure(
        &self,
        context: &Context,
        graph: &Structure,
        goal: Goal,
    ) -> Result<Solution> {
        Driver::new(self.scheme.rules(Method::Auto), context, &self.spares).solve(graph, goal)
    }

    pub(crate) fn context<'a>(&self, limits: &Limits<'a>) -> Context<'a> {
        Context::new(self.kernel, limits)
    }
}

impl Graph {
    /// The bytes of the relabelled graph: its certificate, if `labeling` is canonical under the
    /// newest scheme. It refines the graph to find the first byte; [`Graph::certificate_in`] does not.
    pub fn certificate_under(&self, labeling: &[u32], limits: &Limits) -> Result<Vec<u8>> {
        let context = Context::new(Kernel::available()[0], limits);
        Driver::new(Scheme::default().rules(Method::Auto), &context, &Spares::default())
            .look_for_hard_core(&self.structure)?;
        self.certificate_in(context.scheme_used(), labeling, limits)
    }
}
