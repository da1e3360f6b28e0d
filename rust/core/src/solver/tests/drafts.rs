//! Small connected graphs that refinement leaves coarse, with what each reduction looks for.

use crate::graph::structure::Structure;
use crate::random::Random;
use crate::testing::shuffle;
use crate::{Coloring, Graph, GraphSpec, Palette, Repeats};

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Edge,
    Colored,
    Arc,
}

/// Sorts say which vertices or links are to be treated alike. The solver does not see them.
pub(super) struct Draft {
    random: Random,
    /// Each vertex's colour and sort.
    vertices: Vec<(u32, u32)>,
    links: Vec<([u32; 2], Style, u32)>,
    is_styled: bool,
}

impl Draft {
    fn empty(seed: u64) -> Self {
        let (random, is_styled) = (Random::new(seed), seed.is_multiple_of(2));
        Self { random, vertices: Vec::new(), links: Vec::new(), is_styled }
    }

    fn below(&mut self, bound: u32) -> u32 {
        self.random.below(bound as usize) as u32
    }

    fn n(&self) -> u32 {
        self.vertices.len() as u32
    }

    fn style(&mut self) -> Style {
        let styles = [Style::Edge, Style::Edge, Style::Colored, Style::Arc];
        styles[self.random.below(if self.is_styled { styles.len() } else { 1 })]
    }

    fn add_vertex(&mut self, color: u32, sort: u32) -> u32 {
        self.vertices.push((color, sort));
        self.n() - 1
    }

    /// A cycle whose colours and styles repeat.
    pub fn cycle(seed: u64) -> Self {
        let mut draft = Self::empty(seed);
        let (period, colors) = (1 + draft.below(4), 1 + draft.below(2));
        let n = period * (3 + draft.below(2));
        let marks: Vec<_> = (0..period).map(|_| (draft.below(colors), draft.style())).collect();
        for v in 0..n {
            let (color, style) = marks[(v % period) as usize];
            draft.add_vertex(color, v % period);
            let ends = [v, (v + 1) % n];
            let is_turned = seed.is_multiple_of(4) && v % period == 1;
            draft.links.push((if is_turned { [ends[1], v] } else { ends }, style, v % period));
        }
        draft
    }

    /// Such a cycle with chords, which each vertex of a sort has: by a step, or at random.
    pub fn core(seed: u64) -> Self {
        let mut draft = Self::cycle(seed);
        let (n, period) = (draft.n(), draft.vertices[draft.vertices.len() - 1].1 + 1);
        for sort in period..period + 1 + draft.below(2) {
            let (style, step, from) = (draft.style(), draft.below(n), draft.below(period));
            let mut turns = shuffle((n / period) as usize, &mut draft.random);
            if draft.below(3) > 0 {
                turns.sort_unstable();
            }
            for (turn, to) in (0..).zip(turns) {
                let ends = [turn * period + from, (to * period + step) % n];
                draft.links.extend((ends[0] != ends[1]).then_some((ends, style, sort)));
            }
        }
        draft
    }

    /// Vertices become sets of twins. In a plain cycle, sizes that differ leave one cell.
    pub fn with_twins(seed: u64) -> Self {
        let mut draft = Self::core(seed);
        let mut sizes: Vec<u32> = (0..4).map(|_| 1 + draft.below(3)).collect();
        let mut within: Vec<_> = (0..4).map(|_| (draft.below(2) == 0, draft.style())).collect();
        if seed.is_multiple_of(3) {
            let (is_closed, [a, b]) = (draft.below(2) == 0, [sizes[0], sizes[1] + 1]);
            sizes = if is_closed { sizes[..3].to_vec() } else { vec![a, a, b, b] };
            within = vec![(is_closed, Style::Edge); 4];
            let n = sizes.len() as u32 * (2 + draft.below(2));
            draft.vertices = (0..n).map(|v| (0, v % sizes.len() as u32)).collect();
            draft.links = (0..n).map(|v| ([v, (v + 1) % n], Style::Edge, 0)).collect();
        }
        let (mut sets, links) = (Vec::new(), std::mem::take(&mut draft.links));
        for (color, sort) in std::mem::take(&mut draft.vertices) {
            let set: Vec<u32> =
                (0..sizes[sort as usize]).map(|_| draft.add_vertex(color, sort)).collect();
            if let (true, style) = within[sort as usize] {
                let ring = (0..set.len()).map(|at| [set[at], set[(at + 1) % set.len()]]);
                let count = if set.len() < 3 { set.len() - 1 } else { set.len() };
                draft.links.extend(ring.take(count).map(|ends| (ends, style, 0)));
            }
            sets.push(set);
        }
        for ([u, v], style, sort) in links {
            for &u in &sets[u as usize] {
                draft.links.extend(sets[v as usize].iter().map(|&v| ([u, v], style, sort)));
            }
        }
        draft
    }

