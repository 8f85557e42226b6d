//! The roots Y = a(X)/b(X) of Q(X, Y), from their first terms as power series.

use crate::roth_ruckenstein::y_roots;
use hensel_approximant::{Column, Wanted, minimal_basis};
use hensel_arith::{Arithmetic, Buf};

/// a/b in lowest terms, without trailing zeros. 1/0 is the root Y = ∞.
pub(super) struct Ratio {
    pub(super) numerator: Buf,
    pub(super) denominator: Buf,
}

/// The largest degrees of a and b.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    pub(super) numerator: usize,
    pub(super) denominator: usize,
}

/// Ratios within the degrees, among which are ∞ and every root of a non-zero Q.
pub(super) fn rational_roots(field: &Arithmetic, q: &[Buf], degrees: Degrees) -> Vec<Ratio> {
    let mut ratios = roots_without_pole(field, q, degrees);
    ratios.push(Ratio {
        numerator: field.one(),
        denominator: field.zeros(0),
    });
    // A root's b divides the last coefficient of Q. Where X divides b, the series is that of b/a.
    let mut coefficients = q
        .iter()
        .rev()
        .skip_while(|entry| entry.is_zero())
        .peekable();
    if degrees.denominator > 0 && coefficients.peek().is_some_and(|last| last.at(0).is_zero()) {
        let swapped = Degrees {
            numerator: degrees.denominator,
            denominator: degrees.numerator,
        };
        let inverses = roots_without_pole(field, &Vec::from_iter(coefficients.cloned()), swapped);
        ratios.extend(inverses.into_iter().map(|inverse| Ratio {
            numerator: inverse.denominator,
            denominator: inverse.numerator,
        }));
    }
    ratios
}

/// Those in which X does not divide b.
fn roots_without_pole(field: &Arithmetic, q: &[Buf], degrees: Degrees) -> Vec<Ratio> {
    // Two ratios whose power series share `terms` terms are equal.
    let terms = degrees.numerator + degrees.denominator + 1;
    let longest = q.iter().map(Buf::len).max().unwrap_or(0);
    let series = y_roots(field, q, terms, longest + q.len() * terms);
    series
        .iter()
        .filter_map(|series| pade(field, series, degrees))
        .collect()
}

/// The ratio whose power series begins with these terms.
fn pade(field: &Arithmetic, series: &Buf, degrees: Degrees) -> Option<Ratio> {
    let minus_one = field.neg(&field.one());
    let order = degrees.numerator + degrees.denominator + 1;
    let column = Column {
        series: vec![series.span(), minus_one.span()],
        order,
    };
    let wanted = Wanted {
        degree: order - 1,
        rows: 1,
        progress: &|_| {},
    };
    let row = minimal_basis(
        field,
        &[column],
        &[degrees.numerator, degrees.denominator],
        wanted,
    )
    .pop()?;
    let [denominator, numerator] = row.entries.try_into().ok()?;
    // The two parts of a least row can share no factor but X.
    (!denominator.span().clip(..1).is_zero()).then_some(Ratio {
        numerator,
        denominator,
    })
}
