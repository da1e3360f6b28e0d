//! The certificate: its byte format, and the schemes that choose its labelling.

mod decode;
pub(crate) mod elimination;
mod encode;
pub(crate) mod hash;
mod plain_lists;
mod scheme;
pub(crate) mod scheme1;
pub(crate) mod scheme2;

pub(crate) use encode::encode_links;
pub use scheme::Scheme;

use crate::error::Result;
use crate::graph::Graph;
use crate::limits::{Limits, Meter, ensure_memory};

impl Graph {
    /// The certificate format under the identity labelling; [`Graph::from_certificate`] reads it.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        ensure_memory(size_of::<u32>() * self.n())?;
        self.certificate_in(
            Scheme::One,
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
