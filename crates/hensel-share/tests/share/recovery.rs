//! Recovery under Shamir's plain scheme.

use crate::ring;
use hensel_ring::RandomStream;
use hensel_share::{Error, GaloisRing, Limits, Natural, Radius, Recovery, Share, Sharing, Vector};
use hensel_testing::{below, for_seeds, shuffle};

type Row<'a> = (u128, &'a [u64]);

fn rows(ring: &GaloisRing, rows: &[Row]) -> Vec<Share> {
    let share = |&(x, y): &Row| Share::new(x, Vector::from_u64s(ring, y).unwrap());
    rows.iter().map(share).collect()
}

#[test]
fn liars_within_the_unique_radius_are_named_whichever_secret_they_lie_about() {
    let names = [
        "GF(2^8)",
        "GF(2^128)",
        "GF(2^61-1)",
        "GR(2^64,5)",
        "GR(3^9,4)",
        "secp256k1",
    ];
    let rings = names.map(ring);
    for_seeds(60, |stream| {
        let ring = &rings[below(rings.len(), stream)];
        let n = 1 + below(20, stream);
        let k = 1 + below(n, stream);
        let secrets = Vector::random(ring, [1, 3, 40, 1100][below(4, stream)], stream);
        let sharing = Sharing::new(ring, n, k).unwrap();
        let mut shares = sharing.share_with_key(&secrets, &[n as u8; 32]).unwrap();
        shuffle(&mut shares, stream);
        shares.truncate(k + below(n - k + 1, stream));
        let count = (shares.len() - k) / 2;
        for share in &mut shares[..count] {
            let (mut values, at) = (share.values().clone(), below(secrets.len(), stream));
            values
                .set(at, &(values.get(at).unwrap() + ring.one()))
                .unwrap();
            *share = Share::wide(share.x(), values);
        }
        let mut liars: Vec<_> = shares[..count].iter().map(Share::x).collect();
        liars.sort();
        let found = sharing.recover(&shares).unwrap();
        assert_eq!((found.secrets(), found.liars()), (&secrets, &liars[..]));
    });
}

#[test]
fn many_secrets_expose_seven_liars_of_thirteen_and_eight_leave_no_answer() {
    let ring = ring("GR(2^128,4)");
    let mut stream = RandomStream::new("liars", 1, 0);
    let secrets = Vector::random(&ring, 20, &mut stream);
    let sharing = Sharing::new(&ring, 13, 5).unwrap();
    let mut shares = sharing.share(&secrets).unwrap();
    let mut lie = |shares: &mut [Share], x: usize| {
        shares[x - 1] = Share::new(x as u128, Vector::random(&ring, 20, &mut stream));
    };
    [1, 2, 4, 7, 8, 11, 13]
        .into_iter()
        .for_each(|x| lie(&mut shares, x));
    let found = sharing.recover(&shares).unwrap();
    assert_eq!(*found.secrets(), secrets);
    assert_eq!(found.liars(), [1, 2, 4, 7, 8, 11, 13]);
    let careful = Recovery::new(&ring, 5).radius(Radius::Unique);
    assert_eq!(
        careful.recover(&shares).unwrap().into_only(),
        Err(Error::undecodable(4, 0))
    );
    lie(&mut shares, 3);
    assert_eq!(sharing.recover(&shares), Err(Error::undecodable(7, 0)));
}

#[test]
fn a_tie_is_listed_and_never_guessed() {
    let field = ring("GF(2^61-1)");
    // Three lie on 9 + x, and three on 2 + 5x.
    let shares = rows(
        &field,
        &[
            (1, &[10]),
            (2, &[11]),
            (3, &[12]),
            (4, &[22]),
            (5, &[27]),
            (6, &[32]),
        ],
    );
    let found = Recovery::new(&field, 2).recover(&shares).unwrap();
    let secrets = found
        .candidates()
        .iter()
        .map(|found| found.secrets().coefficients());
    assert_eq!(secrets.collect::<Vec<_>>(), [[2], [9]]);
    assert_eq!((found.radius(), found.unique_radius()), (3, 2));
    assert_eq!(found.into_only(), Err(Error::undecodable(3, 2)));
}

