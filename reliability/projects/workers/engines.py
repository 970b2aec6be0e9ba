"""A worker's engines, as the worker sees them."""

import multiprocessing
import threading
import time
from contextlib import suppress

import psutil
from django.conf import settings

from reliability.projects.workers import engine
from reliability.projects.workers.messages import Ending, Lost, Order, Report

# An engine that holds more than this after a run is replaced, so that the next run does not answer for it.
MOST_IDLE_BYTES = min(600, settings.RUN_MEMORY_MB or 600) << 20
SPARE_SECONDS = 120


class Engine:
    def __init__(self, announce: bool) -> None:
        # Forking is unsafe once Numba, or any thread, has started.
        spawn = multiprocessing.get_context("spawn")
        self.pipe, theirs = spawn.Pipe()
        self.process = spawn.Process(target=engine.main, args=(theirs, announce))
        self.process.start()
        theirs.close()
        self.gauge = psutil.Process(self.process.pid)
        self.report, self.busy, self.idle_since = Report(), False, time.monotonic()

    def begin(self, order: Order) -> None:
        self.report, self.busy = Report(warming=self.report.warming), True
        self._send(order)

    def ask_to_stop(self) -> None:
        self._send(None)

    def _send(self, message: Order | None) -> None:
        with suppress(OSError):  # If it has died, `hear` will say so.
            self.pipe.send(message)

    def hear(self, seconds: float | None) -> Ending | None:
        """Take in its reports, waiting this long for the first. Returns its ending if that has come."""
        try:
            while self.pipe.poll(seconds):
                message: Report | Ending = self.pipe.recv()
                if not isinstance(message, Report):
                    self.busy, self.idle_since = False, time.monotonic()
                    return message
                self.report, seconds = message, 0
        except (EOFError, OSError):
            self.kill()
            return Lost(f"its engine ended with status {self.process.exitcode}")
        return None

    def usage(self) -> tuple[float, int]:
        """Seconds of processor time so far, and bytes of memory now."""
        try:
            times = self.gauge.cpu_times()
            return times.user + times.system, self.gauge.memory_info().rss
        except psutil.Error:
            return 0.0, 0

    def kill(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Engines:
    """Keeps some engines ready, and starts more, one at a time, while jobs are left waiting for one."""

    def __init__(self, keep: int, announce: bool) -> None:
        self.keep, self.announce = keep, announce
        self.all: set[Engine] = set()
        self.idle: list[Engine] = []
        self.starting = 0
        self.changed = threading.Condition()

    def take(self, patience: float) -> Engine | None:
        with self.changed:
            self._drop([one for one in self.idle if not one.process.is_alive()])
            if self.changed.wait_for(lambda: self.idle, patience):
                return self.idle.pop()
            # While one is still warming up, another could only compile the same kernels.
            if not any(one.busy and one.report.warming for one in self.all):
                self.keep_a_spare()
            return None

    def give_back(self, used: Engine) -> None:
        with self.changed:
            if used.busy or not used.process.is_alive() or used.usage()[1] > MOST_IDLE_BYTES:
                self._drop([used])
            else:
                self.idle.append(used)
                self.changed.notify()
            self.tend()

    def keep_a_spare(self) -> None:
        with self.changed:
            if not self.idle and not self.starting:
                self._start()

    def tend(self) -> None:
        """Come back to the number that is kept."""
        with self.changed:
            spare = [one for one in self.idle[:-1] if time.monotonic() > one.idle_since + SPARE_SECONDS]
            self._drop(spare[: max(0, len(self.all) - self.keep)])
            for _ in range(self.keep - len(self.all)):
                self._start()

    def close(self) -> None:
        with self.changed:
            self.keep = 0
            for one in self.all:
                one.process.kill()

    def _start(self) -> None:
        self.all.add(started := Engine(self.announce))
        self.starting += 1
        threading.Thread(target=self._await, args=[started], daemon=True).start()

    def _await(self, started: Engine) -> None:
        failed = started.hear(None)
        with self.changed:
            self.starting -= 1
            if failed:
                self.all.discard(started)
            else:
                self.idle.append(started)
                self.changed.notify()

    def _drop(self, engines: list[Engine]) -> None:
        for one in engines:
            one.kill()
            self.all.discard(one)
        self.idle = [one for one in self.idle if one in self.all]
