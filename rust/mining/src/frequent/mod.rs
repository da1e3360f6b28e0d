//! The connected patterns that many graphs of a collection contain. docs/frequent.md argues each rule.

mod candidates;
mod database;
mod found;
mod growth;
mod miner;
mod occurrences;
mod packing;
mod parent;
mod pattern;
mod pool;
mod query;
mod rows;
mod support;

use conauto_core::batch::Source;
use conauto_core::{Error, Solver};

use crate::Control;
use database::Database;
pub use found::Frequent;
use miner::{Miner, Task};
use pool::Pool;
pub use query::Query;

/// Every connected pattern with an edge or more that enough of `graphs` contain, each once.
///
/// Patterns need not be induced, and "no colour" is a colour like any other. There may be
/// exponentially many. Progress counts the patterns that have been found, and has no total.
pub fn frequent(graphs: &dyn Source, query: Query, control: &Control) -> Result<Frequent, Error> {
    let (meter, kernel, progress) = (control.meter(), control.kernel()?, control.progress);
    let query = Query { min_support: query.min_support.max(1), ..query };
    let database = Database::new(graphs, query, &meter)?;
    let roots =
        (0..).zip(database.graphs_by_color(&meter)?).filter(|(_, graphs)| !graphs.is_empty());
    let pool = Pool::new(roots.map(|(color, graphs)| Task::root(color, graphs)).collect());
    let threads = control.thread_count();
    let miners = Control { progress: None, ..*control }.run(
        threads,
        || {
            Miner::new(
                &database,
                query,
                query.max_list_bytes / threads,
                Solver::with_kernel(kernel),
            )
        },
        |miner, _, meter| {
            pool.serve(meter, |task, tasks| {
                let before = miner.findings.len();
                miner.work(task, tasks, meter)?;
                progress.inspect(|progress| progress.advance(miner.findings.len() - before));
                Ok(())
            })
        },
    )?;
    let findings: Vec<_> = miners.into_iter().map(|miner| miner.findings).collect();
    Frequent::merge(findings, &database, &meter)
}
