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


def lost(then, now, place=""):
    """Where a result no longer holds a number or a key that it did. Sentences may be reworded."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [fault for key in then for fault in lost(then[key], now.get(key, ...), f"{place}.{key}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) <= len(now):
        return [fault for n, one in enumerate(then) for fault in lost(one, now[n], f"{place}.{n}")]
    if isinstance(then, str) and " " in then:
        return [] if isinstance(now, str) else [place]
    return [] if now == (pytest.approx(then, rel=1e-4, abs=1e-9) if isinstance(then, float) else then) else [place]
