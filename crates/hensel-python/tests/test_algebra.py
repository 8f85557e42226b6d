"""The objects of the paper: extensions, modules, related codes, the decoders' steps and bounds."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

import hensel_codes as hc


def test_an_extension_embeds_and_packs() -> None:
    extension = hc.Extension("GR(2^16,2)", 3)
    base, ring = extension.base, extension.ring
    a, b = base.random((2, 6), seed=1), base.random((2, 6), seed=2)
    assert extension.embed(a) * extension.embed(b) == extension.embed(a * b)
    assert extension.restrict(extension.embed(a[0, 0])) == a[0, 0]
    assert extension.unpack(extension.pack(a)) == a
    powers = ring.array([extension.root**power for power in range(3)])
    assert extension.pack(a) == extension.embed(a).reshape(2, 2, 3) @ powers
    modulus = hc.Polynomial(ring, extension.embed(base.array(extension.modulus.coefficients)))
    assert modulus(extension.root) == 0
    for refused in (lambda: extension.restrict(extension.root), lambda: extension.pack(a.T)):
        with pytest.raises(hc.Error):
            refused()

    gamma = ring(hc.Code(ring, n=63, k=1).gamma or 0)
    assert gamma.minimal_polynomial() == ring.primitive_polynomial()
    assert hc.GaloisRing("GR(2^16,6)", ring.primitive_polynomial())([0, 1]) ** 63 == 1


def test_hensel_lifting_gives_factors_that_multiply_back() -> None:
    f = hc.Polynomial("Z/2^64", [-1, 0, 0, 0, 0, 0, 0, 1])
    residues = [factor for factor, _ in f.residue_factors()]
    first, rest = f.lift_factors([residues[1], residues[0] * residues[2]])
    assert first * rest == f
    assert [c % 2 for c in first.coefficients] == residues[1].coefficients


def test_kernels_and_solutions_equal_a_search() -> None:
    ring = hc.GaloisRing("Z/8")
    matrix = ring.array([[2, 4, 6], [1, 2, 7]])
    vectors = [list(x) for x in itertools.product(range(8), repeat=3)]
    for target in ([0, 0], [2, 1], [1, 0]):
        solutions = matrix.solve(target)
        expected = [x for x in vectors if matrix @ x == target]
        assert sorted(x.tolist() for x in solutions or []) == expected
        if solutions is not None:
            assert [x for x in vectors if x in solutions] == expected
            assert solutions.size == len(expected)
            assert (solutions == matrix.kernel()) == (target == [0, 0])
    span = hc.Module(ring.array([[2, 0], [0, 1], [2, 1]]))
    assert (span.rank, span.valuations, span.free_hull().size) == (2, [0, 1], 64)
    assert matrix.mccoy_rank() == 1

    square = ring.array([[1, 2], [3, 3]])
    assert square.determinant() == 5 and square @ square.matrix_inverse() == ring.identity(2)


def test_matrices_syndromes_and_related_codes() -> None:
    code = hc.Code("GR(2^64,4)", n=15, k=5, first_root=1)
    generator, checks = code.generator_matrix(), code.parity_check_matrix()
    word, message = code.ring.random(15, seed=1), code.ring.random(5, seed=2)
    assert checks @ word == code.syndromes(word) and checks.kernel() == hc.Module(generator)
    assert code.dual().generator_matrix() @ generator.T == 0
    kept = np.arange(15) % 7 != 6
    assert code.punctured(~kept).encode(message) == code.encode(message)[kept]
    assert message == code.message(code.polynomial(message))


@pytest.mark.parametrize("arity", [3, 7, 9, 63])
def test_a_step_of_fri_keeps_a_codeword_and_localises_an_error(arity: int) -> None:
    code = hc.Code("GR(2^64,6)", n=63, k=63, points="subgroup")
    ring = code.ring
    message, challenge = ring.random(63, seed=1), ring.random(seed=2)
    powers = ring.array([challenge**power for power in range(arity)])
    word = code.encode(message)
    folded = code.fri_fold(word, challenge, arity)
    assert folded == code.fri_code(arity).encode(message.reshape(-1, arity) @ powers)
    word[62] += 1
    changes = (code.fri_fold(word, challenge, arity) - folded).valuation() < 64
    assert np.flatnonzero(changes).tolist() == [63 // arity - 1]


def test_planted_words_have_long_lists_and_trees() -> None:
    code = hc.Code("GR(2^8,4)", n=15, k=3)
    word = code.corrupt(code.encode([1, 2, 3]), 9, planted=3, valuation="layered", seed=1)
    found = code.decode(word, 9)
    assert [len(entry.errors) for entry in found] == [9, 9, 9]
    assert len(code.decode(code.plant([entry.codeword for entry in found], 9), 9)) == 3
    assert len(found) <= (code.list_bounds(9).best or 0)

    constants = hc.Code("Z/7^3", n=6, k=1)
    word = constants.plant(constants.encode_batch([[0], [49], [1]]))
    assert str(constants.verify(word, constants.decode(word, 4)).tree).splitlines() == [
        "mod p^0: [0, 1, 2], weight 0",
        "├─ mod p^2: [0, 2], weight 0",
        "│  ├─ entry 0",
        "│  └─ entry 2",
        "└─ entry 1",
    ]


def test_q_vanishes_at_the_word_and_has_the_list_as_roots() -> None:
    code = hc.Code("GR(2^8,4)", n=15, k=3)
    word = code.corrupt(code.encode([1, 2, 3]), 8, planted=2, seed=1)
    q = code.interpolate(word, 8)
    assert all(not q([symbol])(point) for point, symbol in zip(code.points, word, strict=True))
    assert q([1, 2, 4])
    for entry in code.decode(word, 8):
        assert not q(entry.message)
        gaps = [(root, root.center - code.polynomial(entry.message)) for root in q.y_roots(3)]
        inside = [
            all(code.ring.array(gap.coefficients).valuation() >= root.precision)
            for root, gap in gaps
        ]
        assert inside.count(True) == 1


def test_the_steps_of_the_folded_decoder_give_its_list() -> None:
    code = hc.Code("GR(2^4,7)", n=120, k=8, fold=10)
    word = code.corrupt(code.encode(code.ring.random(8, seed=1)), 8, planted=3, seed=1)
    found = code.decode(word, 8)
    messages = [entry.message for entry in found]
    equation = code.equation(word, 8)
    module = equation.module()
    assert module is not None and len(found) == 3
    assert module.rank < equation.window and all(message in module for message in messages)
    assert all(f in module for f in itertools.islice(equation.solutions(), 5))

    pruned = code.prune(module, word, 8)
    assert pruned.entries == found
    assert sorted(pruned.layers[3].tolist()) == sorted(message.tolist() for message in messages)
    assert pruned.field_calls == 1 + sum(len(layer) for layer in pruned.layers[:3])
    with pytest.raises(hc.Error, match="free_hull"):
        code.prune(hc.Module(2 * module.generators), word, 8)

    assert code.plurality_word(messages[:1]) == found[0].codeword
    for check in (code.average_radius(messages), code.rank_inequality(module.generators)):
        assert check is not None and check.holds
    assert code.block_ranks(code.ring.identity(8)[:2]) == [2] * 12
    assert code.wronskian([[1], [0, 1]]).degree == 1 and not code.wronskian([[1], [1, 2]])


def test_bounds_and_their_radii() -> None:
    code = hc.Code("GR(2^16,8)", n=120, k=30, fold=10)
    assert code.folded_radius(2) == Fraction(2, 3) * (12 - Fraction(30, 9))
    assert code.folded_radius(11) is None
    assert code.list_bounds(6, rank=2) == hc.ListBounds(3, 4, 5, 3, 2, 5)
    assert code.list_bounds("unique", erasures=2).best == 1
    assert code.radius_at_window(1) == code.radii().unique
    plain = hc.Code("GF(2^8)", n=255, k=64)
    assert plain.radius_at_multiplicity(4) == plain.radii().default
    assert hc.least_folding(0.5, Fraction(1, 10)) == hc.least_folding("1/2", "10%")
