//! Large cells that the small ones determine, and the constraints that they put on those.
//!
//! A cell's *key* is a few of its slots, into small cells or into cells determined before it, in
//! which only twins have equal rows. A *table* is a key, or a key with one more slot. Its sorted
//! rows, after those of the keys that it needs, are its *pattern*.

use std::collections::VecDeque;

use super::cells::Cells;
use super::clusters::Clusters;
use super::perm::{IDENTITY, Perm};
use super::rows::Rows;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::limits::Meter;
use crate::ragged::{Ragged, reserve};
use crate::scheme::small_cells::{
    FIRST_SLOTS, MAX_CELL, MAX_LARGE_PER_SMALL, MAX_NEEDS, MAX_SCOPE,
};

const UNDETERMINED: u32 = u32::MAX;

/// The first slots of a table.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub table: u32,
    pub slots: usize,
}

pub(super) struct Tables<'a> {
    pub rows: Rows<'a>,
    /// The keys come first, each after those that it needs.
    pub key_count: usize,
    /// For each table, its cell.
    pub owners: Vec<u32>,
    /// For each table, the clusters that its pattern depends on.
    pub scopes: Ragged,
    slots: Ragged,
    needs: Ragged,
    /// For each cell, its key.
    key_of: Vec<u32>,
}

impl<'a> Tables<'a> {
    /// `None` unless every live large cell has a key.
    pub fn new(cells: &'a Cells<'a>, meter: &Meter) -> Result<Option<Self>> {
        let rows = Rows::new(cells, meter)?;
        let live: Vec<u32> = cells.large().filter(|&cell| !rows.slots(cell).is_empty()).collect();
        let sizes = live.iter().map(|&cell| cells.get(cell).size as usize);
        let small: usize = cells.small().iter().map(|cell| cell.size as usize).sum();
        if sizes.clone().any(|size| size > MAX_CELL)
            || sizes.sum::<usize>() > MAX_LARGE_PER_SMALL * small
        {
            return Ok(None);
        }
        let mut tables = Self {
            rows,
            key_count: live.len(),
            owners: Vec::with_capacity(live.len()),
            scopes: Ragged::default(),
            slots: Ragged::default(),
            needs: Ragged::default(),
            key_of: vec![UNDETERMINED; if live.is_empty() { 0 } else { cells.all.len() }],
        };
        tables.find_keys(live, meter)?;
        if tables.owners.len() < tables.key_count {
            return Ok(None);
        }
        tables.add_other_slots(meter)?;
        Ok(Some(tables))
    }

    fn find_keys(&mut self, live: Vec<u32>, meter: &Meter) -> Result<()> {
        let cells = self.rows.cells;
        let mut waiting = vec![true; self.key_of.len()];
        let mut queue = VecDeque::from(live);
        let (mut key, mut sorted) = (Vec::new(), Vec::new());
        while let Some(cell) = queue.pop_front() {
            if !self.find_key(cell, &mut key, &mut sorted, meter)? {
                waiting[cell as usize] = false;
                continue;
            }
            self.rows.rank(cell);
            self.key_of[cell as usize] = self.owners.len() as u32;
            self.owners.push(cell);
            self.slots.push(key.iter().copied());
            for far in self.rows.slots(cell).map(|slot| self.rows.far(slot)) {
                if !cells.is_small(far) && !std::mem::replace(&mut waiting[far as usize], true) {
                    queue.push_back(far);
                }
            }
        }
        Ok(())
    }

