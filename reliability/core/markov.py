"""Markov chains in continuous time, solved without subtraction, so that rates far apart keep their digits.

`rates[i, j]` is the rate from state i to state j, with zeros on the diagonal.
"""

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from reliability.core.arrays import Bools, Floats, Ints


def transition(rates: Floats, time: float) -> Floats:
    """The matrix exponential, from a series of positive terms over a short step, squared up to `time`."""
    size, leaving = len(rates), rates.sum(axis=1)
    fastest = leaving.max()
    if fastest * time == 0:
        return np.eye(size)
    squarings = max(int(np.ceil(np.log2(fastest) + np.log2(time))) + 2, size.bit_length())
    step = (rates + np.diag(fastest - leaving)) * np.ldexp(time, -squarings)
    total = term = np.eye(size)
    for order in range(1, 20):
        term = term @ step / order
        total = total + term
    total = _stochastic(total)
    for _ in range(squarings):
        total = _stochastic(total @ total)
    return total


def _stochastic(matrix: Floats) -> Floats:
    """Rounding in a row's sum would double with each squaring."""
    return np.asarray(matrix / matrix.sum(axis=1, keepdims=True))


def absorbing(rates: Floats, up: Bools) -> Floats:
    """The chain that stops at its first down state."""
    return np.asarray(rates * up[:, None])


def _reachable(rates: Floats, start: int) -> Ints:
    return np.asarray(breadth_first_order(rates > 0, start, return_predecessors=False))


def _bypass(rates: Floats, state: int) -> Floats:
    """Take a state out in place, sending its inflow where its outflow went. Returns inflow over its total outflow."""
    rates[state, state] = 0
    share = rates[:, state] / rates[state].sum()
    rates += np.outer(share, rates[state])
    rates[state], rates[:, state] = 0, 0
    return np.asarray(share)


def _stationary(rates: Floats) -> Floats:
    """Grassmann, Taksar and Heyman's elimination, for a chain in which every state reaches every other."""
    rates = rates.copy()
    shares = [_bypass(rates, state) for state in range(len(rates) - 1, 0, -1)]
    weights = np.zeros(len(rates))
    weights[0] = 1
    for state, share in enumerate(reversed(shares), 1):
        weights[state] = weights @ share
        weights /= weights.sum()
    return weights


def _closed_classes(rates: Floats, start: int) -> list[Ints]:
    labels = connected_components(rates > 0, connection="strong")[1]
    classes = [np.flatnonzero(labels == label) for label in np.unique(labels[_reachable(rates, start)])]
    return [states for states in classes if not np.delete(rates[states], states, axis=1).any()]


def _until_closed(rates: Floats, start: int, classes: list[Ints]) -> tuple[Floats, float]:
    """The chance of first entering the closed classes at each state, and the mean time that it takes."""
    passing = np.setdiff1d(_reachable(rates, start), np.concatenate(classes))
    if start not in passing:
        return np.eye(len(rates))[start], 0.0
    rates, time = rates.copy(), np.ones(len(rates))
    for state in passing[passing != start]:
        time += _bypass(rates, state) * time[state]
    rates[start, start] = 0
    return rates[start] / rates[start].sum(), float(time[start] / rates[start].sum())


def steady_state(rates: Floats, start: int) -> Floats:
    classes = _closed_classes(rates, start)
    entered = _until_closed(rates, start, classes)[0]
    limit = np.zeros(len(rates))
    for states in classes:
        limit[states] = entered[states].sum() * _stationary(rates[np.ix_(states, states)])
    return limit


def mean_time_to_failure(rates: Floats, start: int, up: Bools) -> float:
    """Infinite if the chain can stay up for ever."""
    stopped = absorbing(rates, up)
    classes = _closed_classes(stopped, start)
    return np.inf if any(up[states].any() for states in classes) else _until_closed(stopped, start, classes)[1]
