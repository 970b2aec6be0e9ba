from playwright.sync_api import expect

from tests.live import slow_system, until


def test_an_administrator_sees_the_queue_and_the_workers(open_page, server, api, project, shot):
    page = open_page()
    page.goto(server.ask("link", "operator", "--admin", "--port", str(server.port)))
    run = api.start(project, slow_system(20_000_000))
    until(lambda: api.get(f"runs/{run['id']}/")["stage"] == "Monte Carlo")
    page.get_by_role("link", name="Queue").click()
    api.post(f"runs/{run['id']}/cancel/", 200)
    expect(page.get_by_text("the workers and the sweep all answer")).to_be_visible()
    expect(page.get_by_role("row").filter(has_text="engineer").first).to_contain_text("System")
    shot(page, "operations")
    page.get_by_role("button", name="Refresh").click()
    expect(page.get_by_text("Nothing is running.")).to_be_visible()
