"""Time SageMath on the `prime` workload: GF(65537), n = 1024, k = 256, 460 errors.

Prints `prime<TAB>SageMath<TAB>seconds`, the median over fresh random words.
"""

import statistics
import sys
import time

from sage.all__sagemath_modules import GF
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.guruswami_sudan.gs_decoder import GRSGuruswamiSudanDecoder

LENGTH, DIMENSION, ERRORS = 1024, 256, 460
RUNS = 3


def main() -> None:
    field = GF(65537)
    gamma = field.multiplicative_generator()
    code = GeneralizedReedSolomonCode([gamma**i for i in range(LENGTH)], DIMENSION)
    channel = StaticErrorRateChannel(code.ambient_space(), ERRORS)
    decoder = GRSGuruswamiSudanDecoder(code, tau=ERRORS)

    seconds = []
    for _ in range(RUNS):
        sent = code.random_element()
        word = channel(sent)
        start = time.perf_counter()
        codewords = decoder.decode_to_code(word)
        seconds.append(time.perf_counter() - start)
        if sent not in codewords:
            sys.exit("SageMath's list lacks the codeword that was sent")
    print(f"prime\tSageMath\t{statistics.median(seconds):.6e}")


if __name__ == "__main__":
    main()
