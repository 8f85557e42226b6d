"""Random trials, here or on an executor."""

import operator
import secrets
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, as_completed
from functools import partial, reduce
from itertools import islice, pairwise
from numbers import Integral
from typing import Any, Literal, SupportsIndex

from ._foreign import listener
from ._native import Code, Error, Experiment
from ._results import Tally

MAX_TRIALS = 2**32 - 1
# The rough number of tasks that an executor gets, unless there are more numbers of errors.
TASKS = 64


def simulate(
    code: Code,
    errors: SupportsIndex | Iterable[SupportsIndex] | None = None,
    trials: int = 100,
    *,
    radius: int | Literal["unique", "default", "max", "nearest"] | None = None,
    algorithm: Literal["lift", "direct", "exhaustive", "locator"] | None = None,
    erasures: int | None = None,
    valuation: int | Literal["layered"] | None = None,
    planted: int | None = None,
    joint: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: Any = None,
) -> list[Tally]:
    """Send random messages through the channel, and count what the decoder recovers.

    There is one tally for each number of `errors`, which by default sweep across the radius.
    `planted` is the number of codewords near each word, and `joint` that of words decoded together.
    A seed gives the counts of `hensel simulate`, with any `concurrent.futures` executor or none.

    >>> code = hc.Code("GF(2^8)", n=30, k=10)
    >>> [tally.recovered for tally in hc.simulate(code, [11, 12], trials=20, radius=11)]
    [20, 0]
    """
    if not isinstance(code, Code):
        raise Error(f"code is of type {type(code).__name__}, but must be a Code")
    if not isinstance(trials, Integral) or not 0 < trials <= MAX_TRIALS:
        raise Error(f"trials must be an integer from 1 to {MAX_TRIALS}")
    if executor is not None and not hasattr(executor, "submit"):
        raise Error("executor must be one of concurrent.futures, such as client.get_executor()")
    seed = secrets.randbits(64) if seed is None else seed
    settings = (code, seed, radius, algorithm, erasures, valuation, planted, joint)
    experiment = Experiment(*settings)
    counts: list[Any] = experiment.error_counts() if errors is None else listed(errors, code)
    report = (lambda _: None) if progress is None else listener(progress)
    if executor is not None:
        return spread(executor, partial(run, settings), counts, int(trials), report)

    def report_row(row: int, fraction: float) -> None:
        report((row + fraction) / len(counts))

    return [
        experiment.run(count, 0, trials, partial(report_row, row))
        for row, count in enumerate(counts)
    ]


def listed(errors: Any, code: Code) -> list[Any]:
    try:
        counts = list(islice(errors, code.n + 2))
    except TypeError:
        return [errors]
    if not 0 < len(counts) <= code.n + 1:
        raise Error(f"errors must list from 1 to {code.n + 1} numbers")
    return counts


def run(settings: tuple[Any, ...], errors: int, start: int, stop: int) -> Tally:
    return Experiment(*settings).run(errors, start, stop)


def spread(
    executor: Executor,
    task: Callable[[int, int, int], Tally],
    counts: list[int],
    trials: int,
    report: Callable[[float], object],
) -> list[Tally]:
    pieces = max(1, min(trials, TASKS // len(counts)))
    ends = [trials * piece // pieces for piece in range(pieces + 1)]
    futures: list[Future[Tally]] = []
    try:
        for count in counts:
            futures.extend(executor.submit(task, count, *span) for span in pairwise(ends))
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            report(done / len(futures))
    finally:
        for future in futures:
            future.cancel()
    tallies = [future.result() for future in futures]
    return [
        reduce(operator.add, tallies[at : at + pieces]) for at in range(0, len(tallies), pieces)
    ]
