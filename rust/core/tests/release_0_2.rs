//! Every public item that release 0.2.0 added, used as a program of that time could.
//! `release_0_1.rs` has the rest of its interface.
//!
//! Struct literals and matches are exhaustive wherever that release allowed it: a new field or
//! variant would break such a program. Never change what this file has.

#![allow(clippy::type_complexity)]

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::Arc;

use conauto_core::color::{self, Color, Value};
use conauto_core::encodings::{
    Atom, Bond, Chirality, Detail, Geometry, Molecule, add_hyperedges, add_rows_and_columns,
};
use conauto_core::{
    BitMatrix, CanonicalForm, ColorList, Difference, Elements, Error, Feature, Graph, GraphBuilder,
    Group, Limits, Palette, Repeats, Scheme, Solver, StabilizerChain, UBig, product_of_powers,
    take_reached,
};

type Result<T> = std::result::Result<T, Error>;

fn is_data<T: Clone + Debug + Send + Sync>() {}
fn is_value<T: Clone + Debug + Eq + Send + Sync>() {}
fn is_plain<T: Copy + Debug + Eq + Send + Sync>() {}
fn is_sorted_key<T: Hash + Ord>() {}
fn is_default<T: Default>() {}
fn is_shown<T: Display>() {}
fn is_shared<T: Send + Sync>() {}
fn is_color<T: Color + ?Sized>() {}

struct OwnColor;

impl Color for OwnColor {
    fn push_to(&self, out: &mut Vec<u8>) {
        color::push_str(out, "own");
    }
}

