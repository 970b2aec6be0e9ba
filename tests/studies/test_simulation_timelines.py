"""Models with fixed times, whose one possible history is worked out by hand in each test."""

import pytest

from tests.helpers import result

FLIGHTS = {
    "modes": {"flight": {"load": 1}, "parked": {"load": 0, "needs": None}},
    "schedule": [{"mode": "flight", "duration": 10}, {"mode": "parked", "duration": 15}],
}
NEVER = {"reliability": 1}


def history(horizon, elements, logic="all", **more):
    more.setdefault("functions", {"top": {logic: list(elements)}})
    return result("simulation", horizon=horizon, runs=2, elements=elements, **more)


def spans(done, name, *states):
    """When a row of the trace was in any of these states, with neighbouring spans joined."""
    row = done.trace.system if name is None else next(row for row in done.trace.rows if row.name == name)
    found = []
    for start, end, state in zip(row.times, [*row.times[1:], done.trace.end], row.states, strict=True):
        if state in states:
            start = found.pop()[0] if found and found[-1][1] == round(start, 6) else round(start, 6)
            found.append((start, round(end, 6)))
    return found


def reasons(done):
    return {key: round(own.value, 6) for key, own in done.downtime_by_reason.items() if own.value > 1e-9}


def test_an_element_fails_is_repaired_and_starts_a_new_life():
    done = history(300, {"a": {"life": 100, "repair": 10, "initial_age": 30}})
    assert spans(done, "a", "removed") == [(70, 80), (180, 190), (290, 300)]
    assert (done.failures.value, done.availability.value) == (3, pytest.approx(0.9))
    assert (done.crew_hours.value, done.mean_time_between_failures.value) == (30, 90)


def test_a_failure_counts_even_if_its_repair_takes_no_time():
    done = history(250, {"a": {"life": 100, "repair": 0}})
    assert (done.failures.value, done.availability.value, done.reliability.value) == (2, 1, 0)


def test_wear_follows_the_load_and_a_repair_waits_for_its_mode_but_then_runs_on():
    # 24 h of flight are used up 4 h into the third flight. The repair starts at 60 and runs into the fourth.
    done = history(100, {"a": {"life": 24, "repair": 18}}, **FLIGHTS, repair_in=["parked"])
    assert (spans(done, "a", "failed"), spans(done, "a", "removed")) == ([(54, 60)], [(60, 78)])
    assert spans(done, "a", "off")[:2] == [(10, 25), (35, 50)]
    assert reasons(done) == {"mode": 6, "work": 3}
    assert done.failures.value == 1
    assert (done.availability.value, done.overall_availability.value) == pytest.approx((31 / 40, 0.76))


def test_a_failure_that_is_mended_before_the_function_is_needed_is_no_system_failure():
    quick, slow = (history(40, {"a": {"life": 12, "load": 1, "repair": time}}, **FLIGHTS) for time in (12, 14))
    assert (quick.elements["a"].failures.value, quick.failures.value) == (2, 0)
    assert (slow.failures.value, slow.downtime.value) == (1, 1)


def test_each_mode_needs_its_own_function():
    modes = {"full": {}, "reduced": {"needs": "a"}}
    schedule = [{"mode": "full", "duration": 10}, {"mode": "reduced", "duration": 10}]
    done = history(100, {"a": NEVER, "b": {"life": 15}}, modes=modes, schedule=schedule)
    assert spans(done, None, "failed") == [(20, 30), (40, 50), (60, 70), (80, 90)]
    assert done.failures.value == 1


@pytest.mark.parametrize(("stop", "down"), [(False, [(50, 80), (90, 95)]), (True, [(50, 80), (120, 125)])])
def test_nothing_ages_in_a_stop_if_the_study_says_so(stop, down):
    done = history(128, {"a": {"life": 50, "repair": 30}, "b": {"life": 90, "repair": 5}}, stop_when_down=stop)
    assert spans(done, None, "failed") == down
    assert spans(done, "b", "off") == [(50, 80)] * stop


def test_crews_serve_in_the_order_of_failing_and_only_their_own_kind():
    elements = {
        "a": {"life": 10, "repair": 20, "crew": "fitters"},
        "c": {"life": 14, "repair": 1, "crew": "fitters"},
        "b": {"life": 12, "repair": 5, "crew": "fitters"},
        "d": {"life": 25, "repair": 2, "crew": "wiremen"},
    }
    done = history(38, elements, crews={"fitters": 1, "wiremen": 1})
    assert [spans(done, name, "removed") for name in "abcd"] == [[(10, 30)], [(30, 35)], [(35, 36)], [(25, 27)]]
    assert (done.crews["fitters"].hours.value, done.crews["wiremen"].hours.value) == (26, 2)


