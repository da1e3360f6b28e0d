//! The certificates in the project's tests/pinned, checked without Python, so on any platform.

use std::path::Path;

use conauto_core::{Graph, Kernel, Limits, Scheme, Solver, Storage};

const BASE64: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

fn from_base64(text: &str) -> Vec<u8> {
    let digits: Vec<_> =
        text.trim_end_matches('=').chars().map(|c| BASE64.find(c).unwrap()).collect();
    let bytes = |four: &[usize]| {
        let value = four.iter().fold(0, |value, &digit| value << 6 | digit as u32);
        (value << (32 - 6 * four.len())).to_be_bytes().into_iter().take(four.len() - 1)
    };
    digits.chunks(4).flat_map(bytes).collect()
}

fn shuffled(graph: &Graph) -> Graph {
    let mut new_of_old: Vec<u32> = (0..graph.n() as u32).collect();
    new_of_old.sort_by_key(|v| v.wrapping_mul(0x9e37_79b9).rotate_left(7));
    graph.relabel(&new_of_old).unwrap()
}

fn check(scheme: Scheme, name: &str, pinned: &[u8]) {
    let graph = shuffled(&Graph::from_certificate(pinned).unwrap());
    for kernel in Kernel::available() {
        let mut solver = Solver::with_kernel(kernel);
        solver.set_scheme(scheme);
        for storage in [Storage::Dense, Storage::Sparse] {
            let (graph, mut found) = (graph.with_storage(storage).unwrap(), Vec::new());
            solver.certificate(&graph, &Limits::default(), &mut found).unwrap();
            assert!(found == pinned, "{scheme:?}, {name}: {}, {storage:?}", kernel.name());
        }
    }
}

#[test]
fn a_pinned_certificate_is_that_of_its_own_graph_shuffled() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/pinned");
    let mut checked = 0;
    for scheme in (1..=u8::MAX).map_while(Scheme::from_number) {
        let table = folder.join(format!("scheme-{}.tsv", scheme.number()));
        for line in std::fs::read_to_string(table).unwrap().lines() {
            let (name, text) = line.split_once('\t').unwrap();
            check(scheme, name, &from_base64(text));
            checked += 1;
        }
    }
    assert!(checked > 0, "no certificates in {}", folder.display());
    let kernels: Vec<_> = Kernel::available().iter().map(Kernel::name).collect();
    println!("{checked} certificates under {}", kernels.join(", "));
}
