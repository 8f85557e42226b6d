use crate::stream;
use hensel_dense::{Domain, Elimination, field_roots, gcd, matrix_product, multiply};
use hensel_ring::GaloisRing;
use hensel_ring::internal::arithmetic;
use hensel_runtime::{Cancel, Cancelled, alone, cancellable};

#[test]
fn every_long_loop_has_a_checkpoint() {
    let ring: GaloisRing = "GF(1000003)".parse().unwrap();
    let ops = arithmetic(&ring);
    let terms = ops.random(200 * 200, &mut stream(0));
    let domain = Domain::listed(&ring, ops.from_digits(0..500));
    let jobs: [&dyn Fn(); 6] = [
        &|| drop(multiply(ops, &terms, &terms)),
        &|| drop(gcd(ops, terms.slice(..90), terms.slice(90..180))),
        &|| drop(field_roots(ops, terms.slice(..30))),
        &|| drop(domain.evaluate(terms.slice(..500), 500)),
        &|| drop(Elimination::new(ops, terms.clone(), 200, 200)),
        &|| drop(matrix_product(ops, terms.span(), terms.span(), [200; 3])),
    ];
    for (index, job) in jobs.into_iter().enumerate() {
        let token = Cancel::new();
        let outcome = cancellable(&token, || {
            token.cancel();
            alone(job);
        });
        assert_eq!(outcome, Err(Cancelled), "{index}");
    }
}