def test_a_repair_waits_for_the_spare_that_the_one_before_it_ordered():
    # Orders go out at 10, 22 and 52, and come 30 later. With no shortage, failures every 12 h keep three on order.
    elements = {"a": {"life": 10, "repair": 2, "spare": "s"}}
    done = history(60, elements, spares={"s": {"stock": 1, "lead_time": 30}})
    assert spans(done, "a", "removed") == [(10, 12), (40, 42), (52, 54)]
    assert reasons(done) == {"spare": 18, "work": 6}
    spare = done.spares["s"]
    assert (spare.used.value, spare.shortages.value, spare.stock_needed, spare.chance_of_enough) == (3, 1, 3, 0)
    assert history(60, elements, spares={"s": {"stock": 3, "lead_time": 30}}).spares["s"].shortages.value == 0


def test_with_no_stock_every_repair_waits_the_whole_lead_time():
    done = history(50, {"a": {"life": 10, "repair": 2, "spare": "s"}}, spares={"s": {"stock": 0, "lead_time": 7}})
    assert spans(done, None, "failed") == [(10, 19), (29, 38), (48, 50)]


def test_a_job_goes_through_access_removal_repair_installation_adjustment_and_closing():
    times = {"removal": 1, "repair": 2, "installation": 4, "adjustment": 8}
    hatches = {"cowl": {"opening": 16, "closing": 32}, "panel": {"opening": 0.5, "closing": 0.25}}
    assemblies = {"engine": {"parts": ["a"], "access": ["cowl"]}}
    done = history(200, {"a": {"life": 100, "access": ["panel"], **times}}, hatches=hatches, assemblies=assemblies)
    assert spans(done, "a", "removed") == [(100, 163.75)]
    assert done.crew_hours.value == 63.75


@pytest.mark.parametrize(("crews", "first", "second"), [(1, (50, 56), (56, 62)), (2, (50, 56), (51, 60))])
def test_a_shared_hatch_is_opened_once_and_closed_by_the_last_job(crews, first, second):
    elements = {"a": {"life": 50, "repair": 2, "access": ["h"]}, "b": {"life": 51, "repair": 3, "access": ["h"]}}
    done = history(100, elements, hatches={"h": {"opening": 4, "closing": 3}}, crews=crews)
    assert (spans(done, "a", "removed"), spans(done, "b", "removed")) == ([first], [second])


def test_replacing_an_assembly_renews_all_inside_it_at_any_depth():
    assemblies = {
        "unit": {"parts": ["a", "board"], "replace_whole": True, "removal": 2, "installation": 3, "spare": "unit"},
        "board": {"parts": ["b"]},
    }
    elements = {"a": {"life": 40, "spare": "own", "repair": 100}, "b": {"life": 60}}
    done = history(100, elements, "any", assemblies=assemblies)
    assert spans(done, "b", "removed") == spans(done, None, "failed") == [(40, 45), (85, 90)]
    assert (done.elements["b"].failures.value, done.assemblies["unit"].repairs.value) == (0, 2)
    assert (done.spares["unit"].used.value, done.spares["own"].used.value) == (2, 0)
    assert done.elements["a"].system_downtime.value == 10
    assert [(row.name, row.depth) for row in done.trace.rows] == [("unit", 1), ("a", 2), ("board", 2), ("b", 3)]


def test_a_planned_exchange_of_an_assembly_drops_the_repair_that_waits_inside_it():
    done = history(
        70,
        {"a": {"life": 30, "repair": 1, "spare": "s"}},
        assemblies={"unit": {"parts": ["a"]}},
        spares={"s": {"stock": 0, "lead_time": 25}},
        maintenance=[{"every": 50, "replace": ["unit"]}],
    )
    assert spans(done, None, "failed") == [(30, 50)]
    assert done.spares["s"].used.value == 0


def test_planned_downtime_lowers_availability_but_is_no_failure():
    done = history(350, {"a": {"life": 101}}, maintenance=[{"every": 100, "duration": 5, "replace": ["a"]}])
    assert spans(done, None, "removed") == spans(done, "a", "removed") == [(100, 105), (200, 205), (300, 305)]
    assert (done.failures.value, done.reliability.value, reasons(done)) == (0, 1, {"planned": 15})


def test_planned_downtime_in_a_mode_that_needs_nothing_costs_no_availability():
    task = {"every": 55, "duration": 17}
    done = history(100, {"a": NEVER}, **FLIGHTS, repair_in=["parked"], maintenance=[task])
    assert spans(done, None, "removed") == [(60, 77)]
    assert (done.downtime.value, done.overall_availability.value) == (2, pytest.approx(0.83))


