import os

import pytest
from playwright.sync_api import expect

from tests.browser.actions import block, press
from tests.live import Server

COMMANDS = [path for path in os.environ.get("BATHTUB_INSTALLED", "").split(os.pathsep) if path]
NONE = pytest.param(None, marks=pytest.mark.skip(reason="BATHTUB_INSTALLED names no installed copy of the command."))


@pytest.fixture(params=COMMANDS or [NONE])
def server(request, tmp_path):
    installed = Server(tmp_path, request.param)
    # It was installed as the README says, so it has SQLite alone.
    installed.database = ""
    yield installed.start()
    installed.stop()


def test_an_installed_copy_serves_the_worked_project_with_its_styles_scripts_and_plots(open_page, server):
    page = open_page()
    page.goto(server.link)
    press(page, "Open the worked project")
    expect(page.get_by_role("row", name="Generator cooling")).to_contain_text("Met")
    page.locator(".entry").get_by_role("link", name="Gas laser").click()
    expect(page.locator("[data-drawn]")).to_have_count(3)
    expect(block(page, "generator")).to_be_visible()
    expect(page.locator(".finding")).to_have_css("border-left-width", "5px")
