//! Reads the certificate format. Only bytes that the encoder can write are accepted.

use super::encode::{
    CLASS_TABLE, KIND_TABLE, MATRICES, PLAIN_KINDS, matrix_bits, uses_matrices, written_kinds,
};
use crate::bits::{self, BitMatrix};
use crate::error::{Error, MAX_EDGES, MAX_VERTICES, Result};
use crate::graph::Graph;
use crate::graph::Palette;
use crate::graph::legend::{Bundle, Kinds, Legend, NO_ARCS};
use crate::graph::plain::group_by_end;
use crate::graph::structure::{Links, Lists, Structure};
use crate::graph::wire::{BitReader, Reader, malformed};
use crate::limits::ensure_memory;
use crate::scheme::Scheme;

/// An upper bound on the memory that one byte of tables or lists turns into.
const EXPANSION: usize = 48;

impl Graph {
    /// The graph that a certificate of any released scheme holds. It is directed unless every arc
    /// has its reverse.
    pub fn from_certificate(data: &[u8]) -> Result<Self> {
        let mut reader = Reader(data);
        let scheme = reader.byte()?;
        if Scheme::from_number(scheme).is_none() {
            return malformed(&format!(
                "scheme {scheme} is unknown to this release, which reads {}",
                Scheme::ALL_IN_WORDS
            ));
        }
        let flags = reader.byte()?;
        let n = reader.number()?;
        if n > MAX_VERTICES {
            return Err(Error::TooManyVertices(n as u64));
        }
        // If there are links, either form of them takes at least one bit per vertex.
        if flags & (PLAIN_KINDS | KIND_TABLE) != 0 && n / 8 > data.len() {
            return malformed("it ends too early");
        }
        let (class_table, classes) = if flags & CLASS_TABLE != 0 {
            read_classes(&mut reader, n)?
        } else {
            Default::default()
        };
        let kinds = read_kinds(&mut reader, flags)?;
        let reverse = kinds.reverse()?;
        let read_links = if flags & MATRICES != 0 { read_matrices } else { read_lists };
        let (links, links_of_kind) = read_links(&mut reader, n, &reverse)?;
        let structure =
            Structure { n, classes, reverse, links, link_count: links_of_kind.iter().sum() };
        if !reader.0.is_empty() {
            return malformed("bytes follow its end");
        }
        if links_of_kind.contains(&0) || uses_matrices(&structure) != (flags & MATRICES != 0) {
            return malformed("its links do not fit its header");
        }

        let legend = Legend { classes: class_table, kinds };
        check_colors(&legend)?;
        let arcs_of_kind = |(kind, &links): (usize, &usize)| {
            legend.kinds.forward(kind as u32).arcs().saturating_mul(links as u64)
        };
        let arcs = links_of_kind.iter().enumerate().map(arcs_of_kind).fold(0, u64::saturating_add);
        let loops_of_class: Vec<u64> =
            (0..legend.classes.len() as u32).map(|class| legend.class(class).0.arcs()).collect();
        let loops = structure
            .classes
            .iter()
            .map(|&class| loops_of_class[class as usize])
            .fold(0, u64::saturating_add);
        let directed = written_kinds(&structure.reverse).any(|(_, own_reverse)| !own_reverse);
        let edges = loops.saturating_add(if directed { arcs } else { arcs / 2 });
        if edges > MAX_EDGES as u64 {
            return Err(Error::TooManyEdges(edges));
        }
        Ok(Self {
            structure: structure.into_preferred_storage()?,
            legend,
            directed,
            arcs: arcs as usize,
            loops: loops as usize,
        })
    }
}

fn check_colors(legend: &Legend) -> Result<()> {
    let classes = (0..legend.classes.len() as u32).map(|class| legend.class(class));
    let bundles = (0..legend.kinds.len() as u32)
        .map(|kind| legend.kinds.forward(kind))
        .chain(classes.clone().map(|class| class.0));
    let mut colors = bundles
        .flat_map(Bundle::colors)
        .map(|(color, _)| color)
        .chain(classes.map(|class| class.1));
    colors.try_for_each(crate::color::validate).or_else(|why| malformed(&why.to_string()))
}

