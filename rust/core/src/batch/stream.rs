//! Whole batches in one call, for graphs that an iterator yields.

use std::collections::VecDeque;
use std::sync::Arc;

use super::block::{Block, GraphBlock};
use super::classes::Classes;
use super::pipeline::Pipeline;
use super::settings::Settings;
use crate::error::Result;
use crate::graph::Graph;

/// The certificate of each graph, in order. The graphs are read a little ahead.
///
/// It ends after the first error, which stands in the place of the graph that failed.
pub fn certificates(
    graphs: impl IntoIterator<Item: Into<Arc<Graph>>>,
    settings: Settings,
) -> impl Iterator<Item = Result<Vec<u8>>> {
    let mut graphs = graphs.into_iter().fuse();
    let (mut running, mut ready) = (Some(Pipeline::new(settings)), VecDeque::new());
    std::iter::from_fn(move || {
        if ready.is_empty() {
            let mut pipeline = running.take()?;
            fill(&mut pipeline, &mut graphs);
            let task = pipeline.pop(&|| false).expect("nothing interrupts")?;
            ready.extend(task.certificates().map(|bytes| Ok(bytes.to_vec())));
            match task.error() {
                Some(error) => ready.push_back(Err(error.clone())),
                None => running = Some(pipeline),
            }
        }
        ready.pop_front()
    })
}

/// The number of each graph's isomorphism class, counted from 0 by first appearance.
pub fn classify(
    graphs: impl IntoIterator<Item: Into<Arc<Graph>>>,
    settings: Settings,
) -> Result<Vec<usize>> {
    let mut classes = Classes::default();
    certificates(graphs, settings).map(|bytes| Ok(classes.insert(&bytes?)?.0)).collect()
}

fn fill(pipeline: &mut Pipeline<GraphBlock>, graphs: &mut impl Iterator<Item: Into<Arc<Graph>>>) {
    while pipeline.wants_more() {
        let mut block = GraphBlock::new(pipeline.block_len());
        while graphs.next().is_some_and(|graph| block.add(graph.into())) {}
        if block.count() == 0 {
            return;
        }
        pipeline.push(block);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::error::Error;
    use crate::graph::GraphSpec;

    /// Every labelled graph on 5 vertices.
    fn graphs() -> impl Iterator<Item = Graph> {
        (0..1 << 10).map(|bits| {
            let pairs = (0..5).flat_map(|v| (0..v).map(move |u| [u, v])).enumerate();
            let edges: Vec<_> = pairs.filter(|(i, _)| bits >> i & 1 == 1).map(|p| p.1).collect();
            Graph::build(&GraphSpec { n: 5, edges: &edges, ..GraphSpec::default() }).unwrap()
        })
    }

    #[test]
    fn classes_do_not_depend_on_threads() {
        let with = |threads| classify(graphs(), Settings { threads, ..Settings::default() });
        let classes = with(Some(1)).unwrap();
        assert_eq!((classes.len(), classes.iter().max()), (1024, Some(&33)));
        assert_eq!(with(Some(5)), Ok(classes));
    }

    #[test]
    fn an_error_ends_the_stream() {
        let settings = Settings { timeout: Some(Duration::ZERO), ..Settings::default() };
        assert_eq!(certificates(graphs(), settings).collect::<Vec<_>>(), [Err(Error::TimedOut)]);
    }
}
