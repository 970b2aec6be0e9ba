"""The Celery worker of `bathtub serve`. It lives as long as its standard input stays open."""

import os
import sys
import threading
from functools import cache

import django

from reliability.core import compilation
from reliability.site.celery import app

# The kernels release the GIL, so threads will do: no fork after Numba, and it works on Windows too.
RUNS_AT_ONCE = 3


def _exit_with_parent() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


def _warm_up() -> None:
    """Compile or load the kernels now, rather than during someone's first run."""
    from reliability.studies import registry, runner

    announce = cache(lambda: print(compilation.MESSAGE, flush=True))
    compilation.listeners.append(announce)
    for name in ("gas_laser", "bridge", "generator_fans"):
        runner.run(registry.example(name)).blocks()
    if announce.cache_info().currsize:
        print("The engine is ready.", flush=True)


def main() -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    django.setup()
    import reliability.projects.tasks
    import reliability.studies.life_fit
    import reliability.studies.system  # noqa: F401  (two threads must not race to import these)

    threading.Thread(target=_warm_up, daemon=True).start()
    # A failure is reported on its run, and the web process has checked the settings.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    options = [
        "--pool=threads",
        f"--concurrency={RUNS_AT_ONCE}",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]
    app.conf.worker_redirect_stdouts = False
    app.start(["--quiet", "worker", *options, "--loglevel=WARNING"])


if __name__ == "__main__":
    main()
