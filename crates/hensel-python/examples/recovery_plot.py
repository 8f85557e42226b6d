"""Plot recovery against errors, for a unique decoder and a list decoder."""

import matplotlib.pyplot as plt

import hensel_codes as hc

code = hc.Code("GR(2^64,6)", n=63, k=16)
for radius in (code.radii().unique, code.radii().default):
    tallies = hc.simulate(code, range(18, 34), trials=20, radius=radius)
    rates = [tally.recovered / tally.trials for tally in tallies]
    assert rates == [errors <= radius for errors in range(18, 34)]
    plt.step(range(18, 34), rates, where="mid", label=f"radius {radius}")
plt.xlabel("errors")
plt.ylabel("share of words recovered")
plt.legend()
plt.savefig("recovery.svg")
