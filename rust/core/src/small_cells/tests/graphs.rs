//! Seeded graphs of small cells. Each constraint is an orbit of a subgroup, twisted at random.

use super::super::perm::{self, Perm};
use super::super::subgroup::Subgroup;
use crate::scheme::hash::scramble;
use crate::{Coloring, Graph, GraphSpec, Palette, Repeats};

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        (scramble(scramble(self.0)) % bound as u64) as usize
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Copy>(&mut self, from: &[T]) -> T {
        from[self.below(from.len())]
    }

    pub fn permutation(&mut self, n: usize) -> Vec<u32> {
        let mut image: Vec<u32> = (0..n as u32).collect();
        (1..n).for_each(|v| image.swap(v, self.below(v + 1)));
        image
    }
}

/// A graph with a colour for each cell.
#[derive(Clone, Default)]
pub struct Draft {
    colors: Vec<u32>,
    arcs: Vec<([u32; 2], u32)>,
}

impl Draft {
    /// Returns its first vertex.
    pub fn cell(&mut self, size: usize) -> u32 {
        let (first, color) = (self.colors.len(), self.colors.last().map_or(0, |last| last + 1));
        self.colors.resize(first + size, color);
        first as u32
    }

    pub fn edge(&mut self, u: u32, v: u32) {
        self.link(u, v, 0);
    }

    /// Style 0 is an edge, 1 an arc, and 2 an edge of another colour.
    fn link(&mut self, u: u32, v: u32, style: usize) {
        self.arcs.push(([u, v], u32::from(style == 2)));
        if style != 1 {
            self.arcs.push(([v, u], u32::from(style == 2)));
        }
    }

    /// A cell with a vertex for each row, joined to the vertices in it.
    pub fn relation(&mut self, rows: impl IntoIterator<Item = Vec<u32>>) -> u32 {
        let rows: Vec<_> = rows.into_iter().collect();
        let first = self.cell(rows.len());
        for (v, row) in (first..).zip(rows) {
            row.into_iter().for_each(|u| self.edge(v, u));
        }
        first
    }

    /// The equation that some cells of `modulus` vertices add up to `sum`.
    pub fn equation(&mut self, cells: &[u32], modulus: u32, sum: u32) -> u32 {
        let digits =
            |code: u32| (0..cells.len() as u32).map(move |at| code / modulus.pow(at) % modulus);
        let codes = 0..modulus.pow(cells.len() as u32);
        let solutions = codes.filter(|&code| digits(code).sum::<u32>() % modulus == sum);
        self.relation(
            solutions.map(|code| digits(code).zip(cells).map(|(x, cell)| cell + x).collect()),
        )
    }

    pub fn build(&self) -> Graph {
        let mut palette = Palette::new();
        for color in 0..self.colors.last().map_or(2, |&last| last + 2) {
            let mut bytes = Vec::new();
            crate::color::push_int(&mut bytes, color.into());
            palette.push(&bytes);
        }
        let (edges, ids): (Vec<_>, Vec<_>) = self.arcs.iter().copied().unzip();
        Graph::build(&GraphSpec {
            n: self.colors.len(),
            directed: true,
            edges: &edges,
            node_colors: Some(Coloring { palette: &palette, ids: &self.colors }),
            edge_colors: Some(Coloring { palette: &palette, ids: &ids }),
            repeats: Repeats::Count,
        })
        .unwrap()
    }
}

fn orbit<T: PartialEq, G>(first: T, generators: &[G], image: impl Fn(&G, &T) -> T) -> Vec<T> {
    let (mut orbit, mut next) = (vec![first], 0);
    while next < orbit.len() {
        for generator in generators {
            let moved = image(generator, &orbit[next]);
            if !orbit.contains(&moved) {
                orbit.push(moved);
            }
        }
        next += 1;
    }
    orbit
}

struct Small {
    first: u32,
    size: usize,
    /// The members of a transitive group, in which the constraints act.
    group: Vec<Perm>,
}

fn is_transitive(generators: &[Perm], size: usize) -> bool {
    orbit(0, generators, |&g, &x| perm::images(g)[x as usize]).len() == size
}

fn transitive_group(size: usize, random: &mut Random) -> Vec<Perm> {
    let all: Vec<Perm> = perm::members(perm::SYMMETRIC[size]).collect();
    let two_group = size == 4 && !random.one_in(3);
    loop {
        let generators = [random.pick(&all), random.pick(&all)];
        let group = orbit(perm::IDENTITY, &generators, |&g, &h| perm::product(g, h));
        if is_transitive(&generators, size) && (!two_group || group.len() <= 8) {
            let members = group.iter().map(|&member| 1 << member).sum();
            assert_eq!(Subgroup::with_members(members).order(), group.len());
            return group;
        }
    }
}

/// A set of points in each of some small cells.
type Row = Vec<u8>;

struct Builder {
    draft: Draft,
    small: Vec<Small>,
    /// The large cells so far: first vertex, small cells and rows.
    large: Vec<(u32, Vec<usize>, Vec<Row>)>,
    random: Random,
    /// It alone differs between a graph and its near miss.
    twists: Random,
    styles: usize,
}

