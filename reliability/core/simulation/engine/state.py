"""The engine's tables. Each class is one row: first what the model fixes, then, after a gap, what a run changes.

Rows refer to each other by number, and NONE is no row. A pair `x`, `x_end` is a range of rows. A `law` is a row of
`laws`, a `stream` one of `streams`, a `link` or `queue` one of `links`, and a `column` a place in the tally.
"""

from typing import NamedTuple

import numpy as np

NONE = -1
# Kinds of node.
VOTE, ODD, EVEN, STANDBY = range(4)
# Roles of a standby group's member.
RUNNING, WAITING, OUT = range(3)
# What an element meets next.
WEAR_OUT, CHANCE_FAILURE, AGE_LIMIT = range(3)
# States of a unit's job.
IDLE, NEEDS_SPARE, QUEUED, WORKING, CLOSING = range(5)
# What a task's interval is measured in, and a task's states.
CALENDAR, OPERATING, AGE = range(3)
SET, PAUSED, DUE = range(3)
# A unit's streams, counted from its first. One for each purpose keeps two plans in step for longer.
LIFE_STREAM, SUDDEN_STREAM, WORK_STREAM, CAUSE_STREAM, INSPECTION_STREAM, UNIT_STREAMS = range(6)
# What the log says of a node, and its two subjects that are not nodes.
OFF, ON, DEGRADED, FAILED, REMOVED = range(5)
THE_MODE, THE_SYSTEM = -1, -2
# A law's guide has this many cells in each unit of cumulative hazard, and this many in all.
GUIDE_SCALE, GUIDE_CELLS = 128, 768


class Law:
    """A time: `shift` plus `scale` times one from the knots, or an exponential one if there are no knots."""

    shift: float
    scale: float
    knots: int
    knots_end: int
    guide: int
    beyond: float  # the time past the last knot


class Knot:
    hazard: float
    time: float


class Element:
    """Element n is also node n and unit n."""

    life_law: int
    least_age: float
    most_age: float
    # The greatest age, and cumulative hazard of chance failures, that it could reach by the horizon.
    age_reach: float
    sudden_reach: float
    loads: int  # in `paces`, one for each mode
    sudden_rates: int
    latent: bool
    repaired_as: int  # the unit that is worked on when it fails
    age_limit: float
    age_unit: int
    age_task: int
    causes: int  # in `ties`, as are the next three
    causes_end: int
    stresses: int
    stresses_end: int
    stressed_by: int
    stressed_by_end: int
    reserves: int  # the standby members that it waits with
    reserves_end: int
    link: int
    column: int

    life_safe: float  # the chances of outlasting those two reaches
    sudden_safe: float
    life: float
    age: float
    hazard_left: float
    pace: float
    load_mark: float  # the two exposures when `age` and `hazard_left` were last brought up to date
    sudden_mark: float
    meets: int
    stops_seen: int
    overdue: bool
    broken: bool
    seen: bool
    follows: int  # the element whose repair will restore it
    holds: int  # jobs that have it out of service
    held_by: int


class Tie:
    """An entry of a list that points at another row, with a probability or a factor."""

    other: int
    value: float
    restored: bool


class Node:
    kind: int
    need: int  # failed operands that fail a vote
    group: int
    edges: int  # to the nodes that use it
    edges_end: int
    queue: int  # the edges from its failed operands, in the order of failing
    column: int
    curve: int

    failed: bool
    pending: bool
    count: int
    since: float
    last_period: int
    in_period: int


class Edge:
    """Edge n is also link n."""

    operand: int
    user: int


class Group:
    members: int
    members_end: int
    need: int
    switch: float
    stream: int

    running: int


class Member:
    node: int
    elements: int  # in `ties`
    elements_end: int

    role: int


class Unit:
    """What a crew works on: an element or an assembly. It has at most one job at a time."""

    parent: int
    elements: int  # in `ties`, as are the next two
    elements_end: int
    inner: int
    inner_end: int
    hatches: int
    hatches_end: int
    removal_law: int
    repair_law: int
    installation_law: int
    adjustment_law: int
    handled: bool  # whether even a planned replacement takes a crew's time
    crew: int
    spare: int
    repair_cost: float
    replacement_cost: float
    stream: int
    link: int
    column: int

    job: int
    culprit: int  # the failed element, or NONE for planned work
    task: int
    job_crew: int
    holding: bool


