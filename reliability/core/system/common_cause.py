"""Common-cause models as Open-PSA defines them: each splits a member's failure probability among joint events."""

from collections.abc import Sequence
from math import comb, prod
from typing import Literal

from reliability.errors import InputError

Model = Literal["beta", "mgl", "alpha", "phi"]


def shares(model: Model, factors: Sequence[float], members: int) -> dict[int, float]:
    """For each number of members that fail together, one such event's share of a member's probability."""
    wanted = {"beta": 1, "mgl": members - 1}.get(model, members)
    if not 1 <= len(factors) <= wanted:
        raise InputError(
            f"The {model} model takes at most {wanted} for {members} members, not {len(factors)}.", "factors"
        )
    if model in ("alpha", "phi") and abs(sum(factors) - 1) > 1e-3:
        raise InputError(f"The {model} factors must sum to 1, but they sum to {sum(factors):g}.", "factors")
    if model == "beta":
        return {1: 1 - factors[0], members: factors[0]}
    if model == "phi":
        return dict(enumerate(factors, 1))
    if model == "alpha":
        total = sum(size * factor for size, factor in enumerate(factors, 1))
        return {size: size * factor / total / comb(members - 1, size - 1) for size, factor in enumerate(factors, 1)}
    return {
        size: prod(factors[: size - 1]) * (1 - further) / comb(members - 1, size - 1)
        for size, further in enumerate([*factors, 0.0], 1)
    }
