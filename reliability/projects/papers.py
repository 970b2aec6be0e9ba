"""A report, or one run, as a file."""

from django.core.cache import cache

from reliability.projects import access
from reliability.projects.bundle import bundle
from reliability.projects.chain import Chain, Snapshot, digest
from reliability.projects.composition import Block, Composition, Part
from reliability.projects.models import Report, Run, Status
from reliability.projects.standing import Row
from reliability.reports.paper import Paper, Section, with_warnings
from reliability.reports.writing import WRITERS, format_of, write
from reliability.studies.base import blocks, wording

SUFFIXES = tuple(WRITERS)


def report_file(report: Report, suffix: str) -> bytes:
    """Kept for a while, since anyone with the link can ask for it again and again."""
    composition, suffix = Composition(report), format_of(suffix)
    key = digest([str(report.id), suffix, composition.facts, composition.staleness])
    if (content := cache.get(key)) is None:
        cache.set(key, content := write(report_paper(composition), suffix), 600)
    return bytes(content)


def run_file(run: Run, suffix: str) -> tuple[bytes, str]:
    """The content and the name. A `zip` holds what the run was given, not what it found."""
    name = run.study.file_name(f"run-{run.number}.{suffix}")
    if suffix == "zip":
        return bundle(Snapshot(run.inputs)), name
    if run.status != Status.SUCCEEDED:
        raise access.Conflict("The run has no result.")
    changes = Chain(run.project_id, only=[run.study_id]).changes_since(run)
    notices = [f"Newer data exists: {wording.listed(changes, 4)} changed after this run."] if changes else []
    section = Section("", _blocks(Part(run.study.name, run)))
    return write(Paper(run.study.name, [section], f"Run {run.number}", notices=notices), suffix), name


def report_paper(composition: Composition) -> Paper:
    report = composition.report
    sections = [
        Section("Requirements and verdicts" if composition.standings else "Summary", _opening(composition)),
        Section("Classification", blocks.as_json([_classification(one) for one in report.classification])),
        *(Section(part.title, _blocks(part)) for part in composition.parts),
    ]
    return Paper(
        report.name,
        [section for section in sections if section.blocks],
        facts=composition.facts,
        notices=list(filter(None, [composition.staleness])),
        footer=f"Approved by {report.approver}, revision {report.revision}" if report.approved else "Draft",
        signatures=[("Prepared by", str(report.author)), ("Approved by", str(report.approver or ""))],
    )


def _opening(composition: Composition) -> list[Block]:
    report, parts = composition.report, composition.parts
    findings = [[part.title, _verdict(part.run.verdict or None, "–"), part.run.finding] for part in parts]
    candidates: list[tuple[object, blocks.Block]] = [
        (composition.headline, blocks.Finding(f"{composition.headline} {composition.caution}", composition.verdict)),
        (report.requirements, requirements_table(report.requirements)),
        (
            len(parts) > 1 or (report.requirements and composition.leading),
            blocks.Table("Findings", ["Study", "Verdict", "Finding"], findings),
        ),
        (composition.next_steps, blocks.Notes("What to do next", composition.next_steps)),
        (report.summary, blocks.Paragraphs(report.summary)),
    ]
    return blocks.as_json([block for wanted, block in candidates if wanted])


def requirements_table(rows: list[Row]) -> blocks.Table:
    def cells(row: Row) -> list[str]:
        value, lower, upper, required = row.get("numbers") or [None] * 4
        estimate = wording.worded(row["estimate"] or "–", value=value, lower=lower, upper=upper)
        limit = wording.number(None) if required is None else wording.given(required)
        return [row["item"], row["requirement"], limit, estimate, _verdict(row["verdict"]), row["study"]]

    columns = ["Item", "Requirement", "Limit", "Estimate", "Verdict", "From"]
    return blocks.Table("Requirements", columns, [cells(row) for row in rows])


def _verdict(verdict: str | None, otherwise: str = "Not assessed") -> str:
    return next((words.capitalize() for key, words in wording.VERDICTS.items() if key and key == verdict), otherwise)


def _classification(one: Row) -> blocks.Table:
    return blocks.Table(one["item"], ["Attribute", "Class"], [list(fact) for fact in one["facts"]])


def _blocks(part: Part) -> list[Block]:
    origin = blocks.as_json([blocks.Notes("Where this comes from", part.provenance)])
    return with_warnings(part.blocks, part.run.warnings) + origin
