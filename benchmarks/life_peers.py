"""Times the peers' fits. It runs in their own environment, since one of them is also called `reliability`."""

import json
import sys
import time
import warnings
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version
from typing import Any

import numpy as np


def best_time(work: Callable[[], Any], budget: float = 3.0) -> tuple[float, Any]:
    """The median of as many calls as fit in the budget. The first, which warms up, counts only if it is the only
    one.
    """
    times: list[float] = []
    while len(times) < 200 and (sum(times) < budget or (len(times) < 2 and sum(times) < 30)):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return float(np.median(times[1:] or times)), answer


def main() -> None:
    warnings.simplefilter("ignore")
    data = np.load(sys.argv[1])
    times, failed = data["time"], data["failed"]
    surpyval, lifelines, stats, fitters = map(
        import_module, ("surpyval", "lifelines", "scipy.stats", "reliability.Fitters")
    )
    split = {
        "failures": times[failed],
        "right_censored": times[~failed],
        "print_results": False,
        "show_probability_plot": False,
    }
    fits: dict[str, Callable[[], Any]] = {
        "surpyval": lambda: surpyval.Weibull.fit(x=times, c=(~failed).astype(int)).params[1],
        "reliability": lambda: fitters.Fit_Weibull_2P(**split).beta,
        "lifelines": lambda: lifelines.WeibullFitter().fit(times, failed).rho_,
        "scipy": lambda: stats.weibull_min.fit(stats.CensoredData.right_censored(times, ~failed), floc=0)[0],
    }
    if sys.argv[2] == "everything":
        plots = dict.fromkeys(["show_histogram_plot", "show_PP_plot", "show_best_distribution_probability_plot"], False)
        fits = {"reliability": lambda: len(fitters.Fit_Everything(**split, **plots).results)}
    found = {f"{name} {version(name)}": best_time(fit) for name, fit in fits.items()}
    print(json.dumps({name: [took, float(answer)] for name, (took, answer) in found.items()}))


if __name__ == "__main__":
    main()
