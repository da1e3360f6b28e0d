use super::color::{Value, decode, encode};
use super::*;
use crate::bits::BitMatrix;

fn point(palette: &Palette, id: u32) -> Result<Graph> {
    let node_colors = Some(Coloring { palette, ids: &[id] });
    Graph::build(&GraphSpec { n: 1, node_colors, ..GraphSpec::default() })
}

#[test]
fn colours_that_could_not_be_read_back_are_refused() {
    let mut palette = Palette::new();
    let (good, bad) = (palette.push_color("red"), palette.push(b"red"));
    assert!(point(&palette, good).is_ok());
    for id in [bad, bad + 1] {
        let colors = Some(Coloring { palette: &palette, ids: &[id] });
        assert!(matches!(point(&palette, id), Err(Error::BadSetting(_))));
        let from_matrix = Graph::from_matrix(BitMatrix::zeros(1).unwrap(), false, colors);
        assert!(matches!(from_matrix, Err(Error::BadSetting(_))));
        for edges in [&[[0, 1]], &[[0, 0]]] {
            let spec = GraphSpec { n: 2, edges, edge_colors: colors, ..GraphSpec::default() };
            assert!(matches!(Graph::build(&spec), Err(Error::BadSetting(_))));
        }
    }
}

#[test]
fn a_matrix_must_be_what_it_claims() {
    let mut arcs = BitMatrix::zeros(70).unwrap();
    arcs.set(3, 68);
    assert!(matches!(Graph::from_matrix(arcs.clone(), false, None), Err(Error::BadSetting(_))));
    assert_eq!(Graph::from_matrix(arcs.clone(), true, None).unwrap().edge_count(), 1);
    arcs.row_mut(0)[1] |= 1 << 6;
    assert!(matches!(Graph::from_matrix(arcs, true, None), Err(Error::BadSetting(_))));
}

#[test]
fn rust_values_have_the_bytes_of_the_python_values_that_they_equal() {
    assert_eq!(encode(("C", -1, ())), [0x53, 0x31, 0x43, 0x21, 0x01, 0x00]);
    assert_eq!([encode(()), encode(None::<u8>), encode(Value::None)], [[]; 3]);
    for one in [encode(1u64), encode(1.0), encode(true), encode(Some(1i128)), encode(1f32)] {
        assert_eq!(one, encode(1u8));
    }
    assert_eq!(encode(u128::MAX).len(), 18);
    assert_eq!(encode(vec![1, 2]), encode((1, 2)));
    let nested = encode((String::from("a"), [0.5], i128::MIN, Value::Bytes(vec![7])));
    assert_eq!(encode(decode(&nested).unwrap()), nested);
}

#[test]
fn the_builder_pads_colours_and_finds_repeats() {
    let mut builder = GraphBuilder::new(4);
    builder.node_colors.set(1, "x").unwrap();
    builder.add_edge(0, 1).unwrap();
    builder.add_colored_edge(1, 2, 5).unwrap();
    builder.add_edge(1, 0).unwrap();
    let graph = builder.build().unwrap();
    assert_eq!(graph.node_colors().unwrap().1, [0, 1, 0, 0]);
    assert_eq!(graph.edges().unwrap().colors.unwrap().1, [0, 1]);
    assert_eq!((builder.exact_repeats(&graph), builder.first_exact_repeat()), (Ok(0), Ok(None)));

    builder.add_edge(0, 1).unwrap();
    assert_eq!((builder.exact_repeats(&graph), builder.first_exact_repeat()), (Ok(1), Ok(Some(3))));
    builder.node_colors.set(4, "past the end").unwrap();
    assert!(matches!(builder.build(), Err(Error::ColorCount { .. })));
    builder.clear();
    assert_eq!(builder.build(), Graph::build(&GraphSpec::default()));
}

#[test]
fn a_list_keeps_many_colours_apart() {
    let mut colors = ColorList::default();
    for round in 0..2 {
        colors.clear();
        (0..9000).for_each(|item| colors.set(item, (item + round) % 3000).unwrap());
        assert!((0..9000).all(|item| colors.get(item) == encode((item + round) % 3000)));
    }
}

#[test]
fn a_list_without_colours_takes_some_after_a_replacement() {
    let mut colors = ColorList::default();
    colors.replace_colors(|_, _| Err(())).unwrap();
    colors.set(0, "red").unwrap();
    assert_eq!(colors.colors().count(), 1);
}
