//! The tables of edges and of nodes, as the columns that graphs are assembled from.

use std::sync::Arc;

use super::column::{Column, Rows};
use super::groups::Groups;
use super::workers::{Workers, pieces};
use crate::batch::packed::{GrowingPalette, extend};
use crate::error::{Error, Result};
use crate::graph::{Palette, Repeats, color};

/// The colours of a table's rows.
pub struct ColorColumn<'a> {
    codes: Column<'a>,
    id_of_code: Vec<u32>,
    pub(super) palette: Arc<Palette>,
}

impl<'a> ColorColumn<'a> {
    /// Each row's colour is the entry of `palette` at its code. Entries may repeat.
    pub fn new(codes: Column<'a>, palette: &Palette, workers: Workers) -> Result<Self> {
        let (mut distinct, mut id_of_code) = (GrowingPalette::default(), Vec::new());
        for piece in pieces(0..palette.len()) {
            for color in piece.map(|code| palette.get(code as u32)) {
                color::validate(color)
                    .map_err(|why| Error::BadSetting(format!("a colour is invalid: {why}")))?;
                extend(&mut id_of_code, [distinct.id(color)?].into_iter())?;
            }
            workers.poll()?;
        }
        Ok(Self { codes, id_of_code, palette: Arc::new(distinct.palette) })
    }

    #[inline]
    pub(super) fn append(
        &self,
        rows: &Rows,
        buffer: &mut Vec<i64>,
        ids: &mut Vec<u32>,
    ) -> Result<()> {
        let mut is_valid = true;
        let id = |&code: &i64| {
            let id = self.id_of_code.get(code as usize);
            is_valid &= id.is_some();
            id.map_or(0, |&id| id)
        };
        extend(ids, self.codes.read(rows, buffer).iter().map(id))?;
        if is_valid { Ok(()) } else { Err(Error::BadSetting("a colour's code is unknown".into())) }
    }
}

/// A table with a row for each edge.
pub struct EdgeRows<'a> {
    /// The rows of each graph.
    pub groups: &'a Groups,
    /// The names of the sources and of the targets.
    pub ends: [Column<'a>; 2],
    /// The edges' colours.
    pub colors: Option<ColorColumn<'a>>,
    /// For each graph, whether its edges are arcs.
    pub directed: &'a [bool],
    /// What to do with an edge that is listed more than once.
    pub repeats: Repeats,
}

/// How edges name the nodes of a [`NodeRows`].
#[derive(Clone, Copy)]
pub enum Nodes<'a> {
    /// By their values in this column.
    Named(Column<'a>),
    /// By their positions in their graph.
    ByPosition,
    /// By their rows, which follow one another in each graph.
    ByRow,
}

/// A table with a row for each node.
pub struct NodeRows<'a> {
    /// The rows of each graph.
    pub groups: &'a Groups,
    /// How the edges name them.
    pub naming: Nodes<'a>,
    /// The nodes' colours.
    pub colors: Option<ColorColumn<'a>>,
}

impl EdgeRows<'_> {
    pub(super) fn columns(&self) -> impl Iterator<Item = Column<'_>> {
        self.ends.into_iter().chain(self.colors.as_ref().map(|colors| colors.codes))
    }
}

impl NodeRows<'_> {
    pub(super) fn columns(&self) -> impl Iterator<Item = Column<'_>> {
        let names = match self.naming {
            Nodes::Named(names) => Some(names),
            _ => None,
        };
        names.into_iter().chain(self.colors.as_ref().map(|colors| colors.codes))
    }
}

pub(super) fn check_lengths<'a>(
    groups: &Groups,
    mut columns: impl Iterator<Item = Column<'a>>,
    graphs: usize,
) -> Result<()> {
    if groups.graph_count() == graphs && columns.all(|column| column.len() == groups.row_count()) {
        return Ok(());
    }
    Err(Error::BadSetting("the columns differ in length".into()))
}
