import pytest
from playwright.sync_api import expect

from reliability.studies import registry, runner
from tests.browser.actions import block, field, finding, paste, press

EXAMPLES = [(kind, name) for kind, entry in registry.KINDS.items() for name in entry.examples]


@pytest.mark.parametrize(("kind", "name"), EXAMPLES)
def test_each_example_opens_in_its_form_and_gives_the_finding_that_its_file_gives(
    page, server, project, shot, kind, name
):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind={kind}&example={name}")
    expect(field(page, "Name")).not_to_be_empty()
    shot(page, f"form-{name}")
    press(page, "Save and run")
    expected = runner.run_file(registry.EXAMPLES / f"{name}.yaml").blocks()[0]["text"]
    assert expected.replace("\u00a0", " ") in finding(page)
    shot(page, f"result-{name}")


def test_a_markov_chain_is_typed_into_a_grid_and_drawn_as_it_is_typed(page, server, project):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=markov")
    paste(field(page, "From, row 1"), [["up", "down", 0.01], ["down", "up", 0.09]])
    for label, value in (("Starts in", "up"), ("States in which it works", "up"), ("Time, h", "10")):
        field(page, label).fill(value)
    expect(page.get_by_role("img", name="State diagram")).to_contain_text("start, works")
    press(page, "Save and run")
    assert "0.9 in the long run" in finding(page)


def test_an_accelerated_test_is_pasted_and_described_in_grids(page, server, project):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=accelerated_life")
    field(page, "Data").select_option(label="Rows typed or pasted here")
    paste(
        field(page, "time, row 2"),
        [[800, "failed", 1, 10], [1200, "failed", 1, 10], [200, "failed", 1, 20], [300, "failed", 1, 20]],
    )
    paste(field(page.get_by_role("table", name="Stresses"), "Column, row 1"), [["stress", "Inverse power"]])
    paste(field(page.get_by_role("table", name="Conditions of use"), "Column, row 1"), [["stress", 5]])
    field(page, "Life model").select_option("exponential")
    press(page, "Save and run")
    # Life falls fourfold as stress doubles, so the mean is 4000 at 5, and B10 is 4000 × 0.10536.
    assert "10 % fail by 421 h" in finding(page)


def test_the_calculator_answers_with_bounds_and_two_data_sets_are_compared(page, server, api, project, shot):
    spec = {
        "kind": "life_fit",
        "models": ["weibull"],
        "data": [{"time": t} for t in (410, 520, 640, 700, 810, 905)] + [{"time": 500, "status": "s", "count": 8}],
    }
    spec["compare"] = [{"time": t} for t in (1300, 1550, 1720, 1900, 2200)]
    page.goto(f"{server.url}/runs/{api.ended(api.start(project, spec))['id']}/")
    expect(page.get_by_text("The two data sets differ")).to_be_visible()
    for label, value in (
        ("Mission time, h", 100),
        ("Age at its start, h", 400),
        ("Next period, h", 200),
        ("Planned cost", 1),
    ):
        field(page, label).fill(str(value))
    press(page, "Calculate")
    expect(page.get_by_text("Give both costs.")).to_be_visible()
    field(page, "Cost of a failure").fill("10")
    press(page, "Calculate")
    expect(page.locator("#calculator .figures > div")).to_have_count(4)
    expect(page.locator("#calculator .figures small").first).to_contain_text(" to ")
    shot(page, "calculator")


def test_an_ambiguous_file_is_asked_about_and_need_not_be_chosen_again(page, server, project, tmp_path, shot):
    (tmp_path / "bench.csv").write_text("time;censor\n10;1\n20;0\n30;0\n")
    page.goto(f"{server.url}/projects/{project}/datasets/new/")
    field(page, "File").set_input_files(tmp_path / "bench.csv")
    press(page, "Add data")
    expect(page.get_by_role("alert")).to_contain_text("Row 2, column 'censor'")
    press(page, "1 is a suspension, 0 a failure")
    expect(page.get_by_text("3 units, 2 failures")).to_be_visible()
    press(page, "Add data")
    press(page, "Edit rows")
    field(page, "time, row 3").fill("2O")
    press(page, "Save as a new version")
    expect(page.get_by_role("alert")).to_contain_text("Row 3, column 'time': '2O' is not a number")
    shot(page, "rows")
    press(page, "Remove row 3")
    press(page, "Save as a new version")
    expect(page.get_by_text("2 units, 1 failure")).to_be_visible()


def test_users_text_stays_text_in_pages_plots_and_diagrams(page, server, api, project):
    name = "<b>x</b><img src=y>"
    elements = {name: {"tested": {"units": 20, "failures": 1}}, "other": {"reliability": 0.9}}
    run = api.start(
        project, {"kind": "system", "time": 1, "elements": elements, "functions": {"f": {"all": list(elements)}}}, name
    )
    page.goto(f"{server.url}/runs/{api.ended(run)['id']}/")
    expect(page.locator("h1")).to_have_text(name)
    expect(page.locator('[data-drawn="Which elements matter"] .ytick', has_text=name)).to_be_visible()
    expect(block(page, name)).to_contain_text(name)
    expect(page.locator("main b, main img")).to_have_count(0)
