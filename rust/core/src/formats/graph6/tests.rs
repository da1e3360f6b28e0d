use super::*;
use crate::{Graph, GraphSpec, Repeats};

fn graph(n: usize, directed: bool, edges: &[[u32; 2]]) -> Graph {
    let spec = GraphSpec { n, directed, edges, repeats: Repeats::Count, ..GraphSpec::default() };
    Graph::build(&spec).unwrap()
}

#[test]
fn the_examples_of_the_specification_go_both_ways() {
    let simple = graph(5, false, &[[0, 2], [0, 4], [1, 3], [3, 4]]);
    let sparse = graph(7, false, &[[0, 1], [0, 2], [1, 2], [5, 6]]);
    let directed = graph(5, true, &[[0, 2], [0, 4], [3, 1], [3, 4]]);
    for (line, flavor, expected) in [
        ("DQc\n", Flavor::Graph6, simple),
        (":Fa@x^\n", Flavor::Sparse6, sparse),
        ("&DI?AO?\n", Flavor::Digraph6, directed),
    ] {
        assert!(parse(line.as_bytes()).unwrap() == expected, "{line}");
        assert_eq!(encode(&expected, flavor).unwrap(), line.as_bytes());
    }
}

#[test]
fn every_bit_of_graph6_is_its_edge_or_is_refused_as_padding() {
    for n in 2..=18u32 {
        let pairs: Vec<_> = (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect();
        for bit in 0..pairs.len().next_multiple_of(6) {
            let mut line = encode(&graph(n as usize, false, &[]), Flavor::Graph6).unwrap();
            line[1 + bit / 6] += 32 >> (bit % 6);
            let expected = pairs.get(bit).map(|&pair| graph(n as usize, false, &[pair]));
            assert!(parse(&line).ok() == expected, "{n} {bit}");
        }
    }
}

#[test]
fn sparse6_padding_never_becomes_an_edge() {
    for n in 1..=17 {
        let pairs: Vec<_> = (0..n).flat_map(|v| (0..=v).map(move |u| [u, v])).collect();
        for &pair in &pairs {
            for loops in 0..6 {
                let mut edges = vec![[0, 0]; loops];
                edges.push(pair);
                let written = graph(n as usize, false, &edges);
                let line = encode(&written, Flavor::Sparse6).unwrap();
                assert!(parse(&line).unwrap() == written, "{n} {edges:?}");
            }
        }
    }
}

#[test]
fn sizes_change_length_where_the_specification_says() {
    for (n, size) in
        [(62, "}"), (63, "~??~"), (12_345, "~B?x"), (258_047, "~}~~"), (258_048, "~~???~??")]
    {
        let line = format!(":{size}\n");
        let empty = parse(line.as_bytes()).unwrap();
        assert_eq!(empty.n(), n);
        assert_eq!(encode(&empty, Flavor::Sparse6).unwrap(), line.as_bytes());
    }
}

#[test]
fn damaged_lines_are_refused() {
    for line in ["", "A!", "A", "A__", "A~", "~?", "&A", ":", ":B~~", ";n"] {
        assert!(parse(line.as_bytes()).is_err(), "{line}");
    }
}
