//! Links of graphs with edge colours or parallel edges.

use std::collections::HashMap;

use super::grouping::group_by_end;
use super::legend::{Bundle, Kinds};
use super::palette::{Coloring, Palette};
use super::plain::Wiring;
use crate::error::{Error, Result};
use crate::graph::structure::{Links, Lists};
use crate::limits::ensure_memory;

/// Upper bounds on the working memory, for each edge and for each byte of the palette.
const BYTES_PER_EDGE: usize = 48;
const PALETTE_COPIES: usize = 16;
/// New kinds between two checks that there is memory for more, and what one takes beside its
/// colours.
const KINDS_PER_CHECK: usize = 1 << 14;
const BYTES_PER_KIND: usize = 256;

/// One end of an edge: the neighbour, whether the arc points here, and the colour's rank.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct End(u64);

impl End {
    const INWARD: u32 = 1 << 31;

    fn new(neighbor: u32, inward: bool, color: u32) -> Self {
        Self(
            u64::from(neighbor) << 32
                | u64::from(if inward { color | Self::INWARD } else { color }),
        )
    }

    fn neighbor(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The colour, with the direction in the top bit.
    fn tag(self) -> u32 {
        self.0 as u32
    }
}

/// Numbers the kinds as they turn up. A kind is given as the sorted tags of a link's ends.
struct KindTable<'a> {
    colors: &'a Palette,
    directed: bool,
    entries: Palette,
    /// By colour and direction, for links of one edge: most links, so they skip the hash table.
    single: Vec<Option<u32>>,
    multiple: HashMap<Vec<u32>, u32>,
}

impl KindTable<'_> {
    fn number(&mut self, tags: &[u32]) -> Result<u32> {
        let slot = tags[0].rotate_left(1) as usize;
        let known =
            if tags.len() == 1 { self.single[slot] } else { self.multiple.get(tags).copied() };
        if let Some(kind) = known {
            return Ok(kind);
        }
        let (there, back) = tags.split_at(tags.partition_point(|&tag| tag < End::INWARD));
        let back: Vec<u32> = back.iter().map(|tag| tag & !End::INWARD).collect();
        let kind = self.entries.push_with(|entry| {
            Bundle::write(entry, there, self.colors);
            Bundle::write(entry, if self.directed { &back } else { there }, self.colors);
        });
        if tags.len() == 1 {
            self.single[slot] = Some(kind);
        } else {
            self.multiple.insert(tags.to_vec(), kind);
        }
        if self.entries.len().is_multiple_of(KINDS_PER_CHECK) {
            ensure_memory(
                3 * self.entries.footprint()
                    + BYTES_PER_KIND * (self.multiple.len() + KINDS_PER_CHECK),
            )?;
        }
        Ok(kind)
    }
}

pub(super) fn from_edges(
    n: usize,
    edges: &[[u32; 2]],
    colors: Option<Coloring>,
    directed: bool,
    merge: bool,
) -> Result<Wiring> {
    let palette_bytes = colors.map_or(0, |colors| colors.palette.footprint());
    ensure_memory(
        size_of::<u32>() * n + BYTES_PER_EDGE * edges.len() + PALETTE_COPIES * palette_bytes,
    )?;
    let mut ranks = colors.map_or(Vec::new(), |colors| colors.ids.to_vec());
    let mut palette = colors.map_or(Palette::new(), |colors| colors.palette.ranked(&mut ranks));
    if palette.is_empty() {
        palette.push(&[]);
    }
    let (mut offsets, mut ends) = group_by_end(n, edges, |edge, neighbor, is_head| {
        let is_loop = edges[edge][0] == edges[edge][1];
        End::new(neighbor, is_head && (directed || is_loop), ranks.get(edge).copied().unwrap_or(0))
    });

    let single = vec![None; 2 * palette.len()];
    let mut table = KindTable {
        colors: &palette,
        directed,
        entries: Palette::new(),
        single,
        multiple: HashMap::new(),
    };
    let (mut targets, mut kinds) = (Vec::with_capacity(ends.len()), Vec::with_capacity(ends.len()));
    let (mut looped, mut loop_bundles) = (Vec::new(), Palette::new());
    let (mut arcs, mut loop_count) = (0, 0);
    let mut tags = Vec::new();
    for v in 0..n as u32 {
        let row = &mut ends[offsets[v as usize] as usize..offsets[v as usize + 1] as usize];
        offsets[v as usize] = targets.len() as u32;
        row.sort_unstable();
        for link in row.chunk_by(|a, b| a.neighbor() == b.neighbor()) {
            let u = link[0].neighbor();
            tags.clear();
            tags.extend(link.iter().map(|end| end.tag()));
            if merge {
                merge_repeats(&mut tags, v, u)?;
            }
            let outward = tags.partition_point(|&tag| tag < End::INWARD);
            if u == v {
                looped.push(v);
                loop_bundles.push_with(|entry| Bundle::write(entry, &tags[..outward], &palette));
                loop_count += outward;
            } else {
                targets.push(u);
                kinds.push(table.number(&tags)?);
                arcs += outward;
            }
        }
    }
    offsets[n] = targets.len() as u32;

    let sorted = table.entries.ranked(&mut kinds);
    if sorted.len() <= 1 {
        kinds = Vec::new();
    }
    let link_count = targets.len();
    let links = Links::Lists(Lists { offsets, targets, kinds });
    Ok(Wiring {
        links,
        link_count,
        kinds: Kinds::new(sorted),
        arcs,
        looped,
        loop_bundles,
        loop_count,
    })
}

/// Leaves at most one arc each way between `v` and `u`.
fn merge_repeats(tags: &mut Vec<u32>, v: u32, u: u32) -> Result<()> {
    tags.dedup();
    match tags.windows(2).find(|pair| (pair[0] ^ pair[1]) & End::INWARD == 0) {
        Some(pair) if pair[0] & End::INWARD != 0 => Err(Error::ColorConflict { u, v }),
        Some(_) => Err(Error::ColorConflict { u: v, v: u }),
        None => Ok(()),
    }
}
