"""The Weibull estimate for failures and suspensions, which reduces to one equation in the shape."""

import math

import numpy as np

from reliability.core.life.data import LifeData
from reliability.core.life.standard import Weibull


def estimate_weibull(data: LifeData) -> Weibull | None:
    """The maximum-likelihood estimate on plain data, or None if no failure comes before the last time."""
    time, count, failed = data.earliest, data.count, data.failed
    if time.min() <= 0:
        aged = time > 0
        time, count, failed = time[aged], count[aged], failed[aged]
    last = float(time.max())
    logs = np.log(time / last)
    failing = count * failed
    failures = float(failing.sum())
    goal = float(failing @ logs) / failures if failures else 0.0
    if goal == 0:
        return None
    # With weights count × t^shape, the mean of ln t, less 1 / shape, rises with the shape and must equal `goal`.
    moments = np.empty((3, len(logs)))
    moments[0] = count
    np.multiply(count, logs, out=moments[1])
    np.multiply(moments[1], logs, out=moments[2])
    powers = np.empty_like(logs)
    shape = low = -1 / goal
    high = math.inf
    for _ in range(200):
        total, first, second = (moments @ np.exp(np.multiply(logs, shape, out=powers), out=powers)).tolist()
        mean = first / total
        miss = mean - 1 / shape - goal
        step = -miss / (max(second / total - mean * mean, 0.0) + 1 / shape**2)
        if abs(step) < 1e-7 * shape:
            shape += step
            return Weibull(shape, last * math.exp(min((math.log(total / failures) + mean * step) / shape, 700)))
        low, high = (shape, high) if miss < 0 else (low, shape)
        shape = shape + step if low < shape + step < high else (low + high) / 2
    return None
