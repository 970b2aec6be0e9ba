"""How long a user waits for the gas laser: `python -m benchmarks.startup`. Needs Chromium."""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.timing import header, in_turns, row
from reliability.studies.registry import EXAMPLES

BATHTUB = str(Path(sys.executable).with_name("bathtub"))
REPEATS = 11


def commands() -> list[float]:
    calls = [
        [sys.executable, "-c", "import numpy, scipy.special, numba"],
        [BATHTUB, "run", str(EXAMPLES / "gas_laser.yaml")],
    ]
    return in_turns([partial(subprocess.run, call, check=True, capture_output=True) for call in calls], REPEATS)


def run_to_dashboard(link: str) -> float:
    """From the click until the new run's page has drawn all its plots."""
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags).new_page()
        page.goto(link)
        page.get_by_role("button", name="Open the worked project").click()
        page.get_by_text("Not yet shown").first.wait_for(timeout=120_000)
        page.locator(".entry").get_by_role("link", name="Gas laser").click()
        times = []
        for number in range(2, REPEATS + 3):
            page.wait_for_timeout(700)
            # Both moments are read from the browser's own clock, so the driver's delays do not count.
            pressed = page.evaluate("() => (document.querySelector('.heading button').click(), Date.now())")
            page.get_by_text(f"Run {number} of").wait_for()
            page.locator("[data-drawn]").nth(2).wait_for()
            drawn = page.evaluate(
                "() => performance.timeOrigin + performance.getEntriesByName('plot drawn').at(-1).startTime"
            )
            times.append((drawn - pressed) / 1000)
        return float(statistics.median(times[1:]))


def main() -> None:
    imports, command = commands()
    with tempfile.TemporaryDirectory() as folder:
        server = subprocess.Popen(
            [BATHTUB, "serve", "--port", "0", "--data-dir", folder], stdout=subprocess.PIPE, text=True
        )
        try:
            assert server.stdout is not None
            dashboard = run_to_dashboard(
                next(found[0] for line in server.stdout if (found := re.search(r"http\S+", line)))
            )
        finally:
            server.terminate()
            server.wait()
            time.sleep(0.5)
    header("What", "Seconds", "Against", "Seconds", "Ratio", "Target")
    row(
        [
            "`bathtub run` of the laser",
            command,
            "importing NumPy, scipy.special and Numba",
            imports,
            command / imports,
            "at most 3",
        ]
    )
    row(
        ["Run to the drawn dashboard", dashboard, "`bathtub run` of the laser", command, dashboard / command, "below 1"]
    )


if __name__ == "__main__":
    main()