const _: fn() = || {
    let _: fn(u8) -> Option<Scheme> = Scheme::from_number;
    let _: fn(Scheme) -> u8 = Scheme::number;
    const { assert!(Scheme::One as u8 == 1 && Scheme::Two as u8 == 2) };
    let _: fn(&mut Solver, Scheme) = Solver::set_scheme;
    let _: fn(&mut Solver, &Graph, &Limits) -> Result<(CanonicalForm, Scheme)> =
        Solver::canonical_form_and_scheme;
    let _: fn(&Graph, Scheme, &[u32], &Limits) -> Result<Vec<u8>> = Graph::certificate_in;
    let _: fn(BitMatrix) -> Result<Graph> = Graph::from_adjacency;
    let _: fn() -> Vec<(&'static str, bool)> = take_reached;

    let _: fn(usize) -> GraphBuilder = GraphBuilder::new;
    let _: fn(&mut GraphBuilder) = GraphBuilder::clear;
    let _: fn(&mut GraphBuilder, OwnColor) -> Result<u32> = GraphBuilder::add_node;
    let _: fn(&mut GraphBuilder, u32, u32) -> Result<usize> = GraphBuilder::add_edge;
    let _: fn(&mut GraphBuilder, u32, u32, OwnColor) -> Result<usize> =
        GraphBuilder::add_colored_edge;
    let _: fn(&GraphBuilder) -> Result<Graph> = GraphBuilder::build;
    let _: fn(&GraphBuilder, &Graph) -> Result<usize> = GraphBuilder::exact_repeats;
    let _: fn(&GraphBuilder) -> Result<Option<usize>> = GraphBuilder::first_exact_repeat;
    let _: fn(GraphBuilder) -> (usize, bool, Repeats, Vec<[u32; 2]>, [ColorList; 2]) =
        |it| (it.n, it.directed, it.repeats, it.edges, [it.node_colors, it.edge_colors]);

    let _: fn(&ColorList) -> bool = ColorList::is_empty;
    let _: fn(&mut ColorList) = ColorList::clear;
    let _: fn(&ColorList, usize) -> &[u8] = ColorList::get;
    let _: fn(&mut ColorList, usize, OwnColor) -> Result<()> = ColorList::set;
    let _: [fn(&mut ColorList, usize, &[u8]) -> Result<()>; 2] =
        [ColorList::set_encoded, ColorList::fill_gaps];
    let _: fn(&ColorList) -> Option<&[u8]> = |it| it.colors().next();
    let _: fn(&mut ColorList) -> std::result::Result<(), u8> =
        |it| it.replace_colors(|_: &[u8], _: &mut Vec<u8>| Err(0));
    let _: fn(&ColorList) -> usize = ColorList::footprint;
    let _: fn(&mut Palette, OwnColor) -> u32 = Palette::push_color;
    let _: fn(OwnColor) -> Vec<u8> = color::encode;
    let _ = [is_color::<((), bool, char, f32, f64, String)>, is_color::<(i8, i16, i32, i64, i128)>];
    let _ = [is_color::<(u8, u16, u32, u64)>, is_color::<(u128, usize, isize)>];
    let _ =
        [is_color::<(&str, Value)>, is_color::<(Option<Vec<[u8; 2]>>,)>, is_color::<[&dyn Color]>];

    let _: fn(&Group) -> Result<UBig> = Group::order;
    let _: fn(&[(u32, u64)]) -> Result<dashu_int::UBig> = product_of_powers;
    let _: fn(&Group, usize, &[[u32; 2]], bool, &Limits) -> Result<Vec<u32>> = Group::edge_orbits;
    let _: fn(&Group) -> Result<Group> =
        |it| Group::from_parts(it.generators(), &it.order_factors());
    let _: fn(&Group, usize, &Limits) -> Result<StabilizerChain> = StabilizerChain::new;
    let _: fn(&StabilizerChain, &[[u32; 2]], &Limits) -> Result<bool> = StabilizerChain::contains;
    let _: fn(&StabilizerChain, u64, &Limits) -> Result<Vec<u32>> = StabilizerChain::random_element;
    let _: fn(&StabilizerChain, &[u32], &Limits) -> Result<Group> = StabilizerChain::stabilizer;
    type Shared = Arc<StabilizerChain>;
    let _: fn(&StabilizerChain) -> Result<Elements<&StabilizerChain>> = |it| Elements::new(it);
    let _: fn(Shared, Vec<u32>) -> Result<Elements<Shared>> = Elements::followed_by;
    let _: for<'e> fn(&'e mut Elements<Shared>, &Limits) -> Result<Option<&'e [u32]>> =
        Elements::advance;

    let _: fn(&Graph, &Graph, &Limits) -> Result<Option<Difference>> = Graph::difference;
    let _: fn(&Difference) -> usize = Difference::more;
    let _: fn(&Difference) -> Option<&[u8]> = Difference::color;
    let _: fn(&Difference, &str, &str) -> String = Difference::sentence;
    let _: fn(Difference) -> (Feature, [u64; 2], Option<u32>, bool) =
        |it| (it.feature, it.counts, it.witness, it.directed);
    let _ = [Feature::Nodes, Feature::Edges, Feature::Loops, Feature::AdjacentPairs];
    let _ = [Feature::Components, Feature::Triangles, Feature::Surroundings(1u32)];
    let _: [fn(Vec<u8>) -> Feature; 2] = [Feature::NodesColored, Feature::EdgesColored];
    let _: [fn(u64) -> Feature; 3] = [Feature::Degree, Feature::OutDegree, Feature::InDegree];
    let _: [fn(u64) -> Feature; 2] = [Feature::ComponentsOfSize, Feature::InTriangles];
    let _: fn(Vec<u8>, u64) -> Feature = Feature::ColoredDegree;

    let _ = [is_plain::<Scheme>, is_sorted_key::<Scheme>, is_default::<Scheme>];
    let _ = [is_data::<GraphBuilder>, is_default::<GraphBuilder>];
    let _ = [is_data::<ColorList>, is_default::<ColorList>];
    let _ = [is_value::<Difference>, is_shown::<Difference>, is_value::<Feature>];
    let _ = [is_shared::<StabilizerChain>, is_shared::<Elements<Shared>>];
};