def test_a_failure_during_planned_downtime_is_found_at_its_end():
    done = history(150, {"a": {"life": 102, "repair": 20}}, maintenance=[{"every": 100, "duration": 5}])
    assert (done.failures.value, reasons(done)) == (1, {"planned": 5, "work": 17})


def test_a_failure_of_the_twin_of_an_element_under_planned_work_is_a_system_failure():
    elements = {"a": {**NEVER, "removal": 10}, "b": {"life": 104, "repair": 50}}
    maintenance = [{"every": 100, "replace": ["a"]}]
    parallel, series = (history(120, elements, logic, maintenance=maintenance) for logic in ("any", "all"))
    assert (parallel.failures.value, reasons(parallel)) == (1, {"work": 6})
    assert (series.failures.value, reasons(series)) == (1, {"planned": 10, "work": 10})


def test_replacement_by_age_counts_from_each_renewal_and_by_the_calendar_does_not():
    elements = {"a": {"life": 70, "initial_age": 45, "removal": 1}}
    by_age, by_date = (
        history(170, elements, maintenance=[{"every": 50, "by": by, "replace": ["a"]}]) for by in ("age", "calendar")
    )
    assert spans(by_age, "a", "removed") == [(5, 6), (56, 57), (107, 108), (158, 159)]
    assert spans(by_date, "a", "removed") == [(25, 26), (50, 51), (100, 101), (150, 151)]
    assert (by_age.failures.value, by_date.failures.value) == (0, 1)


def test_a_latent_failure_does_not_save_an_element_from_its_replacement_by_age():
    done = history(100, {"a": {"life": 20, "latent": True}}, maintenance=[{"every": 45, "by": "age", "replace": ["a"]}])
    assert spans(done, "a", "failed") == [(20, 45), (65, 90)]


def test_operating_time_leaves_out_idle_modes_and_planned_downtime():
    task = {"every": 20, "by": "operating", "duration": 1}
    assert spans(history(140, {"a": NEVER}, **FLIGHTS, maintenance=[task]), None, "removed") == [
        (35, 36),
        (85, 86),
        (135, 136),
    ]
    assert spans(history(70, {"a": NEVER}, maintenance=[task]), None, "removed") == [(20, 21), (41, 42), (62, 63)]


def test_a_part_that_is_due_runs_on_until_its_spare_comes():
    done = history(
        90,
        {"a": {**NEVER, "spare": "s", "removal": 1}},
        spares={"s": {"stock": 0, "lead_time": 12}},
        maintenance=[{"every": 50, "replace": ["a"]}],
    )
    assert spans(done, "a", "removed", "failed") == [(62, 63)]


def test_a_latent_failure_waits_for_an_inspection_of_it_or_of_its_assembly():
    done = history(
        100,
        {"a": {"life": 25, "latent": True, "repair": 2}},
        assemblies={"box": {"parts": ["a"]}},
        maintenance=[{"name": "look", "every": 40, "inspect": {"box": 1}}],
    )
    assert spans(done, None, "failed") == [(25, 42), (67, 82)]
    assert (reasons(done), done.maintenance["look"].found.value) == ({"unseen": 28, "work": 4}, 2)


def test_stress_speeds_wear_only_while_its_cause_is_out():
    done = history(70, {"a": {"life": 40, "repair": 5, "stresses": {"b": 4}}, "b": {"life": 80}}, "any")
    assert (spans(done, "b", "degraded"), spans(done, "b", "failed")) == ([(40, 45)], [(65, 70)])


@pytest.mark.parametrize(("restored", "out", "repairs"), [(False, (10, 18), 1), (True, (10, 13), 0)])
def test_a_caused_failure_needs_its_own_repair_unless_it_is_restored_with_its_cause(restored, out, repairs):
    cause = {"life": 10, "repair": 3, "causes": {"b": {"probability": 1, "restored": restored}}}
    done = history(20, {"a": cause, "b": {**NEVER, "repair": 8}})
    assert spans(done, "b", "failed", "removed") == [out]
    assert (done.failures.value, done.elements["b"].repairs.value) == (1, repairs)


def test_a_repaired_reserve_waits_its_turn_and_a_warm_one_wears_meanwhile():
    functions = {"top": {"standby": {"units": ["a", "b"], "dormant": 0.25}}}
    done = history(100, {"a": {"life": 40, "repair": 10}, "b": {"life": 40, "repair": 10}}, functions=functions)
    # b has used 10 by 40, and fails at 70. By then a has waited 20, and used 5.
    assert (spans(done, "a", "on"), spans(done, "b", "on")) == ([(0, 40), (70, 100)], [(40, 70)])
    assert done.failures.value == 0


