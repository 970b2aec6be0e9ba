"""Chromium on a real server. With BATHTUB_SCREENSHOTS set to a folder, `shot` saves pictures there."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.helpers import program

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
# Installing the project in place fetches it.
AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
PATIENCE = 90_000
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("BATHTUB_CHROMIUM") or program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="package")
def signed_in(browser, server):
    context = browser.new_context()
    context.new_page().goto(server.link)
    return context.storage_state()


@pytest.fixture
def open_page(browser, server):
    """Every page must stay free of script errors, and must ask nothing of another host."""
    contexts, faults = [], []

    def opened(**options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1360, "height": 900}, **options}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda m: m.type == "error" and "status of 4" not in m.text and faults.append(m.text))
        page.on("request", lambda r: r.url.startswith((server.url, "data:", "blob:")) or faults.append(r.url))
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(open_page, signed_in):
    return open_page(storage_state=signed_in)


@pytest.fixture
def project(api, server):
    """The id of a new, empty project."""
    return api.post("projects/", name="Trials")["id"]


@pytest.fixture
def shot():
    """Each page that is shot must also have no serious finding from axe-core."""
    barriers = []

    def save(page, name):
        for plot in page.locator(".plot").all():
            expect(plot).to_have_class("plot js-plotly-plot")
        barriers.extend(f"{name}: {fault}" for fault in serious_faults(page))
        if folder := os.environ.get("BATHTUB_SCREENSHOTS"):
            page.wait_for_timeout(300)
            page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)

    yield save
    assert not barriers, "\n".join(barriers)


def serious_faults(page):
    # Evaluated, not added as a script, which the pages' content security policy would refuse.
    page.evaluate(AXE.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
    return [
        f"{fault['id']} at {node['html'][:160]}"
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"][:3]
    ]