const _: fn() = || {
    let _: fn(&mut GraphBuilder, &mut [Vec<u32>]) -> Result<Vec<usize>> = add_hyperedges;
    let _: fn(&mut GraphBuilder, usize, usize) -> Result<()> = add_rows_and_columns;

    let _: fn(&Molecule, Detail, &Limits) -> Result<Graph> = Molecule::to_graph;
    let _: fn(&[u8]) -> Option<Molecule> = Molecule::from_rdkit_binary;
    let _: [fn(&Molecule) -> bool; 3] =
        [Molecule::has_atom_detail, Molecule::has_bond_detail, Molecule::has_usual_valences];
    let _: fn(&Molecule) -> Option<usize> = Molecule::unperceived_double_bond;
    let _: fn(&Bond) -> bool = Bond::is_dative;
    let _: fn(&mut Bond, u8, u8, &[u32]) = Bond::set_rdkit_stereo;
    let _: fn(u8) -> Chirality = Chirality::from_rdkit;
    let _: fn(Molecule) -> (Vec<Atom>, Vec<Bond>) = |it| (it.atoms, it.bonds);
    let _: fn(Atom) -> ([u32; 4], [i32; 2], bool, Chirality, Option<String>) = |it| {
        let counts = [it.element, it.isotope, it.hydrogens, it.radicals];
        (counts, [it.charge, it.map], it.has_fixed_hydrogens, it.chirality, it.query)
    };
    let _: fn(Bond) -> ([u32; 2], Cow<'static, str>, Geometry, bool, Option<String>) =
        |it| (it.ends, it.kind, it.geometry, it.slanted, it.query);
    let _ = Detail { stereo: true, atom_maps: true };
    let _ = |chirality: Chirality| match chirality {
        Chirality::None | Chirality::Clockwise | Chirality::Counterclockwise | Chirality::Other => {
        }
    };
    let _ = |geometry: Geometry| match geometry {
        Geometry::None | Geometry::Other => {}
        Geometry::Cis(ends) | Geometry::Trans(ends) => {
            let _: [u32; 2] = ends;
        }
    };

    let _ = [is_value::<Molecule>, is_value::<Atom>, is_value::<Bond>];
    let _ = [is_default::<Molecule>, is_default::<Atom>, is_default::<Bond>];
    let _ = [is_plain::<Chirality>, is_plain::<Geometry>, is_plain::<Detail>];
    let _ = [is_default::<Chirality>, is_default::<Geometry>, is_color::<Atom>, is_color::<Bond>];
};

#[cfg(feature = "formats")]
const _: fn() = || {
    use conauto_core::formats::{
        FileType, Format, FormatError, Hints, Name, Note, Options, Reader, end_columns,
    };
    use std::fs::File;

    let _: fn(File, Options, &Hints) -> std::result::Result<Reader<File>, FormatError> =
        Reader::with_hints;
    let _: fn(&Reader<File>) -> FileType = Reader::file_type;
    let _: fn(Hints, &str) -> Hints = Hints::file_name;
    let _: fn(Hints, FileType) -> Hints = Hints::file_type;
    let _: fn(&str) -> Option<FileType> = FileType::from_name;
    let _: fn(FileType) -> &'static str = FileType::name;
    let _: fn(FileType) -> bool = FileType::is_readable;
    let _: fn(Format) -> FileType = FileType::from;
    let _: fn(&[&str]) -> Option<[usize; 2]> = end_columns;
    let _: fn(std::io::Error) -> FormatError = FormatError::from;
    let _: fn(std::collections::TryReserveError) -> FormatError = FormatError::from;
    let _ = [FileType::Graph6, FileType::Dimacs, FileType::Sivalab, FileType::Gspan];
    let _ = [FileType::MatrixMarket, FileType::Metis, FileType::Dreadnaut, FileType::Table];
    let _ = [FileType::EdgeList, FileType::AdjacencyList, FileType::Matrix, FileType::GraphMl];
    let _ = [FileType::Gml, FileType::Gexf, FileType::Pajek, FileType::Json];
    let _ = [FileType::Smiles, FileType::Sdf];

    let _ = [is_plain::<FileType>, is_data::<Hints>, is_default::<Hints>];
    let _ = [is_value::<Name>, is_sorted_key::<Name>, is_value::<Note>];
};

#[cfg(feature = "batch")]
const _: fn() = || {
    use conauto_core::Kernel;
    use conauto_core::batch::{
        Block, Classes, GraphBlock, Pipeline, Settings, Task, certificates, classify, run_aside,
        solve_promptly,
    };
    use std::time::{Duration, Instant};

    /// It has only the methods that were required.
    struct Least(Graph);

    impl Block for Least {
        type Error = Error;

        fn count(&self) -> usize {
            1
        }

        fn size(&self) -> usize {
            self.0.n()
        }

        fn graph(&self, _: usize) -> Result<Cow<'_, Graph>> {
            Ok(Cow::Borrowed(&self.0))
        }
    }

    let _: fn(Graph) -> Least = Least;
    let _: fn(&Least, usize, &mut Graph) -> bool = Block::remake;
    let _: fn(&Least) = Block::prepare;
    let _: fn(usize) -> GraphBlock = GraphBlock::new;
    let _: fn(&mut GraphBlock, Arc<Graph>) -> bool = GraphBlock::add;
    let _: fn(&Task<GraphBlock>) -> Option<&Error> = Task::error;
    let _: fn(&Task<Least>) -> &Least = Task::block;
    let _: fn(&Task<Least>) -> (usize, Option<&[u8]>) =
        |it| (it.certificates().len(), it.certificates().next());

    let _: fn(Settings) -> Pipeline<Least> = Pipeline::new;
    let _: [fn(&Pipeline<Least>) -> usize; 2] = [Pipeline::block_len, Pipeline::work_ahead];
    let _: fn(&Pipeline<Least>) -> bool = Pipeline::wants_more;
    let _: fn(&mut Pipeline<Least>, Least) = Pipeline::push;
    let _: fn(&mut Pipeline<Least>, &dyn Fn() -> bool) -> Result<Option<Arc<Task<Least>>>> =
        Pipeline::pop;

    let _: fn(&Classes) -> usize = Classes::len;
    let _: fn(&Classes) -> bool = Classes::is_empty;
    let _: fn(&mut Classes, &[u8]) -> Result<(usize, bool)> = Classes::insert;
    let _: fn(&Classes, &Task<Least>) = |it, task| it.prepare(task.certificates());

    let _: fn(&Settings) -> Option<Instant> = Settings::deadline;
    let _ = Settings {
        threads: Some(1usize),
        timeout: Some(Duration::ZERO),
        kernel: None::<Kernel>,
        scheme: Scheme::Two,
    };
    let _: fn(Vec<Graph>, Settings) -> Result<Vec<usize>> = classify;
    let _: fn(Vec<Arc<Graph>>, Settings) -> Option<Result<Vec<u8>>> =
        |graphs, settings| certificates(graphs, settings).next();
    let _: fn(&Limits) -> Result<u8> = |limits| run_aside(limits, |_: &Limits| 0);
    let _: fn([&Arc<Graph>; 2], &Settings, &Limits) -> Result<usize> = |pair, settings, limits| {
        solve_promptly(pair, settings, limits, |_: &mut Solver, [a, _], _: &Limits| Ok(a.n()))
    };

    fn is_copied<T: Copy>() {}
    let _ = [is_data::<Settings>, is_copied::<Settings>, is_default::<Settings>];
    let _ = [is_default::<Classes>, is_shared::<Classes>, is_shared::<Task<GraphBlock>>];
};

