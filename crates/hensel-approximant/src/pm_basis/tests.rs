use super::*;
use hensel_dense::{Elimination, monic, product_window, series_inverse};
use hensel_ring::internal::arithmetic;
use hensel_ring::{GaloisRing, RandomStream};
use hensel_testing::all_rings;

/// The dimension of the space of approximants up to this degree, by linear algebra.
fn dimension(ring: &GaloisRing, columns: &[Column], shifts: &[usize], degree: usize) -> usize {
    let field = arithmetic(ring);
    let total = columns.iter().map(|column| column.order).sum();
    let mut images = Vec::new();
    for (row, &shift) in shifts.iter().enumerate() {
        for (power, column) in
            (shift..=degree).flat_map(|at| columns.iter().map(move |column| (at - shift, column)))
        {
            let mut image = column.series[row].resized(column.order);
            image.span_mut().shift_up(power);
            images.push(image);
        }
    }
    let unknowns = images.len() / columns.len();
    let entries = field.concat(images.iter().map(Buf::span));
    unknowns - Elimination::new(field, entries, unknowns, total).mccoy_rank()
}

#[test]
fn bases_are_minimal_wherever_the_recursion_stops() {
    for (ring, seed) in all_rings()
        .filter(|ring| ring.is_field() && ring.degree() < 100)
        .flat_map(|ring| (0..6).map(move |seed| (ring.clone(), seed)))
    {
        let field = arithmetic(&ring);
        let stream = &mut RandomStream::new("approximant", seed, 0);
        let rows = 1 + stream.below(5) as usize;
        let shifts: Vec<_> = (0..rows).map(|_| stream.below(12) as usize).collect();
        // Short and empty series make the degrees uneven.
        let series: Vec<Vec<_>> = (0..3)
            .map(|_| {
                (0..rows)
                    .map(|_| field.random(stream.below(4).pow(3) as usize, stream))
                    .collect()
            })
            .collect();
        let column = |(series, order)| Column {
            series: <[Buf]>::iter(series).map(Buf::span).collect(),
            order,
        };
        let columns: Vec<_> = series
            .iter()
            .map(Vec::as_slice)
            .zip([25, stream.below(2) as usize, 14])
            .map(column)
            .collect();
        let degree = 8 + stream.below(40) as usize;
        for leaf in [1, 7, 100] {
            let wanted = Wanted {
                degree,
                rows: usize::MAX,
                progress: &|_| {},
            };
            let recursion = Recursion {
                field,
                splits: &|_, total| total > leaf,
            };
            let basis = recursion.solve(&columns, &shifts, wanted);
            let least = recursion.solve(&columns, &shifts, Wanted { rows: 1, ..wanted });
            assert_eq!(
                least.first().map(|row| row.degree),
                basis.first().map(|row| row.degree)
            );
            for row in basis.iter().chain(&least) {
                let degrees = row
                    .entries
                    .iter()
                    .zip(&shifts)
                    .filter_map(|(entry, shift)| Some(entry.len().checked_sub(1)? + shift));
                assert_eq!(degrees.max(), Some(row.degree));
                for column in &columns {
                    let terms = row
                        .entries
                        .iter()
                        .zip(&column.series)
                        .map(|(u, &f)| product_window(field, u, f, 0, column.order));
                    assert!(terms.reduce(|a, b| field.add(&a, &b)).unwrap().is_zero());
                }
            }
            for degree in [degree / 2, degree] {
                let multiples: usize = basis
                    .iter()
                    .map(|row| (degree + 1).saturating_sub(row.degree))
                    .sum();
                assert_eq!(
                    multiples,
                    dimension(&ring, &columns, &shifts, degree),
                    "{ring} {seed} {leaf}"
                );
            }
        }
    }
}

/// Long enough for transforms, uneven halves and an early end.
#[test]
fn long_recursions_find_the_denominator_of_a_series() {
    for name in [
        "GF(2^16)",
        "GF(2^40)",
        "GF(65537)",
        "GF(1000003)",
        "goldilocks",
        "GF(7^3)",
        "bls12-381",
    ] {
        let ring = GaloisRing::wide(name).unwrap();
        let field = arithmetic(&ring);
        let stream = &mut RandomStream::new("series", 0, 0);
        // In the last case the series is the same until its very last term.
        for (len, is_spoilt) in [(700, false), (60, false), (60, true)] {
            let denominator = field.concat([
                field.one().span(),
                field.random(len, stream).span(),
                field.one().span(),
            ]);
            let mut series = series_inverse(field, &denominator, 1500);
            if is_spoilt {
                field.add_assign(series.at_mut(1499), &field.one());
            }
            let one = field.one();
            let columns = [Column {
                series: vec![series.span(), one.span()],
                order: 1500,
            }];
            let wanted = Wanted {
                degree: 750,
                rows: 1,
                progress: &|_| {},
            };
            let recursion = Recursion {
                field,
                splits: &|_, total| total > 100,
            };
            let found = recursion.solve(&columns, &[0, 1], wanted).remove(0);
            let mut wanted = monic(field, &denominator);
            if is_spoilt {
                wanted = field.concat([field.zero().span(), wanted.span()]);
            }
            assert_eq!(monic(field, &found.entries[0]), wanted, "{name} {len}");
        }
    }
}
