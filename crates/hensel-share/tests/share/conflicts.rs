//! Parties with two different shares, which leave too few others.

use crate::{numbers, ring};
use hensel_ring::RandomStream;
use hensel_share::{Radius, Recovery, Share, Sharing, Vector};
use hensel_testing::shuffle;

#[test]
fn the_right_one_of_each_pair_is_found() {
    // Three pairs are tried one by one. Forty have too many selections, and need list recovery.
    for (name, parties, pairs, k) in [("GF(2^61-1)", 5, 3, 3), ("GR(2^64,6)", 42, 40, 5)] {
        let (ring, stream) = (ring(name), &mut RandomStream::new("pairs", 0, 0));
        let secrets = Vector::random(&ring, 3, stream);
        let mut shares = Sharing::new(&ring, parties, k)
            .unwrap()
            .share(&secrets)
            .unwrap();
        for party in 0..pairs {
            // The false shares differ from the true ones in one secret each.
            let mut values = shares[party].values().clone();
            values
                .set(party % 3, &Vector::random(&ring, 1, stream).get(0).unwrap())
                .unwrap();
            shares.push(Share::wide(shares[party].x(), values));
        }
        shares[0] = Share::new(1, Vector::random(&ring, 3, stream));
        shuffle(&mut shares, stream);
        for radius in [Radius::Nearest, Radius::Errors(1)] {
            let found = Recovery::new(&ring, k)
                .radius(radius)
                .recover(&shares)
                .unwrap();
            assert!(found.has_tried_conflicts() && found.chance() < 1e-15);
            assert_eq!((found.conflicts().len(), found.shares()), (pairs, parties));
            let only = found.into_only().unwrap();
            assert_eq!(
                (only.secrets(), only.liars()),
                (&secrets, &numbers([1])[..])
            );
        }
    }
}

#[test]
fn two_whole_sharings_tie_and_noise_is_refused() {
    let field = ring("GF(2^61-1)");
    let recover = |rows: &[(u128, u64)]| {
        let share = |&(x, y): &(u128, u64)| Share::new(x, Vector::from_u64s(&field, &[y]).unwrap());
        Recovery::new(&field, 2).recover(&Vec::from_iter(rows.iter().map(share)))
    };
    let tie = recover(&[(1, 11), (2, 12), (3, 13), (1, 52), (2, 54), (3, 56)]).unwrap();
    let secrets = tie
        .candidates()
        .iter()
        .map(|found| found.secrets().coefficients()[0]);
    assert_eq!(Vec::from_iter(secrets), [10, 50]);

    let noise = recover(&[(1, 11), (2, 12), (3, 19), (2, 54), (3, 56)]).unwrap_err();
    assert!(noise.to_string().starts_with("too few shares"), "{noise}");

    // Three others show that one of them lies, and only the right share of the pair shows which.
    let found = recover(&[(1, 11), (2, 99), (3, 13), (4, 14), (4, 70)])
        .unwrap()
        .into_only();
    assert_eq!(found.unwrap().liars(), numbers([2]));
}
