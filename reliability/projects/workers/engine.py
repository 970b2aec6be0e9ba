"""The process in which runs are calculated, one at a time. Unlike a thread, it can be measured and killed."""

import logging
import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from multiprocessing.connection import Connection

import django

from reliability.core import compilation
from reliability.core.progress import Cancelled, Progress
from reliability.projects.workers.messages import Order, Report

logger = logging.getLogger(__name__)

REPORT_SECONDS = 0.1


def main(pipe: Connection, announce: bool) -> None:
    """Answer each order with reports, and then its ending. None, sent meanwhile, asks the calculation to stop."""
    # A signal to the whole group is the worker's to answer: it gives the run back first.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    django.setup()
    import reliability.projects.tasks
    import reliability.studies.life_fit
    import reliability.studies.system  # noqa: F401  (two threads must not race to import these)

    warming = threading.Thread(target=warm_up, args=[announce], daemon=True)
    warming.start()
    calculator = ThreadPoolExecutor(1)
    try:
        pipe.send(Report(warming=True))
        while True:
            if order := pipe.recv():
                _carry_out(order, pipe, calculator, warming)
    except (EOFError, OSError):
        os._exit(0)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def warm_up(announce: bool = False) -> None:
    """Compile or load the kernels now, rather than during someone's first run."""
    from reliability.studies import registry, runner

    say = cache(lambda text: print(text, flush=True) if announce else logger.info(text))
    compilation.listeners.append(lambda: say(compilation.MESSAGE))
    for name in ("gas_laser", "bridge", "generator_fans"):
        runner.run(registry.example(name)).blocks()
    if say.cache_info().currsize:
        say("The engine is ready.")


def compile_everything() -> None:
    """Fill Numba's cache with the kernels of every kind, as when an image is built."""
    from reliability.studies import registry, runner

    warm_up()
    for card in registry.KINDS.values():
        runner.run_file(registry.EXAMPLES / f"{next(iter(card.examples))}.yaml")


def _carry_out(order: Order, pipe: Connection, calculator: ThreadPoolExecutor, warming: threading.Thread) -> None:
    from django.db import connections

    from reliability.projects.tasks import calculate

    share, stage, stop = 0.0, "Starting", False

    def listen(now: float, doing: str) -> None:
        nonlocal share, stage
        if stop:
            raise Cancelled
        share, stage = max(share, now), doing

    future = calculator.submit(calculate, order, Progress(listen))
    while not wait([future], REPORT_SECONDS).done:
        compiling = compilation.under_way()
        pipe.send(Report(share, compilation.MESSAGE if compiling else stage, compiling, warming.is_alive()))
        stop = stop or pipe.poll()
    pipe.send(future.result())
    calculator.submit(connections.close_all)
