use hensel::{Algorithm, Cancel, Channel, Code, Decoder, Error, RandomStream, Vector};
use std::sync::{Mutex, mpsc};

/// The decode waits in its first report until another thread has cancelled it.
#[test]
fn another_thread_stops_a_decode_that_has_begun() {
    let jobs = [
        (Algorithm::Lift, "GF(2^12)", 2000, 500, 950),
        (Algorithm::Exhaustive, "GF(2^8)", 40, 7, 26),
        (Algorithm::Locator, "GF(2^8)", 255, 223, 18),
    ];
    for (algorithm, ring, n, k, errors) in jobs {
        let code = Code::new(&ring.parse().unwrap(), n, k).unwrap();
        let mut stream = RandomStream::new("cancel", 1, 0);
        let sent = code
            .encode(&Vector::random(code.ring(), k, &mut stream))
            .unwrap();
        let word = Channel::new(errors)
            .corrupt(&code, &sent, &mut stream)
            .unwrap();

        let token = Cancel::new();
        let (begun, has_begun) = mpsc::channel();
        let (stopped, is_stopped) = mpsc::channel::<()>();
        let is_stopped = Mutex::new(is_stopped);
        let decoder = Decoder::builder(&code).radius(errors).algorithm(algorithm);
        let decoder = decoder.cancel(&token).progress(move |_| {
            let _ = begun.send(());
            let _ = is_stopped.lock().unwrap().recv();
        });
        let canceller = std::thread::spawn(move || {
            has_begun.recv().unwrap();
            token.cancel();
            drop(stopped);
        });
        let decoder = decoder.build().unwrap();
        assert_eq!(decoder.decode(&word), Err(Error::Cancelled), "{algorithm}");
        canceller.join().unwrap();
        assert_eq!(decoder.decode_batch(&[sent]), [Err(Error::Cancelled)]);
    }
}

#[test]
fn a_token_stops_any_job() {
    let token = Cancel::new();
    assert_eq!(hensel::cancellable(&token, || 7), Ok(7));
    token.cancel();
    assert_eq!(hensel::cancellable(&token, || 7), Err(Error::Cancelled));
}
