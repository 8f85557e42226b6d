//! Dealing shares under a scheme, and choosing the scheme for shares that were dealt elsewhere.

use std::sync::Arc;

use hensel::code::keys::{CodeKey, Keys};
use hensel::format::Document;
use hensel::format::batch::Record;
use hensel::share::{Scheme, Sharing};
use hensel::{Limits, Preset};
use pyo3::prelude::*;

use super::held::{Held, is_written};
use super::scheme::Setup;
use crate::arguments::{self, Given};
use crate::error::{OrRefuse, refuse};
use crate::keys::Keywords;
use crate::{numbers, work};

impl Setup {
    /// As [`new`](Self::new), but the files of MP-SPDZ need no ring, since their headers give it.
    pub fn for_shares<'py>(
        shares: &Bound<'py, PyAny>,
        given: &[(CodeKey, Given<'_, 'py>)],
        k: &Bound<PyAny>,
        limits: Limits,
    ) -> PyResult<Self> {
        let keys = Keywords { given, limits };
        if keys.preset()? != Some(Preset::MP_SPDZ)
            || keys.ring_size()?.is_some()
            || !is_written(shares)?
        {
            return Self::new(shares.py(), given, k, limits);
        }
        // The document that is read from the files has the scheme that counts.
        let stand_in = "GF(3)".parse().or_refuse()?;
        Self::over(
            &stand_in,
            &keys,
            k,
            Scheme::new(&stand_in, arguments::count("k", k)?),
        )
    }

    /// The shares of `secrets`, held as those are, or `formatted` for the preset's software.
    pub fn share<'py>(
        &self,
        sharing: &Arc<Sharing>,
        secrets: &Bound<'py, PyAny>,
        formatted: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, parties) = (secrets.py(), sharing.parties().len());
        let is_formatted = arguments::switch("formatted", formatted)?.unwrap_or(false);
        if is_formatted && self.scheme.packing() > 1 {
            return refuse("packed secrets have no formatted shares");
        }
        let (mut secrets, mut held) = self.values(&"secrets", secrets)?;
        let elements = parties.saturating_mul(secrets.len());
        numbers::room(secrets.ring(), elements)?;
        // The first call also builds a table, which costs as much as a few dozen secrets.
        let products = (elements + 64 * parties).saturating_mul(self.scheme.threshold());
        let seconds = work::products(secrets.ring(), products);
        let sharing = Arc::clone(sharing);
        let shares = work::run(py, seconds, move || {
            let shares = sharing.share(&secrets);
            secrets.wipe();
            shares.or_refuse()
        })?;
        if is_formatted {
            held = Held::Written(Box::new(self.blank_document(parties)?), "share".into());
        }
        held.shares(py, &shares)
    }

    fn blank_document(&self, parties: usize) -> PyResult<Document> {
        let options = self.read_options()?.code_key("n", &parties.to_string());
        Record::from_options(&options.or_refuse()?)
            .parse()
            .or_refuse()
    }
}