    /// Whether the cells that are determined by now hold a key. If so, the last sort was by that
    /// key.
    fn find_key(
        &mut self,
        cell: u32,
        key: &mut Vec<u32>,
        sorted: &mut Vec<u64>,
        meter: &Meter,
    ) -> Result<bool> {
        let Self { rows, key_of, .. } = self;
        let cells = rows.cells;
        let is_known = |far: u32| cells.is_small(far) || key_of[far as usize] != UNDETERMINED;
        meter.spend(rows.slots(cell).len())?;
        if !rows.slots(cell).any(|slot| is_known(rows.far(slot))) {
            return Ok(false);
        }
        rows.read(cell, meter)?;
        let mut count_ties = |rows: &mut Rows, key: &[u32]| {
            sorted.clear();
            rows.sort(cell, key, |_| IDENTITY, sorted);
            meter.spend(sorted.len() * (1 + key.len())).map(|()| rows.ties(cell, sorted).count())
        };
        key.clear();
        let first = rows.slots(cell).take(FIRST_SLOTS);
        key.extend(first.take_while(|&slot| cells.is_small(rows.far(slot))));
        let mut ties = count_ties(rows, key)?;
        for slot in rows.slots(cell).skip(key.len()) {
            if ties > 0 && is_known(rows.far(slot)) {
                key.push(slot);
                match count_ties(rows, key)? {
                    fewer if fewer < ties => ties = fewer,
                    _ => drop(key.pop()),
                }
            }
        }
        if ties == 0 {
            return Ok(true);
        }
        count_ties(rows, key)?;
        let mut links = Default::default();
        for (pair, _) in rows.ties(cell, sorted) {
            meter.spend(cells.graph.degree(pair[0]))?;
            if !are_twins(cells.graph, pair, &mut links) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A block between two large cells goes to the one that was determined later.
    fn add_other_slots(&mut self, meter: &Meter) -> Result<()> {
        let mut slots = Vec::new();
        for key in 0..self.key_count as u32 {
            let cell = self.owners[key as usize];
            for slot in self.rows.slots(cell) {
                let far = self.rows.far(slot);
                let is_own = self.rows.cells.is_small(far) || self.key_of[far as usize] <= key;
                meter.spend(self.slots.get(key).len())?;
                if is_own && !self.slots.get(key).contains(&slot) {
                    slots.clear();
                    slots.extend(self.slots.get(key).iter().chain([&slot]));
                    self.slots.try_push(&slots)?;
                    reserve(&mut self.owners, 1)?;
                    self.owners.push(cell);
                }
            }
        }
        Ok(())
    }

    /// Works out what each table depends on. Returns whether that stays within the bounds.
    pub fn find_scopes(&mut self, clusters: &Clusters, meter: &Meter) -> Result<bool> {
        let (mut needs, mut scope) = (Vec::new(), Vec::new());
        for slots in self.slots.iter() {
            for far in slots.iter().map(|&slot| self.rows.far(slot)) {
                if !self.rows.cells.is_small(far) {
                    let key = self.key_of[far as usize];
                    needs.extend(self.needs.get(key).iter().chain([&key]));
                    scope.extend(self.scopes.get(key));
                } else if clusters.get(clusters.of(far)).group.order() > 1 {
                    scope.push(clusters.of(far));
                }
            }
            meter.spend(needs.len() + scope.len())?;
            for list in [&mut needs, &mut scope] {
                list.sort_unstable();
                list.dedup();
            }
            if needs.len() > MAX_NEEDS || scope.len() > MAX_SCOPE {
                return Ok(false);
            }
            self.needs.try_push(&needs)?;
            self.scopes.try_push(&scope)?;
            needs.clear();
            scope.clear();
        }
        Ok(true)
    }

    /// Ranks the cell of a key, whose needs must have been ranked, and appends its sorted rows.
    #[inline]
    pub fn rank(&mut self, key: u32, labeling: impl Fn(u32) -> Perm, out: &mut Vec<u64>) {
        let cell = self.owners[key as usize];
        self.rows.sort(cell, self.slots.get(key), labeling, out);
        self.rows.rank(cell);
    }

    pub fn needs(&self, table: u32) -> &[u32] {
        self.needs.get(table)
    }

    #[inline]
    pub fn whole(&self, table: u32) -> Part {
        Part { table, slots: self.slots.get(table).len() }
    }

    /// Appends a pattern under a labelling of the small cells.
    #[inline]
    pub fn pattern(&mut self, part: Part, labeling: impl Fn(u32) -> Perm, out: &mut Vec<u64>) {
        let Part { table, slots } = part;
        for nth in 0..self.needs.get(table).len() {
            self.rank(self.needs.get(table)[nth], &labeling, out);
        }
        let slots = &self.slots.get(table)[..slots];
        self.rows.sort(self.owners[table as usize], slots, &labeling, out);
    }
}

/// Whether exchanging two vertices of one cell is an automorphism.
fn are_twins(graph: &Structure, [u, v]: [u32; 2], links: &mut [Vec<(u32, u32)>; 2]) -> bool {
    graph.sorted_links(u, |w| if w == v { u } else { w }, &mut links[0]);
    graph.sorted_links(v, |w| w, &mut links[1]);
    links[0] == links[1]
}