def test_a_whole_train_waits_in_reserve_except_for_what_it_shares():
    functions = {
        "one": {"all": ["pump 1", "bus"]},
        "two": {"all": ["pump 2", "bus"]},
        "top": {"standby": {"units": ["one", "two"]}},
    }
    done = history(100, {"pump 1": {"life": 30}, "pump 2": {"life": 30}, "bus": {"life": 70}}, functions=functions)
    assert [spans(done, name, "failed")[0][0] for name in ("pump 1", "pump 2", "bus")] == [30, 60, 70]
    assert (spans(done, "top", "degraded"), spans(done, "two", "failed")) == ([(30, 60)], [(60, 100)])


def test_after_a_failed_switch_over_the_group_is_down_until_a_unit_is_restored():
    functions = {"top": {"standby": {"units": ["a", "b"], "switch": 0}}}
    done = history(30, {"a": {"life": 10, "repair": 4}, "b": NEVER}, functions=functions)
    assert spans(done, None, "failed") == [(10, 14), (24, 28)]


def test_every_cost_is_counted_once():
    done = history(
        100,
        {"a": {"life": 30, "repair": 4, "spare": "s", "repair_cost": 7, "replacement_cost": 11}},
        spares={"s": {"stock": 5, "cost": 13, "holding_cost": 0.1}},
        maintenance=[{"every": 60, "duration": 2, "replace": ["a"], "cost": 17, "crew_hours": 3}],
        costs={"failure": 1000, "downtime": 100, "planned_downtime": 10, "crew_hour": 2},
    )
    # Failures at 30 and 92, and one task at 60.
    expected = {"repairs": 14, "maintenance": 28, "spares": 39, "holding": 50, "crews": 22, "failures": 2000}
    assert {key: own.value for key, own in done.cost_by_kind.items()} == pytest.approx(expected | {"downtime": 820})
    assert done.cost.value == pytest.approx(2973)


def test_plans_are_set_against_the_study_and_against_each_other():
    plans = {
        "fast": {"elements": {"a": {"repair": 5}}},
        "early": {"maintenance.swap.every": 40},
        "none": {"maintenance": {"swap": None}, "elements": {"a": {"repair": None}}},
    }
    task = {"name": "swap", "every": 90, "duration": 1, "replace": ["a"]}
    done = history(100, {"a": {"life": 50, "repair": 20}}, maintenance=[task], plans=plans)
    availabilities = [own.availability.value for own in (done, *done.plans.values())]
    assert availabilities == pytest.approx([0.79, 0.94, 0.98, 0.5])
    assert done.plans["early"].difference.availability.value == pytest.approx(0.19)
    assert done.plans["early"].versus["fast"].failures.value == -1


def test_one_long_run_leaves_out_its_warm_up_and_sums_its_batches():
    elements = {"a": {"life": 9, "repair": 1, "initial_age": 4}}
    done = result("simulation", horizon=1100, runs=1, warm_up=100, periods=10, elements=elements)
    assert (done.failures.value, done.downtime.value, done.measured_time, done.batches) == (100, 100, 1000, 10)
    assert done.elements["a"].availability.value == pytest.approx(0.9)
    assert (
        done.curves.failure_frequency.value == done.elements["a"].failure_frequency.value == pytest.approx([0.1] * 10)
    )


@pytest.mark.parametrize("unit", [0.1, 0.7, 0.001, 1 / 3, 1 / 60])
@pytest.mark.parametrize(
    ("life", "repair", "task"),
    [
        (10, 2, None),
        (7.5, 2, {"every": 30, "duration": 0.5}),
        (1e6, 2, {"every": 31, "duration": 2}),
        (4, 0, {"every": 11, "replace": ["a"]}),
        (4, 1, {"every": 5, "duration": 2, "by": "operating"}),
    ],
)
def test_events_that_coincide_do_so_in_any_unit_of_time(unit, life, repair, task):
    def figures(unit):
        tasks = (
            [{key: own * unit if key in ("every", "duration") else own for key, own in task.items()}] if task else []
        )
        done = history(
            3300 * unit,
            {"a": {"life": life * unit, "repair": repair * unit}},
            modes=FLIGHTS["modes"],
            schedule=[{"mode": "flight", "duration": unit}, {"mode": "parked", "duration": 2 * unit}],
            repair_in=["parked"],
            maintenance=tasks,
        )
        rounds = sum(own.done.value for own in done.maintenance.values())
        return done.availability.value, done.failures.value, done.elements["a"].failures.value, rounds

    assert figures(unit) == pytest.approx(figures(1))
