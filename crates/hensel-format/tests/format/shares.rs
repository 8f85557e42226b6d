//! Secrets and shares: their forms, their rows, and that nothing shows their values.

use hensel_format::batch::{Piece, Records};
use hensel_format::{Document, Format, GaloisRing, Input, ReadOptions, Subject, Vector, Writer};
use hensel_ring::RandomStream;
use hensel_share::{Recovery, Sharing};

use crate::support::{assert_all, assert_all_refused, assert_survive, hex, notes, python, values};
use crate::{as_json, flags, read_all, read_one};

fn shares(keys: &str) -> ReadOptions {
    flags(Subject::Shares, &format!("k=2 {keys}")).wide()
}

#[test]
fn one_number_a_party() {
    let inputs = [
        "1 17\n40 9",
        "x,y\r\n1,17\r\n\r\n40,9,,\r\n,,,\r\n",
        "Shares of run 7\n2024-05-01\n2 parties\nparty;share\n\"1\";\"17\"\n0x28;0x9 # late",
        "\t1\t17\n\t40\t9",
        ",1,17\n,40,9",
        "y,x\n17,1\n9,40",
        "name,x,y\nAl,1,17\nBo,40,9",
        "Party #;share;Remarks\n1;17;\"see #4;\nlate\"\n40;9",
        "value,share_id\n(-),(-)\n17,1\n9,40",
        "| x | y |\n|---|--:|\n| 1 | `17` |\n| 40 | 9 |",
        ",X,Y\n0,1,17\n1,40,9",
        "name,c0,party\nAl,17,1\nBo,9,40",
        "1.0e+00 1.7e+01\n4.0e+01 9.0e+00",
        "1: 17\n40: 9",
        "1-17\n40-9",
        "Share 1: 17\nShare #40: 9",
        "1 17\n7 ?\n40 9",
        "[(1, 17), (40, 9)]",
        "shares = [[1, [17]],\n  # late\n  [40, [9]],\n]",
        "(1, 17)\n(40, 9)",
        "((1, 17), (40, 9))",
        "[[ 1 17]\n [40  9]]",
        "array([[ 1, 17],\n       [40,  9]])",
        "[(np.int64(1), mpz(17)), (40, Mod(9, 101))]",
        "{1: 17, 40: 9}",
        "{\n  1: [17],\n  40: [-92],\n}",
        r#"{"1": 17, "40": "9"}"#,
        r#"[{"x": 1, "y": 17}, {"x": 40, "y": [9]}]"#,
        r#"{"shares": [{"y": ["0x11"], "X": "1"}, {"x": 7, "y": null}, {"x": 40, "y": 9}]}"#,
        r#"{"shares": {"1": [17], "40": [9]}}"#,
        r#"{"shares": [[1, 17], [40, 9]]}"#,
    ];
    assert_all(
        &inputs,
        &shares("ring=GF(101)"),
        "shares",
        r#"[{"x":1,"y":[17]},{"x":40,"y":[9]}]"#,
    );
    assert!(notes("1 17\n7 ?", &shares("ring=GF(101)")).contains("line 2"));
    assert!(notes("1 0017\n2 1234", &shares("ring=GF(65537)")).contains("--input hex"));
}

#[test]
fn several_elements_a_party() {
    let inputs = [
        "1 1 2 3 4\n2 5 6 7 8",
        "x,a0,a1,b0,b1\n1,1,2,3,4\n2,5,6,7,8",
        "b1,b0,a1,a0,x\n4,3,2,1,1\n8,7,6,5,2",
        "1 [1, 2] [3, 4]\n2 [5 6] (7, 8)",
        "1,\"[1, 2]\",\"[3, 4]\"\n2,\"[5, 6]\",\"[7, 8]\"",
        "{1: [[1, 2], [3, 4]], 2: [(5, 6), (7, 8)]}",
        "[(1, [1, 2, 3, 4]), (2, [5, 6, 7, 8])]",
        "[(1, 2*x + 1, 4*x + 3), (2, 6*x + 5, 8*x + 7)]",
        r"[(1, b'\x01\x02\x03\x04'), (2, bytearray(b'\x05\x06\x07\x08'))]",
    ];
    let expected = r#"[{"x":1,"y":[[1,2],[3,4]]},{"x":2,"y":[[5,6],[7,8]]}]"#;
    assert_all(&inputs, &shares("ring=GR(2^8,2)"), "shares", expected);
    let inputs = [
        "1 10 2\n2 3 4",
        "{1: [10, 2], 2: [3, 4]}",
        "1-0a02\n2-0304",
        "1: 0A 02\n2: 03 04",
        "1 [0,1,0,1] [0,1]\n2 3 4",
    ];
    assert_all(
        &inputs,
        &shares("ring=GF(2^8)"),
        "shares",
        r#"[{"x":1,"y":[10,2]},{"x":2,"y":[3,4]}]"#,
    );
}

