"""One run over again, as a timeline of the tree."""

import numpy as np

from reliability.core.simulation.experiment import Design, traced
from reliability.core.simulation.plant import Plant, operands_of
from reliability.core.simulation.timeline import STATES, Timeline, Track
from reliability.studies.simulation.result import TracedRow, TracedRun

LOG_ENTRIES, MOST_SPANS, MOST_ROWS = 60_000, 6000, 150


def trace_of(plant: Plant, design: Design, run: int) -> TracedRun:
    timeline = Timeline(traced(plant, design, run - 1, LOG_ENTRIES + 2 * len(plant.parts)))
    rows = _rows(plant)
    depths = sorted(depth for _, depth in rows)
    # The deepest levels go first, so that what is shown is still the whole tree.
    deepest = max(depths[MOST_ROWS] - 1, 1) if len(rows) > MOST_ROWS else depths[-1]
    shown = [(name, depth) for name, depth in rows if depth <= deepest][:MOST_ROWS]
    tracks = [
        timeline.part(name) if name in plant.parts else timeline.group(name, _parts_under(plant, name))
        for name, _ in shown
    ]
    whole = timeline.whole()
    changes = np.sort(np.concatenate([track.times[1:] for track in (whole, *tracks)]))
    end = min(timeline.end, float(changes[MOST_SPANS])) if len(changes) > MOST_SPANS else timeline.end

    def row(name: str, depth: int, track: Track) -> TracedRow:
        count = max(int(np.searchsorted(track.times, end)), 1)
        states = [STATES[state] for state in track.states[:count].tolist()]
        return TracedRow(name=name, depth=depth, times=track.times[:count].tolist(), states=states)

    return TracedRun(
        run=run,
        end=end,
        rows_left_out=len(rows) - len(shown),
        system=row("system", 0, whole),
        rows=[row(name, depth, track) for (name, depth), track in zip(shown, tracks, strict=True)],
    )


def _parts_under(plant: Plant, name: str) -> list[str]:
    found = {name: None}
    for own in (pending := [name]):
        new = [inner for inner in plant.assemblies.get(own) or operands_of(plant, own) if inner not in found]
        found |= dict.fromkeys(new)
        pending += new
    return [own for own in found if own in plant.parts]


def _rows(plant: Plant) -> list[tuple[str, int]]:
    """The tree of assemblies if there is one, and else that of the functions. What is shared is shown once."""
    fitted = {part for parts in plant.assemblies.values() for part in parts}
    needed = [plant.top, *(mode.needs for mode in plant.modes.values() if mode.needs)]
    roots = [name for name in plant.assemblies if name not in fitted] or needed
    rows: dict[str, int] = {}
    pending = [(name, 1) for name in [*roots, *plant.parts][::-1]]
    while pending:
        name, depth = pending.pop()
        if name not in rows:
            rows[name] = depth
            pending += ((own, depth + 1) for own in (plant.assemblies.get(name) or operands_of(plant, name))[::-1])
    return list(rows.items())