#[test]
fn repeats_count_once_and_conflicts_not_at_all() {
    let field = ring("GF(101)");
    let shares = rows(
        &field,
        &[(7, &[16]), (5, &[1]), (7, &[16]), (103, &[11]), (5, &[2])],
    );
    let found = Recovery::new(&field, 2).recover(&shares).unwrap();
    assert_eq!(found.conflicts(), [5]);
    assert!(found.shares() == 2 && !found.is_checked());
    assert_eq!(found.into_only().unwrap().secrets().coefficients(), [9]);
}

#[test]
fn a_party_may_have_a_wide_number() {
    let field = ring("ed25519");
    let share = |top: u64| {
        let x = Natural::from_limbs(&[0, 0, 0, top]).unwrap();
        Share::wide(x, Vector::from_limbs(&field, &[42, 0, 0, 3 * top]).unwrap())
    };
    let found = Recovery::new(&field, 2)
        .recover(&[5, 1, 8].map(share))
        .unwrap();
    assert_eq!(
        found.into_only().unwrap().secrets().to_limbs(),
        [42, 0, 0, 0]
    );
}

#[test]
fn fewer_than_k_shares_are_uniform_and_fresh() {
    let field = ring("GF(7)");
    let sharing = Sharing::new(&field, 6, 3).unwrap();
    for count in [1, 4900] {
        let (secrets, mut seen) = (Vector::zeros(&field, count), [[0; 7]; 7]);
        for round in 0..4900 / count as u32 {
            let key = round.to_le_bytes().repeat(8).try_into().unwrap();
            let shares = sharing.share_with_key(&secrets, &key).unwrap();
            let [a, b] = [1, 4].map(|party| shares[party].values().coefficients());
            a.iter()
                .zip(b)
                .for_each(|(&a, b)| seen[a as usize][b as usize] += 1);
        }
        assert!(
            seen.as_flattened()
                .iter()
                .all(|hits| (60..140).contains(hits))
        );
    }
    let secrets = Vector::zeros(&field, 100);
    assert_ne!(sharing.share(&secrets), sharing.share(&secrets));
}

#[test]
fn refusals_and_debug_name_parties_but_no_values() {
    let field = ring("GF(2^61-1)");
    const Y: u64 = 987654321;
    let cases: [(&[Row], &str); 5] = [
        (&[(1, &[Y])], "there are 1, but k is 2"),
        (&[(0, &[Y]), (1, &[Y])], "x = 0"),
        (&[(1, &[Y]), (1 << 61, &[Y])], "equal modulo"),
        (
            &[(1, &[Y]), (2, &[Y, Y]), (3, &[Y])],
            "party 2 has length 2",
        ),
        (&[(1, &[]), (2, &[])], "no element"),
    ];
    for (shares, cause) in cases {
        let error = Recovery::new(&field, 2)
            .recover(&rows(&field, shares))
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert!(!format!("{error:?}").contains("98765"));
    }
    let shares = rows(&field, &[(1, &[Y]), (2, &[Y])]);
    let found = Recovery::new(&field, 2).recover(&shares).unwrap();
    assert!(!format!("{shares:?}{found:?}").contains("98765"));

    let bytes = ring("GF(2^8)");
    let far = [1, 256].map(|x| Share::new(x, Vector::zeros(&bytes, 1)));
    assert!(
        Recovery::new(&bytes, 2)
            .recover(&far)
            .unwrap_err()
            .to_string()
            .contains("below 2^8")
    );
    assert!(Recovery::new(&bytes, 0).recover(&[]).is_err());
    let small = Sharing::new(&field, 1000, 2)
        .unwrap()
        .limits(Limits::default().max_memory(1 << 20));
    assert!(matches!(
        small.share(&Vector::zeros(&field, 1000)),
        Err(Error::TooCostly { .. })
    ));
}
