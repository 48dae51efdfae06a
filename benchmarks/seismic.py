"""The cases of Wéber's (1986) table on a synthetic ten-layer model: RMS error, and CPU time."""

import time

import numpy as np

from lithostep.seismic import (
    ImpedanceModel,
    InversionSettings,
    Traces,
    Wavelet,
    invert_trace,
    synthetic_trace,
)

TIMES = np.arange(451) * 2.0
TRUE = ImpedanceModel(
    np.array([0, 101, 183, 262, 355, 431, 527, 604, 698, 779]),
    np.array([4200, 5300, 4700, 6400, 5600, 7300, 6300, 8100, 7200, 8900]),
)
ORMSBY, GUESS = Wavelet("ormsby", (10, 20, 60, 70)), Wavelet("ormsby", (5, 25, 70, 85))
ALL = ("impedance", "boundaries", "wavelet")


def case(
    title,
    noise,
    solve=ALL[:1],
    multiples="all",
    true=TRUE,
    times=TIMES,
    wavelet=ORMSBY,
    surplus=False,
    runs=9,
):
    clean, errors, began = synthetic_trace(true, wavelet, times, multiples), [], time.process_time()
    tops = np.sort(np.r_[true.top_ms, 480]) if surplus else true.top_ms
    reach = min(12, np.diff(tops).min() / 3) * ("boundaries" in solve)
    for seed in range(runs):
        random, others = np.random.default_rng(seed), len(tops) - 1
        trace = Traces(clean + random.normal(0, np.sqrt(noise * np.mean(clean**2)), len(times)), 2.0)
        start = ImpedanceModel(
            tops + np.r_[0, random.uniform(-reach, reach, others)],
            true.at(tops) * np.r_[1, random.uniform(0.93, 1.07, others)],
        )
        guess = GUESS if "wavelet" in solve else wavelet
        found = invert_trace(trace, start, guess, InversionSettings(solve, multiples, 1.0)).model
        errors.append(np.sqrt(np.mean((found.impedance - true.at(tops)) ** 2)))
    seconds = (time.process_time() - began) / runs
    print(f"{title}: median error {np.median(errors):.2f}, worst {max(errors):.2f}; {seconds:.2f} s each")


if __name__ == "__main__":
    for power in (0, 0.05, 0.1, 0.2, 0.5, 1):
        case(f"Noise {power:.0%}", power)
    for power in (0, 0.05):
        case(f"Wavelet unknown, {power:.0%}", power, ALL[::2])
    case("Boundaries unknown, 5%", 0.05, ALL[:2])
    case("Surplus layer, spike", 0, wavelet=Wavelet("spike", ()), surplus=True)
    case("All unknown, no multiples, 5%", 0.05, ALL, "none")
    case("All unknown, 5%", 0.05, ALL)
    hundred = ImpedanceModel(np.arange(100) * 20.0, np.random.default_rng(1).uniform(5000, 8000, 100))
    case("100 layers, all unknown, 5%", 0.05, ALL, true=hundred, times=np.arange(1051) * 2.0, runs=1)
