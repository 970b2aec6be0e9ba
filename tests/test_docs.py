import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import requests

from docs.generate import GENERATED
from reliability.core.life.catalogue import MODELS
from reliability.formats.documents import read_document
from reliability.studies.registry import KINDS
from tests.helpers import outcome, program

ROOT = Path(__file__).parents[1]
PAGES = {
    page: page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
}


def snippets(language):
    found = (
        (page, code) for page, text in PAGES.items() for code in re.findall(rf"```{language}\n(.*?)```", text, re.S)
    )
    return [pytest.param(code, id=page.stem) for page, code in found]


@pytest.mark.parametrize("code", snippets("yaml"))
def test_every_study_in_the_docs_runs(code):
    assert re.search(r"\d", outcome(**read_document(code)).blocks()[0]["text"])


@pytest.mark.parametrize("code", snippets("bash"))
def test_every_session_with_curl_in_the_docs_ends_in_a_shared_verdict(code, server):
    program("curl")
    environment = os.environ | {"BATHTUB_URL": server.url, "BATHTUB_TOKEN": server.ask("token", "reader")}
    printed = subprocess.check_output(["bash", "-ec", code], cwd=ROOT, env=environment, text=True, timeout=120)
    assert "meets" in printed
    assert "Reliability over" in requests.get(printed.split()[-1], timeout=60).text


@pytest.mark.parametrize("code", snippets("python"))
def test_every_script_in_the_docs_runs(code, server):
    environment = os.environ | {"BATHTUB_URL": server.url, "BATHTUB_TOKEN": server.ask("token", "reader")}
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=environment, capture_output=True, text=True, timeout=120
    )
    assert re.search("meets|inconclusive", done.stdout), done.stderr
    assert done.returncode == 0, done.stderr


def test_every_link_leads_to_a_file():
    for page, text in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text):
            assert (page.parent / target).exists(), (page.name, target)


def test_every_kind_and_life_model_is_documented():
    assert {page.stem for page in PAGES if page.parent.name == "kinds"} == set(KINDS)
    for name, model in MODELS.items():
        assert f"| `{name}` | {', '.join(model.roles())} |" in PAGES[ROOT / "docs/life-models.md"]


@pytest.mark.parametrize("path", GENERATED, ids=lambda path: path.name)
def test_what_is_generated_is_up_to_date(path):
    is_current = path.read_text(encoding="utf-8") == GENERATED[path]()
    assert is_current, "Run `python docs/generate.py`, and see that the change breaks nothing released."
