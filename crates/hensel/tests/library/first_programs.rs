//! Short programs such as a new user writes. They name nothing but what the root exports.

use hensel::*;

#[test]
fn a_code_from_the_parameters_of_another_library() -> Result<(), Error> {
    let field = GaloisRing::binary_field(0x187)?;
    let builder: CodeBuilder = Code::builder(&field, 255, 223).first_root(112);
    let own = builder.gamma(field.element(&[0, 1])?.pow(11)).build()?;
    let mut blocks = [[7; 255]; 2];
    own.encode_in_place(&mut blocks[0])?;
    Code::preset(Preset::CCSDS_CONVENTIONAL, 255, 223)?.encode_in_place(&mut blocks[1])?;
    assert_eq!(blocks[0], blocks[1]);
    for reducible in [0, 1, 0x100, 0x1d] {
        assert!(GaloisRing::binary_field(reducible).is_err());
    }
    Ok(())
}

#[test]
fn the_positions_that_were_corrected() -> Result<(), Error> {
    let code = Code::preset("qr".parse()?, 15, 5)?;
    let mut block = b"hello".to_vec();
    block.resize(code.length(), 0);
    code.encode_in_place(&mut block)?;
    block[..3].copy_from_slice(b"?ex");
    let mut errors = Vec::new();
    Decoder::new(&code, Radius::Unique)?.correct_with_positions(&mut block, &[0], &mut errors)?;
    assert_eq!(block[code.message_positions()], *b"hello");
    assert_eq!(errors, [2]);
    Ok(())
}

#[test]
fn many_frames_of_which_one_is_hopeless() -> Result<(), Error> {
    let code = Code::preset(Preset::CCSDS, 255, 223)?;
    let mut frames = vec![0; 3 * 255];
    (1..=17).for_each(|at| frames[255 + at] = at as u8);
    (1..=90).for_each(|at| frames[510 + at] = at as u8);
    let limits = Limits::default().max_work(0.01);
    let builder = Decoder::builder(&code).radius(Radius::Nearest);
    let results = builder.limits(limits).build()?.correct_batch(&mut frames);
    assert!(matches!(
        results[..],
        [Ok(0), Ok(17), Err(Error::Undecodable { .. })]
    ));
    assert_eq!(frames[..510], [0; 510]);
    Ok(())
}

#[test]
fn numbers_in_a_prime_field() -> Result<(), Error> {
    let field = GaloisRing::new(929, 1, 1)?;
    let code = Code::new(&field, 7, 3)?;
    let word = code.encode(&Vector::from_u64s(&field, &[3, 2, 1])?)?;
    let mut symbols = word.into_symbols();
    symbols.set(2, &field.element(&[500])?)?;
    let list = Decoder::new(&code, 2)?.decode(&symbols.into())?;
    assert_eq!(list.nearest()?.message().coefficients(), [3, 2, 1]);
    Ok(())
}

#[test]
fn a_list_with_two_entries() -> Result<(), Error> {
    let code = Code::new(&"GF(7)".parse()?, 4, 1)?;
    let word = Word::new(Vector::from_u64s(code.ring(), &[5, 2, 5, 2])?);
    let list = Decoder::new(&code, 2)?.decode(&word)?;
    assert_eq!(
        Vec::from_iter(list.iter().map(Entry::errors)),
        [[0, 2], [1, 3]]
    );
    assert!(list.nearest().is_err());
    Ok(())
}

#[test]
fn shards_are_made_checked_and_repaired() -> Result<(), Error> {
    let code = Code::preset(Preset::BACKBLAZE, 4, 2)?;
    let mut shards = [*b"left", *b"rite", [0; 4], [0; 4]];
    let (data, parity) = shards.split_at_mut(2);
    code.encode_shards(data, parity)?;
    shards[1][0] = b's';
    let decoder = Decoder::new(&code, Radius::Nearest)?;
    let damage: Damage = decoder.check_shards(&shards, &[])?;
    assert_eq!(damage.damaged(), [1]);
    decoder.repair(&mut shards.each_mut().map(|shard| &mut shard[..]), &[])?;
    assert_eq!(&shards[1], b"rite");
    Ok(())
}

#[test]
fn a_secret_from_some_of_its_shares() -> Result<(), Error> {
    let ring = "GF(2^8)".parse()?;
    let shares = Sharing::new(&ring, 5, 3)?.share(&Vector::from_bytes(&ring, b"key")?)?;
    let recovered: Recovered = Recovery::new(&ring, 3).recover(&shares[1..])?;
    let only: Candidate = recovered.into_only()?;
    assert_eq!(only.secrets().to_bytes(), b"key");
    Ok(())
}

#[test]
fn how_far_a_code_reaches_and_by_what_method() -> Result<(), Error> {
    let code = Code::new(&"GF(2^8)".parse()?, 255, 64)?;
    let reach: Reach = code.reach_on(code.blocks())?;
    assert_eq!((reach.unique(), reach.max()), (95, 128));
    assert_eq!(Decoder::new(&code, 95)?.method(95)?, Method::Unique);
    let refusal = Decoder::new(&code, 129)?.correct(&mut [0; 255]);
    assert!(matches!(
        refusal,
        Err(Error::RadiusTooLarge { max: 128, .. })
    ));
    Ok(())
}

#[test]
fn errors_of_one_valuation_on_another_thread() -> Result<(), Error> {
    let code = Code::new(&"GR(2^64,4)".parse()?, 15, 3)?;
    let mut stream = RandomStream::new("first", 1, 0);
    let sent = code.encode(&Vector::random(code.ring(), 3, &mut stream))?;
    let channel = Channel::new(6).valuation(Valuation::Exactly(63));
    let word = channel.corrupt(&code, &sent, &mut stream)?;
    let decoder = Decoder::new(&code, Radius::Unique)?;
    let worker = std::thread::spawn(move || decoder.decode(&word));
    assert_eq!(worker.join().unwrap()?.nearest()?.codeword(&code)?, sent);
    Ok(())
}

#[test]
fn the_algebra_behind_a_code() -> Result<(), Box<dyn std::error::Error>> {
    let refusal: Result<GaloisRing, RingError> = "GF(6)".parse();
    assert!(refusal.is_err());
    let code = Code::new(&"Z/25".parse()?, 4, 2)?;
    let generator: Matrix = code.generator_matrix()?;
    assert_eq!(generator.ring(), code.ring());
    let roots: Roots = Polynomial::from_roots(code.points()).roots();
    assert_eq!(roots.count(), "4");
    Ok(())
}