impl Builder {
    fn constrain(&mut self, arity: usize, twisted: bool) {
        let Self { draft, small, random, .. } = self;
        let mut scope: Vec<usize> = (0..arity).map(|_| random.below(small.len())).collect();
        if arity > 2 {
            scope.sort_unstable();
            scope.dedup();
        }
        let is_loop = scope.len() == 2 && scope[0] == scope[1];
        let generators: Vec<Vec<Perm>> = loop {
            let count = 1 + random.below(3);
            let mut generators: Vec<Vec<Perm>> = (0..count)
                .map(|_| scope.iter().map(|&cell| random.pick(&small[cell].group)).collect())
                .collect();
            generators.iter_mut().filter(|_| is_loop).for_each(|pair| pair[1] = pair[0]);
            let on = |at: usize| generators.iter().map(|tuple| tuple[at]).collect::<Vec<_>>();
            if scope.iter().enumerate().all(|(at, &cell)| is_transitive(&on(at), small[cell].size))
            {
                break generators;
            }
        };
        let image = |tuple: &Vec<Perm>, row: &Row| -> Row {
            tuple.iter().zip(row).map(|(&perm, &set)| perm::image_of_set(perm, set)).collect()
        };
        let mut first: Row =
            scope.iter().map(|&cell| 1 << random.below(small[cell].size)).collect();
        if arity != 2 && random.one_in(3) {
            first[0] |= 1 << random.below(small[scope[0]].size);
        }
        let mut rows = orbit(first, &generators, image);
        if twisted && !is_loop {
            let twist = self.twists.pick(&small[scope[0]].group);
            rows.iter_mut().for_each(|row| row[0] = perm::image_of_set(twist, row[0]));
        }
        let points = |at: usize, row: &Row| {
            let (first, set) = (small[scope[at]].first, row[at]);
            (0..4).filter(move |point| set >> point & 1 == 1).map(move |point| first + point)
        };
        let style = random.below(self.styles);
        if arity == 2 {
            for row in &rows {
                points(0, row).zip(points(1, row)).for_each(|(u, v)| draft.link(u, v, style));
            }
        } else if rows.len() <= 24 {
            let copies = if random.one_in(8) { 2 + random.below(2) } else { 1 };
            let rows: Vec<Row> = rows.iter().flat_map(|row| vec![row.clone(); copies]).collect();
            let (first, are_cliques) = (draft.cell(rows.len()), random.one_in(2));
            for (v, row) in (first..).zip(&rows) {
                for at in 0..scope.len() {
                    points(at, row).for_each(|u| draft.link(v, u, style * (at % 2)));
                }
                let earlier_twins = v - (v - first) % copies as u32..v;
                earlier_twins.filter(|_| are_cliques).for_each(|u| draft.edge(u, v));
            }
            self.large.push((first, scope, rows));
        }
    }

    /// Joins the vertices of two large cells, or of one, that agree in a small cell; or hangs a
    /// copy of a large cell on it.
    fn link_large_cells(&mut self) {
        let [a, b] = [(); 2].map(|()| self.large[self.random.below(self.large.len())].clone());
        let style = self.random.below(self.styles);
        if self.random.one_in(3) {
            let first = self.draft.cell(a.2.len());
            (0..a.2.len() as u32).for_each(|at| self.draft.link(first + at, a.0 + at, style));
            return self.large.push((first, a.1, a.2));
        }
        let Some(at) = b.1.iter().position(|&cell| cell == a.1[0]) else { return };
        for (u, own) in (a.0..).zip(&a.2) {
            for (v, _) in (b.0..).zip(&b.2).filter(|&(v, other)| u != v && own[0] == other[at]) {
                self.draft.link(u, v, style);
            }
        }
    }
}

/// Up to `most` small cells. Graphs of one seed differ only in their twists.
pub fn tangle(seed: u64, twist_seed: u64, most: usize) -> Graph {
    let mut random = Random(scramble(seed));
    let mut draft = Draft::default();
    let sizes: &[usize] = random.pick(&[&[2, 3, 4][..], &[2, 4], &[2, 4, 4], &[4], &[3], &[2]]);
    let small: Vec<Small> = (0..1 + random.below(most))
        .map(|_| {
            let size = random.pick(sizes);
            Small { first: draft.cell(size), size, group: transitive_group(size, &mut random) }
        })
        .collect();
    let (count, styles, large_odds) =
        (small.len(), random.pick(&[1, 1, 3]), random.pick(&[1, 2, 4, 99]));
    let twists = Random(scramble(seed ^ scramble(twist_seed)));
    let mut builder = Builder { draft, small, large: Vec::new(), random, twists, styles };
    for _ in 0..=builder.random.below(if large_odds > 2 { 4 * count } else { 3 * count / 2 }) {
        let random = &mut builder.random;
        let arity = if random.one_in(large_odds) { random.pick(&[1, 3, 3, 3, 3, 6]) } else { 2 };
        let twisted = random.one_in(3);
        builder.constrain(arity, twisted);
        if arity != 2 && !builder.large.is_empty() && builder.random.one_in(4) {
            builder.link_large_cells();
        }
    }
    if builder.random.one_in(4) {
        let size = 2 + builder.random.below(5);
        let (first, other) = (builder.draft.cell(size), &builder.small[0]);
        for u in first..first + size as u32 {
            (other.first..other.first + other.size as u32).for_each(|v| builder.draft.edge(u, v));
        }
    }
    builder.draft.build()
}
