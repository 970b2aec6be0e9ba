"""The declaration of a kind of study."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from reliability.formats.documents import Document
from reliability.studies.base.blocks import Block
from reliability.studies.base.context import Context, Sources
from reliability.studies.base.inputs import Input, Study
from reliability.studies.base.results import Assessed, Result

if TYPE_CHECKING:
    from reliability.core.life.estimate import LifeEstimate

S = TypeVar("S", bound=Study)
R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class LifeSource:
    """What a study offers to an element of a system."""

    time_unit: str
    # The best first, then any that the data support almost as well.
    candidates: list["LifeEstimate"]
    # The greatest age that the data say anything about.
    reach: float
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Calculator(Generic[S]):
    """Quick questions that a finished run can answer without a new run."""

    question: type[Input]
    answer: Callable[[S, Any, Context], tuple[Result, list[Block]]]


@dataclass(frozen=True)
class Kind(Generic[S, R]):
    study: type[S]
    result: type[R]
    # Finds bad input without the long calculation, so that a study can be refused as it is saved.
    # Returns the unit of time, if the study's table names one.
    check: Callable[[S, Context], str | None]
    run: Callable[[S, Context], R]
    present: Callable[[S, R], list[Block]]
    # Rewrites a document before it is validated.
    expand: Callable[[Document, Sources], Document] | None = None
    assessed: Callable[[S, R], list[Assessed]] | None = None
    # The second argument names the model to use, in place of the best.
    life: Callable[[S, str | None, Context], LifeSource] | None = None
    calculator: Calculator[S] | None = None
    # By file suffix: writes the study in another format.
    exports: dict[str, Callable[[S, Context], bytes]] = field(default_factory=dict)
    # Makes a study of this kind from one that its card names in `made_from`, with warnings of what was left behind.
    convert: Callable[[Document, Sources], tuple[Document, list[str]]] | None = None
