"""Pickling, threads, forks, interrupts, progress, executors, and input of every wrong kind."""

import copy
import inspect
import io
import itertools
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from distributed import Client, LocalCluster
from tqdm import tqdm

import hensel_codes as hc

# It only stops a hang, and is no test of speed.
PATIENCE = 300
SMALL = hc.Code("GR(2^8,4)", n=15, k=3)
WORD = SMALL.corrupt(SMALL.encode([1, 2, 3]), 8, seed=1)
MATRIX = SMALL.ring.random((3, 3), seed=2)
FOLDED = hc.Code("GR(2^8,4)", n=15, k=2, fold=5)
EXTENSION = hc.Extension("Z/8", 3)
CODES = [
    SMALL,
    hc.Code("GF(13)", k=2, points=[0, 5, 7], multipliers=[1, 2, 3], systematic=True),
    hc.Code("GR(2^200,4)", n=12, k=3, fold=3, modulus="x^4 - x - 1", max_work=5),
    hc.Code("GF(17)", n=8, k=3, points="subgroup"),
    hc.Code("Z/7^2", n=5, k=3, points="parties", max_memory=2**20),
    hc.Code(preset="ccsds"),
    hc.Code(preset="isa-l", n=14, k=10),
]


def endless(progress: Any = None) -> None:
    """A decode that would take hours."""
    code = hc.Code("GF(2^8)", n=255, k=64, max_work=1e9, max_memory=2**40)
    words = [code.corrupt(bytes(255), 126, seed=1)] * 100_000
    code.decode_batch(words, 126, progress=progress)


def test_objects_pickle_copy_and_compare() -> None:
    ring = SMALL.ring
    joint = SMALL.decode_joint(np.array([WORD, WORD]), 8)
    objects = [
        *CODES,
        ring,
        ring([1, 2]),
        hc.Polynomial(ring, [1, [2, 3]]),
        SMALL.decode(WORD, 8),
        SMALL.decode(np.array(WORD), 8)[0],
        joint,
        SMALL.radii(),
        SMALL.verify(WORD, SMALL.decode(WORD, 8)),
        hc.roots("Z/8", [-1, 0, 1]),
        hc.smith_form("Z/8", np.array([[1, 2], [3, 2]])),
        hc.recover({1: 5, 2: 5}, 1, "GF(7)"),
        hc.simulate(SMALL, 3, trials=2),
        MATRIX,
        EXTENSION.ring.zeros((0, 2)),
        (2 * MATRIX).solve([0, 0, 0]),
        EXTENSION,
        hc.Extension("GR(4,2)", modulus=[[0, 1], 1, 1]),
        SMALL.dual(),
        SMALL.punctured([2]),
        SMALL.interpolate(WORD, 8),
        SMALL.interpolate(WORD, 8).y_roots(3),
        FOLDED.equation(WORD, 1),
        SMALL.prune(hc.Module(ring.identity(3)), ring.array(WORD), 8),
        SMALL.list_bounds(),
        hc.least_folding(0.5, 0.25),
    ]
    for index, original in enumerate(objects):
        for twin in (pickle.loads(pickle.dumps(original)), copy.deepcopy(original)):
            assert [at for at, other in enumerate(objects) if twin == other] == [index]
            assert repr(twin) == repr(original)
    assert pickle.loads(pickle.dumps(joint)).chance == joint.chance
    assert isinstance(joint, Sequence)
    assert isinstance(pickle.loads(pickle.dumps(hc.Error("why"))), ValueError)


def test_a_repr_builds_the_same_object() -> None:
    for original in (*CODES, SMALL.ring, SMALL.ring([1, 2]), hc.Polynomial("GF(9)", [4, 1])):
        twin = eval(repr(original), vars(hc))
        assert (twin, hash(twin)) == (original, hash(original))


def decode_some(_: object) -> list[list[int]]:
    return [found[0].errors for found in SMALL.decode_batch([WORD] * 600, 8)]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork")
def test_a_forked_child_decodes_after_its_parent_used_threads() -> None:
    expected = decode_some(None)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(decode_some, range(2)).get(PATIENCE) == [expected] * 2


