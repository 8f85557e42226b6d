//! The codes that a search covers, for each size of field that the symbols allow.

use crate::cyclic::Cyclic;
use crate::field::{Field, MAX_DEGREE, moduli};
use crate::flags::{Flags, invalid};
use crate::guesses::{Clues, shapes};
use crate::sample::Sample;
use crate::shape::Cutter;
use hensel_code::{Error, Preset};
use hensel_ring::GaloisRing;

const MIN_DEGREE: u32 = 3;
/// Symbols are kept in 16 bits.
const MAX_ORDER: usize = 1 << 16;

/// Some fields, each with some generators γ, that are searched together.
pub struct Tier {
    /// How plausible it is that the code is among them.
    pub share: f64,
    /// The place of a field, and the logarithm of each γ.
    pub members: Vec<(usize, Vec<usize>)>,
}

/// Everything that is tried for one size of field.
pub struct Space<'a> {
    /// Its name, such as `GF(2^8)`.
    pub ring: String,
    /// The number of its elements.
    pub order: usize,
    /// How plausible this field is. The shares of all spaces add up to 1.
    pub share: f64,
    pub cutter: Cutter<'a>,
    /// The fields whose cyclic codes are searched, with the likeliest generators in the first tier.
    pub fields: Vec<Field>,
    pub tiers: Vec<Tier>,
    /// Codes that are fixed apart from their sizes, and that the search of cyclic codes does not cover.
    pub families: Vec<Flags>,
}

fn order_of(ring: &GaloisRing) -> Option<usize> {
    let prime = (ring.is_field() && !ring.is_wide()).then(|| ring.prime())?;
    let order = usize::try_from(prime)
        .ok()?
        .checked_pow(ring.degree() as u32)?;
    (order <= MAX_ORDER && (prime == 2 || ring.degree() == 1)).then_some(order)
}

/// The names of the fields that the symbols suggest, each with a weight.
fn suggested_rings(sample: &Sample) -> Vec<(String, f64)> {
    let greatest = [
        sample.rows.iter().flatten().copied().max(),
        sample.bytes.iter().copied().max().map(u16::from),
        sample.greatest_pair(),
    ];
    let mut rings: Vec<(String, f64)> = Vec::new();
    for greatest in greatest.into_iter().flatten() {
        let degree = (u32::from(greatest) + 1)
            .next_power_of_two()
            .ilog2()
            .max(MIN_DEGREE);
        rings.push((format!("GF(2^{degree})"), 1.0));
        rings.extend((degree < 8).then(|| ("GF(2^8)".into(), 0.3)));
        let own_rings = Preset::ALL
            .iter()
            .filter_map(|preset| preset.ring(None).ok());
        let orders = own_rings
            .filter(|ring| ring.degree() == 1)
            .filter_map(|ring| order_of(&ring));
        let fits = |&prime: &usize| (prime / 3..prime).contains(&greatest.into());
        rings.extend(
            orders
                .filter(fits)
                .map(|prime| (format!("GF({prime})"), 1.0)),
        );
    }
    if sample.greatest_pair().is_some() && sample.rows.is_empty() {
        // Parity over GF(2^8) would hardly leave the top bit of every second byte unused.
        let of_bytes = rings.iter_mut().filter(|ring| ring.0 == "GF(2^8)");
        of_bytes.for_each(|ring| ring.1 = 0.01);
    }
    rings.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    rings.dedup_by(|a, b| a.0 == b.0);
    rings
}

