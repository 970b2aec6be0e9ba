"""What a report says, in its order. The page and the files are all made from this."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from reliability.projects.chain import Chain, items_of, requirements_moved
from reliability.projects.models import Report, Run
from reliability.projects.standing import Row
from reliability.studies.base import wording
from reliability.studies.base.results import Verdict

Block = dict[str, Any]
# From the worst to the best. None is a requirement that nothing has assessed.
STANDINGS: dict[Verdict | None, str] = {
    "fails": "not met",
    "inconclusive": "not yet shown",
    None: "not assessed",
    "meets": "met",
}
NEXT_STEPS: dict[Verdict | None, str] = {
    "fails": "Change the design or the requirement where it is not met. More testing alone is unlikely to help.",
    "inconclusive": "Gather more test or field data: the interval still lies on both sides of a requirement.",
    None: "Assess the requirements that have no result yet.",
    "meets": "No further work is called for, as long as the assumptions below hold.",
}


def stamp(time: datetime | None) -> str:
    return f"{time:%Y-%m-%d %H:%M} UTC"


def provenance(run: Run, title: str = "") -> list[str]:
    used = run.inputs
    return [
        f"Run {run.number} of “{title or run.study.name}”, version {used['version']}, by {run.author.username} on "
        f"{stamp(run.finished)}. Bathtub {run.product_version}, seed {run.seed}.",
        *(f"Study “{one['name']}”, version {one['version']}." for one in used["studies"].values()),
        *(f"Data set “{d['name']}”, version {d['version']}: {d['summary']}." for d in used["datasets"].values()),
    ]


@dataclass(frozen=True)
class Part:
    """One result of a report."""

    title: str
    run: Run
    text: str = ""

    @property
    def blocks(self) -> list[Block]:
        """The finding, the author's words, the diagram, the figures, and then the assumptions."""
        finding, *rest = self.run.blocks
        words = [{"type": "paragraphs", "text": self.text}] if self.text else []
        ranked = sorted(rest, key=lambda one: (one["type"] != "diagram") + (one.get("title") == "Assumptions"))
        return [finding, *words, *ranked]

    @property
    def provenance(self) -> list[str]:
        return provenance(self.run, self.title)


@dataclass(frozen=True)
class Composition:
    report: Report

    @cached_property
    def parts(self) -> list[Part]:
        entries = self.report.entries.select_related("run__study", "run__author")
        return [Part(one.title, one.run, one.text) for one in entries.defer("run__result", "run__study__spec")]

    @cached_property
    def changes(self) -> list[str]:
        """The names of what has changed under it. Empty unless it is out of date."""
        runs = [part.run for part in self.parts]
        chain = Chain(self.report.project_id, only=[run.study_id for run in runs])
        stale = [run for run in runs if not chain.is_current(run)]
        changed = (name for run in stale for name in chain.changes_since(run) or [run.study.name])
        moved = requirements_moved(self.report, runs, items_of(runs))
        return ["a requirement"] * moved + [f"“{name}”" for name in dict.fromkeys(changed)]

    @property
    def staleness(self) -> str:
        if not self.changes:
            return ""
        return f"Newer data exists: {wording.listed(self.changes, 4)} changed after these results."

    @property
    def facts(self) -> list[tuple[str, str]]:
        report = self.report
        approval = f"{report.approver}, {stamp(report.approved)}" if report.approved else "Nobody yet: this is a draft"
        return [
            ("Prepared by", f"{report.author}, {stamp(report.revised)}"),
            ("Approved by", approval),
            ("Revision", str(report.revision)),
        ]

    @cached_property
    def standings(self) -> list[Verdict | None]:
        return standings(self.report.requirements, [part.run for part in self.parts])

    @property
    def leading(self) -> list[Part]:
        """Whose findings the opening gives: those that the headline counts but the requirements do not show."""
        own = own_verdicts(self.report.requirements, [part.run for part in self.parts])
        return [part for part in self.parts if part.run in own or not self.standings]

    @property
    def verdict(self) -> Verdict | None:
        return next((verdict for verdict in STANDINGS if verdict in self.standings), None)

    @property
    def headline(self) -> str:
        return headline(self.standings)

    @property
    def caution(self) -> str:
        count = sum(len(part.run.warnings) for part in self.parts)
        warnings = "warning" if count == 1 else f"{count} warnings"
        return f"Read the {warnings} below before you rely on this." if count else ""

    @property
    def next_steps(self) -> list[str]:
        """The author's, or else what the studies advise."""
        if self.report.next_steps or not self.standings:
            return [line for line in self.report.next_steps.splitlines() if line.strip()]
        for part in (part for part in self.parts if part.run.verdict in ("fails", "inconclusive")):
            for first, *others in (block["items"] for block in part.run.blocks if block.get("advice")):
                lead = f"{part.title}. " if len(self.parts) > 1 else ""
                return [lead + first, *(f"Or {other[0].lower()}{other[1:]}" for other in others)]
        return [NEXT_STEPS[self.verdict]]


def standings(rows: list[Row], runs: list[Run]) -> list[Verdict | None]:
    """One for each requirement: the worst of its verdicts. A study may also hold a requirement of its own."""
    verdicts: dict[tuple[str, str], list[Verdict | None]] = {}
    for row in rows:
        verdicts.setdefault((row["item"], row["requirement"]), []).append(row["verdict"])
    own: list[Any] = [run.verdict for run in own_verdicts(rows, runs)]
    return [min(found, key=list(STANDINGS).index) for found in verdicts.values()] + own


def own_verdicts(rows: list[Row], runs: list[Run]) -> list[Run]:
    """The runs with a verdict that none of their rows gives."""
    told = {(row["run"], row["verdict"]) for row in rows}
    return [run for run in runs if run.verdict and (str(run.id), run.verdict) not in told]


def headline(verdicts: list[Verdict | None]) -> str:
    counts = Counter(verdicts)
    if len(counts) == 1:
        words = STANDINGS[verdicts[0]] + " to be met" * (verdicts[0] == "inconclusive")
        return {1: f"The requirement is {words}.", 2: f"Both requirements are {words}."}.get(
            len(verdicts), f"All {len(verdicts)} requirements are {words}."
        )
    told = [f"{n} {'is' if n == 1 else 'are'} {words}" for key, words in STANDINGS.items() if (n := counts[key])]
    return f"Of {len(verdicts)} requirements, {wording.listed(told)}." if told else ""
