//! Every public item of release 0.1.0, used as a program of that time could.
//!
//! Struct literals and matches are exhaustive on purpose: a new field or variant would break such a
//! program. Add to this file for each release, and never change what it has.

#![allow(clippy::type_complexity)]

use std::fmt::Debug;
use std::hash::Hash;
use std::time::Instant;

use conauto_core::color::{self, DecodeError, Value};
use conauto_core::{
    Automorphisms, BitMatrix, CanonicalForm, Coloring, EdgeList, Error, Graph, GraphSpec, Group,
    Kernel, Limits, MAX_EDGES, MAX_VERTICES, Match, Method, Palette, Repeats, Solver, Stats,
    Storage, ensure_memory,
};

type Result<T> = std::result::Result<T, Error>;

fn is_data<T: Clone + Debug + Send + Sync>() {}
fn is_value<T: Clone + Debug + Eq + Send + Sync>() {}
fn is_plain<T: Copy + Debug + Eq + Send + Sync>() {}
fn is_key<T: Hash>() {}
fn is_default<T: Default>() {}
fn is_error<T: std::error::Error + Send + Sync>() {}
fn is_send<T: Send>() {}

const _: fn() = || {
    let _: [usize; 3] = [MAX_EDGES, MAX_VERTICES, color::MAX_DEPTH];
    let _: fn(usize) -> Result<()> = ensure_memory;

    let _: fn(&GraphSpec) -> Result<Graph> = Graph::build;
    let _: fn(BitMatrix, bool, Option<Coloring>) -> Result<Graph> = Graph::from_matrix;
    let _: fn(&[u8]) -> Result<Graph> = Graph::from_certificate;
    let _: [fn(&Graph) -> usize; 2] = [Graph::n, Graph::edge_count];
    let _: fn(&Graph) -> bool = Graph::is_directed;
    let _: fn(Graph, bool) -> Graph = Graph::with_directed;
    let _: fn(&Graph) -> Storage = Graph::storage;
    let _: fn(&Graph, Storage) -> Result<Graph> = Graph::with_storage;
    let _: fn(&Graph, &[u32]) -> Result<Graph> = Graph::relabel;
    let _: fn(&Graph) -> Result<Vec<u8>> = Graph::to_bytes;
    let _: fn(&Graph, &[u32], &Limits) -> Result<Vec<u8>> = Graph::certificate_under;
    let _: fn(&Graph) -> Option<(Palette, Vec<u32>)> = Graph::node_colors;
    let _: fn(&Graph) -> Result<EdgeList> = Graph::edges;

    let _: fn() -> Palette = Palette::new;
    let _: fn(&mut Palette) = Palette::clear;
    let _: fn(&mut Palette, &[u8]) -> u32 = Palette::push;
    let _: fn(&Palette, u32) -> &[u8] = Palette::get;
    let _: fn(&Palette) -> usize = Palette::len;
    let _: fn(&Palette) -> bool = Palette::is_empty;
    let _: fn(&Palette) -> (usize, Option<&[u8]>) = |it| (it.iter().len(), it.iter().next());

    let _: fn(usize) -> Result<BitMatrix> = BitMatrix::zeros;
    let _: fn(&BitMatrix) -> usize = BitMatrix::n;
    let _: fn(&BitMatrix, usize, usize) -> bool = BitMatrix::get;
    let _: fn(&mut BitMatrix, usize, usize) = BitMatrix::set;
    let _: fn(&BitMatrix, usize) -> &[u64] = BitMatrix::row;
    let _: fn(&mut BitMatrix, usize) -> &mut [u64] = BitMatrix::row_mut;
    let _: fn(&BitMatrix) -> Result<BitMatrix> = BitMatrix::transposed;
    let _: fn(&mut BitMatrix) = BitMatrix::symmetrize;
    let _: fn(&BitMatrix) -> bool = BitMatrix::is_symmetric;

    let _: fn() -> Vec<Kernel> = Kernel::available;
    let _: fn(&str) -> Result<Kernel> = Kernel::named;
    let _: fn() -> Result<Kernel> = Kernel::from_env;
    let _: fn(&Kernel) -> &'static str = Kernel::name;

    let _: fn() -> Result<Solver> = Solver::new;
    let _: fn(Kernel) -> Solver = Solver::with_kernel;
    let _: fn(&mut Solver, &Graph, &Graph, Method, &Limits) -> Result<Match> =
        Solver::find_isomorphism;
    let _: fn(&mut Solver, &Graph, &Limits) -> Result<Automorphisms> = Solver::automorphisms;
    let _: fn(&mut Solver, &Graph, &Limits) -> Result<CanonicalForm> = Solver::canonical_form;
    let _: fn(&mut Solver, &Graph, &Limits, &mut Vec<u8>) -> Result<()> = Solver::certificate;

    let _: fn(&Group) -> Vec<(u32, u64)> = Group::order_factors;
    let _: fn(&Group, usize) -> Vec<u32> = Group::orbits;
    let _: fn(&Group) -> (usize, Option<&[[u32; 2]]>) =
        |it| (it.generators().len(), it.generators().next());

    let _: fn(&mut Vec<u8>) = color::push_none_item;
    let _: fn(&mut Vec<u8>, i64) = color::push_int;
    let _: fn(&mut Vec<u8>, bool, &[u8]) = color::push_big_int;
    let _: fn(&mut Vec<u8>, f64) = color::push_float;
    let _: fn(&mut Vec<u8>, f64, f64) = color::push_complex;
    let _: fn(&mut Vec<u8>, &str) = color::push_str;
    let _: [fn(&mut Vec<u8>, &[u8]); 2] = [color::push_surrogate_str, color::push_bytes];
    let _: fn(&mut Vec<u8>, usize) = color::push_tuple;
    let _: fn(&[u8]) -> std::result::Result<Value, DecodeError> = color::decode;
    let _: fn(&[u8]) -> std::result::Result<(), DecodeError> = color::validate;
    let _ = |value: Value| match value {
        Value::None | Value::Int(i64::MIN..) | Value::Float(_) | Value::Complex(_, _) => {}
        Value::BigInt { negative: true | false, magnitude: bytes }
        | Value::SurrogateStr(bytes)
        | Value::Bytes(bytes) => drop::<Vec<u8>>(bytes),
        Value::Str(text) => drop::<String>(text),
        Value::Tuple(items) => drop::<Vec<Value>>(items),
    };
    let _ = |error: DecodeError| match error {
        DecodeError::Truncated | DecodeError::TrailingBytes | DecodeError::UnknownTag(0u8..) => {}
        DecodeError::NotCanonical | DecodeError::BadText | DecodeError::TooDeep => {}
    };

    let _ = |error: Error| match error {
        Error::TooManyVertices(0u64..) | Error::TooManyEdges(0u64..) => {}
        Error::VertexOutOfRange { edge: 0usize.., vertex: 0u64.., n: 0usize.. } => {}
        Error::ColorCount { what: _, expected: 0usize.., found: 0usize.. } => {}
        Error::ColorConflict { u: 0u32.., v: 0u32.. } => {}
        Error::BadCertificate(why) | Error::BadSetting(why) => drop::<String>(why),
        Error::NotAPermutation | Error::OutOfMemory | Error::TimedOut | Error::Interrupted => {}
    };
    let _ = |(Method::Auto | Method::Conauto | Method::Conauto12): Method| ();
    let _ = |(Repeats::Merge | Repeats::Count): Repeats| ();
    let _ = |(Storage::Dense | Storage::Sparse): Storage| ();
    let stats = Stats { nodes: 0u64, refinements: 0u64, backjumps: 0u64 };
    let _ = Match { mapping: Some(vec![0u32]), stats };
    let _ = Automorphisms { group: Group::default(), stats };
    let _ = CanonicalForm { labeling: vec![0u32], group: Group::default(), stats };
    let _ = EdgeList { edges: vec![[0u32; 2]], colors: Some((Palette::new(), vec![0u32])) };
    let _ = Limits { deadline: Some(Instant::now()), interrupt: Some(&|| false) };

    let _ = [is_data::<Match>, is_data::<Automorphisms>, is_data::<CanonicalForm>];
    let _ = [is_data::<Kernel>, is_data::<GraphSpec>, is_data::<Coloring>, is_data::<Value>];
    let _ = [is_value::<Graph>, is_value::<Group>, is_value::<Palette>, is_value::<EdgeList>];
    let _ = [is_value::<BitMatrix>, is_value::<Error>, is_key::<Graph>, is_key::<Palette>];
    let _ = [is_plain::<Method>, is_plain::<Repeats>, is_plain::<Storage>, is_plain::<Stats>];
    let _ = [is_default::<Method>, is_default::<Repeats>, is_default::<Stats>];
    let _ = [is_default::<GraphSpec>, is_default::<EdgeList>, is_default::<Limits>];
    let _ = [is_default::<BitMatrix>, is_default::<Palette>];
    let _ = [is_error::<Error>, is_error::<DecodeError>, is_send::<Solver>];
};