class Hatch:
    opening_law: int
    closing_law: int
    stream: int

    open: bool
    ready: float
    working: int
    queued: int


class Spare:
    stock: int
    lead_law: int
    cost: float
    stream: int
    queue: int
    column: int

    on_hand: int  # below 0 when jobs are waiting
    on_order: int


class Crew:
    size: int
    hourly_cost: float
    queue: int
    column: int

    busy: int


class Task:
    basis: int
    first: float
    every: float
    duration_law: int
    any_mode: bool
    inspects: int  # in `ties`, as is the next
    inspects_end: int
    replaces: int
    replaces_end: int
    crew: int
    crew_hours: float
    cost: float
    stream: int
    column: int

    state: int
    number: int
    idles_seen: int
    ends: float


class Mode:
    watch: int
    allows_work: bool

    ran: float  # time in this mode for which the elements were not stopped


class Watch:
    """A function that some mode needs."""

    node: int

    worked: bool  # when it was last needed
    cause: int


class Stage:
    """A line of the schedule."""

    mode: int
    duration_law: int


class Segment:
    """A stay in one mode. `start` is counted from the start of the window."""

    mode: int
    start: float


class Link:
    next: int
    previous: int


class Event:
    time: float
    slot: int


class Entry:
    time: float
    subject: int
    state: int


class Clock:
    """The one row that holds everything else."""

    horizon: float
    seed: np.uint64
    top: int
    stop_when_down: bool
    # The lengths of the tables of these names.
    elements: int
    nodes: int
    groups: int
    units: int
    hatches: int
    spares: int
    streams: int
    links: int
    modes: int
    stages: int
    watches: int
    crews: int
    tasks: int
    cycle_length: float  # 0 if durations are random
    window_size: int
    schedule_stream: int
    operating_paces: int
    # The agenda's slots, in the order in which events of one instant are taken: deliveries from 0, then these.
    job_slots: int
    task_slots: int
    element_slots: int
    paused: int
    periods: int
    log_size: int
    failure_cost: float
    downtime_cost: float
    planned_downtime_cost: float
    holding_cost: float

    now: float
    mode: int
    cycle: float
    origin: float
    window_end: float
    segments: int
    segment: int
    segment_start: float
    segment_end: float
    awake: bool  # whether the next change of mode must be attended to
    outage_end: float
    operated: float
    stops: int  # spells in which nothing aged
    idles: int  # spells that were not operating time, though the system was needed
    planning: bool  # whether what is going out of service does so by plan
    agenda: int
    pending: int
    queued: int
    tasks_waiting: int
    orders: int
    free_order: int
    too_many_orders: int  # the spare that found no slot
    started: bool
    row: int
    row_start: float
    period: int
    edge: int
    events: int
    events_before_run: int
    logged: int


class Sim(NamedTuple):
    clock: Clock
    elements: list[Element]
    nodes: list[Node]
    edges: list[Edge]
    groups: list[Group]
    members: list[Member]
    units: list[Unit]
    hatches: list[Hatch]
    spares: list[Spare]
    crews: list[Crew]
    tasks: list[Task]
    modes: list[Mode]
    watches: list[Watch]
    stages: list[Stage]
    segments: list[Segment]
    time_before: list[float]  # [segment, mode]: the time in that mode from the window's start to the segment's
    paces: list[float]
    ties: list[Tie]
    laws: list[Law]
    knots: list[Knot]
    guide: list[int]
    keys: list[np.uint64]  # one for each stream
    streams: list[np.uint64]
    links: list[Link]
    agenda: list[Event]
    places: list[int]  # of each slot in the agenda
    orders: list[int]  # the spare in each delivery slot, or the next free slot
    pending: list[int]
    chain: list[int]
    tally: list[float]
    curves: list[float]  # [node, period, 2]: failures summed over the runs, and their squares
    log: list[Entry]
