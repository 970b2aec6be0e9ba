"""The plots of a test plan."""

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.plans.plan import Plan
from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Tone
from reliability.studies.test_plan.designing import chosen
from reliability.studies.test_plan.inputs import TITLES, TestPlanStudy
from reliability.studies.test_plan.result import OperatingPoint, TestPlanResult

NAMES = TITLES | {"optimal_to_accept": "Optimal for acceptance", "success_run": "Success run (no failure)"}
MOST_TICKS = 12


def _region(name: str, times: Floats, failures: Floats, edge: float, tone: Tone) -> list[Series]:
    """A boundary as steps, with the side on which the test has ended shaded out to `edge`."""
    x, y = np.repeat(times, 2)[1:], np.repeat(failures, 2)[:-1]
    return [
        Series(name, "band", x, y, np.full(len(x), edge), tone=tone, in_legend=False),
        Series(name, "steps", times, failures, tone=tone),
    ]


def staircase(plan: Plan, result: TestPlanResult) -> Chart:
    rows, end, failures = len(plan), plan.accept[-1], np.arange(len(plan) + 1.0)
    right, top = 1.06 * end, 1.06 * rows + 0.5
    bottom = rows - top
    # A failure that takes the count to r rejects until reject[r], so the step up from r is there.
    early = np.flatnonzero(plan.reject > 0)
    first = early[0] if len(early) else rows
    reject = np.array([0.0, *plan.reject[early], end]), np.array([first, *(early + 1), rows], float)
    shade, line = _region("Accept", np.append(plan.accept, end), failures, bottom, "green")
    shade.x, shade.y, shade.y2 = [*shade.x, right], [*shade.y, rows], [*shade.y2, bottom]
    series = [shade, line, *_region("Reject", *reject, top, "red")]
    if seen := result.observed:
        now = seen.time if result.decided_at is None else result.decided_at
        count = seen.failures_counted
        series += [
            Series("This test", "steps", [0, *seen.failures[:count], now], [*range(count + 1), count]),
            Series("Now" if result.decided_at is None else "Decision", "points", [now], [count]),
        ]
    ticks = [(float(count), str(count)) for count in range(0, rows + 1, _stride(rows))]
    return Chart(
        "Failures between the boundaries",
        Axis(f"Total time over all units, {result.time_unit}", range=(0, right)),
        Axis("Failures", ticks=ticks, range=(bottom, top)),
        series,
        note="The test goes on until its staircase of failures touches a boundary.",
    )


def _stride(rows: int) -> int:
    return next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500) if step * MOST_TICKS >= rows)


def curves(study: TestPlanStudy, result: TestPlanResult) -> list[Chart]:
    """The operating characteristic and the expected time, of every design."""
    assert study.mtbf_good
    assert study.mtbf_bad
    own, unit = chosen(study), result.time_unit
    names = [own, *(name for name in result.designs if name != own)]
    points: dict[str, list[OperatingPoint]] = {name: result.designs[name].operating_characteristic for name in names}

    def chart(title: str, key: str, side: str) -> Chart:
        series = [
            Series(
                NAMES[name],
                "dashed" if colour else "line",
                [point.mtbf for point in points[name]],
                [getattr(point, key) for point in points[name]],
                colour=colour,
            )
            for colour, name in enumerate(names)
        ]
        return Chart(title, Axis(f"True MTBF, {unit}", log=True), Axis(side), series, marks, group="Designs compared")

    marks = [Mark("x", study.mtbf_bad, "bad"), Mark("x", study.mtbf_good, "good")]
    return [
        chart("Operating characteristic", "acceptance", "Probability of accepting"),
        chart("Expected time", "expected_time", f"Total time to a decision, {unit}"),
    ]
