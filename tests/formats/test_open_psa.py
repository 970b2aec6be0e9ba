import math
import subprocess
from xml.etree import ElementTree

import pytest

from reliability.errors import InputError
from reliability.studies import runner
from reliability.studies.base.context import Folder
from reliability.studies.registry import EXAMPLES, example
from tests.helpers import program, result
from tests.studies.test_system_logic import random_model

TIME = "<system-mission-time/>"
ABC = '<event name="a"/><event name="b"/><event name="c"/>'


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def model(formula='<event name="a"/>', a=None, more=""):
    events = {"a": a or floats(0.1), "b": floats(0.2), "c": floats(0.3)}
    data = "".join(f'<define-basic-event name="{name}">{value}</define-basic-event>' for name, value in events.items())
    tree = f'<define-fault-tree name="t">\n<define-gate name="top">{formula}</define-gate>\n{more}</define-fault-tree>'
    return f"<opsa-mef>{tree}<model-data>{data}</model-data></opsa-mef>"


def imported(tmp_path, content, **inputs):
    (tmp_path / "model.xml").write_bytes(content.encode() if isinstance(content, str) else content)
    return result("system", folder=tmp_path, open_psa=["model.xml"], **inputs)


def by_scram(tmp_path, time, top="top"):
    call = [
        program("scram"),
        "--bdd",
        "--probability",
        "true",
        "--ccf",
        "true",
        "--mission-time",
        str(time),
        tmp_path / "model.xml",
    ]
    done = subprocess.run(call, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return next(
        float(node.get("probability"))
        for node in ElementTree.fromstring(done.stdout).iter("sum-of-products")
        if node.get("name") == top
    )


@pytest.mark.parametrize(
    ("formula", "failure"),
    [
        (f"<nand>{ABC}</nand>", 0.994),
        (f"<nor>{ABC}</nor>", 0.504),
        (f"<xor>{ABC}</xor>", 0.404),
        (f"<iff>{ABC}</iff>", 0.404),
        ('<iff><event name="a"/><event name="b"/></iff>', 0.74),
        ('<imply><event name="a"/><event name="b"/></imply>', 0.92),
        (f'<atleast min="2">{ABC}</atleast>', 0.098),
        (f'<cardinality min="1" max="2">{ABC}</cardinality>', 0.49),
        (f'<cardinality min="0" max="3">{ABC}</cardinality>', 1),
        ('<and><not><event name="a"/></not><or><event name="b"/><constant value="false"/></or></and>', 0.18),
    ],
)
def test_every_connective(tmp_path, formula, failure):
    assert imported(tmp_path, model(formula)).unreliability == pytest.approx(failure)


def test_private_names_house_events_and_parameters(tmp_path):
    more = """<define-component name="c1" role="private">
      <define-gate name="top"><and><event name="a"/><house-event name="on"/></and></define-gate>
      <define-basic-event name="a"><mul><parameter name="lambda"/><int value="2"/></mul></define-basic-event>
      <define-house-event name="on"><constant value="true"/></define-house-event>
    </define-component><define-parameter name="lambda"><float value="0.25"/></define-parameter>"""
    found = imported(tmp_path, model('<and><gate name="c1.top"/><event name="a"/></and>', more=more))
    assert found.unreliability == pytest.approx(0.05)
    assert sorted(found.cut_sets.top[0].elements) == ["a", "t.c1.a"]


LAWS = {
    f"<exponential>{floats(1e-4)}{TIME}</exponential>": -math.expm1(-0.1),
    f"<Weibull>{floats(2000, 2, 200)}{TIME}</Weibull>": -math.expm1(-0.16),
    f"<GLM>{floats(0.01, 1e-3, 2e-3)}{TIME}</GLM>": 1 / 3 + (0.01 - 1 / 3) * math.exp(-3),
    f"<periodic-test>{floats(1e-4, 300, 50)}{TIME}</periodic-test>": -math.expm1(-50e-4),
    f"<uniform-deviate>{floats(0.1, 0.3)}</uniform-deviate>": 0.2,
    f"<normal-deviate>{floats(0.3, 0.01)}</normal-deviate>": 0.3,
    f"<lognormal-deviate>{floats(0.001, 3, 0.9)}</lognormal-deviate>": 0.001,
    f"<lognormal-deviate>{floats(-6, 0.5)}</lognormal-deviate>": math.exp(-5.875),
    f"<gamma-deviate>{floats(2, 0.001)}</gamma-deviate>": 0.002,
    f"<beta-deviate>{floats(1, 99)}</beta-deviate>": 0.01,
    f"<histogram>{floats(0)}<bin>{floats(0.1, 3)}</bin><bin>{floats(0.5, 1)}</bin></histogram>": 0.1125,
    f"<ite><lt>{TIME}{floats(5)}</lt>{floats(0.9)}<div><sub>{floats(9, 2, 3)}</sub><pow>"
    f"{floats(-2, 4)}</pow></div></ite>": 0.25,
    f'<switch><case><bool value="false"/>{floats(0.1)}</case><case><bool value="true"/><sin>'
    f"{floats(0.5)}</sin></case>{floats(0.3)}</switch>": math.sin(0.5),
}


@pytest.mark.parametrize(("law", "failure"), LAWS.items(), ids=range(len(LAWS)))
def test_every_law_has_its_value_and_survives_an_export(tmp_path, law, failure):
    first = imported(tmp_path, model(a=law), time=1000, samples=2000)
    assert first.unreliability == pytest.approx(failure)
    assert (first.lower < first.upper) == ("deviate" in law or "histogram" in law)
    content, warnings = runner.export(
        {"kind": "system", "open_psa": ["model.xml"], "time": 1000, "samples": 2000}, "xml", Folder(tmp_path)
    )
    again = imported(tmp_path, content)
    assert (again.unreliability, again.lower, warnings) == (first.unreliability, first.lower, [])


@pytest.mark.parametrize("time", [30, 352, 1000, 8760])
@pytest.mark.parametrize(
    "arguments",
    [
        (1e-3, 0.05, 300, 50),
        (1e-3, 1e-3, 300, 50),
        (1e-3, 2e-3, 0.05, 300, 50, 0.01, 4, True, 0.9, 0.02),
        (1e-3, 2e-3, 0.05, 300, 50, 0.01, 4, False, 0.9, 0.02),
    ],
)
def test_periodic_tests_with_repair_agree_with_scram(tmp_path, arguments, time):
    values = "".join(
        f'<bool value="{str(value).lower()}"/>' if isinstance(value, bool) else floats(value) for value in arguments
    )
    ours = imported(tmp_path, model(a=f"<periodic-test>{values}{TIME}</periodic-test>"), time=time).unreliability
    assert ours == pytest.approx(by_scram(tmp_path, time), rel=1e-4)


@pytest.mark.parametrize("name", ["gas_laser", "bridge", "pump_station", "generator_cooling"])
def test_an_example_gives_the_same_result_after_export_and_import(tmp_path, name):
    content, warnings = runner.export(example(name), "xml", Folder(EXAMPLES))
    before, after = result(**example(name)), imported(tmp_path, content)
    assert (after.unreliability, after.required, after.top) == (
        pytest.approx(before.unreliability),
        before.required,
        before.top,
    )
    assert after.cut_sets.by_order == before.cut_sets.by_order
    assert bool(warnings) == (name in ("pump_station", "generator_cooling"))
    if name != "generator_cooling":  # The format has no law for a fit's uncertainty, as the warning says.
        assert 1 - after.lower == pytest.approx(1 - before.lower, rel=0.02)
        assert {frozenset(own.elements) for own in after.cut_sets.top} == {
            frozenset(own.elements) for own in before.cut_sets.top
        }


@pytest.mark.parametrize("study", [*map(random_model, range(25)), example("gas_laser"), example("pump_station")])
def test_scram_reads_an_export_with_loops_unrolled_and_agrees(tmp_path, study):
    study = {"kind": "system", **study}
    # A gate of its own makes the top one that SCRAM analyses, and keeps a constant result from having no products.
    study["gates"] = study.get("gates", {}) | {"whole": {"or": [study["top"], "extra"]}}
    study |= {"top": "whole", "elements": study["elements"] | {"extra": {"probability": 0.01}}}
    expected = result(**study).unreliability
    assert imported(tmp_path, runner.export(study, "xml", Folder())[0]).unreliability == pytest.approx(expected)
    assert by_scram(tmp_path, study["time"], "whole") == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('<opsa-mef>\n<define-event-tree name="e"/></opsa-mef>', "line 2: <define-event-tree> is not supported"),
        ('<opsa-mef>\n\n<include file="other.xml"/></opsa-mef>', "line 3: <include> is not supported"),
        (model(more='<define-substitution name="s"/>'), "line 3: <define-substitution> is not supported"),
        (model(a='<extern-function name="f"/>'), "<extern-function> is not supported"),
        (model('<event name="d"/>'), "line 2: 'd' is not defined"),
        (model(more='<define-basic-event name="z"/>'), "'z' needs exactly one probability"),
        (model(more='<define-gate name="top"><event name="a"/></define-gate>'), "'top' is already defined"),
        (model(a=floats(1.5)), "elements.a.probability"),
        ('<!DOCTYPE x [<!ENTITY e "boom">]>' + model(a=floats("&e;")), "entity 'e' is not expanded"),
        ("<opsa-mef>", "not well-formed"),
    ],
)
def test_what_is_not_supported_is_refused_by_name_and_line(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        imported(tmp_path, content)
