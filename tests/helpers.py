import os
import shutil

import pytest

from reliability.errors import InputError
from reliability.studies import runner
from reliability.studies.base.context import Folder
from reliability.studies.registry import EXAMPLES


def outcome(kind, folder=EXAMPLES, **inputs):
    """Runs the study and lays out its page, so that every test also tries present()."""
    done = runner.run({"kind": kind, **inputs}, Folder(folder))
    assert done.blocks()[0]["type"] == "finding"
    done.assessed()
    return done


def result(kind, **inputs):
    return outcome(kind, **inputs).result


def refusal(kind, **inputs):
    with pytest.raises(InputError) as caught:
        outcome(kind, **inputs)
    return str(caught.value)


def warned(done, words):
    return any(words in warning for warning in done.warnings)


def rows(failures=(), suspensions=()):
    return [{"time": float(t)} for t in failures] + [{"time": float(t), "status": "suspended"} for t in suspensions]


def program(name):
    """The path of a program that some tests need. CI sets BATHTUB_NO_SKIPS, so that they cannot be skipped there."""
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("BATHTUB_NO_SKIPS") else pytest.skip)(f"{name} is not installed.")
    return path
