from playwright.sync_api import expect

from reliability.studies.registry import example
from tests.browser.actions import field, finding, paste, press


def add_asset(page, name, **answers):
    press(page, "Add an asset")
    field(page, "Name of the asset").fill(name)
    for label, value in answers.items():
        field(page, label.replace("_", " ")).fill(str(value))


def test_assets_are_scored_on_described_scales_and_the_budget_is_spent(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=exposure")
    add_asset(page, "store", Threat=0.1, Consequence=100, Score_of_Value=6, Score_of_Envelope=12)
    add_asset(page, "workshop", Threat=0.1, Consequence=200, Score_of_Value=5)
    press(page, "Ordinary building, kept locked")
    expect(field(page, "Score of Envelope")).to_have_value("5")
    press(page, "Score Perimeter by parts")
    field(page, "Score of Site").fill("10")
    field(page, "Score of Parking").fill("4")
    press(page, "Add a threat scenario")
    field(page, "Name of the scenario").fill("theft")
    field(page, "Score of Envelope").fill("9")
    paste(
        field(page, "Measure, row 1"),
        [["fence", "workshop", 5, "theft", "Site", 8], ["door", "store", 5, "", "Envelope", 3]],
    )
    field(page, "Name of the asset").fill("garage")
    field(page, "Budget").fill("5")
    shot(page, "exposure-scenario")
    press(page, "Save and run")
    expect(page.get_by_text("Should be at most 10")).to_be_visible()
    expect(field(page, "Name of the asset")).to_have_value("store")
    field(page, "Score of Envelope").fill("4")
    press(page, "Save and run")
    # The garage's risk is 0.1 × (9 + (10 + 4) / 2) / 20 × 200 = 16, of which the fence takes 4. The store's is 4.
    text = finding(page)
    assert "Protect “garage” first: it carries 80 % of a total risk of 20.0" in text
    assert "is “fence”, which costs 5 and lowers the risk by 20 %, to 16.0" in text
    assert "judgements" in text


def test_a_system_is_picked_and_feedback_that_does_not_settle_is_named(page, server, api, project, shot):
    api.post("studies/", project=project, name="Plant", spec=example("cold_store_plant"))
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=exposure")
    field(page, "System model").select_option(label="Plant")
    field(page, "Must run unaided for, h").fill("72")
    field(page, "Outside supplies").fill("mains")
    paste(field(page.get_by_role("table", name="Stocks"), "Name, row 1"), [["diesel", 900, 25, "generator"]])
    paste(field(page, "Factor, row 1"), [["haste", "errors", 1.2], ["errors", "haste", 0.9]])
    press(page, "Save and run")
    text = finding(page)
    assert "“Plant” has 1 single point of failure" in text
    assert "any one of “machine room” and “roof”" in text
    assert "the system stops after 36.0 h" in text
    assert "The feedback through “haste” and “errors” does not settle" in text
    shot(page, "exposure-redundancy")
