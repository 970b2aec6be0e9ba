import pytest
from playwright.sync_api import expect

from reliability.studies import runner
from reliability.studies.base.context import Folder
from reliability.studies.registry import example
from tests.browser.actions import block, choose, describe, field, finding, paste, press


@pytest.fixture
def editor(page, server, project):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=system")
    field(page, "Time, h").fill("1000")
    return page


def saved(api, project):
    return api.get(f"studies/?project={project}")["results"][0]


def test_the_bridge_network_is_built_by_pointing(editor, api, project, shot):
    press(editor, "Add network")
    for name, (start, end) in zip(
        "abcde", [("in", "in"), ("in", "in"), ("n1", "n2"), ("n1", "out"), ("n2", "out")], strict=True
    ):
        editor.locator(f'[data-junction="{start}"]').click()
        editor.locator(f'[data-junction="{end}"]').click()
        describe(editor, name, "Known reliability", Reliability=0.9)
    choose(editor, "network 1")
    shot(editor, "editor-bridge")
    press(editor, "Save and run")
    finding(editor)
    assert api.get(f"runs/{saved(api, project)['latest_run']}/")["result"]["reliability"] == pytest.approx(0.97848)
    press(editor, "a, c, e")
    assert sorted(editor.locator(".lit").evaluate_all("shapes => shapes.map(shape => shape.dataset.name)")) == [
        "a",
        "c",
        "e",
    ]
    shot(editor, "bridge")


def test_a_fault_tree_with_a_vote_and_a_shared_event_is_built_by_pointing(editor, api, project, shot):
    press(editor, "Fault tree")
    for name in ("power", "a", "b", "c"):
        press(editor, "Add under OR")
        describe(editor, name, "Known probability of failure", Probability_of_failure=0.1)
    choose(editor, "a", adding=True)
    choose(editor, "b", adding=True)
    field(editor, "Group").select_option(label="as k of n")
    expect(field(editor, "Fails when at least this many fail")).to_have_value("2")
    choose(editor, "power")
    field(editor, "Reuse under AND").select_option("a")
    press(editor, "Add under AND")
    expect(block(editor, "element 1")).to_be_visible()
    press(editor, "Undo")
    expect(block(editor, "element 1")).to_have_count(0)
    choose(editor, "gate 1")
    shot(editor, "editor-tree")
    press(editor, "Save and run")
    finding(editor)
    study = saved(api, project)
    assert study["spec"]["gates"] == {
        "top event": {"or": ["gate 2", "gate 1"]},
        "gate 1": {"at_least": 2, "of": ["c", "a", "b"]},
        "gate 2": {"and": ["power", "a"]},
    }
    # With a failed, any of the other three is enough; with a working, b and c must fail.
    expected = 0.1 * (1 - 0.9**3) + 0.9 * 0.01
    assert api.get(f"runs/{study['latest_run']}/")["result"]["unreliability"] == pytest.approx(expected)


def test_elements_come_from_the_equipment_tree_and_take_their_figures_from_a_paste(page, server, api, project, shot):
    whole = api.post("equipment/", project=project, name="Rig")["id"]
    for name, effect in (("motor", "can_fail"), ("valve", "can_fail"), ("frame", "unchanging"), ("label", "none")):
        api.post("equipment/", project=project, name=name, parent=whole, effect=effect)
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=system&equipment={whole}")
    field(page, "Time, h").fill("100")
    press(page, "From equipment")
    page.get_by_text("All elements").click()
    paste(
        field(page, "Name, row 1"), [["name", "rate", "reliability"], ["motor", "1e-4", ""], ["gate valve", "", "0,98"]]
    )
    shot(page, "editor-grid")
    press(page, "Save")
    expect(page.get_by_text("It has not been run yet.")).to_be_visible()
    spec = saved(api, project)["spec"]
    assert spec["functions"] == {"Rig": {"all": ["motor", "gate valve", "frame"]}}
    assert spec["elements"] == {
        "motor": {"life": {"model": "exponential", "rate": 1e-4}},
        "gate valve": {"reliability": 0.98},
        "frame": {"reliability": 1},
    }


def test_an_imported_tree_of_500_events_starts_folded_and_search_unfolds_to_an_event(
    page, server, project, tmp_path, shot
):
    gates = {"top": {"or": [f"train{t}" for t in range(5)]}}
    for t in range(5):
        gates[f"train{t}"] = {"and": [f"unit{t}-{u}" for u in range(10)]}
        gates |= {f"unit{t}-{u}": {"or": [f"e{100 * t + 10 * u + n}" for n in range(10)]} for u in range(10)}
    study = {
        "kind": "system",
        "time": 1,
        "gates": gates,
        "elements": {f"e{n}": {"probability": 0.03} for n in range(500)},
    }
    (tmp_path / "plant.xml").write_bytes(runner.export(study, "xml", Folder())[0])
    page.goto(f"{server.url}/projects/{project}/studies/new/")
    field(page, "Open-PSA files").set_input_files(tmp_path / "plant.xml")
    press(page, "Import")
    expect(block(page, "top")).to_be_in_viewport()
    assert page.locator(".canvas [data-name]").count() < 50
    field(page, "Find in the diagram").fill("e437")
    expect(page.locator(".lit")).to_have_attribute("data-name", "e437")
    expect(block(page, "e437")).to_be_in_viewport()
    choose(page, "e437")
    field(page, "Probability of failure").fill("0.5")
    shot(page, "editor-large")
    press(page, "Save and run")
    assert "e437" in finding(page)
    shot(page, "large")


def test_the_text_tab_and_the_form_edit_the_same_study(page, server, project):
    page.goto(f"{server.url}/projects/{project}/studies/new/?kind=system&example=gas_laser")
    press(page, "Text")
    text = field(page, "The study as YAML")
    sound = text.input_value()
    text.fill(sound + "time: 5\n")
    press(page, "Form")
    expect(page.get_by_role("alert")).to_contain_text("the key 'time' is given twice")
    text.fill(sound.replace("time: 1000", "time: 750"))
    press(page, "Form")
    expect(field(page, "Time, h")).to_have_value("750")


def test_a_colleagues_save_is_a_conflict_and_loses_neither_edit(page, server, api, project):
    study = api.post("studies/", project=project, name="Laser", spec=example("gas_laser"))
    page.goto(f"{server.url}/studies/{study['id']}/edit/")
    field(page, "Time, h").fill("2000")
    api.call("PATCH", f"studies/{study['id']}/", 200, json={"name": "Theirs"})
    press(page, "Save")
    expect(page.get_by_text("Someone saved version 2")).to_be_visible()
    assert saved(api, project)["name"] == "Theirs"
    press(page, "Save mine over it")
    expect(page.get_by_text("It has not been run yet.")).to_be_visible()
    assert saved(api, project)["spec"]["time"] == 2000


def test_pasted_elements_are_placed_in_one_step_and_a_removal_takes_what_nothing_else_uses(editor, api, project):
    editor.get_by_text("All elements").click()
    paste(field(editor, "Name, row 1"), [["a", 0.9], ["b", 0.8], ["c", 0.7]])
    press(editor, "Place 3 unused in series")
    choose(editor, "b")
    choose(editor, "c", adding=True)
    field(editor, "Group").select_option("parallel")
    press(editor, "Remove")
    press(editor, "Save")
    expect(editor.get_by_text("It has not been run yet.")).to_be_visible()
    spec = saved(api, project)["spec"]
    assert (spec["elements"], spec["functions"]) == ({"a": {"reliability": 0.9}}, {"system": {"all": ["a"]}})
