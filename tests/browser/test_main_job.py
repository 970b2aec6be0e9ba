from playwright.sync_api import expect

from reliability.studies.registry import EXAMPLES
from tests.browser.actions import block, choose, describe, field, finding, paste, press
from tests.live import slow_system


def test_an_engineer_goes_from_test_data_to_a_shared_verdict_and_keeps_it_current(page, open_page, server, shot):
    # 1. A project and its equipment.
    page.goto(server.url)
    shot(page, "0-start")
    field(page, "Name").fill("Standby generator")
    press(page, "Create project")
    overview = page.url
    press(page, "Add equipment")
    field(page, "Name").fill("Cooling")
    field(page, "Design stage").select_option(label="Prototype")
    paste(field(page, "Indicator, row 1"), [["Reliability", 95, 2000]])
    paste(field(page, "Action, row 1"), [["Inspect the fans", 2000, 4]])
    field(page, "Restored after a failure").select_option(label="Yes")
    field(page, "Deteriorates by").select_option(label="Wear")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Write a share, not a percentage")
    expect(field(page, "Name")).to_have_value("Cooling")
    shot(page, "1-equipment-form")
    field(page, "Value, row 1").fill("0,95")
    press(page, "Save")
    expect(page.get_by_text("It is repaired, so downtime matters.")).to_be_visible()
    cooling = page.url
    shot(page, "1-equipment")
    press(page, "Add a part")
    field(page, "Name").fill("Fan")
    press(page, "Save")

    # 2. Data, attached to the part.
    press(page, "Add data")
    field(page, "File").set_input_files(EXAMPLES / "generator_fans.csv")
    expect(page.get_by_role("heading", name="70 units, 12 failures")).to_be_visible()
    shot(page, "2-upload")
    press(page, "Add data")
    expect(page.get_by_text("70 units, 12 failures. Attached to Fan")).to_be_visible()
    data = page.url
    shot(page, "2-data")

    # 3. The fit.
    press(page, "Fit life models")
    assert "Exponential model, the best fit to 12 failures among 70 units" in finding(page)
    press(page, "5. Weibull")
    expect(page.locator(".plot").first).to_have_attribute("data-drawn", "5. Weibull")
    expect(page.locator(".plot").first).to_contain_text("90 % bounds")
    shot(page, "3-fit")

    # 4. The model, by pointing.
    page.goto(cooling)
    press(page, "New study")
    shot(page, "4-kinds")
    page.get_by_role("link", name="Does the system meet its requirement?").click()
    expect(field(page, "Required reliability")).to_have_value("0.95")
    press(page, "Add in series")
    describe(page, "pump", "Analogues", Reliabilities_of_similar_items="0.991 0.994, 0.995 0.997")
    press(page, "Add in series")
    describe(page, "thermostat", "Test of units", Units_tested=200, Failures=201)
    press(page, "Add in series")
    describe(page, "fan A", "Fitted from data", Study_that_gives_its_life="generator_fans: life")
    press(page, "Add in parallel")
    describe(page, "fan B", "Like another element", Same_kind_as="fan A")
    choose(page, "group 1")
    field(page, "Block name").fill("airflow")
    expect(block(page, "airflow")).to_be_visible()
    press(page, "Save and run")
    expect(page.locator(".inspector").get_by_text("201 failures are more than the 200 units")).to_be_visible()
    shot(page, "4-model")
    field(page, "Failures").fill("1")

    # 5. The dashboard.
    press(page, "Save and run")
    assert "Reliability over 2 000 h is 0.982 (90 %: 0.968 to 0.992). Required 0.95: met." in finding(page)
    for title in ("How sure the figure is", "Each function against the requirement", "Which elements matter"):
        expect(page.locator(f'[data-drawn="{title}"]')).to_be_visible()
    expect(page.get_by_role("row", name="airflow 0.99")).to_contain_text("met")
    system = page.url
    shot(page, "5-dashboard")

    # 6. A report, read on a phone with no account.
    press(page, "Make a report")
    shot(page, "6-report-form")
    press(page, "Save report")
    press(page, "Share a link")
    report, link = page.url, page.locator("#share-link").inner_text()
    manager = open_page(viewport={"width": 390, "height": 800})
    manager.goto(link)
    expect(manager.locator(".badge").first).to_have_text("Met")
    expect(manager.locator(".badge").first).to_be_in_viewport()
    shot(manager, "6-shared")
    assert manager.evaluate("document.documentElement.scrollWidth") <= 390

    # 7. One more failure puts the chain out of date, and one action mends it.
    page.goto(data)
    paste(field(page, "time, row 1"), [[900, "failed", 1]])
    press(page, "Add rows")
    expect(page.get_by_text("71 units, 13 failures")).to_be_visible()
    manager.reload()
    expect(manager.get_by_text("Out of date.")).to_be_visible()
    page.goto(system)
    expect(page.get_by_text("Changed since this run: generator_fans")).to_be_visible()
    page.goto(overview)
    expect(page.locator(".entry .stale")).to_have_count(3)
    shot(page, "7-out-of-date")
    press(page, "Rerun the chain")
    expect(page.get_by_text("revision 2")).to_be_visible()
    expect(page.locator(".stale")).to_have_count(0)
    manager.reload()
    expect(manager.get_by_text("version 2: 71 units, 13 failures").first).to_be_visible()
    expect(manager.get_by_text("Out of date.")).to_have_count(0)

    page.goto(report)
    shot(page, "7-report")
    press(page, "Revoke the link")
    expect(page.get_by_role("button", name="Share a link")).to_be_visible()
    assert manager.goto(link).status == 404


