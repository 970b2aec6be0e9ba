"""A worker: Celery's threads take jobs, and each watches an engine do one."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import ClassVar, TypeVar
from uuid import UUID

from django.db import Error, InterfaceError, OperationalError, connection

from reliability.projects import jobs
from reliability.projects.models import Process
from reliability.projects.workers import presence, turns
from reliability.projects.workers.engines import Engines
from reliability.projects.workers.job import Job
from reliability.projects.workers.messages import Lost, fault
from reliability.projects.workers.watch import Watch

logger = logging.getLogger(__name__)

T = TypeVar("T")
RETRY_SECONDS = 0.5


class Worker:
    # The worker that this process is, if it is one.
    current: ClassVar["Worker | None"] = None

    def __init__(self, short_slots: int, long_slots: int, engines: Engines, splits: bool) -> None:
        self.short_slots, self.long_slots, self.engines, self.splits = short_slots, long_slots, engines, splits
        self.name = presence.own_name()
        self.turns = turns.Turns(self.name)
        self.in_hand: set[Job] = set()
        self.choosing = threading.Lock()
        self.stopping = threading.Event()
        self.renewing = threading.Thread(target=self._stay_present, daemon=True)

    def start(self) -> None:
        Worker.current = self
        self.engines.tend()
        self._renew()
        self.renewing.start()
        # Messages for what is already waiting may have gone to a worker that was lost.
        jobs.resend(timedelta(0))

    def close(self) -> None:
        self.stopping.set()
        self.engines.close()
        if self.renewing.is_alive():
            self.renewing.join()
        with suppress(Error):
            presence.leave()

    def answer(self, run_id: UUID, hops: int) -> None:
        """Work while there is work that fits. The run that caused the call has no more claim than any other."""
        with suppress(InterruptedError):
            while job := self._insist(self._take):
                try:
                    self._do(job)
                finally:
                    with self.choosing:
                        self.in_hand.discard(job)
            self._insist(lambda: self._pass_on(run_id, hops))

    def _long_slot_free(self) -> bool:
        return sum(job.long for job in self.in_hand) < self.long_slots

    def _take(self) -> Job | None:
        with self.choosing:
            job = None if self.stopping.is_set() else self.turns.take(self._long_slot_free())
            if job:
                self.in_hand.add(job)
            return job

    def _pass_on(self, run_id: UUID, hops: int) -> None:
        """The broker calls whichever worker has a thread free, and this one may have only short slots."""
        full = self.stopping.is_set() or not self._long_slot_free()
        if full and turns.wanted_elsewhere(self.name) and hops < 2 * presence.workers().count():
            jobs.wake(run_id, hops=hops + 1)

    def _may_go_on(self, job: Job) -> bool:
        with self.choosing:
            allowed = self._long_slot_free() and turns.turn_long(job.run)
        if allowed:
            self.engines.keep_a_spare()
        return allowed

    def _do(self, job: Job) -> None:
        order = job.order(self._insist(presence.long_slots) if self.splits else 1)
        watch, began = Watch(job, self.engines, self.stopping.is_set, self._may_go_on), time.monotonic()
        ending = watch.see_through(order)
        if isinstance(ending, Lost):
            logger.warning("Run %s was lost, as %s.", order.run, ending.reason)
        try:
            self._insist(lambda: job.end(ending, watch.seconds))
        except InterruptedError:
            raise
        except Exception as error:
            logger.exception("The outcome of run %s could not be stored.", order.run)
            failure = ending = fault(error)
            self._insist(lambda: job.end(failure, watch.seconds))
        facts = {"run": order.run, "user": job.run.author_id, "seconds": round(time.monotonic() - began, 3)}
        what = f"A piece of run {order.run}" if order.span else f"Run {order.run}"
        logger.info("%s: %s.", what, type(ending).__name__.lower(), extra=facts)

    def _insist(self, action: Callable[[], T]) -> T:
        """Wait for the database to come back, unless the worker is stopping. The sweep then sees to the job."""
        warned = False
        while True:
            try:
                return action()
            except (OperationalError, InterfaceError) as error:
                if not warned:
                    logger.warning("Waiting for the database: %s", error)
                warned = True
                connection.close()
                if self.stopping.wait(RETRY_SECONDS):
                    raise InterruptedError from error

    def _renew(self) -> None:
        presence.renew(Process.Duty.WORKER, short_slots=self.short_slots, long_slots=self.long_slots)

    def _stay_present(self) -> None:
        while not self.stopping.wait(presence.RENEW_SECONDS):
            try:
                self._renew()
                self.engines.tend()
            except Exception as error:
                logger.warning("The worker could not report: %s", error)
                connection.close()
