"""Figures from formulas over time and named parameters. Formulas that use one parameter share its draws."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

import numpy as np

from reliability.core.arrays import Numeric, quiet
from reliability.core.formula import Call, Term, evaluate, parse, walk
from reliability.core.system.figure import Chances, Figure, Scores, sampled_deviation
from reliability.core.system.laws import LAWS, Deviate
from reliability.errors import InputError, within


class Formulas:
    def __init__(self, parameters: Mapping[str, float | str]) -> None:
        self.variables = {*parameters, "time"}
        self.terms: dict[str, Term] = {}
        for name, text in parameters.items():
            with within("parameters", name):
                if name == "time" or not name.isidentifier():
                    raise InputError(
                        "A parameter's name is one word of letters, digits and underscores, other than 'time'."
                    )
                self.terms[name] = self.parse(str(text))
        try:
            order = TopologicalSorter({name: self._uses(term) for name, term in self.terms.items()}).static_order()
            self.rank = {name: rank for rank, name in enumerate(order)}
        except CycleError as error:
            raise InputError(
                f"Parameters are defined by each other: {' → '.join(error.args[1])}.", "parameters"
            ) from None
        self.draws: dict[Call, str] = {}

    def parse(self, text: str) -> Term:
        return parse(text, LAWS, self.variables)

    @staticmethod
    def _uses(term: Term) -> list[str]:
        return [inner for inner in walk(term) if isinstance(inner, str) and inner != "time"]

    def _needed(self, term: Term) -> list[str]:
        needed, pending = set(), self._uses(term)
        while pending:
            if (name := pending.pop()) not in needed:
                needed.add(name)
                pending += self._uses(self.terms[name])
        return sorted(needed, key=self.rank.__getitem__)

    def figure(self, text: str, time: float) -> Figure:
        """The probability of failure, with every deviate at its mean."""
        term = self.parse(text)
        needed = self._needed(term)
        parts = [part for whole in (*(self.terms[name] for name in needed), term) for part in walk(whole)]
        deviates = [part for part in parts if isinstance(part, Call) and isinstance(LAWS[part.name], Deviate)]
        draws = tuple(self.draws.setdefault(call, f"deviate {len(self.draws)}") for call in deviates)

        @quiet
        def value(times: Numeric, scores: Scores | None = None) -> Numeric:
            def apply(call: Call, arguments: list[Numeric]) -> Numeric:
                law = LAWS[call.name]
                return (
                    law.at(scores[self.draws[call]], *arguments)
                    if scores and isinstance(law, Deviate)
                    else law.apply(*arguments)
                )

            known = {"time": np.asarray(times, float)}
            for name in needed:
                known[name] = evaluate(self.terms[name], apply, known)
            return evaluate(term, apply, known)

        def chances(times: Numeric, scores: Scores | None = None) -> Chances:
            failure = np.clip(value(times, scores), 0, 1)
            if np.isnan(failure).any():
                raise InputError(f"The formula '{text[:60]}' has no value for some of its draws or times.")
            return failure, 1 - failure

        failure = float(value(time))
        if not 0 <= failure <= 1:
            said = (
                "no value: an argument is out of its range"
                if np.isnan(failure)
                else f"{failure:g}, which is no probability"
            )
            raise InputError(f"The formula gives {said}.")
        sampler = (lambda scores: chances(time, scores)) if draws else None
        is_life = isinstance(term, Call) and term.name in ("exponential", "weibull") and term.arguments[-1] == "time"
        return Figure(
            failure,
            1 - failure,
            deviation=sampled_deviation(sampler, draws) if sampler else 0.0,
            draws=draws,
            sampler=sampler,
            curve=chances if "time" in parts else None,
            is_life=is_life and parts.count("time") == 1,
        )
