"""The Celery worker. As a program, it is the worker of `bathtub serve`, and lives while its standard input is open."""

import os
import sys
import threading

import django

# In `bathtub serve`: one user's long runs at once. A further long slot is left for others.
RUNS_AT_ONCE = 3
SHORT_SLOTS, LONG_SLOTS = 2, RUNS_AT_ONCE + 1


def work(short_slots: int, long_slots: int, split: bool, alone: bool) -> None:
    """A worker that is `alone` shares an engineer's own machine, and starts its engines only as it needs them."""
    from celery.signals import worker_shutting_down

    from reliability.projects.workers.engines import Engines
    from reliability.projects.workers.worker import Worker
    from reliability.site.celery import app

    slots = short_slots + long_slots
    worker = Worker(short_slots, long_slots, Engines(keep=1 if alone else slots, announce=alone), split)
    # Runs in hand go back to the queue at once, rather than hold up a stop for hours.
    worker_shutting_down.connect(lambda **_: worker.stopping.set(), weak=False)
    # A failure is reported on its run, and the web process has checked the settings.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # The threads only watch: engines do the calculating.
    options = [
        "--pool=threads",
        f"--concurrency={slots}",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]
    try:
        worker.start()
        app.start(["--quiet", "worker", *options])
    finally:
        worker.close()


def _exit_with_parent() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


def main() -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability.site.settings")
    django.setup()
    work(SHORT_SLOTS, LONG_SLOTS, split=False, alone=True)


if __name__ == "__main__":
    main()