#[cfg(feature = "formats")]
const _: fn() = || {
    use conauto_core::formats::graph6::{self, Flavor, Line};
    use conauto_core::formats::tu::Dataset;
    use conauto_core::formats::{
        Cause, Column, Decimal, Delimiter, Format, FormatError, Name, Note, Options, Pending,
        Reader, Record, dimacs, sivalab,
    };
    type Result<T> = std::result::Result<T, FormatError>;
    type File = std::fs::File;

    let _: fn(File, Options) -> Result<Reader<File>> = Reader::new;
    let _: fn(&Reader<File>) -> Format = Reader::format;
    let _: fn(&Reader<File>) -> &Options = Reader::options;
    let _: fn(&mut Reader<File>) -> Result<Option<Line>> = Reader::next_line;
    let _: fn(&mut Reader<File>) -> Result<Option<Pending>> = Reader::next_pending;
    let _: fn(&mut Reader<File>) -> Option<Result<Record>> = Iterator::next;
    let _: fn(Pending) -> (usize, Result<Record>) = |pending| (pending.size, pending.finish());
    let _: fn(FormatError, u64) -> FormatError = FormatError::at;
    let _: [fn(&Graph) -> Result<Vec<u8>>; 2] = [dimacs::encode, sivalab::encode];
    let _: fn(&[u8], &Options) -> Result<Graph> = sivalab::parse;
    let _: fn(&[u8]) -> Result<Graph> = graph6::parse;
    let _: fn(&[u8], Option<bool>, Option<bool>) -> Result<Graph> = graph6::parse_with;
    let _: fn(&Graph, Flavor) -> Result<Vec<u8>> = graph6::encode;
    let _: fn(File) -> Result<Dataset> = Dataset::new;
    let _: [fn(&mut Dataset, File) -> Result<()>; 3] =
        [Dataset::read_arcs, Dataset::read_node_labels, Dataset::read_edge_labels];
    let _: fn(&mut Dataset, &Options) -> Result<Option<Record>> = Dataset::next_graph;
    let _: fn(Graph) -> Record = Record::from;
    let _: fn(Error) -> FormatError = FormatError::from;
    let _: fn(Cause) -> FormatError = FormatError::from;

    let _ = |format: Format| match format {
        Format::Graph6 | Format::Dimacs | Format::Sivalab | Format::EdgeList | Format::Gspan => {}
    };
    let _ = |(Flavor::Graph6 | Flavor::Sparse6 | Flavor::Digraph6): Flavor| ();
    let _ = |(Delimiter::Blanks | Delimiter::Byte(0u8..)): Delimiter| ();
    let _ = |(Column::Position(0usize..) | Column::Named(String { .. })): Column| ();
    let _ = |(Decimal::Point | Decimal::Comma): Decimal| ();
    let _ = |(Name::Integer(i128::MIN..) | Name::Text(String { .. })): Name| ();
    let _ = |(Cause::Content(_) | Cause::Graph(_) | Cause::Io(_)): Cause| ();
    let _ = FormatError { line: Some(1u64), cause: Cause::Graph(Error::TimedOut) };
    let _ = Line { number: 1u64, bytes: b"A_" };
    let notes = vec![Note { line: 1u64, message: Name::Integer(1).to_string() }];
    let _ = |graph| Record { graph, names: Some(vec![Name::Integer(1)]), notes };
    let _ = Options {
        format: Some(Format::EdgeList),
        directed: Some(true),
        multigraph: Some(true),
        node_labels: true,
        edge_labels: true,
        skip_lines: 0u64,
        delimiter: Some(Delimiter::Blanks),
        header: Some(true),
        columns: Some(vec![Column::Position(0)]),
        comments: Some(vec![b'#']),
        decimal: Some(Decimal::Point),
    };
    let _ = [is_error::<FormatError>, is_data::<Options>, is_default::<Options>];
    let _ = [is_plain::<Format>, is_plain::<Delimiter>, is_plain::<Decimal>, is_value::<Column>];
};

#[test]
fn a_program_of_that_release_gets_the_same_answers() -> Result<()> {
    let (mut palette, mut red) = (Palette::new(), Vec::new());
    color::push_str(&mut red, "red");
    let ids = [palette.push(&red), palette.push(&[]), 1, 1];
    let graph = Graph::build(&GraphSpec {
        n: 4,
        directed: false,
        edges: &[[0, 1], [1, 2], [2, 3], [3, 0]],
        node_colors: Some(Coloring { palette: &palette, ids: &ids }),
        edge_colors: None,
        repeats: Repeats::Merge,
    })?;
    let (mut solver, limits, mut certificate) = (Solver::new()?, Limits::default(), Vec::new());
    let form = solver.canonical_form(&graph, &limits)?;
    solver.certificate(&graph, &limits, &mut certificate)?;
    assert_eq!(form.group.orbits(4), [0, 1, 2, 1]);
    assert_eq!(graph.certificate_under(&form.labeling, &limits)?, certificate);
    assert_eq!(Graph::from_certificate(&certificate)?, graph.relabel(&form.labeling)?);
    Ok(())
}
