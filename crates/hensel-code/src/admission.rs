//! Whether a decoder takes on a radius.

use crate::Error;
use crate::reach::{Radius, Reach};
use crate::settings::Settings;
use crate::strategy::{Admitted, Bound, Strategy};
use hensel_runtime::Cache;
use std::sync::OnceLock;

/// The number of requests whose answers are cached.
const KEPT: usize = 64;

/// A cache of admitted radii, since an estimate takes longer than decoding a short word. The first
/// entry is read without a lock.
pub(crate) struct Admissions {
    first: OnceLock<((Reach, Radius), Admitted)>,
    others: Cache<(Reach, Radius), Admitted>,
}

impl Admissions {
    pub(crate) fn new() -> Self {
        Self {
            first: OnceLock::new(),
            others: Cache::new(KEPT),
        }
    }

    #[inline]
    pub(crate) fn get(
        &self,
        settings: &Settings,
        strategy: &dyn Strategy,
        request: (Reach, Radius),
    ) -> Result<Admitted, Error> {
        match self.first.get() {
            Some((first, admitted)) if *first == request => Ok(*admitted),
            _ if let Some(admitted) = self.others.get(&request) => Ok(admitted),
            _ => {
                let admitted = admit(settings, strategy, request)?;
                if self.first.set((request, admitted)).is_err() {
                    self.others.insert(request, admitted);
                }
                Ok(admitted)
            }
        }
    }
}

fn admit(
    settings: &Settings,
    strategy: &dyn Strategy,
    (reach, radius): (Reach, Radius),
) -> Result<Admitted, Error> {
    if radius == Radius::Nearest {
        return Err(Error::InvalidInput(
            "this decoder needs a fixed radius; the Decoder of the hensel crate takes nearest"
                .into(),
        ));
    }
    let radius = reach.resolve(radius);
    let cost = |radius| strategy.estimate(&reach, radius);
    check_bound(settings, strategy, &reach, radius)?;
    settings.limits.admit_radius(radius, &cost)?;
    Ok(Admitted {
        radius,
        estimate: cost(radius),
    })
}

pub(crate) fn check_bound(
    settings: &Settings,
    strategy: &dyn Strategy,
    reach: &Reach,
    radius: usize,
) -> Result<(), Error> {
    match strategy.bound() {
        Bound::Capacity => reach.check_capacity(radius),
        Bound::Max if radius <= reach.max() => Ok(()),
        Bound::Max => Err(beyond_max(settings, strategy, reach, radius)),
    }
}

fn beyond_max(settings: &Settings, strategy: &dyn Strategy, reach: &Reach, radius: usize) -> Error {
    let (max, capacity) = (reach.max(), reach.capacity());
    let (bound, ways_on) = match reach.fold() {
        1 => ("the Johnson bound", "algorithms locator and exhaustive go"),
        _ => ("the reach of every window", "algorithm exhaustive goes"),
    };
    let mut message =
        format!("radius {radius} is beyond {bound} of this code; the largest is {max}");
    if reach.blocks() < settings.code.blocks() {
        message += " with these erasures";
    }
    let cost = |radius| strategy.estimate(reach, radius);
    if let Some(radius) = settings.limits.affordable(max, &cost).filter(|&r| r < max) {
        message += &format!(", or {radius} within the limits on work and memory");
    }
    if capacity > max {
        message += &format!("; the {ways_on} up to {capacity}");
    }
    Error::radius_too_large(message, max)
}
