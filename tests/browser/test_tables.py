"""The page on which a table comes in."""

from playwright.sync_api import expect

from tests.browser.actions import field, finding, paste, press
from tests.formats.workbooks import xlsx


def choose_file(page, name, content):
    field(page, "File").set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def understood(page, summary):
    expect(page.locator("[data-preview]:not(.waiting) .understood h2")).to_have_text(summary)


def chosen(page, label):
    return field(page, label).locator("option:checked")


def test_the_page_says_that_it_is_reading_and_stays_legible_meanwhile(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/datasets/new/")
    held = []
    page.route(page.url, lambda route: held.append(route))
    sign = "getComputedStyle(document.querySelector('[data-preview]'), '::before').content"
    with page.expect_request(page.url):
        choose_file(page, "pumps.csv", b"time,status\n120,failed\n300,suspended\n")
    assert "Reading the table" in page.evaluate(sign)
    shot(page, "table-waiting")
    held.pop().continue_()
    understood(page, "2 units, 1 failure")
    assert page.evaluate(sign) == "none"


def test_a_file_is_previewed_its_questions_answered_and_its_reading_corrected_after_saving(page, server, project, shot):
    content = """Испытания насосов;;;;
;;;;
№;Наработка, ч;Состояние;Пробег;Примечание
1;1.234;отказ;10;<b>течь</b>
2;950;списан;20;
3;2.000;исправен;30;
""".encode("cp1251")
    page.goto(f"{server.url}/projects/{project}/datasets/new/")
    choose_file(page, "насосы.csv", content)
    expect(page.get_by_role("alert")).to_contain_text("Row 5, column 'Состояние': 'списан' is not a known status")
    expect(chosen(page, "Encoding")).to_have_text("Windows-1251 (found)")
    expect(chosen(page, "Separator")).to_have_text("Semicolon (found)")
    expect(field(page, "Header row")).to_have_attribute("placeholder", "3 (found)")
    expect(chosen(page, "Meaning of Наработка, ч")).to_have_text("Time or age")
    expect(page.get_by_role("cell", name="<b>течь</b>")).to_be_visible()
    shot(page, "table-question")
    press(page, "Suspended")
    press(page, "It is 1234 (decimal comma)")
    understood(page, "3 units, 1 failure")
    expect(page.get_by_text("These columns were ignored: '№', 'Пробег', 'Примечание'.")).to_be_visible()
    shot(page, "table-preview")
    press(page, "Add data")
    expect(page.get_by_role("heading", name="насосы")).to_be_visible()
    with page.expect_download() as original:
        page.get_by_role("link", name="насосы.csv").click()
    assert original.value.path().read_bytes() == content

    press(page, "How it is read")
    understood(page, "3 units, 1 failure")
    page.get_by_label("списан").select_option(label="Failed")
    understood(page, "3 units, 2 failures")
    field(page, "Meaning of Пробег").select_option(label="Time or age")
    expect(chosen(page, "Meaning of Наработка, ч")).to_have_text("Not used")
    shot(page, "table-read-again")
    press(page, "Save as a new version")
    expect(page.get_by_role("heading", name="Version 2")).to_be_visible()
    expect(page.get_by_role("columnheader", name="Пробег Time or age")).to_be_visible()
    shot(page, "table-dataset")
    with page.expect_download() as written:
        page.get_by_role("link", name="Download as CSV").click()
    assert "1,1234,отказ,10," in written.value.path().read_text(encoding="utf-8")


def test_a_workbooks_sheet_and_dates_are_asked_and_more_rows_are_pasted(page, server, project, shot):
    fleet = [["Installed", "Removed"], ["03/04/2024", "05/04/2024"], ["03/04/2024", None]]
    page.goto(f"{server.url}/projects/{project}/datasets/new/")
    choose_file(page, "fleet.xlsx", xlsx(Bench=[["time"], [5]], Fleet=fleet))
    press(page, "Add data")
    press(page, "Fleet")
    press(page, "It is 3 April 2024 (day first)")
    field(page, "Units with no end date were still running on").fill("2024-04-13")
    shot(page, "table-date")
    press(page, "Use this date")
    understood(page, "2 units, 1 failure")
    press(page, "Add data")

    page.get_by_role("link", name="Add rows from a file").click()
    field(page, "Or paste the cells").fill("removed,installed\n2024-04-02,2024-04-01\n")
    understood(page, "With 1 more row: 3 units, 2 failures")
    shot(page, "table-append")
    press(page, "Add rows")
    expect(page.get_by_role("heading", name="Version 2")).to_be_visible()
    paste(field(page, "Installed, row 1"), [["Removed;Installed"], ['"2024-04-03";2024-04-01']])
    press(page, "Add rows")
    expect(page.get_by_text("4 units, 3 failures")).to_be_visible()


def test_measurements_are_kept_with_no_word_of_failures(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/datasets/new/")
    field(page, "Or paste the cells").fill("pad\ttime\twear\nA\t0\t0\nA\t10\t0.4\n")
    understood(page, "2 rows")
    field(page, "Meaning of wear").select_option(label="Measured value")
    expect(page.get_by_role("button", name="Forget my corrections")).to_be_visible()
    shot(page, "table-other")
    press(page, "Add data")
    expect(page.get_by_role("heading", name="Version 1")).to_be_visible()
    expect(page.get_by_role("button", name="Fit life models")).to_have_count(0)


def test_a_bill_of_materials_becomes_the_equipment_tree(page, api, server, project, shot):
    rows = [["Level", "Name", "Reliability", "Time (h)", "Supplier"], [1, "Generator", 95, 2000], [2, "Cooling"]]
    page.goto(f"{server.url}/projects/{project}/equipment/import/")
    choose_file(page, "bom.xlsx", xlsx(*rows))
    press(page, "Import")
    expect(page.get_by_role("alert")).to_contain_text("Row 2, 'Generator': required Reliability: Should be at most 1")
    assert api.get(f"equipment/?project={project}")["count"] == 0
    rows[1][2] = "95 %"
    choose_file(page, "bom.xlsx", xlsx(*rows, [3, "Fan", 0.99, 2000, "Acme"], [2, "Starter"]))
    understood(page, "4 new items with 2 requirements, nested by level numbers")
    shot(page, "import-equipment")
    press(page, "Import")
    expect(page.get_by_role("alert")).to_contain_text("Imported 4 new items")
    page.locator(".twig").get_by_role("link", name="Fan").click()
    expect(page.get_by_text("Part of Cooling")).to_be_visible()


def test_a_parts_list_becomes_a_system_and_a_second_one_renews_its_figures(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/from-elements/")
    field(page, "Or paste the cells").fill("Part\tQty\tFailure rate (1e-6/h)\nrelay\t2\t30\nfuse\t1\t40\n")
    understood(page, "3 new elements")
    press(page, "Import")
    expect(page.get_by_role("alert")).to_have_text("Time: This field is required.")
    field(page, "Time").fill("1000")
    field(page, "Time").blur()
    expect(page.get_by_role("alert")).to_have_count(0)
    shot(page, "import-elements")
    press(page, "Import")
    expect(page.get_by_role("alert")).to_contain_text("Imported 3 new elements. The study gave no logic")
    editor = page.url
    shot(page, "import-elements-editor")

    page.goto(editor.replace("/edit/", "/elements/"))
    choose_file(page, "new.csv", b"Name,Figure\nfuse,0.5\n")
    press(page, "'Figure' is the reliability")
    understood(page, "0 new elements, and new figures for 1")
    press(page, "Import")
    press(page, "Save and run")
    assert "Reliability over 1 000 h is 0.47" in finding(page)
