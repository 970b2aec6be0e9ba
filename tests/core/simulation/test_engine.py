import hashlib
from pathlib import Path

from reliability.core.simulation.engine import loop


def test_the_loop_names_the_digest_of_the_files_that_it_compiles_in():
    """Numba's cache notices a change only in the file of the kernel itself, so that file must change too."""
    own = Path(loop.__file__)
    text = "".join(file.read_text(encoding="utf-8") for file in sorted(own.parent.glob("*.py")) if file != own)
    assert f"digest {hashlib.sha256(text.encode()).hexdigest()[:8]}." in own.read_text(encoding="utf-8")