#[test]
fn values_are_hex_only_if_something_says_so() {
    let options = shares("ring=GF(65537)");
    let pair = |a, b| format!(r#"[{{"x":10,"y":[{a}]}},{{"x":2,"y":[{b}]}}]"#);
    assert_all(
        &["10 0010\n2 00a0", "10: 000010\n2: 0000A0"],
        &options,
        "shares",
        &pair(16, 160),
    );
    assert_all(&["10 0010\n2 0020"], &options, "shares", &pair(10, 20));
    assert_all(
        &["10 10\n2 100", "10: 00 00 10\n2: 00 01 00"],
        &options.clone().input(Input::Hex),
        "shares",
        &pair(16, 256),
    );
    assert_all_refused(
        &[
            ("1 10\n2 a00", "--input hex"),
            ("1 ffffff\n2 000000", "out of range"),
        ],
        &options,
    );
}

#[test]
fn the_layouts_of_presets() {
    let y: Vec<u8> = b" #,;'\"\\([{\n\t:\xff\x00\x01".to_vec();
    let z: Vec<u8> = (0..16).collect();
    let [y_hex, z_hex] = [&y, &z].map(|bytes| hex(bytes, ""));
    let inputs = [
        format!("1-{y_hex}\n2-{z_hex}"),
        format!("\"1-{y_hex}\",\n\"2-{z_hex}\","),
        format!("[(1, {}), (2, {})]", python(&y), python(&z)),
        format!("1 {}\n2, {}", python(&y), python(&z)),
        format!("Index #1: b'{y_hex}'\nIndex #2: b'{z_hex}'"),
        format!("['1-{y_hex}', '2-{z_hex}']"),
        format!("{{1: '{y_hex}', 2: '{z_hex}'}}"),
    ];
    for input in inputs {
        let read = read_one(&input, &shares("preset=pycryptodome"))
            .unwrap_or_else(|error| panic!("{input}: {error}"));
        let bytes: Vec<_> = read
            .shares()
            .unwrap()
            .iter()
            .map(|share| share.values().to_bytes())
            .collect();
        assert_eq!(bytes, [y.clone(), z.clone()], "{input}");
    }
    let inputs = [
        "69b71d48\n00010207",
        "Keys\nkey\n69B71D48,\n00010207,",
        "abcdSA==\nAAECBw==",
        "Unseal Key 1: abcdSA==\nUnseal Key 2: AAECBw==\n\nInitial Root Token: hvs.1\n\nKeep these safe.",
        r"[bytearray(b'i\xb7\x1dH'), bytearray(b'\x00\x01\x02\x07')]",
        r#"["abcdSA==", "AAECBw=="]"#,
        "72: 69b71d\n7: 000102",
    ];
    let expected = r#"[{"x":72,"y":[105,183,29]},{"x":7,"y":[0,1,2]}]"#;
    assert_all(&inputs, &shares("preset=vault"), "shares", expected);
    let digits = r#"[{"x":1,"y":[18]},{"x":2,"y":[52]}]"#;
    assert_all(&["1201\n3402"], &shares("preset=vault"), "shares", digits);
}

fn rows(document: &Document, format: Format) -> Vec<u8> {
    let mut piece = Piece::new(format, Vec::new());
    piece.push_share_rows(document).unwrap();
    let mut writer = Writer::new(Vec::new(), format);
    writer.write_piece(&piece).unwrap();
    writer.finish().unwrap()
}

#[test]
fn shares_and_recovered_lists_survive_every_format_and_their_rows() {
    let rings = [
        "GF(101)",
        "GF(2^8)",
        "GF(2^128)",
        "GF(5^3)",
        "GF(257^9)",
        "Z/101^3",
        "GR(2^128,4)",
        "secp256k1",
        "GR(2^200,3)",
    ];
    let presets = [
        "preset=vault",
        "preset=pycryptodome",
        "preset=zama ring=GR(2^64,3)",
    ];
    for keys in rings
        .map(|ring| format!("ring={ring}"))
        .into_iter()
        .chain(presets.map(String::from))
    {
        let options = flags(Subject::Secrets, &format!("{keys} n=5 k=2")).wide();
        let ring: GaloisRing = options.ring().unwrap();
        let secrets = Vector::random(&ring, 3, &mut RandomStream::new("secrets", 1, 0));
        let mut document =
            read_one(secrets.to_bytes(), &options.clone().input(Input::Bytes)).unwrap();
        assert_survive(&[Ok(document.clone())], &options);
        assert_eq!(document.secrets().unwrap(), secrets);

        let sharing = Sharing::new(
            &ring,
            document.parties().unwrap(),
            document.threshold().unwrap(),
        );
        document
            .set_shares(&sharing.unwrap().share_with_key(&secrets, &[7; 32]).unwrap())
            .unwrap();
        assert!(document.secrets().is_err());
        let json = as_json(&[Ok(document.clone())]);
        for format in [Format::Json, Format::JsonHex] {
            let again = read_all(rows(&document, format), &shares(&format!("{keys} n=5")));
            assert_eq!(as_json(&again), json, "{keys}");
        }
        let recovered = Recovery::new(&ring, 2)
            .recover(&document.shares().unwrap())
            .unwrap();
        document.set_recovered(&recovered).unwrap();
        let documents = [Ok(document)];
        assert_survive(&documents, &shares(""));
        assert_survive(&documents, &shares(&keys));
        let has_hex = ring.is_field() && (ring.degree() == 1 || ring.wide_prime() == 2);
        let entry = format!(
            r#""liars":[],"hex":"{}"}}],"chance":"#,
            hex(&secrets.to_bytes(), "")
        );
        assert_eq!(as_json(&documents).contains(&entry), has_hex, "{keys}");
    }
}

#[test]
fn secrets_take_the_forms_of_a_message() {
    let inputs = [
        "[222, 173]",
        "222\n173",
        "secret\n222\n173",
        "dead",
        r"b'\xde\xad'",
        r#"{"secrets":[222,173]}"#,
    ];
    let options = flags(Subject::Secrets, "preset=vault n=3 k=2");
    assert_all(&inputs, &options, "secrets", "[222,173]");
    assert_eq!(
        values("1", &options, "code"),
        [r#"{"ring":"GR(2^1,8)","n":3,"k":2,"modulus":[1,1,0,1,1,0,0,0,1]}"#]
    );
    assert_all_refused(
        &[("correct horse", "--input bytes"), ("[1, None]", "erased")],
        &options,
    );
    for (keys, part) in [
        ("preset=qr k=2", "not for shares"),
        ("ring=GF(7) k=2 gamma=3", "`gamma`"),
        ("ring=GF(7) n=2 k=3", "k is 3"),
    ] {
        assert_all_refused(&[("1", part)], &flags(Subject::Secrets, keys));
    }
}

#[test]
fn bad_shares_name_the_line() {
    let cases = [
        (
            "1 5 6\n2 7\n3 9 1",
            "line 2: the share has 1 element, but the share on line 1 has 2",
        ),
        ("1,5\n2,\n3,9", "line 2"),
        ("1,5,6\n2,,7", "line 2: the share: value 1 is empty"),
        ("1,5,6\n,7,8", "line 2"),
        ("1 5\n2 oops\n3 9", "line 2"),
        ("1 5\ntotal 7", "line 2"),
        ("1 5\n-2 7", "line 2"),
        ("1 5\n2 101", "below 101"),
        ("1;5\n2;1,5", "line 2"),
        (
            "[(1, 5),\n (2, 5, 6)]",
            "line 2: share number 2 has 2 elements",
        ),
        ("[(1, 5), (2, 6)", "not closed"),
        ("x,y", "no share"),
        ("1,5,late\n2,7", "line 1"),
        ("x,a,b\nabout 1,5,6\n2,7,8", "line 2"),
        ("x,y\n1,5\n2,oops", "line 3"),
    ];
    assert_all_refused(&cases, &shares("ring=GF(101)"));
    assert_all_refused(
        &[("1 1 2 3", "2 make one element")],
        &shares("ring=GR(2^8,2)"),
    );
    let rounded = "1,12345678901234500000\n2,9876543210987650000\n3,11111111111111100000";
    assert_all_refused(&[(rounded, "rounded")], &shares("ring=GF(2^127-1)"));
}

#[test]
fn no_message_and_no_debug_output_shows_a_value() {
    const MARK: &str = "7654321";
    let samples = [
        "x,y\n1,7654321\n2,7654321",
        "1-00a7654321\n2-00a7654321",
        "[(1, 7654321), (2, b'7654321'), (3, [7654321*x, 2^7654321])]",
        "{1: Mod(7654321, 7654321), 2: x^7654321}",
        "00000000: a765 4321  7654321\n",
        "{\"code\":{\"n\":3},\"secrets\":[7654321,[7654321]],\n\"shares\":[{\"x\":1,\"y\":[\"7654321\"]}]}",
    ];
    let pieces = [
        "",
        "z",
        "-",
        ".",
        ",",
        "\"",
        "[",
        "(",
        "\n",
        "99999999999999999999",
    ];
    let mut refused = 0;
    for (sample, piece) in samples
        .iter()
        .flat_map(|sample| pieces.map(|piece| (sample, piece)))
    {
        for at in 0..sample.len() {
            let input = format!("{}{piece}{}", &sample[..at], &sample[at + 1..]);
            for (subject, keys) in [
                (Subject::Shares, "ring=GF(2^31-1) k=2"),
                (Subject::Secrets, "ring=GF(101) k=2"),
                (Subject::Shares, ""),
            ] {
                let mut records = Records::new(input.as_bytes(), flags(subject, keys));
                let record = records.next().unwrap();
                let mut shown = format!("{record:?} {records:?} {:?}", records.take_notes());
                let mut writer = Writer::new(Vec::new(), Format::Json);
                let parsed = record.parse();
                refused += usize::from(parsed.is_err());
                if let Ok(document) = &parsed {
                    writer.write(document).unwrap();
                    shown += &format!(
                        "{:?} {:?}",
                        document.secrets().err(),
                        document.shares().err()
                    );
                }
                shown += &format!("{parsed:?} {writer:?}");
                assert!(!shown.contains(MARK), "{input}\n{shown}");
            }
        }
    }
    assert!(refused > 1000);
}
