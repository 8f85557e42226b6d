use hensel_arith::Buf;
use hensel_code::RandomStream;
use hensel_code::plan::Positions;
use hensel_dense::multiply;
use hensel_prune::{AffineModule, Code, Vector, Word};
use hensel_ring::internal::Wraps;
use hensel_testing::below;

pub fn code(ring: &str, blocks: usize, fold: usize, dimension: usize) -> Code {
    let builder = Code::builder(&ring.parse().unwrap(), blocks * fold, dimension);
    builder.fold(fold).build().unwrap()
}

/// A module each of whose basis vectors vanishes on many blocks, some of them only modulo p.
pub fn degenerate_module(code: &Code, rank: usize, stream: &mut RandomStream) -> AffineModule {
    let ring = code.ring();
    let ops = code.ops();
    let k = code.dimension();
    loop {
        let most = (k - 1) / code.fold();
        let pool = most + below(code.blocks() - most + 1, stream);
        let direction = |_| {
            let mut blocks = Vec::from_iter(0..pool);
            for _ in most - below(most.min(1) + 1, stream)..pool {
                blocks.remove(below(blocks.len(), stream));
            }
            let vanishing = code
                .domain()
                .vanishing(&Positions::from(blocks).symbols(code.fold()));
            let mut direction = multiply(
                ops,
                &vanishing,
                &ops.random(k + 1 - vanishing.len(), stream),
            );
            if below(3, stream) == 0 {
                ops.add_scaled(&mut direction, &ops.prime_power(1), &ops.random(k, stream));
            }
            Vector::wrap(ring, direction)
        };
        let basis = (0..rank).map(direction).collect();
        if let Ok(module) = AffineModule::new(Vector::random(ring, k, stream), basis) {
            return module;
        }
    }
}

pub fn member(module: &AffineModule, coordinates: &Vector) -> Vector {
    let terms = module.basis().iter().zip(coordinates.iter());
    terms.fold(module.offset().clone(), |sum, (v, c)| {
        sum.add(&v.scale(&c).unwrap()).unwrap()
    })
}

/// A word whose blocks come from a few members that differ in few coordinates, or are noise.
pub fn mixed_word(code: &Code, module: &AffineModule, stream: &mut RandomStream) -> Word {
    let ring = code.ring();
    let ops = code.ops();
    let fold = code.fold();
    let noise = |len, stream: &mut RandomStream| {
        let power = ops.prime_power(below(ring.precision() as usize, stream) as u32);
        ops.mul(&power, &ops.random(len, stream))
    };
    let mut points: Vec<Buf> = vec![ops.random(module.rank(), stream)];
    for _ in 0..below(8, stream) * module.rank().min(1) {
        let mut point = points[below(points.len(), stream)].clone();
        ops.add_assign(
            point.at_mut(below(module.rank(), stream)),
            &noise(1, stream),
        );
        points.push(point);
    }
    let mut symbols = ops.zeros(code.length());
    for start in (0..code.length()).step_by(fold) {
        let point = Vector::wrap(ring, points[below(points.len(), stream)].clone());
        let codeword = code.encode(&member(module, &point)).unwrap();
        symbols.set(start, codeword.symbols().buf().slice(start..start + fold));
        if below(6, stream) == 0 {
            ops.add_assign(
                symbols.at_mut(start + below(fold, stream)),
                &noise(1, stream),
            );
        }
    }
    let erasures = Vec::from_iter((0..below(3, stream)).map(|_| below(code.length(), stream)));
    Word::with_erasures(Vector::wrap(ring, symbols), &erasures).unwrap()
}
