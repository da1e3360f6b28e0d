//! The symmetries of toluene, and why it is not aniline: `cargo run --example symmetry`

use conauto_core::{Elements, Error, Graph, GraphBuilder, Limits, Method, Solver, StabilizerChain};

/// A benzene ring on the vertices 0 to 5, with a chain of atoms hanging from the last.
fn substituted_benzene(chain: &[&str]) -> Result<Graph, Error> {
    let mut molecule = GraphBuilder::default();
    for _ in 0..6 {
        molecule.add_node("C")?;
    }
    for atom in 0..6 {
        molecule.add_colored_edge(atom, (atom + 1) % 6, "aromatic")?;
    }
    for &element in chain {
        let atom = molecule.add_node(element)?;
        molecule.add_colored_edge(atom - 1, atom, "single")?;
    }
    molecule.build()
}

fn main() -> Result<(), Error> {
    let (toluene, aniline) = (substituted_benzene(&["C"])?, substituted_benzene(&["N"])?);
    let (mut solver, limits) = (Solver::new()?, Limits::default());

    let group = solver.automorphisms(&toluene, &limits)?.group;
    println!("{} automorphisms, orbits {:?}", group.order()?, group.orbits(toluene.n()));
    let chain = StabilizerChain::new(&group, toluene.n(), &limits)?;
    let mut elements = Elements::new(&chain)?;
    while let Some(images) = elements.advance(&limits)? {
        println!("{images:?}");
    }

    let mut certificate = Vec::new();
    solver.certificate(&toluene, &limits, &mut certificate)?;
    println!("a certificate of {} bytes", certificate.len());

    if solver.find_isomorphism(&toluene, &aniline, Method::Auto, &limits)?.mapping.is_none() {
        match toluene.difference(&aniline, &limits)? {
            Some(difference) => println!("{difference}"),
            None => println!("only the search tells them apart"),
        }
    }
    Ok(())
}
