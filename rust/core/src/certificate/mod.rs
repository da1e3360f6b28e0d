//! The certificate's byte format. **Frozen:** users store these bytes.

mod decode;
mod encode;
mod plain_lists;

pub(crate) use encode::encode_links;

use crate::error::Result;
use crate::graph::Graph;
use crate::limits::{Limits, Meter, ensure_memory};
use crate::scheme::Scheme;

impl Graph {
    /// The certificate format under the identity labelling; [`Graph::from_certificate`] reads it.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        ensure_memory(size_of::<u32>() * self.n())?;
        self.certificate_in(
            Scheme::OLDEST,
            &(0..self.n() as u32).collect::<Vec<_>>(),
            &Limits::default(),
        )
    }

    /// The bytes of the relabelled graph, marked with `scheme`: its certificate, given the results
    /// of [`Solver::canonical_form_and_scheme`](crate::Solver::canonical_form_and_scheme).
    pub fn certificate_in(
        &self,
        scheme: Scheme,
        labeling: &[u32],
        limits: &Limits,
    ) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        self.encode(
            scheme,
            labeling,
            &self.checked_inverse(labeling)?,
            &Meter::new(limits),
            &mut out,
        )?;
        Ok(out)
    }
}
