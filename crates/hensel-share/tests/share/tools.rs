//! The schemes of other software. The fixed shares were made by ssss 0.5 and secrets.js 2.0.

use crate::{numbers, ring};
use hensel_ring::RandomStream;
use hensel_share::{Preset, Recovery, Scheme, Share, Sharing, Vector};
use hensel_testing::for_seeds;

fn bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

/// The shares of the parties 1, 2, …, as the ring of `scheme` reads their bytes.
fn read(scheme: &Scheme, rows: impl IntoIterator<Item = Vec<u8>>) -> Vec<Share> {
    let share =
        |(x, row): (_, Vec<u8>)| Share::new(x, Vector::from_bytes(scheme.ring(), &row).unwrap());
    (1..).zip(rows).map(share).collect()
}

#[test]
fn shares_of_ssss_give_their_secret_and_are_made_again() {
    let cases = [
        ("c0ffee", true, ["fb69d8", "d4d045", "ef4675"]),
        (
            "0123456789abcdef",
            true,
            ["b39367f4d0f75660", "b88e7d9e7c1ce27d", "f3f23dd8d473d218"],
        ),
        (
            "00112233445566778899aa",
            true,
            [
                "20caddcd53a25b81fecf44",
                "037a4000d8f2c4df2f211c",
                "258b0611445fce9365e15d",
            ],
        ),
        (
            "00112233445566778899aabb",
            false,
            [
                "63fd77a30097d3370ff0f50d",
                "1cd03fdd6aaa52839fe7a84f",
                "7f3c6a4d2e68e7c3188ef7ff",
            ],
        ),
    ];
    for (secret, diffusion, rows) in cases {
        let scheme = Scheme::of_preset(Preset::SSSS, 3)
            .unwrap()
            .diffusion(diffusion);
        let recovery = Recovery::of(&scheme);
        let found = recovery
            .clone()
            .reissue(&numbers([2, 300]))
            .recover(&read(&scheme, rows.map(bytes)));
        let found = found.unwrap().into_only().unwrap();
        assert_eq!(found.secrets().to_bytes(), bytes(secret));
        assert_eq!(found.shares()[0].values().to_bytes(), bytes(rows[1]));
        let ours = Sharing::of(&scheme, 300)
            .unwrap()
            .share(found.secrets())
            .unwrap();
        assert_eq!(ours[0].values().len(), 1);
        let again = recovery.recover(&ours[290..]).unwrap().into_only().unwrap();
        assert_eq!((again.secrets(), again.liars()), (found.secrets(), &[][..]));
    }
}

#[test]
fn the_padding_of_secrets_js_is_taken_off_and_checked() {
    let scheme = Scheme::of_preset(Preset::SECRETS_JS, 2).unwrap();
    let sharing = Sharing::of(&scheme, 3).unwrap();
    let recover = |rows: [&str; 2]| sharing.recover(&read(&scheme, rows.map(bytes)));
    let whole = recover([
        "12e9c37ba37010d7accae0ae98c25300",
        "24cf9bf65be020b34589dd422dc4ba2f",
    ])
    .unwrap();
    assert_eq!(
        (whole.secrets().to_bytes(), whole.remark()),
        (bytes("00c0ffee"), None)
    );
    let odd = recover([
        "ad973b2c96788cb1e1e73932157a3717",
        "4733765831f0057fdfd372642af440f7",
    ])
    .unwrap();
    assert!(odd.secrets().to_bytes() == bytes("0abc") && odd.remark().is_some());
    assert!(recover(["00ff12", "00ff12"]).is_err());
    for (len, padded) in [(15, 16), (16, 32)] {
        let secret = Vector::zeros(scheme.ring(), len);
        let shares = sharing.share(&secret).unwrap();
        assert_eq!(shares[0].values().len(), padded);
        assert_eq!(*sharing.recover(&shares).unwrap().secrets(), secret);
    }
}

#[test]
fn thirty_two_bytes_give_the_true_secret_in_either_field_or_a_refusal() {
    let scheme = Scheme::of_preset(Preset::PYCRYPTODOME, 3).unwrap();
    let whole = Sharing::of(&scheme, 9).unwrap();
    let halves = Sharing::new(scheme.ring(), 9, 3).unwrap();
    let recover = |sharing: &Sharing, kept: std::ops::Range<usize>, stream: &mut RandomStream| {
        let secret = Vector::random(scheme.ring(), 2, stream);
        let key = std::array::from_fn(|_| stream.below(256) as u8);
        let shares = sharing.share_with_key(&secret, &key).unwrap();
        let shares = read(
            &scheme,
            shares.iter().map(|share| share.values().to_bytes()),
        );
        match Recovery::of(&scheme).recover(&shares[kept]) {
            Ok(found) => {
                let found = found.into_only().unwrap();
                assert_eq!(found.secrets().to_bytes(), secret.to_bytes());
                assert!(found.liars().is_empty());
                true
            }
            Err(error) => {
                let error = error.to_string();
                assert!(error.contains("GF(2^256)") && error.contains("GF(2^128)"));
                false
            }
        }
    };
    for_seeds(20, |stream| {
        for sharing in [&whole, &halves] {
            recover(sharing, 6..9, stream);
            recover(sharing, 0..9, stream);
        }
    });
    let stream = &mut RandomStream::new("fields", 0, 0);
    assert!((0..20).any(|_| !recover(&whole, 6..9, stream)));
    assert!((0..20).any(|_| recover(&halves, 0..9, stream)));
    let shares = whole.share(&Vector::zeros(&ring("GF(2^8)"), 32)).unwrap();
    assert_eq!(shares[0].values().ring().degree(), 256);
}
