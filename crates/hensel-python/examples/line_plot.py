"""Plot the share of a line that is close to the code, against the degree of the ring."""

from statistics import mean

import matplotlib.pyplot as plt

import hensel_codes as hc

DEGREES = range(6, 11)


def close_points(degree: int, valuation: int, seed: int) -> hc.Line:
    code = hc.Code(f"GR(2^64,{degree})", n=63, k=16)
    sent = code.encode_batch([code.random_message(seed=2 * seed + i) for i in (0, 1)])
    u, v = code.corrupt_joint(sent, errors=24, valuation=valuation, seed=seed)
    return code.line(u, v, radius=23)


for valuation, label in ((63, "errors in the top digit"), (0, "errors that are units")):
    shares = []
    for degree in DEGREES:
        lines = [close_points(degree, valuation, seed) for seed in range(10)]
        assert not any(line.correlated for line in lines)
        shares.append(mean(line.share for line in lines))
        cosets = mean(len(line.challenges) for line in lines)
        print(f"{label}, degree {degree}: share {shares[-1]:.3g}, in {cosets:.1f} cosets")
    plt.plot(DEGREES, shares, "o-", label=label)
plt.xticks(DEGREES)
plt.xlabel("degree of the ring GR(2^64, degree)")
plt.ylabel("share of the r with u + r*v close")
plt.legend()
plt.savefig("lines.svg")