#[cfg(all(feature = "batch", feature = "formats"))]
const _: fn() = || {
    use conauto_core::batch::{FileBlock, Listed, Listing, Task};
    use conauto_core::formats::{FormatError, Reader};
    use std::fs::File;

    let _: fn(&FileBlock, usize) -> bool = FileBlock::has_room;
    let _: fn(&mut FileBlock, &mut Reader<File>, usize) -> std::result::Result<bool, FormatError> =
        FileBlock::add_lines;
    let _: fn(&mut FileBlock, Graph) = FileBlock::add_graph;
    let _: fn(&FileBlock, usize) -> Option<u64> = FileBlock::line_number;
    let _: fn(&Task<FileBlock>) -> Option<&FormatError> = Task::error;

    let _: fn(Listed) -> Listing = Listing::new;
    let _: fn(&Listing) -> Listed = Listing::listed;
    let _: [fn(&Listing) -> usize; 2] = [Listing::graph_count, Listing::class_count];
    let _: fn(&mut Listing, &Task<FileBlock>) -> Result<()> = Listing::record;
    let _: fn(&Listing) -> &[u8] = Listing::text;
    let _: fn(&Listing) -> bool = Listing::is_due;
    let _: fn(&mut Listing) = Listing::clear;
    let _ = |(Listed::Lines | Listed::Positions | Listed::Classes): Listed| ();
    let _ = [is_plain::<Listed>, is_default::<FileBlock>];
};

#[test]
fn a_program_of_that_release_gets_the_same_answers() -> Result<()> {
    let mut builder = GraphBuilder::new(200);
    builder.edges.extend((0..200).map(|v| [v, (v + 1) % 200]));
    let (cycle, limits, mut solver) = (builder.build()?, Limits::default(), Solver::new()?);
    for scheme in [Scheme::Two, Scheme::One] {
        solver.set_scheme(scheme);
        let (form, used) = solver.canonical_form_and_scheme(&cycle, &limits)?;
        let mut certificate = Vec::new();
        solver.certificate(&cycle, &limits, &mut certificate)?;
        assert_eq!((used, certificate[0]), (scheme, scheme.number()));
        assert_eq!(cycle.certificate_in(used, &form.labeling, &limits)?, certificate);
        assert_eq!(form.group.order()?, UBig::from(400u32));
        let chain = StabilizerChain::new(&form.group, 200, &limits)?;
        assert_eq!(chain.stabilizer(&[0], &limits)?.order_factors(), [(2, 1)]);
    }
    Ok(())
}

#[test]
fn the_strategies_keep_their_names() {
    let released = "short cut, trees, components, cycle, twins, chains, hanging pieces, flood, \
        split by an invariant, components below the root, hubs, narrower pivot, parities, \
        solvable groups, elimination below the root, dive, guess, stabiliser chain, walks, \
        exhaustive search, backjump, orbits off the path, census, invariant of a child, \
        shorter path, ranks, search below rivals";
    let names: Vec<_> = take_reached().into_iter().map(|(name, _)| name).collect();
    for name in released.split(", ") {
        assert!(names.contains(&name), "{name}");
    }
}
