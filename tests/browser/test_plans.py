from playwright.sync_api import expect

from reliability.studies.registry import example
from tests.browser.actions import describe, field, finding, paste, press


def fill(place, values):
    for label, value in values.items():
        field(place, label).fill(str(value))


def judged(page, server, project, source, shot):
    """The finding of a system of one element, which takes its life from this study."""
    page.goto(f"{server.url}/projects/{project}/")
    press(page, "New study")
    page.get_by_role("link", name="Does the system meet its requirement?").click()
    fill(page, {"Time, h": 24, "Required reliability": 0.95})
    press(page, "Add in series")
    describe(page, "supply", "Fitted from data", Study_that_gives_its_life=source)
    shot(page, "walk2-5-system")
    press(page, "Save and run")
    assert "Required 0.95: met." in finding(page)
    return finding(page)


def test_an_engineer_plans_a_test_follows_it_to_acceptance_and_carries_it_to_a_verdict(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/")
    press(page, "New study")
    page.get_by_role("link", name="How long must we test").click()
    fill(page, {"Name": "Supply test", "Good MTBF, h": 2000, "Bad MTBF, h": 1000})
    fill(page, {"Producer's risk": 0.1, "Consumer's risk": 0.1, "Units on test": 20})
    shot(page, "walk2-1-form")
    press(page, "Save and run")
    assert "37 % less than a fixed-length test" in finding(page)
    shot(page, "walk2-2-plan")
    plan = page.url

    def report(failures, now):
        page.goto(plan)
        press(page, "Edit")
        field(page, "These times are").select_option(label="Calendar time since the start")
        fill(page, {"Failures at, h": failures, "Time now, h": now})
        press(page, "Save and run")
        return finding(page)

    assert "Continue: 1 failure in 4 000 h of total time" in report("60", 200)
    shot(page, "walk2-3-continue")
    assert "Accept: the test reached 7 690 h of total time with 2 failures" in report("60 250", 400)
    expect(page.get_by_text("To carry this test into a system")).to_be_visible()
    shot(page, "walk2-4-accepted")

    # Two failures in 8 000 h leave exp(-24 × 2.5 / 8 000) = 0.9925.
    assert "Reliability over 24 h is 0.9925" in judged(page, server, project, "Supply test", shot)
    shot(page, "walk2-6-verdict")
    system = page.url
    report("60 250", 500)
    page.goto(system)
    expect(page.get_by_text("Changed since this run: Supply test")).to_be_visible()


def test_a_test_is_planned_followed_in_a_data_set_to_its_decision_and_the_data_fitted(page, server, api, project, shot):
    rows = [
        {"entry": 0, "time": 60, "status": "failed", "count": 1},
        {"entry": 0, "time": 200, "status": "running", "count": 19},
    ]
    data = api.post("datasets/", project=project, name="Bench", rows=rows)["id"]
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=test_plan")
    expect(field(page, "Reliability to show")).to_be_hidden()
    fill(page, {"Good MTBF, h": 2000, "Bad MTBF, h": 1000, "Producer's risk": 0.1, "Consumer's risk": 0.1})
    fill(page, {"Most failures": 5, "Units on test": 20})
    field(page, "Failed units are replaced").uncheck()
    field(page, "Or a table of the test").select_option(data)
    press(page, "Save and run")
    expect(page.get_by_role("alert")).to_contain_text("at least 15 failures")
    shot(page, "plan-refused")
    field(page, "Most failures").fill("")
    press(page, "Save and run")
    assert "Continue: 1 failure in 3 860 h of total time" in finding(page)
    expect(page.get_by_text("The plan, for the test bench")).to_be_visible()
    study = page.url

    page.goto(f"{server.url}/datasets/{data}/")
    paste(page.locator('[data-cell="0,0"]'), [[200, 400, "running", 19]])
    press(page, "Add rows")
    expect(page.get_by_role("heading", name="Version 2")).to_be_visible()
    page.goto(study)
    expect(page.get_by_text("Out of date").first).to_be_visible()
    press(page, "Run")
    expect(page.locator(".finding")).to_contain_text("Accept: the test reached")
    shot(page, "plan-accepted")
    page.goto(f"{server.url}/datasets/{data}/")
    press(page, "Fit life models")
    assert "1 failure" in finding(page)
    shot(page, "plan-fitted")
    assert "Reliability over 24 h is 0.99" in judged(page, server, project, "Bench: life", shot)
    shot(page, "plan-fitted-verdict")


def test_the_form_keeps_only_the_chosen_designs_fields(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=test_plan&example=acceptance_test")
    field(page, "Design").select_option("success_run")
    expect(field(page, "Good MTBF, h")).to_be_hidden()
    field(page, "Reliability to show").fill("0.9")
    field(page, "Design").select_option("given")
    fill(page, {"Accept at, h": "3750 5400 7050", "Reject by, h": "0 0 570", "Failures at, h": "200 500"})
    shot(page, "plan-given-form")
    press(page, "Save and run")
    assert "Reject: failure 2 came at 500 h" in finding(page)
    expect(page.get_by_text("Not used by")).to_have_count(0)
    shot(page, "plan-rejected")


def test_a_limit_state_takes_its_life_and_its_drift_from_other_studies(page, server, api, project, shot):
    times = [{"time": 1000 * time} for time in (41, 52, 58, 64, 70, 73, 81, 90)]
    fit = {"kind": "life_fit", "time_unit": "km", "models": ["weibull"], "data": times}
    api.post("studies/", project=project, name="Caliper life", spec=fit)
    api.post("studies/", project=project, name="Pad wear", spec=example("brake_pads"))
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=limit_state")
    field(page, "Unit of time").fill("km")
    fill(page, {"Age now, km": 30000, "Look ahead to age, km": 120000})
    fill(page, {"Negligible up to": 0.002, "Acceptable up to": 0.01, "Undesirable up to": 0.03})
    press(page, "Add a failure type")
    field(page, "Name of the failure type").fill("seizure")
    field(page, "Cost of one failure").select_option("lognormal")
    fill(page, {"Cost's mu": 6, "Cost's sigma": 0.4})
    field(page, "Life from a study").select_option(label="Caliper life")
    paste(field(page, "At age, row 1"), [[20000, 0.5]])
    press(page, "Add a parameter")
    field(page, "Name of the parameter").fill("pad thickness")
    fill(page, {"Reading now": 7, "Least allowed": 3})
    field(page, "Drift from a study").select_option(label="Pad wear")
    field(page.get_by_role("group", name="Replacement, like for like"), "Cost").fill("400")
    shot(page, "limit-form")
    press(page, "Save and run")
    text = finding(page)
    assert text.startswith("Continue.")
    assert "km (90 %: " in text.split("safe until")[1]
    expect(page.get_by_text("The path to the decision")).to_be_visible()
    expect(page.get_by_role("cell", name="Weibull fit: Caliper life")).to_be_visible()
    shot(page, "limit-linked")
