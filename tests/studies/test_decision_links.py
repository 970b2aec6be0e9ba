import json

import pytest
from scipy import stats

from reliability.errors import InputError
from reliability.projects.chain import Chain
from reliability.projects.services import runs, studies
from reliability.studies import registry, runner
from reliability.studies.base.context import Folder
from tests.helpers import outcome, refusal, warned
from tests.world import work

TEST = {"kind": "small_sample", "units": 10, "failures": [400, 600], "duration": 1000, "replaced": True}
SYSTEM = {"kind": "system", "time": 10, "samples": 1000, "elements": {"a": {"tested": {"units": 99, "failures": 2}}}}
FIT = {"kind": "life_fit", "life": {"model": "exponential", "rate": 0.01}, "times": [10, 100]}


def choice(first, second=4000, **rule):
    return {"criteria": {"x": {"goal": "max", **rule}}, "alternatives": {"a": {"x": first}, "b": {"x": second}}}


@pytest.fixture
def link(tmp_path):
    def written(document, figure, name="other", **more):
        (tmp_path / f"{name}.json").write_text(json.dumps(document))
        return {"from": str(tmp_path / f"{name}.json"), "figure": figure, **more}

    return written


def taken(given):
    return outcome("decision", **choice(given)).result.linked["a"]["x"]


def test_a_value_comes_with_its_interval_and_the_finding_says_when_that_could_change_the_winner(link):
    done = outcome("decision", **choice(link(TEST, "mtbf"), limit=2000))
    figure = done.result.linked["a"]["x"]
    assert (figure.value, figure.lower) == pytest.approx((5000, 2e4 / stats.chi2.ppf(0.95, 6)))
    assert (done.result.best, done.result.could_win) == ("a", ["b"])
    assert "“b” could overtake it" in done.blocks()[0]["text"]
    assert warned(done, "spans the limit")
    assert outcome("decision", **choice(link(TEST, "mtbf"), 1000)).result.could_win == []


def test_any_number_of_a_result_can_be_named_by_its_key_and_keeps_the_right_interval(link):
    system = runner.run(SYSTEM).result
    for key, ends in {
        "unreliability": (system.unreliability_lower, system.unreliability_upper),
        "functions.a.reliability": (system.lower, system.upper),
    }.items():
        figure = taken(link(SYSTEM, key))
        assert (figure.lower, figure.upper) == ends
    assert taken(link(SYSTEM, "half_width")).model_dump_json(include={"lower"}) == '{"lower":null}'
    assert taken(link(FIT, "fits.exponential.reliability.1")).value == pytest.approx(0.36787944)
    assert taken(link(FIT, "reliability", time=100)).value == pytest.approx(0.36787944)
    assert taken(link(FIT, "reliability")).time == 10


@pytest.mark.parametrize("kind", [kind for kind, card in registry.KINDS.items() if card.figures])
def test_every_figure_that_the_form_offers_is_in_its_kinds_result(kind, link):
    document = registry.example(next(iter(registry.KINDS[kind].examples)))
    for figure in registry.KINDS[kind].figures:
        assert runner.check({"kind": "decision", **choice(link(document, figure))}, Folder()).kind == "decision"


def test_a_simulation_gives_its_headline_figures_and_its_reliability_is_that_at_the_horizon(link):
    pump = {"life": {"model": "exponential", "rate": 0.01}, "repair": 5}
    simulation = {"kind": "simulation", "horizon": 100, "runs": 200, "elements": {"pump": pump}}
    found = runner.run(simulation).result
    for figure in registry.KINDS["simulation"].figures:
        own = getattr(found, {"mtbf": "mean_time_between_failures"}.get(figure, figure))
        assert taken(link(simulation, figure)).value == pytest.approx(own.value), figure
    assert taken(link(simulation, "reliability")).time == 100
    assert taken(link(simulation, "reliability", time=40)).value > found.reliability.value


def test_warnings_are_passed_on_and_unlike_figures_are_not_compared_silently(link):
    idle = SYSTEM | {"elements": SYSTEM["elements"] | {"spare": {"reliability": 1}}, "top": "a", "time": 20}
    done = outcome("decision", **choice(link(SYSTEM, "reliability"), link(idle, "reliability", "longer")))
    assert warned(done, "In 'longer': No function uses 'spare'")
    assert warned(done, "Reliability at 10 h from 'other', and Reliability at 20 h from 'longer'")
    days = link(TEST | {"time_unit": "days"}, "mtbf", "days")
    assert "'days' is in days and 'other' in h" in refusal("decision", **choice(link(TEST, "mtbf"), days))


@pytest.mark.parametrize(
    ("document", "figure", "more", "words"),
    [
        (TEST, "mtfb", {}, "alternatives.a.x.figure: 'other' gives no number called 'mtfb'. Did you mean 'mtbf'?"),
        (TEST | {"failures": []}, "mtbf", {}, "no finite value"),
        (TEST | {"units": -1}, "mtbf", {}, "alternatives.a.x: In 'other': units"),
        (SYSTEM, "top", {}, "gives no number"),
        (SYSTEM, "availability", {}, "Its result has none"),
        (FIT, "reliability", {"time": 50}, "only at 10 and 100 h"),
        ({"kind": "decision", **choice({"from": "other.json", "figure": "best"})}, "best", {}, "could loop"),
    ],
)
def test_a_link_that_cannot_give_a_number_is_refused(link, document, figure, more, words):
    assert words in refusal("decision", **choice(link(document, figure, **more)))


def test_a_decision_goes_out_of_date_with_what_its_sources_use_and_cannot_point_at_itself(world):
    spec = {"kind": "decision", **choice({"from": {"study": str(world.system.id)}, "figure": "reliability"}, 0.5)}
    study = studies.create(world.user, world.project, spec, name="Choice")
    run = runs.start(world.user, study)
    work()
    run.refresh_from_db()
    assert run.result["values"]["a"]["x"] == world.run.result["reliability"]
    assert Chain(world.project.id).is_current(run)
    studies.update(world.user, world.fit, spec=world.fit.spec | {"models": ["weibull"]})
    assert Chain(world.project.id).changes_since(run) == ["Fit"]
    assert Chain(world.project.id).study_out_of_date(study.id)
    for source, words in (
        ({"study": str(study.id)}, "cannot rest on itself"),
        ("gas_laser.yaml", "never opens a file"),
    ):
        with pytest.raises(InputError, match=words):
            studies.update(world.user, study, spec=spec | choice({"from": source, "figure": "best"}))