fn read_table(reader: &mut Reader) -> Result<Palette> {
    let count = reader.number()?;
    ensure_memory(EXPANSION * count.min(reader.0.len()))?;
    let mut table = Palette::new();
    let mut previous = None;
    for _ in 0..count {
        let entry = reader.string()?;
        if Some(entry) <= previous {
            return malformed("a table is out of order");
        }
        previous = Some(entry);
        table.push(entry);
    }
    Ok(table)
}

fn read_classes(reader: &mut Reader, n: usize) -> Result<(Palette, Vec<u32>)> {
    let table = read_table(reader)?;
    table.iter().try_for_each(|entry| Bundle::split(entry).map(drop))?;
    ensure_memory(size_of::<u32>() * n)?;
    let mut classes = Vec::with_capacity(n);
    let mut used = vec![false; table.len()];
    while classes.len() < n {
        let (class, run) = (reader.number()?, reader.number()?);
        if class >= table.len()
            || run == 0
            || run > n - classes.len()
            || classes.last() == Some(&(class as u32))
        {
            return malformed("a run of vertex classes is out of range");
        }
        used[class] = true;
        classes.resize(classes.len() + run, class as u32);
    }
    if used.contains(&false) || table.iter().all(|entry| entry == NO_ARCS) {
        return malformed("it lists a vertex class that it does not need");
    }
    Ok((table, classes))
}

fn read_kinds(reader: &mut Reader, flags: u8) -> Result<Kinds> {
    match flags & !(CLASS_TABLE | MATRICES) {
        present @ ..=PLAIN_KINDS => Ok(Kinds::Plain(present)),
        KIND_TABLE => match Kinds::new(read_table(reader)?) {
            Kinds::Plain(_) => malformed("it lists link kinds that need no table"),
            table => Ok(table),
        },
        _ => malformed("its flags are unknown"),
    }
}

/// Returns the links, and how many there are of each kind.
fn read_matrices(reader: &mut Reader, n: usize, reverse: &[u32]) -> Result<(Links, Vec<usize>)> {
    let mut source = BitReader::new(reader.bytes(matrix_bits(n, reverse).div_ceil(8))?);
    let mut layers = vec![BitMatrix::default(); reverse.len()];
    for (kind, half) in written_kinds(reverse) {
        let mut matrix = BitMatrix::zeros(n)?;
        (0..n).for_each(|row| source.take(matrix.row_mut(row), if half { row } else { n }));
        if half {
            matrix.symmetrize();
        } else {
            layers[reverse[kind] as usize] = matrix.transposed()?;
        }
        layers[kind] = matrix;
    }
    // A bit on a diagonal is in a kind and in its reverse, so this finds those too.
    let overlap = |index: usize| {
        let words = || layers.iter().map(|layer| layer.words()[index]);
        words().fold(0, |all, word| all | word).count_ones() != words().map(u64::count_ones).sum()
    };
    if !source.padding_is_zero() || (layers.len() > 1 && (0..layers[0].words().len()).any(overlap))
    {
        return malformed("its matrices overlap or have stray bits");
    }
    let counts = layers.iter().map(|layer| bits::count(layer.words())).collect();
    Ok((Links::Layers(layers), counts))
}

fn read_lists(reader: &mut Reader, n: usize, reverse: &[u32]) -> Result<(Links, Vec<usize>)> {
    ensure_memory(EXPANSION * reader.0.len())?;
    let kinded = reverse.len() > 1;
    let (mut pairs, mut pair_kinds) = (Vec::new(), Vec::new());
    let mut counts = vec![0; reverse.len()];
    for v in 0..n {
        let mut previous = v;
        for _ in 0..reader.number()? {
            let gap = reader.number()?;
            let kind = if kinded { reader.number()? } else { 0 };
            if gap >= previous || kind >= reverse.len() || pairs.len() == MAX_EDGES {
                return malformed("a link is out of range");
            }
            previous -= gap + 1;
            pairs.push([v as u32, previous as u32]);
            pair_kinds.push(kind as u32);
            counts[kind] += 1;
            counts[reverse[kind] as usize] += 1;
        }
    }
    let (offsets, targets) = group_by_end(n, &pairs, |_, neighbor, _| neighbor);
    let kind = |pair: usize, _, is_head| {
        if is_head { reverse[pair_kinds[pair] as usize] } else { pair_kinds[pair] }
    };
    let kinds = if kinded { group_by_end(n, &pairs, kind).1 } else { Vec::new() };
    Ok((Links::Lists(Lists { offsets, targets, kinds }), counts))
}
