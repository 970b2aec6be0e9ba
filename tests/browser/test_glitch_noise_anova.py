from playwright.sync_api import expect

from reliability.studies.registry import EXAMPLES
from tests.browser.actions import field, finding, paste, press

TYPED = "Rows typed or pasted here"


def fill(place, values):
    for label, value in values.items():
        field(place, label).fill(str(value))


def group(page, name):
    return page.get_by_role("group", name=name, exact=True)


def test_a_safety_computer_is_typed_in_and_its_schemes_are_compared(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=glitch")
    fill(page, {"Cycle, s": 0.1, "Upsets per bit, per h": "1e-10", "Target SIL": 3})
    fill(group(page, "State"), {"Size, bits": 512, "Flips corrected": 1})
    fill(group(page, "Execution"), {"Processor upsets, per h": "1e-4", "One execution takes, s": 0.005})
    fill(group(page, "Code"), {"Size, bits": 400000})
    paste(field(page, "Name, row 1"), [["Checked", 16, 1, 0, 1, 16], ["Checked twice", 16, 1, 0, 2, 16]])
    press(page, "Save and run")
    expect(page.get_by_text("It needs at least 10 check bits").first).to_be_visible()
    field(group(page, "State"), "Flips corrected").fill("")
    field(page, "Confirm by fault injection").check()
    shot(page, "glitch-form")
    press(page, "Save and run")
    # 400 512 bits at 1e-10, and a twentieth of the time at 1e-4.
    assert "4.51×10⁻⁵ times per hour, which is too often for any SIL" in finding(page)
    assert "The cheapest listed scheme that reaches it is “Checked twice”" in finding(page)
    expect(page.locator('[data-drawn="Injection against the formulas"]')).to_be_visible()
    shot(page, "glitch")


def test_a_system_takes_a_glitch_studys_rate_and_goes_out_of_date_with_it(page, server, api, project):
    computer = {"kind": "glitch", "cycle": 1, "bit_rate": 0, "state": {"bits": 8}, "code": {"bits": 8}}
    computer["execution"] = {"rate": 1e-4, "duration": 1}
    source = api.post("studies/", project=project, name="Computer", spec=computer)["id"]
    system = {"kind": "system", "time": 1000, "elements": {"computer": {"fit": {"study": source}}}}
    run = api.ended(api.start(project, system | {"functions": {"brake": {"all": ["computer"]}}}))
    page.goto(f"{server.url}/studies/{run['study']}/")
    assert "0.9048" in finding(page)
    page.goto(f"{server.url}/studies/{source}/edit/")
    field(page, "Processor upsets, per h").fill("2e-4")
    press(page, "Save and run")
    assert "0.000200" in finding(page)
    page.goto(f"{server.url}/studies/{run['study']}/")
    expect(page.get_by_text("out of date").first).to_be_visible()


def test_a_noise_record_is_uploaded_fitted_and_its_hum_masked(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/datasets/new/")
    field(page, "File").set_input_files(EXAMPLES / "transistor_record.csv")
    press(page, "Add data")
    expect(page.get_by_role("heading", name="Version 1")).to_be_visible()
    expect(page.get_by_text("4 000 rows").first).to_be_visible()
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=noise")
    group(page, "Record or spectrum").get_by_role("combobox").select_option(index=1)
    press(page, "Save and run")
    expect(page.get_by_text("A record needs its sample rate").first).to_be_visible()
    shot(page, "noise-form")
    fill(page, {"Sample rate, Hz": 500, "Band, Hz": "2 220", "Highest level allowed": "1e-12"})
    press(page, "Save and run")
    assert "The limits are not met" in finding(page)
    expect(page.get_by_role("cell", name="50.0 and 150")).to_be_visible()
    expect(page.locator('[data-drawn="Spectrum"]')).to_contain_text("Masked")


def test_a_record_with_no_header_loses_no_sample(page, server, project, shot):
    samples = (EXAMPLES / "transistor_record.csv").read_bytes().split(b"\n", 1)[1]
    page.goto(f"{server.url}/projects/{project}/datasets/new/")
    field(page, "File").set_input_files({"name": "record.txt", "mimeType": "text/plain", "buffer": samples})
    press(page, "Add data")
    expect(page.get_by_role("heading", name="Version 1")).to_be_visible()
    expect(page.get_by_text("4 000 rows").first).to_be_visible()
    shot(page, "noise-headerless")
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=noise")
    group(page, "Record or spectrum").get_by_role("combobox").select_option(index=1)
    fill(page, {"Sample rate, Hz": 500})
    press(page, "Save and run")
    assert "The 1/f noise is" in finding(page)
    shot(page, "noise-record")


def test_spectra_before_and_after_are_pasted_and_compared(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=noise")
    for name, levels in (("Record or spectrum", (1, 1.1, 0.9)), ("After treatment", (2, 2.2, 1.8))):
        group(page, name).get_by_role("combobox").select_option(label=TYPED)
        rows = [[f"D{n}", 2**k, level * 1e-12 / 2**k + 1e-14] for n, level in enumerate(levels) for k in range(12)]
        paste(field(group(page, name), "unit, row 2"), rows)
    press(page, "Save and run")
    assert "the level rose on average: it is 2.00" in finding(page)
    shot(page, "noise-batch")


def test_an_experiment_is_pasted_and_its_response_derived(page, server, project, shot):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=anova")
    group(page, "Measurements").get_by_role("combobox").select_option(label=TYPED)
    means = {("hot", "slow"): 10, ("hot", "fast"): 12, ("cold", "slow"): 4, ("cold", "fast"): 6}
    rows = [[*cell, mean + step] for cell, mean in means.items() for step in (-1, 0, 1)]
    paste(field(page, "factor A, row 2"), [["oven", "feed", "response"], *rows])
    expect(field(page, "oven, row 2")).to_have_value("hot")
    paste(field(page, "Derived name, row 1"), [["area", 2], ["stress", "responce / area"]])
    fill(page, {"Response": "stress", "Factors": "oven, feed"})
    press(page, "Save and run")
    expect(page.get_by_text("Did you mean 'response'?").first).to_be_visible()
    shot(page, "anova-form")
    field(page, "Number or formula, row 2").fill("response / area")
    press(page, "Save and run")
    assert "it averages 5.50 for hot and 2.50 for cold" in finding(page)
    expect(page.locator('[data-drawn="oven × feed"]')).to_be_visible()
    shot(page, "anova")
