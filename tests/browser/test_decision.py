from playwright.sync_api import expect

from tests.browser.actions import field, finding, paste, press

CRITERIA = [["life", "More is better", "h"], ["cost", "Less is better"], ["mass", "Less is better", "kg", 60]]
DESIGNS = [
    ["single", 9000, 100, 30],
    ["duplex", 21000, 190, 52],
    ["derated", 15000, 135, 38],
    ["triplex", 30000, 280, 75],
]


def begin(page, server, project):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=decision")
    paste(field(page, "Criterion, row 1"), CRITERIA)
    paste(field(page, "Alternative, row 1"), DESIGNS)


def saved(api, project):
    (study,) = [own for own in api.get(f"studies/?project={project}")["results"] if own["kind"] == "decision"]
    return api.get(f"studies/{study['id']}/")


def test_designs_are_pasted_and_weighed_in_pairs_and_a_renamed_criterion_keeps_its_numbers(
    page, server, api, project, shot
):
    begin(page, server, project)
    press(page, "Compared in pairs")
    field(page, "life against cost").fill("2")
    field(page, "mass against life").fill("1/5")
    expect(field(page, "cost against life")).to_have_value("1/2")
    expect(field(page, "life against mass")).to_have_value("5")
    press(page, "Save and run")
    expect(page.get_by_text("This judgement is missing.").first).to_be_visible()
    field(page, "cost against mass").fill("4")
    field(page, "Criterion, row 1").fill("MTBF")
    expect(field(page, "MTBF, row 2")).to_have_value("21000")
    shot(page, "decision-pairs")
    press(page, "Save and run")
    assert "“duplex” is best by weighted sum" in finding(page)
    expect(page.locator(".figures")).to_contain_text("0.0212")
    expect(page.get_by_text("Excluded: past the limit on mass")).to_be_visible()
    assert saved(api, project)["spec"]["pairwise"] == [[1, 2, 5], ["1/2", 1, 4], ["1/5", "1/4", 1]]


def test_experts_ranks_follow_their_criteria_when_one_is_removed(page, server, api, project):
    begin(page, server, project)
    press(page, "Ranked by experts")
    paste(field(page.get_by_role("table", name="Experts' ranks"), "life, row 1"), [[1, 3, 2], [2, 3, 1], [1, 3, 2]])
    page.get_by_role("table", name="Criteria").get_by_label("Remove row 2").click()
    field(page, "Alternative, row 2").fill("single")
    press(page, "Save and run")
    expect(page.get_by_text("There are two called single.")).to_be_visible()
    field(page, "Alternative, row 2").fill("duplex")
    press(page, "Save and run")
    assert "is best" in finding(page)
    spec = saved(api, project)["spec"]
    assert spec["expert_ranks"] == [[1, 2], [2, 1], [1, 2]]
    assert spec["alternatives"]["duplex"] == {"life": 21000, "mass": 52}


def test_a_value_is_picked_from_another_study_and_goes_out_of_date_with_it(page, server, api, project, shot):
    test = {"kind": "small_sample", "units": 10, "failures": [400, 600], "duration": 10000, "replaced": True}
    source = api.post("studies/", project=project, name="Bench test", spec=test)
    begin(page, server, project)
    field(page, "Weight of life").fill("4")
    press(page, "Take a value from another study")
    for label, choice in (("Alternative", "derated"), ("Criterion", "life"), ("Study", "Bench test")):
        field(page, f"{label}, link 1").select_option(label=choice)
    expect(field(page, "Figure, link 1").locator("option")).to_have_text(["MTBF", "Failure rate"])
    expect(field(page, "life, row 3")).to_have_value("from Bench test")
    shot(page, "decision-linked-form")
    press(page, "Save and run")
    assert "“derated” is best" in finding(page)
    expect(page.locator("details", has_text="Values from other studies")).to_contain_text("50 000")
    shot(page, "decision-linked")
    api.call("PATCH", f"studies/{source['id']}/", 200, json={"spec": test | {"duration": 1000}})
    page.reload()
    expect(page.get_by_text("out of date").first).to_be_visible()
    page.goto(f"{server.url}/studies/{saved(api, project)['id']}/edit/")
    field(page, "life, row 3").fill("15000")
    expect(field(page, "Study, link 1")).to_have_count(0)
