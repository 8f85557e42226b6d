//! What protocols ask of a planned scheme.

use crate::{numbers, ring};
use hensel_ring::RandomStream;
use hensel_share::{Cancel, Radius, Recovery, Scheme, Share, Sharing, Vector};
use hensel_testing::{below, for_seeds, shuffle};

const RINGS: [&str; 6] = [
    "GF(2^8)",
    "GF(2^13)",
    "GF(101)",
    "GR(2^61,5)",
    "Z/101^3",
    "bls12-381",
];

/// A scheme with each option drawn at random, and secrets for it.
fn any_sharing(stream: &mut RandomStream) -> (Sharing, Vector) {
    let ring = ring(RINGS[below(RINGS.len(), stream)]);
    let n = 2 + below(16, stream);
    let k = 1 + below(n, stream);
    let packed = [1, 1 + below(k.min(4), stream)][below(2, stream)];
    let scheme = Scheme::new(&ring, k)
        .packed(packed)
        .secret_at([0u64, 0, 3, 30][below(4, stream)])
        .x_offset([0, 0, 1, 4, -7][below(5, stream)]);
    let count = packed * [1, 1, 3, 80][below(4, stream)];
    (
        Sharing::of(&scheme, n).unwrap(),
        Vector::random(&ring, count, stream),
    )
}

fn dealt(sharing: &Sharing, secrets: &Vector, stream: &mut RandomStream) -> Vec<Share> {
    let key = std::array::from_fn(|_| stream.below(256) as u8);
    sharing.share_with_key(secrets, &key).unwrap()
}

/// Adds a random non-zero multiple of a power of p to one value.
fn spoil(share: &mut Share, stream: &mut RandomStream) {
    let (mut values, ring) = (share.values().clone(), share.values().ring().clone());
    let place = below(ring.precision() as usize, stream) as u128;
    let prime = if place == 0 {
        ring.one()
    } else {
        ring.element(&[ring.prime().into()]).unwrap()
    };
    let at = below(values.len(), stream);
    values
        .set(at, &(values.get(at).unwrap() + prime.pow(place)))
        .unwrap();
    *share = Share::wide(share.x(), values);
}

#[test]
fn every_scheme_recovers_and_reissues_through_lies() {
    for_seeds(150, |stream| {
        let (sharing, secrets) = any_sharing(stream);
        let right = dealt(&sharing, &secrets, stream);
        let (n, k) = (right.len(), sharing.scheme().threshold());
        let mut shares = right.clone();
        shuffle(&mut shares, stream);
        shares.truncate(k + below(n - k + 1, stream));
        let liars = below((shares.len() - k) / 2 + 1, stream);
        shares[..liars]
            .iter_mut()
            .for_each(|share| spoil(share, stream));
        let found = sharing.recover(&shares).unwrap();
        assert_eq!((found.secrets(), found.liars().len()), (&secrets, liars));
        let everyone = numbers(sharing.parties().iter().copied());
        let all = sharing
            .recovery()
            .clone()
            .reissue(&everyone)
            .recover(&shares);
        assert_eq!(all.unwrap().into_only().unwrap().shares(), right);
        assert_eq!(sharing.repair(&shares, everyone[0]).unwrap(), right[0]);
    });
}

#[test]
fn the_planned_tables_give_what_the_joint_decoder_gives() {
    for_seeds(200, |stream| {
        let (sharing, secrets) = any_sharing(stream);
        let mut shares = dealt(&sharing, &secrets, stream);
        shuffle(&mut shares, stream);
        let unique = (shares.len() - sharing.scheme().threshold()) / 2;
        let liars = below(unique + 1, stream);
        shares[..liars]
            .iter_mut()
            .for_each(|share| spoil(share, stream));
        let radii = [
            Radius::Nearest,
            Radius::Unique,
            Radius::Errors(below(unique + 1, stream)),
        ];
        let quick = sharing.recovery().clone().radius(radii[below(3, stream)]);
        // A recovery that can be cancelled never takes the tables.
        let slow = quick.clone().cancel(&Cancel::new());
        assert_eq!(quick.recover(&shares), slow.recover(&shares));
    });
}

