import csv
import io

from playwright.sync_api import expect

from reliability.studies import registry
from tests.browser.actions import choose, describe, field, finding, paste, press

CSV = "Download the table as CSV"


def stored(page, api):
    """The study whose page is open."""
    expect(page.get_by_text("It has not been run yet")).to_be_visible()
    return api.get(f"studies/{page.url.rstrip('/').rsplit('/', 1)[1]}/")["spec"]


def add_plan(page, name, place, key):
    press(page, "Add a plan")
    page.get_by_label("Name of the plan").last.fill(name)
    page.get_by_label("What to change").last.select_option(label=place)
    page.get_by_label("Input to change").last.select_option(label=key)


def test_a_simulation_is_built_by_pointing_and_two_plans_are_compared(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=simulation")
    field(page, "Horizon, h").fill("10000")
    field(page, "Runs").fill("2000")
    press(page, "Add in series")
    describe(page, "pump", "Life model")
    inspector = page.locator(".inspector")
    field(inspector, "Life: fixed or random").select_option("weibull")
    for label, value in (("shape", 4), ("scale, h", 500), ("Repair, h", 40), ("Spare", "pump")):
        field(inspector, label).fill(str(value))
    paste(field(page, "Mode, row 1"), [["work", 1, "The whole system"], ["rest", 0, "Nothing"]])
    for mode, hours in (("work", "16"), ("rest", "8")):
        press(page, "Add a stage")
        schedule = page.locator('[data-path="spec.schedule"] .listed').last
        field(schedule, "Mode").select_option(mode)
        field(schedule, "Duration, h").fill(hours)
    field(page, "Number of crews, row 1").fill("1")
    press(page, "Add a task")
    task = page.locator('[data-path="spec.maintenance"]')
    for label, value in (("Name of the task", "overhaul"), ("Every, h", "900"), ("Duration, h", "4")):
        field(task, label).fill(value)
    field(task, "Replace").select_option("pump")
    add_plan(page, "often", "Task overhaul", "Every")
    field(page, "Task overhaul: Every, h").fill("-3")
    add_plan(page, "never", "Task overhaul", "Leave it out")
    press(page, "Save and run")
    expect(page.locator('[data-path="spec.plans"] .error')).to_contain_text("Should be above 0")
    field(page, "Task overhaul: Every, h").fill("360")
    shot(page, "simulation-form")
    press(page, "Save and run")
    assert "The plan “often” raises availability the most" in finding(page)
    differences = page.locator("table", has=page.get_by_role("columnheader", name="Against"))
    expect(differences.locator("tbody tr")).to_have_count(3)
    expect(differences.locator("tbody tr").first).to_contain_text("+0.0")
    expect(differences.locator("tbody tr").last).to_contain_text("−0.0")
    expect(page.locator('[data-drawn="Run 1, event by event"]')).to_contain_text("Removed")
    shot(page, "simulation-plans")
    with page.expect_download() as order:
        press(page.locator(".tabled", has=page.get_by_role("heading", name="Spares", exact=True)), CSV)
    (pump,) = csv.DictReader(io.StringIO(order.value.path().read_text(encoding="utf-8-sig")))
    # With no deliveries, the stock must cover all that a run uses.
    stock = next(int(cell) for title, cell in pump.items() if title.startswith("Stock that suffices"))
    assert (pump["Spare"], stock) == ("pump", int(pump["Used in 95 % of runs, at most"]))


def test_one_action_turns_a_system_into_a_simulation_that_agrees_with_it(page, server, api, project, shot):
    unit = {"life": {"model": "weibull", "shape": 2, "scale": 1000}}
    pair = {
        "kind": "system",
        "time": 1000,
        "elements": {"a": unit, "b": unit},
        "functions": {"top": {"any": ["a", "b"]}},
    }
    system = api.ended(api.start(project, pair, "Pair"))
    page.goto(f"{server.url}/studies/{system['study']}/")
    press(page, "Turn into a simulation")
    shot(page, "simulation-from-system")
    press(page, "Save and run")
    assert "Reliability over 1 000 h" in finding(page)
    found = api.get(f"runs/{api.get(f'runs/?project={project}')['results'][0]['id']}/")["result"]["reliability"]
    assert abs(found["value"] - system["result"]["reliability"]) < 4 * found["standard_error"]


def test_renaming_an_element_renames_it_in_tasks_assemblies_and_ties_and_can_be_undone(
    page, server, api, project, shot
):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=simulation&example=booster_station")
    choose(page, "strainer")
    field(page, "Block name").fill("sieve")
    expect(page.get_by_role("button", name="Take sieve out of “Replace”")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_role("button", name="Take strainer out of “Replace”")).to_be_visible()
    choose(page, "motor A")
    field(page, "Block name").fill("drive")
    shot(page, "simulation-inspector")
    press(page, "Save")
    expected = str(registry.example("booster_station")).replace("motor A", "drive")
    assert str(stored(page, api)) == expected


def test_elements_are_pasted_with_their_lives_and_keep_what_the_grid_does_not_show(page, server, api, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=simulation&example=booster_station")
    page.get_by_text("All elements, as a grid").click()
    sheet = page.get_by_role("table", name="Elements")
    field(sheet, "Life, row 1").fill("lognormal 8.5 0.4")
    paste(field(sheet, "Name, row 10"), [["gauge", "weibull 2 900", "1e-5", "3", "gauge", "", "yes"]])
    shot(page, "simulation-grid")
    press(page, "Save")
    elements = stored(page, api)["elements"]
    assert elements["bearing A"] == {
        "life": {"model": "lognormal", "mu": 8.5, "sigma": 0.4},
        "causes": {"motor A": 0.2},
    }
    life = {"model": "weibull", "shape": 2, "scale": 900}
    assert elements["gauge"] == {"life": life, "sudden_rate": 1e-5, "repair": 3, "spare": "gauge", "latent": True}
