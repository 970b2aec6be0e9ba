"""A report is composed and approved, and a manager reads it on a phone."""

import pypdf
from playwright.sync_api import expect

from tests.browser.actions import field, press

PHONE = {"viewport": {"width": 390, "height": 750}, "is_mobile": True, "has_touch": True}


def test_a_manager_sees_the_verdict_how_sure_it_is_and_what_to_do_within_one_screen(page, open_page, api, server, shot):
    project = api.post("projects/example/")["id"]
    for run in api.get(f"runs/?project={project}")["results"]:
        api.ended(run)
    page.goto(f"{server.url}/projects/{project}/")
    page.locator(".entry").get_by_role("link", name="Gas laser").click()
    press(page, "Make a report")
    field(page, "Note to the reader").fill("Оценка на этапе проекта. <b>Not bold</b>")
    field(page, "Add a result").select_option(label="Fan life, run 1")
    field(page, "Your words on Fan life, run 1").fill("The fans cool the generator.")
    for name in ("Up: Fan life, run 1", "Down: Fan life, run 1"):
        press(page, name)
    shot(page, "manager-1-composer")
    press(page, "Save report")
    expect(page.locator(".result > h2")).to_have_text(["Gas laser", "Fan life"])
    press(page, "Approve")
    expect(page.get_by_text("Approved by engineer")).to_be_visible()
    expect(page.get_by_role("button", name="Edit", exact=True)).to_have_count(0)
    field(page, "How long the link works").select_option(label="for a week")
    press(page, "Share a link")
    link = page.locator("#share-link").inner_text()
    shot(page, "manager-2-report")

    phone = open_page(**PHONE)
    phone.goto(link)
    for words in ("The requirement is not yet shown to be met.", "0.9914 (90", "What to do next", "Test “generator”"):
        expect(phone.get_by_text(words).first).to_be_in_viewport(ratio=1)
    expect(phone.get_by_text("<b>Not bold</b>")).to_be_visible()
    shot(phone, "manager-3-phone")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390
    with phone.expect_download() as download:
        press(phone, "PDF")
    assert "Оценка на этапе проекта" in pypdf.PdfReader(download.value.path()).pages[0].extract_text()