    /// Links become chains. Those of one link lie side by side, and some return to their starts.
    pub fn with_chains(seed: u64) -> Self {
        let mut draft = Self::core(seed);
        if seed.is_multiple_of(10) {
            // Only their numbers tell these chains apart.
            let n = draft.n() / 2 * 2 + 2;
            (draft.vertices, draft.links) = (vec![(0, 0); n as usize], Vec::new());
            for start in (0..n).chain((0..n).step_by(2)) {
                let inner = draft.add_vertex(0, 0);
                draft.links.extend([start, (start + 1) % n].map(|v| ([v, inner], Style::Edge, 0)));
            }
            return draft;
        }
        let links = draft.links.clone();
        let sorts = links[links.len() - 1].2 + 1;
        for round in 0..1 + draft.below(3) {
            let (sort, length, copies) = (draft.below(sorts), draft.below(3), 1 + draft.below(2));
            let is_loop = length > 0 && draft.below(4) == 0;
            let marks: Vec<_> = (0..=length).map(|_| (draft.below(2), draft.style())).collect();
            if round == 0 && !is_loop {
                draft.links.retain(|link| link.2 != sort);
            }
            for &([start, end], ..) in links.iter().filter(|link| link.2 == sort) {
                for _ in 0..copies {
                    let mut last = start;
                    for &(color, style) in &marks {
                        let next = draft.add_vertex(color, 0);
                        draft.links.push((
                            [std::mem::replace(&mut last, next), next],
                            style,
                            sorts,
                        ));
                    }
                    let end = if is_loop { start } else { end };
                    draft.links.push(([last, end], Style::Edge, sorts));
                }
            }
        }
        draft
    }

    /// Each vertex of a sort is linked to seven more: a cycle, or a triangle and a square.
    pub fn with_hanging_pieces(seed: u64) -> Self {
        let mut draft = Self::core(seed);
        let (spoke, rim, sort) = (draft.style(), draft.style(), draft.vertices[1].1);
        for head in 0..draft.n() {
            if draft.vertices[head as usize].1 == sort {
                let rims = [[1, 2, 3, 4, 5, 6, 0], [1, 2, 0, 4, 5, 6, 3]];
                let first = draft.n();
                for next in rims[draft.random.below(2)] {
                    let v = draft.add_vertex(0, 0);
                    draft.links.push(([head, v], spoke, 0));
                    draft.links.push(([v, first + next], rim, 0));
                }
            }
        }
        draft
    }

    pub fn build(&self) -> Structure {
        let directed = self.links.iter().any(|link| link.1 == Style::Arc);
        let (mut edges, mut ids) = (Vec::new(), Vec::new());
        for &([u, v], style, _) in &self.links {
            edges.push([u, v]);
            edges.extend((directed && style != Style::Arc).then_some([v, u]));
            ids.resize(edges.len(), u32::from(style == Style::Colored));
        }
        let mut palette = Palette::new();
        let colors = [palette.push_color(0i64), palette.push_color(1i64)];
        let colors: Vec<u32> = self.vertices.iter().map(|v| colors[v.0 as usize]).collect();
        let spec = GraphSpec {
            n: colors.len(),
            directed,
            edges: &edges,
            node_colors: Some(Coloring { palette: &palette, ids: &colors }),
            edge_colors: Some(Coloring { palette: &palette, ids: &ids }),
            repeats: Repeats::Count,
        };
        Graph::build(&spec).unwrap().structure
    }
}
