//! Permutations that are built by multiplying with generators, each at the cost of what it moves.

/// The `[vertex, image]` pairs of the vertices that a permutation moves.
pub(super) type Moves = [[u32; 2]];

/// A permutation that can be multiplied on the right: the factor then acts before it.
pub(super) trait Product {
    fn multiply(&mut self, factor: &Moves, inverted: bool);
}

/// Every vertex's image.
pub(super) struct Dense {
    pub image: Vec<u32>,
    pending: Vec<u32>,
}

impl Dense {
    pub fn new(image: Vec<u32>) -> Self {
        Self { image, pending: Vec::new() }
    }

    pub fn identity(n: usize) -> Self {
        Self::new((0..n as u32).collect())
    }
}

impl Product for Dense {
    fn multiply(&mut self, factor: &Moves, inverted: bool) {
        let (from, to) = if inverted { (1, 0) } else { (0, 1) };
        self.pending.clear();
        self.pending.extend(factor.iter().map(|pair| self.image[pair[to] as usize]));
        for (pair, &image) in factor.iter().zip(&self.pending) {
            self.image[pair[from] as usize] = image;
        }
    }
}

/// A permutation with its inverse, which is read and reset at the cost of what it has moved.
pub(super) struct Sparse {
    dense: Dense,
    preimage: Vec<u32>,
    /// Every vertex that has been moved since the last reset, once.
    touched: Vec<u32>,
    is_touched: Vec<bool>,
}

impl Sparse {
    pub fn identity(n: usize) -> Self {
        let dense = Dense::identity(n);
        let preimage = dense.image.clone();
        Self { dense, preimage, touched: Vec::new(), is_touched: vec![false; n] }
    }

    pub fn image(&self, v: u32) -> u32 {
        self.dense.image[v as usize]
    }

    pub fn preimage(&self, v: u32) -> u32 {
        self.preimage[v as usize]
    }

    pub fn touched(&self) -> &[u32] {
        &self.touched
    }

    pub fn moves(&self) -> impl Iterator<Item = [u32; 2]> {
        self.touched.iter().map(|&v| [v, self.image(v)]).filter(|[v, image]| v != image)
    }

    pub fn reset(&mut self) {
        for v in self.touched.drain(..) {
            self.dense.image[v as usize] = v;
            self.preimage[v as usize] = v;
            self.is_touched[v as usize] = false;
        }
    }

    /// Becomes the given pairs, and tells whether they are a permutation of the vertices.
    pub fn load(&mut self, moves: &Moves) -> bool {
        self.reset();
        let n = self.preimage.len();
        if !moves.iter().all(|&[v, image]| (v.max(image) as usize) < n && self.touch(v))
            || !moves.iter().all(|&[_, image]| self.is_touched[image as usize])
        {
            return false;
        }
        for &[v, image] in moves {
            self.dense.image[v as usize] = image;
            self.preimage[image as usize] = v;
        }
        moves.iter().all(|&[v, image]| self.preimage(image) == v)
    }

    /// True the first time.
    fn touch(&mut self, v: u32) -> bool {
        let is_new = !std::mem::replace(&mut self.is_touched[v as usize], true);
        if is_new {
            self.touched.push(v);
        }
        is_new
    }
}

impl Product for Sparse {
    fn multiply(&mut self, factor: &Moves, inverted: bool) {
        self.dense.multiply(factor, inverted);
        for &[v, _] in factor {
            self.preimage[self.dense.image[v as usize] as usize] = v;
            self.touch(v);
        }
    }
}
