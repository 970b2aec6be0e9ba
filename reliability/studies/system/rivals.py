"""The interval leaves out the choice of life model, so say when that choice matters."""

from dataclasses import replace

from reliability.core.progress import Progress
from reliability.errors import InputError
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.system.elements import Elements
from reliability.studies.system.model import model_of
from reliability.studies.system.result import (
    Standing,
    SystemResult,
)
from reliability.studies.system.standing import Solved, standings

SAMPLES = 20_000


def warn_of_rivals(
    result: SystemResult, solved: Solved, elements: Elements, context: Context, progress: Progress
) -> None:
    """Try each fit's other models in its place, one at a time."""
    elements.context = replace(context, warnings=[])

    def standing_with(draw: str, rival: int) -> Standing | None:
        elements.rivals = {draw: rival}
        try:
            other = replace(solved, model=model_of(solved.model.structure, elements))
        except InputError:
            return None  # This one cannot stand in, as a Weibull life cannot beside a repair time.
        return standings(other, [result.top], min(solved.study.samples, SAMPLES), progress)[0][result.top]

    for draw, (name, source) in list(elements.fits.items()):
        used, *titles = (candidate.model.title for candidate in source.candidates)
        tried = {title: own for rival, title in enumerate(titles, 1) if (own := standing_with(draw, rival))}
        verdicts = [
            f"{title} ({wording.VERDICTS[own.verdict]})"
            for title, own in tried.items()
            if own.verdict != result.verdict
        ]
        values = [
            f"{title} ({wording.probability(own.reliability, own.unreliability)})"
            for title, own in tried.items()
            if not result.unreliability_lower <= own.unreliability <= result.unreliability_upper
        ]
        if verdicts or values:
            subject, outcome = (
                ("verdict", "another verdict") if verdicts else ("figure", "a value outside the interval")
            )
            context.warn(
                f"The {subject} depends on the choice of life model in '{name}'. It uses {used}, but the data also "
                f"allow these, which give {outcome}: {wording.listed(verdicts or values)}."
            )
