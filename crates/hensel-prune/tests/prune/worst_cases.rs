use crate::instances::{code, degenerate_module};
use crate::spaces::{along_axes, corner, in_general_position, prune, space};
use hensel_code::RandomStream;
use hensel_prune::{Pruner, Vector, Word};
use hensel_testing::{below, for_seeds};

#[test]
fn fifteen_dimensions_give_exactly_the_close_corners_of_a_cube() {
    let code = code("GF(65537)", 32, 24, 192);
    let field = code.ops();
    for_seeds(24, |stream| {
        let varying = 1 + below(6, stream);
        let pool = 12 + below(21, stream);
        let directions = along_axes(&code, 15, pool, stream);
        let mut space = space(&code, directions, || corner(&code, 15, varying, stream));
        space.goal.agreement = 8 + below(6, stream);
        // Each coordinate of a close point is fixed by one of its blocks, so the point is a corner.
        let bits = |number: u128| {
            (0..15).map(move |at| u128::from(at < varying && number >> (varying - 1 - at) & 1 == 1))
        };
        let corners = (0..1 << varying).map(|number| field.from_digits(bits(number)));
        let close = corners.filter(|point| {
            let mut gap = field.neg(&space.residual);
            for (weight, direction) in point.span().iter().zip(&space.directions) {
                field.add_scaled(&mut gap, weight, direction);
            }
            gap.span().zero_runs(code.fold()).len() >= space.goal.agreement
        });
        assert_eq!(prune(&code, &space).0, Vec::from_iter(close));
    });
}

#[test]
fn cuts_that_all_meet_do_not_multiply_the_search() {
    let code = code("GF(2^16)", 32, 16, 128);
    let field = code.ops();
    let stream = &mut RandomStream::new("meet", 1, 0);
    for directions in [
        in_general_position(&code, 7, 4, stream),
        along_axes(&code, 15, 20, stream),
    ] {
        let point = field.random(directions.len(), stream);
        let codeword = space(&code, directions.clone(), || point.clone());
        assert_eq!(prune(&code, &codeword), (vec![point.clone()], 1));
        let scattered = space(&code, directions, || field.random(point.len(), stream));
        let (found, subspaces) = prune(&code, &scattered);
        assert!(found.is_empty() && subspaces < 8, "{subspaces} subspaces");
    }
}

#[test]
fn the_public_count_of_subspaces_grows_with_the_search() {
    let code = code("GF(31)", 30, 1, 3);
    let stream = &mut RandomStream::new("count", 1, 0);
    let module = degenerate_module(&code, 3, stream);
    let subspaces = |word: &Word| {
        Pruner::new(&code)
            .prune(&module, word, 25)
            .unwrap()
            .subspaces()
    };
    let clean = subspaces(&code.encode(module.offset()).unwrap());
    let noisy = subspaces(&Vector::random(code.ring(), 30, stream).into());
    assert!(0 < clean && 5 * clean < noisy, "{clean} and {noisy}");
}