@pytest.mark.parametrize(
    "job",
    [
        endless,
        lambda: hc.Code("GF(2^8)", n=255, k=223, max_work=1e12).decode(
            bytes(at * at * at % 251 for at in range(255)), 21, algorithm="locator"
        ),
        lambda: hc.simulate(SMALL, 8, trials=2**32 - 1),
    ],
)
def test_another_thread_runs_during_a_job_and_ctrl_c_stops_it(job: Callable[[], None]) -> None:
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    # A shell starts a background job with the signal ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            job()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert len(SMALL.decode(WORD, 8)) == 1


def test_progress_rises_to_one_on_the_callers_thread() -> None:
    calls: list[tuple[float, int]] = []
    SMALL.decode_batch(
        [WORD] * 5000, 8, progress=lambda done: calls.append((done, threading.get_ident()))
    )
    assert calls == sorted(calls)
    assert calls[-1][0] == 1
    assert {thread for _, thread in calls} == {threading.get_ident()}


def test_an_exception_in_progress_stops_the_job() -> None:
    with pytest.raises(ZeroDivisionError):
        endless(lambda done: done / 0)


def test_progress_takes_a_tqdm_bar() -> None:
    for total in (None, 7):
        with tqdm(total=total, file=io.StringIO()) as bar:
            SMALL.decode(WORD, progress=bar)
            assert bar.n == bar.total == (total or 100)
    with tqdm(file=io.StringIO()) as bar:
        hc.simulate(SMALL, [1, 2], trials=3, progress=bar)
        assert bar.n == 100


def test_every_executor_gives_the_same_counts() -> None:
    def run(executor: Any, seed: int = 7) -> list[hc.Tally]:
        code = hc.Code("GF(8)", n=7, k=2)
        return hc.simulate(code, [2, 4, 5], trials=101, radius=4, seed=seed, executor=executor)

    expected = run(None)
    assert [(tally.trials, tally.recovered) for tally in expected] == [(101, 101)] * 2 + [(101, 0)]
    assert expected != run(None, seed=8)
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(2) as processes:
        assert run(processes) == run(threads) == expected
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        assert run(client.get_executor()) == expected


def test_nothing_optional_is_imported() -> None:
    script = (
        "import sys, hensel_codes as hc; hc.Code('GF(7)', 6, 2).decode(range(6));"
        "sys.exit(bool({'numpy', 'galois', 'sage', 'tqdm'} & set(sys.modules)))"
    )
    assert subprocess.call([sys.executable, "-c", script], timeout=PATIENCE) == 0


def strange_values() -> list[Any]:
    circle: list[Any] = []
    circle.append(circle)
    scalars = [None, -1, 0, 1, 2**24, 2**32, 2**63, 2**64 - 1, 10**5000, 1.5, 1j, np.nan]
    texts = ["", "x", "\ud800", "GF(4)", b"", b"\xff" * 7]
    lists = [[], [[]], [None], [[None]], [2**64] * 15, [[-1] * 5], {}, {0: 0}, circle, [[1], []]]
    arrays = [np.array(3), np.zeros((0, 15), int), np.zeros((2, 0), int), np.zeros((15, 0), int)]
    vast = [np.zeros((2**40, 0), int), range(2**62), memoryview(b"abcd").cast("f")]
    return [*scalars, *texts, *lists, *arrays, *vast, np.ma.masked, object(), SMALL.ring(1), MATRIX]


