"""Third-octave decay analysis of a simulated stereo response, beside the same steps in scipy.

analysis_bench.py PATH/TO/analysis_bench
"""
import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import signal

RATE = 48000
SPANS_DB = ((0, -10), (-5, -25), (-5, -35))


def simulated_decay(seconds: float) -> NDArray[np.float64]:
    """Noise that falls 90 dB over its length."""
    frames = round(seconds * RATE)
    return np.random.default_rng(1).normal(size=(2, frames)) * 10 ** (-4.5 * np.arange(frames) / frames)


def decay_times(ear: NDArray[np.float64], sections: NDArray[np.float64]) -> list[float]:
    """EDT, T20 and T30: filter, integrate, fit."""
    curve = np.cumsum(signal.sosfilt(sections, ear)[::-1] ** 2)[::-1]
    level = 10 * np.log10(curve / curve[0])
    times = []
    for upper, lower in SPANS_DB:
        begin, end = np.searchsorted(-level, (-upper, -lower))
        centred = np.arange(end - begin) - (end - begin - 1) / 2
        times.append(-60 / RATE * (centred @ centred) / (centred @ level[begin:end]))
    return times


def by_scipy(ears: NDArray[np.float64]) -> tuple[float, list[float]]:
    """The median ms, with the filters designed beforehand, and each band's T30."""
    centres = 10 ** (np.arange(15, 44) / 10)
    filters = [signal.butter(3, (hz / 10**0.05, hz * 10**0.05), "band", fs=RATE, output="sos") for hz in centres]
    taken = []
    for _ in range(5):
        start = time.perf_counter()
        t30 = [decay_times(ear, sections)[2] for ear in ears for sections in filters]
        taken.append(1000 * (time.perf_counter() - start))
    return statistics.median(taken), t30


def by_pinna(program: str, ears: NDArray[np.float64]) -> list[float]:
    with tempfile.NamedTemporaryFile() as file:
        ears.tofile(file.name)
        return [float(word) for word in subprocess.check_output([program, file.name]).split()]


def main() -> None:
    print(f"29 third octaves of a simulated stereo decay at 48 kHz, on one thread; scipy {scipy.__version__}; median ms")
    print("length   scipy   Pinna  times as fast  median T30 difference  all of analyze, all cores")
    for seconds in (2, 20):
        ears = simulated_decay(seconds)
        theirs, their_t30 = by_scipy(ears)
        ours, whole, *our_t30 = by_pinna(sys.argv[1], ears)
        difference = np.nanmedian(np.abs(np.divide(our_t30, their_t30) - 1))
        print(f"{seconds:4} s {theirs:7.1f} {ours:7.1f} {theirs / ours:14.1f} {difference:22.3%} {whole:26.1f}")


if __name__ == "__main__":
    main()