def test_a_long_run_shows_its_progress_and_can_be_cancelled(page, api, server, project, shot):
    run = api.start(project, slow_system(20_000_000))
    page.goto(f"{server.url}/runs/{run['id']}/")
    expect(page.locator("[data-stage]")).to_have_text("Monte Carlo")
    assert 0.3 <= page.locator("progress").evaluate("bar => bar.value") < 1
    shot(page, "5-progress")
    press(page, "Cancel")
    expect(page.get_by_text("The run was cancelled.")).to_be_visible()


def test_the_worked_project_opens_with_its_verdicts_and_names_the_shared_elements(page, server, shot):
    page.goto(server.url)
    press(page, "Open the worked project")
    expect(page.get_by_role("row", name="Gas laser")).to_contain_text("Not yet shown")
    expect(page.get_by_role("row", name="Generator cooling")).to_contain_text("Met")
    shot(page, "worked-project")
    page.locator(".entry").get_by_role("link", name="Gas laser").click()
    expect(page.get_by_text("counted once: medium, resonator, generator and power_supply")).to_be_visible()
    shot(page, "laser")


def test_the_api_page_lists_the_routes_with_nothing_from_another_host(open_page, server, shot):
    page = open_page()
    page.goto(f"{server.url}/api/v1/")
    expect(page.locator('[data-path="/api/v1/studies/{id}/runs/"]')).to_be_visible()
    shot(page, "api")


def test_a_member_is_added_and_a_token_is_made_and_revoked(page, open_page, server, project, shot):
    colleague = open_page()
    colleague.goto(server.url)
    expect(colleague.get_by_text("No password yet?")).to_be_visible()
    shot(colleague, "signed-out")
    colleague.goto(server.ask("link", "colleague", "--port", str(server.port)))
    assert colleague.goto(f"{server.url}/projects/{project}/").status == 404

    page.goto(f"{server.url}/projects/{project}/settings/")
    field(page, "User name").fill("colleague")
    press(page, "Add or change")
    expect(page.get_by_role("row", name="colleague")).to_contain_text("Viewer")
    shot(page, "members")
    assert colleague.reload().status == 200
    expect(colleague.get_by_role("button", name="New study")).to_have_count(0)

    colleague.get_by_role("link", name="colleague").click()
    field(colleague, "Name of the token").fill("Test bench")
    press(colleague, "New token")
    headers = {"Authorization": f"Token {colleague.locator('.notice code').inner_text()}"}
    shot(colleague, "account")
    assert colleague.request.get(f"{server.url}/api/v1/projects/", headers=headers).json()["count"] == 1
    press(colleague, "Revoke")
    expect(colleague.get_by_text("Test bench")).to_have_count(0)
    assert colleague.request.get(f"{server.url}/api/v1/projects/", headers=headers).status == 401
