//! The induced ball round each vertex, as a lazy source of graphs, and the classes of these.

mod ball;
mod classes;

use std::cell::RefCell;
use std::cmp::Reverse;
use std::sync::Arc;

use conauto_core::batch::Source;
use conauto_core::{Error, Graph, color};

use crate::legend::Legend;
use crate::network::Network;
use ball::Ball;

thread_local! {
    static BALL: RefCell<Ball> = RefCell::default();
}

/// For each of some centres, the subgraph induced by the vertices within a radius of it.
///
/// Distances ignore directions. The centre is vertex 0, and the others follow by distance. A vertex
/// without a colour gets the colour 1 if it is the centre and else 0; any other gets the pair of its
/// colour and that number. Users store certificates of these graphs, so the marks cannot change.
pub struct Neighborhoods {
    graph: Arc<Graph>,
    /// By falling degree, so that a link is found from its end with fewer links.
    network: Network,
    legend: Legend,
    /// For each vertex of `network`, its number in `graph`.
    originals: Vec<u32>,
    /// For each class, those with the marks 0 and 1.
    marked_classes: Vec<[u32; 2]>,
    centers: Vec<u32>,
    radius: u32,
}

impl Neighborhoods {
    /// `None` takes every vertex as a centre, in order.
    pub fn new(graph: Arc<Graph>, radius: u32, centers: Option<&[u32]>) -> Result<Self, Error> {
        let mut legend = Legend::default();
        let network = Network::new(&graph, &mut legend)?;
        let mut originals: Vec<u32> = (0..network.n() as u32).collect();
        originals.sort_by_cached_key(|&v| Reverse(network.degree(v) as u32));
        let network = network.reordered(&originals, &legend)?;
        let mut numbers = vec![0; network.n()];
        (0..).zip(&originals).for_each(|(v, &original)| numbers[original as usize] = v);
        let centers = match centers {
            None => numbers,
            Some(centers) => {
                let renumbered = centers.iter().map(|&v| numbers.get(v as usize).copied());
                let missing = || Error::BadSetting("a centre is not a vertex of the graph".into());
                renumbered.collect::<Option<_>>().ok_or_else(missing)?
            }
        };
        let classes = 0..legend.class_count() as u32;
        let marked_classes =
            classes.map(|class| [0, 1].map(|mark| marked(class, mark, &mut legend))).collect();
        Ok(Self { graph, network, legend, originals, marked_classes, centers, radius })
    }

    /// The vertices of the graph that make up the ball at `index`, in its order.
    pub fn vertices(&self, index: usize) -> Vec<u32> {
        BALL.with_borrow_mut(|ball| {
            ball.reach(&self.network, self.centers[index], self.radius);
            ball.vertices.iter().map(|&v| self.originals[v as usize]).collect()
        })
    }

    fn spell_out(&self, ball: &Ball) -> Result<Graph, Error> {
        let class = |(position, &v)| {
            self.marked_classes[self.network.class(v) as usize][usize::from(position == 0)]
        };
        let classes: Vec<u32> = ball.vertices.iter().enumerate().map(class).collect();
        self.legend.graph(self.network.is_directed(), &classes, ball.links().iter().copied())
    }
}

impl Source for Neighborhoods {
    fn count(&self) -> usize {
        self.centers.len()
    }

    /// As if every step past the first met vertices of the mean degree.
    fn size(&self, index: usize) -> usize {
        let (n, links) = (self.network.n(), self.network.link_count());
        let growth = links.div_ceil(n).saturating_pow(self.radius);
        (1 + self.network.degree(self.centers[index])).saturating_mul(growth).min(n + links)
    }

    fn graph(&self, index: usize) -> Result<Graph, Error> {
        BALL.with_borrow_mut(|ball| {
            ball.cut(&self.network, self.centers[index], self.radius);
            self.spell_out(ball)
        })
    }
}

fn marked(class: u32, mark: i64, legend: &mut Legend) -> u32 {
    let (own, mut bytes) = (legend.palette().get(legend.color(class)), Vec::new());
    if !own.is_empty() {
        color::push_tuple(&mut bytes, 2);
        bytes.extend_from_slice(own);
    }
    color::push_int(&mut bytes, mark);
    let loops = legend.loops(class).to_vec();
    let (color, loops) = (legend.number_color(&bytes), legend.number_bundle(&loops));
    legend.number_class(color, loops)
}
