"""What works alike everywhere, and joining a team."""

from playwright.sync_api import expect

from tests.browser.actions import field, press

SYSTEM = {"kind": "system", "time": 100, "elements": {"seal": {"tested": {"units": 20, "failures": 1}}}}


def more(page, name):
    page.get_by_text("More", exact=True).click()
    press(page, name)


def test_a_study_is_found_renamed_duplicated_deleted_and_restored(page, api, server, project, shot):
    api.ended(api.start(project, SYSTEM, "Уплотнение вала"))
    page.goto(server.url)
    field(page, "Search").fill("УПЛОТНЕНИЕ")
    field(page, "Search").press("Enter")
    shot(page, "search")
    page.get_by_role("link", name="Уплотнение вала").click()
    page.get_by_text("More", exact=True).click()
    field(page, "New name").fill("Shaft seal")
    shot(page, "menu")
    press(page, "Rename")
    expect(page.locator("h1")).to_have_text("Shaft seal")
    more(page, "Duplicate")
    expect(page.locator("h1")).to_have_text("Shaft seal (copy)")
    more(page, "Delete")
    page.get_by_role("link", name="History and deleted").click()
    expect(page.get_by_text("name: Уплотнение вала → Shaft seal")).to_be_visible()
    shot(page, "history")
    press(page, "Restore")
    expect(page.locator("h1")).to_have_text("Shaft seal (copy)")


def test_the_overview_shows_how_the_estimate_moved_and_two_runs_are_compared(page, api, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/")
    shot(page, "overview-empty")
    wanted = [{"indicator": "reliability", "value": 0.9, "time": 100}]
    item = api.post("equipment/", project=project, name="Pump", requirements=wanted)["id"]
    first = api.ended(api.start(project, SYSTEM, "Pump", equipment=item))
    page.goto(f"{server.url}/equipment/{item}/edit/")
    field(page, "Design stage").select_option(label="Pilot batch")
    press(page, "Save")
    expect(page.get_by_role("heading", name="Pump", exact=True).first).to_be_visible()
    page.wait_for_url(f"**/equipment/{item}/")
    tested = SYSTEM | {"elements": {"seal": {"tested": {"units": 200, "failures": 3}}}}
    api.call("PATCH", f"studies/{first['study']}/", 200, json={"spec": tested})
    api.ended(api.post(f"studies/{first['study']}/runs/", 202))
    page.goto(f"{server.url}/projects/{project}/")
    for words in ("The requirement is met.", "Concept · run 1", "Pilot batch · run 2"):
        expect(page.get_by_text(words)).to_be_visible()
    shot(page, "overview")
    page.locator(".chain a").click()
    page.get_by_role("link", name="compare", exact=True).click()
    expect(page.get_by_role("row", name="elements › seal › tested › units")).to_contain_text("200")
    shot(page, "compare")


def test_a_project_is_exported_and_imported(page, api, server, project):
    api.ended(api.start(project, SYSTEM, "Seal"))
    page.goto(f"{server.url}/projects/{project}/")
    with page.expect_download() as download:
        press(page, "Export")
    page.goto(server.url)
    field(page, "Archive exported from Bathtub").set_input_files(download.value.path())
    press(page, "Import")
    expect(page.get_by_text("Reliability over 100")).to_be_visible()
    assert project not in page.url


def test_an_invited_colleague_makes_an_account_and_signs_in_with_it(page, open_page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/settings/")
    field(page, "Role of the invited").select_option("engineer")
    press(page, "Invite")
    link = page.get_by_role("alert").inner_text().split()[-1]
    shot(page, "invited")
    colleague, password = open_page(), "a long enough phrase"
    colleague.goto(link)
    for label, value in (("Name", "invited"), ("Password", password), ("The same again", password)):
        field(colleague, label).fill(value)
    shot(colleague, "invitation")
    press(colleague, "Create my account")
    colleague.get_by_role("link", name="invited").click()
    shot(colleague, "account")
    press(colleague, "Sign out")
    colleague.wait_for_url("**/sign-in/")
    colleague.goto(f"{server.url}/projects/{project}/")
    for label, value in (("Name", "invited"), ("Password", password)):
        field(colleague, label).fill(value)
    shot(colleague, "sign-in")
    press(colleague, "Sign in")
    expect(colleague.get_by_role("button", name="New study")).to_be_visible()


def test_an_integrator_tries_the_api_from_its_page(open_page, server, shot):
    page = open_page()
    page.goto(f"{server.url}/api/v1/")
    press(page, "Authorize")
    page.locator(".modal-ux input").fill(f"Token {server.ask('token', 'integrator')}")
    page.locator(".modal-ux .authorize").click()
    page.locator(".modal-ux .btn-done").click()
    route = page.locator("#operations-projects-projects_create")
    route.locator(".opblock-summary-control").click()
    press(route, "Try it out")
    route.locator("textarea").fill('{"name": "From the page"}')
    press(route, "Execute")
    expect(route.locator(".live-responses-table")).to_contain_text('"role": "owner"')
    shot(page, "integrator")