#[test]
fn lagrange_coefficients_give_the_secrets_and_another_share() {
    for_seeds(60, |stream| {
        let (sharing, secrets) = any_sharing(stream);
        let mut shares = dealt(&sharing, &secrets, stream);
        shuffle(&mut shares, stream);
        let (n, k) = (shares.len(), sharing.scheme().threshold());
        let count = k + below(n - k + 1, stream);
        let parties = Vec::from_iter(shares[..count].iter().map(Share::x));
        let firsts = Vec::from_iter(
            shares[..count]
                .iter()
                .map(|share| share.values().get(0).unwrap()),
        );
        let firsts = Vector::from_elements(secrets.ring(), &firsts).unwrap();
        let weights = sharing.lagrange(&parties).unwrap();
        assert_eq!(weights.len(), count * sharing.scheme().packing());
        for place in 0..sharing.scheme().packing() {
            let row = weights.slice(place * count..(place + 1) * count).unwrap();
            assert_eq!(row.to_vector().dot(&firsts).ok(), secrets.get(place));
        }
        if let Some(other) = shares.get(count) {
            let weights = sharing.lagrange_at(&parties, other.x()).unwrap();
            assert_eq!(weights.dot(&firsts).ok(), other.values().get(0));
        }
    });
    let sharing = Sharing::new(&ring("GF(101)"), 5, 3).unwrap();
    let weights = sharing.lagrange(&numbers([1, 2, 3])).unwrap();
    assert_eq!(weights.coefficients(), [3, 98, 1]);
    for (parties, cause) in [
        (&[1, 2][..], "too few"),
        (&[1, 2, 2], "twice"),
        (&[0, 1, 2], "x = 0"),
    ] {
        let error = sharing
            .lagrange(&numbers(parties.iter().copied()))
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn packed_secrets_lie_at_zero_and_the_negative_numbers() {
    let field = ring("GF(101)");
    // 5 + 2x + x² is 5, 4 and 5 at 0, −1 and −2.
    let shares = [(1, 8), (2, 13), (3, 20), (4, 29)];
    let shares = shares.map(|(x, y)| Share::new(x, Vector::from_u64s(&field, &[y]).unwrap()));
    let sharing = Sharing::of(&Scheme::new(&field, 3).packed(3), 4).unwrap();
    assert_eq!(
        sharing.recover(&shares).unwrap().secrets().coefficients(),
        [5, 4, 5]
    );
    let error = sharing.share(&Vector::zeros(&field, 4)).unwrap_err();
    assert!(error.to_string().contains("multiple of packed"));
    assert!(Sharing::of(&Scheme::new(&field, 3).packed(4), 5).is_err());
    assert!(Sharing::of(&Scheme::new(&field, 3).packed(3), 99).is_err());
    assert!(Sharing::of(&Scheme::new(&field, 3).packed(3), 98).is_ok());
}

#[test]
fn online_correction_answers_when_k_plus_t_agree_and_colluders_cannot_forge() {
    let ring = ring("GR(2^64,4)");
    let sharing = Sharing::new(&ring, 13, 5).unwrap();
    for_seeds(30, |stream| {
        let secrets = Vector::random(&ring, 1 + below(3, stream), stream);
        let mut shares = dealt(&sharing, &secrets, stream);
        shuffle(&mut shares, stream);
        // The best forgery: another polynomial that four honest shares lie on too.
        let mut forged = shares[4..9].to_vec();
        spoil(&mut forged[0], stream);
        let liars = Vec::from_iter(shares[..4].iter().map(Share::x));
        for share in &mut shares[..4] {
            *share = sharing.repair(&forged, share.x()).unwrap();
        }
        if below(2, stream) == 0 {
            shares[0] = Share::wide(liars[0], Vector::zeros(&ring, below(2, stream) * 7));
        }
        shuffle(&mut shares, stream);
        let (mut online, mut honest) = (sharing.online(4).unwrap(), 0);
        for share in shares {
            honest += usize::from(!liars.contains(&share.x()));
            let again = Share::wide(share.x(), Vector::zeros(&ring, secrets.len()));
            assert_eq!(online.add(share).unwrap().is_some(), honest >= 9);
            assert_eq!(online.add(again).unwrap().is_some(), honest >= 9);
        }
        let found = &online.answer().unwrap().candidates()[0];
        assert_eq!(*found.secrets(), secrets);
        assert!(found.liars().iter().all(|x| liars.contains(x)));
        assert!(online.add(Share::new(14, secrets)).is_err());
    });
    assert!(sharing.online(9).is_err());
}

#[test]
fn a_share_of_another_length_is_left_out_only_if_the_rest_can_be_checked() {
    let field = ring("GF(2^8)");
    let secrets = Vector::from_bytes(&field, b"open sesame").unwrap();
    let shares = Sharing::new(&field, 6, 2).unwrap().share(&secrets).unwrap();
    let named = |(share, name): (Share, char)| share.labelled(name);
    let mut shares = Vec::from_iter(shares.into_iter().zip('a'..).map(named));
    shares[0] = Share::new(1, Vector::zeros(&field, 3)).labelled("short");
    shares[2] = Share::new(3, Vector::zeros(&field, 11)).labelled("wrong");
    let recovery = Recovery::new(&field, 2);
    let found = recovery.recover(&shares).unwrap();
    assert_eq!((found.left_out()[0].label(), found.shares()), ("short", 5));
    let found = found.into_only().unwrap();
    assert_eq!(
        (found.secrets(), found.labels()),
        (&secrets, &["wrong".to_owned()][..])
    );
    let error = recovery.recover(&shares[..3]).unwrap_err().to_string();
    assert!(
        error.contains("short has length 3") && error.contains("k + 1 = 3"),
        "{error}"
    );
    shares.truncate(4);
    shares.extend([7, 8].map(|x| Share::new(x, Vector::zeros(&field, 3))));
    assert!(
        recovery
            .recover(&shares)
            .unwrap_err()
            .to_string()
            .contains("equally many")
    );
}

#[test]
fn many_parties_and_many_secrets_are_dealt_right() {
    let stream = &mut RandomStream::new("many", 0, 0);
    for (name, n, k, count) in [("GF(2^61-1)", 1500, 500, 2), ("GF(2^11)", 7, 4, 10_002)] {
        let ring = ring(name);
        let sharing = Sharing::of(&Scheme::new(&ring, k).packed(2), n).unwrap();
        let secrets = Vector::random(&ring, count, stream);
        let mut shares = dealt(&sharing, &secrets, stream);
        // Each tile of a long job has randomness of its own.
        let drawn = shares[0].values().coefficients();
        assert!(count == 2 || drawn[..900 * 11] != drawn[4096 * 11..][..900 * 11]);
        spoil(&mut shares[1], stream);
        let found = sharing.recover(&shares).unwrap();
        assert_eq!(
            (found.secrets(), found.liars()),
            (&secrets, &numbers([2])[..])
        );
    }
}

#[test]
fn a_value_in_the_column_of_x_is_never_shown() {
    let field = ring("GF(2^16)");
    let swapped = |x: u128, len| Share::new(x, Vector::zeros(&field, len));
    let cases = [
        [swapped(987_654_321, 1), swapped(987_654_322, 1)],
        [swapped(987_654_321, 1), swapped(987_654_322, 2)],
    ];
    for shares in cases {
        let error = Recovery::new(&field, 2)
            .recover(&shares)
            .unwrap_err()
            .to_string();
        assert!(
            error.contains("share number") && !error.contains("98765"),
            "{error}"
        );
    }
}