/// The spaces to search, given what the user knows.
pub fn spaces<'a>(
    sample: &'a Sample,
    clues: &Clues,
    given: &Flags,
) -> Result<Vec<Space<'a>>, Error> {
    let is_ring_given = given.has_any(&["ring"]) || given.preset().is_some_and(|p| !p.needs_ring());
    let candidates = match is_ring_given {
        true => vec![(given.clone(), 1.0)],
        false => Vec::from_iter(
            (suggested_rings(sample).into_iter())
                .map(|(name, weight)| (given.clone().with("ring", name), weight)),
        ),
    };
    let (mut spaces, mut refusal) = (Vec::new(), None);
    for (given, weight) in candidates {
        match Space::new(sample, clues, &given, weight) {
            Ok(space) => spaces.push(space),
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    let total: f64 = spaces.iter().map(|space| space.share).sum();
    spaces.iter_mut().for_each(|space| space.share /= total);
    match refusal {
        Some(error) if spaces.is_empty() => Err(error),
        _ => Ok(spaces),
    }
}

/// The keys of the shortest code of a family, if it is cyclic.
fn cyclic_keys(family: &Flags) -> Result<Option<Cyclic>, Error> {
    Ok(Cyclic::of_code(&family.clone().with("parity", 1).code(2)?))
}

impl<'a> Space<'a> {
    fn new(sample: &'a Sample, clues: &Clues, given: &Flags, share: f64) -> Result<Self, Error> {
        let ring = given.ring()?;
        let name = format!("{:#}", ring.size());
        let order = order_of(&ring).ok_or_else(|| {
            invalid(format_args!(
                "codes can be identified over binary and prime fields of at most 2^16 elements, not over {name}"
            ))
        })?;
        let degree = order.is_power_of_two().then(|| order.ilog2());
        let searched = degree.filter(|degree| (MIN_DEGREE..=MAX_DEGREE).contains(degree));
        let (width, mask) = (ring.element_bytes(), given.mask().unwrap_or("ccsds"));
        let shapes = shapes(sample, clues, given, width, order)?;
        let mut space = Self {
            ring: name,
            order,
            share,
            cutter: Cutter::new(sample, width, shapes, mask)?,
            fields: Vec::new(),
            tiers: Vec::new(),
            families: Vec::new(),
        };
        let family = given.family();
        let is_listed = given.has_any(&["points", "multipliers", "systematic", "fold"])
            || (given.has_any(&["preset"]) && cyclic_keys(&family)?.is_none());
        let is_fixed = given.has_any(&["preset"]) || given.has_any(&["first_root"]);
        if (is_listed && !given.has_any(&["first_root"])) || (is_fixed && searched.is_none()) {
            space.families.push(family);
            return Ok(space);
        }
        let mut cyclic_presets = Vec::new();
        for preset in Preset::ALL.iter().filter(|preset| !preset.is_for_shares()) {
            let Ok(own) = preset.ring(Some(ring.size())) else {
                continue;
            };
            let mut flags = Flags::default().with("preset", preset);
            if preset.needs_ring() {
                flags.set("ring", &space.ring);
            }
            let is_allowed = !given.has_any(&["preset", "gamma", "first_root", "basis"])
                && (own == ring || !given.has_any(&["modulus"]));
            match searched.and_then(|_| cyclic_keys(&flags).ok()?) {
                Some(keys) => cyclic_presets.push(keys),
                None if is_allowed => {
                    space
                        .families
                        .push(flags.or(&family.clone().without(&["ring", "modulus"])));
                }
                None => {}
            }
        }
        match searched {
            Some(degree) => space.add_cyclic(degree, &family, &cyclic_presets)?,
            None if space.families.is_empty() => {
                return Err(invalid(format_args!(
                    "cyclic codes are searched over GF(2^{MIN_DEGREE}) to GF(2^{MAX_DEGREE}); \
                     over {} give gamma and the first root, or the points",
                    space.ring
                )));
            }
            None => {}
        }
        Ok(space)
    }

    /// Adds the fields and generators that agree with the user's keys in `family`.
    fn add_cyclic(&mut self, degree: u32, family: &Flags, presets: &[Cyclic]) -> Result<(), Error> {
        let has = |key| family.has_any(&[key, "preset"]);
        let mut bases = Vec::from_iter(presets.iter().map(|preset| preset.basis.clone()));
        bases.push(None);
        bases.sort();
        bases.dedup();
        let with_a_root = family.clone().or(&Flags::default().with("first_root", 0));
        let only = has("modulus")
            .then(|| cyclic_keys(&with_a_root))
            .transpose()?
            .flatten();
        let mut refusal = None;
        // The presets' own generators and x, any other with a primitive modulus, and the rest.
        self.tiers = Vec::from([0.55, 0.3, 0.13, 0.02].map(|share| Tier {
            share,
            members: Vec::new(),
        }));
        for modulus in
            moduli(degree).filter(|&m| only.as_ref().is_none_or(|keys| keys.modulus == m))
        {
            // An element such as x^11 depends on the modulus, so the user's keys are read for each.
            let own = (has("gamma") || has("basis")).then(|| {
                let modulus = Flags::default().with("modulus", format_args!("{modulus:#x}"));
                cyclic_keys(&with_a_root.clone().or(&modulus))
            });
            let own = match own.transpose() {
                Ok(own) => own.flatten(),
                Err(error) => {
                    refusal = Some(error);
                    continue;
                }
            };
            let own_basis = own
                .as_ref()
                .filter(|_| has("basis"))
                .map(|own| vec![own.basis.clone()]);
            for basis in own_basis.unwrap_or_else(|| bases.clone()) {
                let gamma = own.as_ref().filter(|_| has("gamma")).map(|own| own.gamma);
                self.add_field(Field::new(modulus, basis), gamma, has("basis"), presets);
            }
        }
        self.tiers.retain(|tier| !tier.members.is_empty());
        refusal
            .filter(|_| self.fields.is_empty())
            .map_or(Ok(()), Err)
    }

    fn add_field(
        &mut self,
        field: Field,
        gamma: Option<u16>,
        is_basis_given: bool,
        presets: &[Cyclic],
    ) {
        let stride = |gamma: u16| {
            let logarithm = usize::from(field.logarithm(gamma));
            logarithm.min(field.order - logarithm)
        };
        let is_own =
            |preset: &&Cyclic| preset.modulus == field.modulus && preset.basis == field.basis;
        let preset_gammas =
            Vec::from_iter(presets.iter().filter(is_own).map(|preset| preset.gamma));
        let is_usual = field.basis.is_none() || is_basis_given || !preset_gammas.is_empty();
        let mut likely = match gamma {
            Some(gamma) => vec![stride(gamma)],
            None if is_usual => Vec::from_iter(preset_gammas.into_iter().chain([2]).map(stride)),
            None => Vec::new(),
        };
        likely.sort_unstable();
        likely.dedup();
        let others = field
            .strides(4)
            .filter(|stride| gamma.is_none() && !likely.contains(stride));
        let others = Vec::from_iter(others);
        let tier = match (is_usual, field.is_primitive()) {
            (true, true) => 1,
            (true, false) => 2,
            (false, _) => 3,
        };
        for (tier, strides) in [(0, likely), (tier, others)] {
            if !strides.is_empty() {
                self.tiers[tier].members.push((self.fields.len(), strides));
            }
        }
        self.fields.push(field);
    }

    /// log₂ of the number of codes among which a match with words of `length` symbols was chosen.
    /// The presets have as much of the allowance for false matches as all other codes together.
    pub fn choice_bits(&self, length: usize, is_preset: bool) -> f64 {
        let members = self.tiers.iter().flat_map(|tier| &tier.members);
        let generators: usize = members.map(|(_, strides)| strides.len()).sum();
        let families = match is_preset || generators == 0 {
            true => 2 * Preset::ALL.len(),
            false => generators * (self.order - 1),
        };
        (2.0 * families as f64 * length as f64 / self.share).log2()
    }
}