SHARING = hc.Sharing("GF(7)", 4, 2)
CALLS: list[tuple[Any, dict[str, Any]]] = [
    (hc.GaloisRing, {"name": "GF(4)"}),
    (hc.Element, {"ring": "GF(4)", "value": 1}),
    (hc.Polynomial, {"ring": "GF(4)", "coefficients": [1]}),
    (hc.Polynomial.interpolate, {"ring": "GF(4)", "points": [1], "values": [1]}),
    (hc.Code, {"ring": "GF(16)", "n": 6, "k": 2}),
    (hc.Code, {"preset": "dvb"}),
    (hc.roots, {"ring": "Z/8", "polynomial": [1, 1]}),
    (hc.smith_form, {"ring": "Z/8", "matrix": [[1]]}),
    (hc.share, {"secrets": [1], "n": 3, "k": 2, "ring": "GF(7)"}),
    (hc.recover, {"shares": {1: 1, 2: 1, 3: 1, 4: 1}, "k": 2, "ring": "GF(7)"}),
    (hc.Sharing, {"ring": "GF(7)", "n": 4, "k": 2}),
    (SHARING.share, {"secrets": [1]}),
    (SHARING.repair, {"shares": {1: 1, 2: 1, 3: 1}, "x": 4}),
    (SHARING.lagrange, {"parties": [1, 2]}),
    (SHARING.online, {"liars": 1}),
    (SHARING.online(2).add, {"x": 1, "y": 1}),
    (hc.simulate, {"code": SMALL, "errors": 1, "trials": 1}),
    (SMALL.ring.quotient, {"precision": 1}),
    (SMALL.radii, {}),
    (CODES[5].shortened, {"n": 40}),
    (SMALL.random_message, {}),
    (SMALL.encode, {"message": [1]}),
    (SMALL.encode_batch, {"messages": [[1]]}),
    (SMALL.corrupt, {"word": WORD, "errors": 1}),
    (SMALL.corrupt_joint, {"words": [WORD], "errors": 1}),
    (SMALL.decode, {"word": WORD}),
    (SMALL.decode_batch, {"words": [WORD]}),
    (SMALL.decode_joint, {"words": [WORD]}),
    (SMALL.repair, {"shards": [bytes(4)] * 15}),
    (SMALL.ring.array, {"values": [1]}),
    (SMALL.ring.zeros, {"shape": 1}),
    (SMALL.ring.identity, {"size": 1}),
    (hc.Array.stack, {"arrays": [MATRIX]}),
    (hc.Array.concatenate, {"arrays": [MATRIX]}),
    (MATRIX.sum, {}),
    (MATRIX.numpy, {}),
    (MATRIX.reduce, {}),
    (MATRIX.divide_by_prime_power, {"power": 0}),
    (MATRIX.solve, {"target": [1, 2, 3]}),
    (hc.Module, {"generators": MATRIX}),
    (hc.Extension, {"base": "Z/8", "degree": 2}),
    (EXTENSION.pack, {"values": [1, 2, 3]}),
    (hc.Bivariate, {"ring": "Z/8", "coefficients": [[1]]}),
    (hc.Equation, {"code": FOLDED, "coefficients": [[1], [1]]}),
    (hc.least_folding, {"rate": 0.5, "gap": 0.25}),
    (SMALL.syndromes, {"word": WORD}),
    (SMALL.punctured, {"positions": [1]}),
    (SMALL.fri_fold, {"word": WORD, "challenge": 1, "arity": 3}),
    (SMALL.plant, {"codewords": [[0] * 15]}),
    (SMALL.interpolate, {"word": WORD, "radius": 1}),
    (FOLDED.equation, {"word": WORD, "radius": 1}),
    (SMALL.prune, {"module": hc.Module(SMALL.ring.identity(3)), "word": WORD, "radius": 1}),
    (FOLDED.list_bounds, {}),
    (FOLDED.radius_at_multiplicity, {"multiplicity": 1}),
    (FOLDED.radius_at_window, {"window": 1}),
    (FOLDED.folded_radius, {"window": 1}),
    (FOLDED.wronskian, {"messages": [[1]]}),
    (FOLDED.block_ranks, {"messages": [[1]]}),
    (FOLDED.average_radius, {"messages": [[1]]}),
    (SMALL.verify, {"word": WORD, "entries": [], "radius": 1}),
    (SMALL.verify_joint, {"words": [WORD], "entries": [], "radius": 1}),
]


@pytest.mark.filterwarnings("ignore:.*masked element")
@pytest.mark.parametrize(("call", "good"), CALLS, ids=[call.__name__ for call, _ in CALLS])
def test_any_argument_gives_an_answer_or_an_error(call: Any, good: dict[str, Any]) -> None:
    call(**good)
    refusals = 0
    for name, value in itertools.product(inspect.signature(call).parameters, strange_values()):
        # So many trials or words are valid, and slow.
        if name in ("trials", "joint") and type(value) is int and value == 2**24:
            continue
        try:
            print(name, type(value))
            call(**good | {name: value})
        except hc.Error:
            refusals += 1
    assert refusals > 0
