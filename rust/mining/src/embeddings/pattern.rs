//! The graph that is looked for, with all that does not depend on the target.

use std::cmp::Reverse;
use std::ops::Range;

use conauto_core::{Error, Graph, Solver};
use foldhash::HashMap;

use super::symmetry::Symmetry;
use crate::kernel::Instructions;
use crate::{Control, Legend, Meter, NO_COLOR, Network};

/// [`count_tail`](super::tail::count_tail) has a formula for so many classes of twins of one colour.
const MAX_TAIL_CLASSES_PER_COLOR: usize = 2;

/// A graph to look for, prepared once for any number of targets.
///
/// Its vertices are renumbered: first the *core*, which the search maps one by one, and then the
/// *tail*, whose vertices have no links among themselves, so that their images can be counted.
pub struct Pattern {
    pub(super) legend: Legend,
    pub(super) network: Network,
    /// Each vertex's number in the user's graph.
    pub(super) original: Vec<u32>,
    pub(super) induced: bool,
    pub(super) has_edge_colors: bool,
    has_node_colors: bool,
    pub(super) core_size: usize,
    /// The tail by colour, and each colour by classes of twins.
    pub(super) tail: Vec<Vec<Range<u32>>>,
    /// How many candidates each vertex needs: one, and one for each twin after it in the tail.
    pub(super) demand: Vec<u32>,
    pub(super) symmetry: Symmetry,
    pub(super) instructions: Instructions,
}

impl Pattern {
    /// Prepares a pattern. If `induced`, the images may have no more edges among them than it has.
    ///
    /// Takes time quadratic in its vertices, and a stabiliser for each point of its group's base.
    pub fn new(graph: &Graph, induced: bool, control: &Control) -> Result<Self, Error> {
        let (mut legend, meter) = (Legend::default(), &control.meter());
        let network = Network::new(graph, &mut legend)?;
        let tail = choose_tail(&network, &legend, induced, meter)?;
        let mut original = order_core(&network, &tail.concat().concat(), meter)?;
        let (core_size, mut demand) = (original.len(), vec![1; original.len()]);
        let mut append = |twins: &Vec<u32>| {
            original.extend(twins);
            demand.extend((1..=twins.len() as u32).rev());
            (original.len() - twins.len()) as u32..original.len() as u32
        };
        let tail = tail.iter().map(|classes| classes.iter().map(&mut append).collect()).collect();
        let kernel = control.kernel()?;
        let found = Solver::with_kernel(kernel).automorphisms(graph, meter.limits())?;
        let is_colored = |bundle: &crate::Bundle| bundle.iter().any(|arc| arc.0 != NO_COLOR);
        let (classes, kinds) = (0..legend.class_count() as u32, 0..legend.kind_count() as u32);
        Ok(Self {
            network: network.reordered(&original, &legend)?,
            symmetry: Symmetry::new(found.group, &original, meter)?,
            has_node_colors: classes.clone().any(|class| legend.color(class) != NO_COLOR),
            has_edge_colors: classes.map(|class| legend.loops(class)).any(is_colored)
                || kinds.map(|kind| legend.arcs(kind)).any(is_colored),
            legend,
            original,
            induced,
            core_size,
            tail,
            demand,
            instructions: Instructions::of(kernel),
        })
    }

    /// Whether any vertex has a colour. If none has, the colours of the target's are ignored.
    pub fn has_node_colors(&self) -> bool {
        self.has_node_colors
    }

    pub(super) fn n(&self) -> usize {
        self.network.n()
    }
}

/// Vertices of low degree without links among them, by colour and by class of twins.
///
/// No component of the rest falls apart, since the search would have to try its pieces in all pairs.
fn choose_tail(
    network: &Network,
    legend: &Legend,
    induced: bool,
    meter: &Meter,
) -> Result<Vec<Vec<Vec<u32>>>, Error> {
    let twin_key = |v: u32| (network.class(v), network.neighbors(v), network.kinds(v));
    let mut vertices: Vec<u32> = (0..network.n() as u32).collect();
    vertices.sort_by_key(|&v| twin_key(v));
    let mut classes: Vec<_> = vertices.chunk_by(|&a, &b| twin_key(a) == twin_key(b)).collect();
    classes.sort_by_key(|twins| (network.degree(twins[0]), Reverse(twins.len())));

    let (mut tail, mut by_color) = (Vec::<Vec<Vec<u32>>>::new(), HashMap::default());
    let mut in_tail = vec![false; network.n()];
    for twins in classes {
        let color = *by_color.entry(legend.color(network.class(twins[0]))).or_insert(tail.len());
        tail.resize(by_color.len(), Vec::new());
        if tail[color].len() == MAX_TAIL_CLASSES_PER_COLOR
            || network.neighbors(twins[0]).iter().any(|&w| in_tail[w as usize])
        {
            continue;
        }
        let mut taken = Vec::new();
        for &v in twins {
            in_tail[v as usize] = true;
            if !are_connected(network, network.neighbors(v), &in_tail, meter)? {
                in_tail[v as usize] = false;
                break;
            } else if induced {
                // The images of two vertices would have to be checked for a link.
                return Ok(vec![vec![vec![v]]]);
            }
            taken.push(v);
        }
        tail[color].extend((!taken.is_empty()).then_some(taken));
    }
    tail.retain(|classes| !classes.is_empty());
    Ok(tail)
}

/// Whether paths that avoid the removed vertices join all of `ends`.
fn are_connected(
    network: &Network,
    ends: &[u32],
    removed: &[bool],
    meter: &Meter,
) -> Result<bool, Error> {
    let [first, _, ..] = *ends else { return Ok(true) };
    meter.spend(network.n() + network.link_count())?;
    let (mut seen, mut stack) = (removed.to_vec(), vec![first]);
    while let Some(v) = stack.pop() {
        if !std::mem::replace(&mut seen[v as usize], true) {
            stack.extend(network.neighbors(v));
        }
    }
    Ok(ends.iter().all(|&v| seen[v as usize]))
}

/// The vertices outside the tail, each time the one with most links to the earlier ones.
fn order_core(network: &Network, tail: &[u32], meter: &Meter) -> Result<Vec<u32>, Error> {
    let vertices = 0..network.n() as u32;
    // Links to earlier vertices, all links, and links within the core.
    let mut keys: Vec<_> =
        vertices.map(|v| Some([0, network.degree(v), network.degree(v)])).collect();
    for &v in tail {
        keys[v as usize] = None;
        for &w in network.neighbors(v) {
            keys[w as usize].iter_mut().for_each(|key| key[2] -= 1);
        }
    }
    let mut order = Vec::new();
    for _ in tail.len()..network.n() {
        meter.spend(network.n())?;
        let v = (0..network.n()).rev().max_by_key(|&v| keys[v]).unwrap_or_default();
        keys[v] = None;
        order.push(v as u32);
        for &w in network.neighbors(v as u32) {
            keys[w as usize].iter_mut().for_each(|key| key[0] += 1);
        }
    }
    Ok(order)
}
