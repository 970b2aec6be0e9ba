import hashlib
import json
import os
import subprocess
import sys

import openpyxl
import pypdf
import pytest

from reliability.studies.registry import EXAMPLES
from tests.live import BATHTUB
from tests.reports.files import squeezed


def bathtub(*arguments, **environment):
    return subprocess.run([BATHTUB, *arguments], capture_output=True, encoding="utf-8", env=os.environ | environment)


def test_json_is_strict_and_the_same_bytes_whatever_the_threads():
    outputs = {bathtub("run", EXAMPLES / "generator_cooling.yaml", "--json", BATHTUB_THREADS=n).stdout for n in "13"}
    (output,) = outputs
    assert list(json.loads(output, parse_constant=pytest.fail)) == ["kind", "result", "warnings"]
    assert bathtub("run", EXAMPLES / "generator_cooling.yaml", "--json", "--set", "seed=1").stdout != output


def test_the_summary_opens_with_the_finding_and_keeps_names_as_text(tmp_path):
    (tmp_path / "s.yaml").write_text(
        "kind: system\ntime: 1e3\nelements:\n  no: {probability: 1e-3}\n  '[red]Насос 1.2': "
        "{probability: 2E-3}\nfunctions:\n  on: {any: [no, '[red]Насос 1.2']}",
        "utf-8",
    )
    output = bathtub("run", tmp_path / "s.yaml").stdout
    assert output.startswith("Reliability over 1\u00a0000 h is 0.999998.")
    assert "[red]Насос 1.2" in output


def test_a_table_in_place_of_a_study_is_a_life_fit():
    output = json.loads(bathtub("run", EXAMPLES / "generator_fans.csv", "--json", "--set", "models=[weibull]").stdout)
    assert (output["kind"], output["result"]["best"]) == ("life_fit", "weibull")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["gas_laser.yaml", "--set", "elements.medium.reliability=2"], "elements.medium.reliability"),
        (["none.yaml"], "Cannot read"),
        (["gas_laser.yaml", "--set", "kind=sytem"], "Did you mean 'system'?"),
    ],
)
def test_bad_input_is_status_2_with_no_traceback(arguments, words):
    done = bathtub("run", EXAMPLES / arguments[0], *arguments[1:])
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr


def test_a_model_goes_to_open_psa_and_back_to_a_study_file(tmp_path):
    assert bathtub("export", EXAMPLES / "bridge.yaml", tmp_path / "b.xml").returncode == 0
    assert bathtub("export", tmp_path / "b.xml", tmp_path / "b.yaml").returncode == 0
    assert json.loads(bathtub("run", tmp_path / "b.yaml", "--json").stdout)["result"]["reliability"] == pytest.approx(
        0.97848
    )


def test_run_does_not_import_django():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", BATHTUB, "run", EXAMPLES / "gas_laser.yaml"],
        capture_output=True,
        text=True,
    )
    assert "numpy" in done.stderr
    assert "django" not in done.stderr


def test_the_first_compilation_is_announced_and_a_warm_run_is_quiet(tmp_path):
    cold, warm = (
        bathtub("run", EXAMPLES / "bridge.yaml", "--json", "--set", "compute=[]", NUMBA_CACHE_DIR=str(tmp_path))
        for _ in range(2)
    )
    assert cold.stderr.count("Compiling") == 1
    assert (warm.stderr, warm.stdout) == ("", cold.stdout)


def test_a_report_holds_the_finding_the_warnings_and_where_it_comes_from(tmp_path):
    study = ["run", EXAMPLES / "generator_cooling.yaml", "--set", "time=1e5", "--json"]
    done = bathtub(*study, "--report", tmp_path / "r.PDF", PYTHONPROFILEIMPORTTIME="1")
    assert "django" not in done.stderr
    text = squeezed("".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "r.PDF").pages))
    digest = hashlib.sha256((EXAMPLES / "generator_fans.csv").read_bytes()).hexdigest()[:16]
    parts = ["Reliability over 100 000 h", json.loads(done.stdout)["warnings"][0], "Assumptions", digest, "time=1e5"]
    places = [text.index(squeezed(words)) for words in parts]
    assert places == sorted(places)
    assert [file.name for file in tmp_path.iterdir()] == ["r.PDF"]


@pytest.mark.parametrize(
    ("name", "more", "words"),
    [("r.docx", [], ".pdf, .xlsx or .html"), ("none/r.html", [], "folder"), ("r.html", ["--set", "time=-1"], "time")],
)
def test_a_refused_report_leaves_the_earlier_file_as_it_was(tmp_path, name, more, words):
    (tmp_path / "r.html").write_text("earlier")
    done = bathtub("run", EXAMPLES / "gas_laser.yaml", "--report", tmp_path / name, *more)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_report_never_replaces_the_data_that_it_rests_on(tmp_path):
    book = openpyxl.Workbook()
    for cell in ("time", 10, 25, 40):
        book.active.append([cell])
    book.save(data := tmp_path / "lives.xlsx")
    before = data.read_bytes()
    assert "own files" in bathtub("run", data, "--set", "models=[exponential]", "--report", data).stderr
    assert data.read_bytes() == before


def test_a_system_is_exported_as_a_simulation_that_runs(tmp_path):
    assert bathtub("export", EXAMPLES / "bridge.yaml", tmp_path / "s.yaml", "--as", "simulation").returncode == 0
    found = json.loads(bathtub("run", tmp_path / "s.yaml", "--json").stdout)["result"]["reliability"]
    assert abs(found["value"] - 0.97848) < 4 * found["standard_error"]
    refused = bathtub("export", EXAMPLES / "short_test.yaml", tmp_path / "s.yaml", "--as", "simulation")
    assert (refused.returncode, "cannot be turned into" in refused.stderr) == (2, True)
