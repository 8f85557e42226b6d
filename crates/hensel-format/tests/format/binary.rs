//! The binary format: what it keeps, and what damage it shows.

use hensel_format::{Document, Error, ErrorKind, Format, ReadOptions, Subject};

use crate::compatibility::WORDS;
use crate::{as_json, flags, read_all, write_all};

fn read(input: impl AsRef<[u8]>) -> Vec<Result<Document, Error>> {
    read_all(input, &ReadOptions::new(Subject::Word))
}

fn small_batch(count: usize) -> Vec<Result<Document, Error>> {
    read("{\"code\":{\"ring\":\"GF(7)\",\"k\":1},\"word\":[1,null,3],\"id\":\"a\"}\n".repeat(count))
}

/// Asserts that damaged input gives a true start of the batch, then a last error. Returns that start's length.
#[track_caller]
fn documents_kept(damaged: &[u8], whole: &str) -> usize {
    let mut documents = read(damaged);
    assert!(documents.pop().unwrap().is_err(), "{damaged:?}");
    documents.retain(Result::is_ok);
    assert!(whole.starts_with(&as_json(&documents)), "{damaged:?}");
    documents.len()
}

#[test]
fn streams_may_be_joined_or_empty() {
    let documents = read(WORDS);
    let bytes = write_all(&documents, Format::Binary);
    let joined = [&bytes[..], &write_all(&[], Format::Binary), &bytes].concat();
    assert_eq!(as_json(&read(joined)), as_json(&documents).repeat(2));
    assert!(read(write_all(&[], Format::Binary)).is_empty());
}

#[test]
fn the_code_is_written_once_for_a_run_of_documents() {
    let bytes = write_all(&small_batch(5), Format::Binary);
    assert_eq!(
        bytes
            .windows(6)
            .filter(|window| window == b"\"ring\"")
            .count(),
        1
    );
    let contradicted = read_all(&bytes, &flags(Subject::Word, "k=2"));
    assert_eq!(
        contradicted
            .iter()
            .filter(|next| next
                .as_ref()
                .is_err_and(|error| error.cause().contains("contradicts")))
            .count(),
        5
    );
}

#[test]
fn every_cut_and_every_flipped_bit_is_noticed() {
    for count in [1, 3] {
        let documents = small_batch(count);
        let (bytes, whole) = (write_all(&documents, Format::Binary), as_json(&documents));
        let mut kept: Vec<_> = (1..bytes.len())
            .map(|end| documents_kept(&bytes[..end], &whole))
            .collect();
        assert!(kept.is_sorted());
        for bit in 0..8 * bytes.len() {
            let mut damaged = bytes.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            kept.push(documents_kept(&damaged, &whole));
        }
        // A single document gives nothing, and a batch keeps what came before the damage.
        assert_eq!(kept.iter().max(), Some(&if count == 1 { 0 } else { count }));
    }
}

#[test]
fn a_record_that_is_lost_whole_is_noticed() {
    let [two, three] = [2, 3].map(|count| write_all(&small_batch(count), Format::Binary));
    let spliced = [&two[..two.len() - 24], &three[three.len() - 24..]].concat();
    assert!(
        read(spliced)
            .pop()
            .unwrap()
            .unwrap_err()
            .cause()
            .contains("counts 3 documents, but 2")
    );
}

#[test]
fn a_later_version_and_a_huge_length_are_refused() {
    let bytes = write_all(&small_batch(1), Format::Binary);
    for (range, part) in [
        (12..13, "version is 255"),
        (16..24, "claims 18446744073709551615 bytes"),
    ] {
        let mut changed = bytes.clone();
        changed[range].fill(255);
        let error = read(changed).remove(0).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Stream && error.cause().contains(part),
            "{error}"
        );
    }
}
