"""Watching an engine at its job, from outside so that no kernel can hold it up: the heartbeat, and the limits."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from django.conf import settings
from django.db import Error, connection

from reliability.projects.workers.engines import Engine, Engines
from reliability.projects.workers.job import Job
from reliability.projects.workers.messages import Ending, Failed, Lost, Order, Report, Stopped

logger = logging.getLogger(__name__)

TICK_SECONDS = 0.05
BEAT_SECONDS = 0.3
# How long an engine has to stop by itself before it is killed.
GRACE_SECONDS = 1.0
# Starting an engine, and compiling in it, are excused for this long and no longer.
MOST_PREPARING_SECONDS = 300


@dataclass
class Watch:
    job: Job
    engines: Engines
    stopping: Callable[[], bool]
    # Asked once, when a short job has used up its turn: may it go on as a long one?
    may_go_on: Callable[[Job], bool]

    seconds: float = 0.0
    processor_seconds: float = 0.0
    began: float = field(default_factory=time.monotonic)
    last_beat: float = field(default_factory=time.monotonic)
    unheard: bool = False

    def see_through(self, order: Order) -> Ending:
        while not (engine := self.engines.take(BEAT_SECONDS)):
            if self.stopping() or not self._wanted(Report()):
                return Stopped()
            if time.monotonic() > self.began + MOST_PREPARING_SECONDS:
                return Lost("no engine would start")
        try:
            engine.begin(order)
            return self._follow(engine)
        finally:
            self.engines.give_back(engine)

    def _follow(self, engine: Engine) -> Ending:
        then, (used_then, _) = time.monotonic(), engine.usage()
        while True:
            ending = engine.hear(TICK_SECONDS)
            now, (used, memory) = time.monotonic(), engine.usage()
            if not engine.report.preparing or now > self.began + MOST_PREPARING_SECONDS:
                self.seconds += now - then
                self.processor_seconds += used - used_then
            then, used_then = now, used
            if ending := ending or self._over_limit(memory):
                return ending
            if self.stopping():
                return Stopped()
            if not self._wanted(engine.report):
                return self._stop(engine, Stopped())
            if self._outstays():
                return self._stop(engine, Stopped(too_long=True))

    def _over_limit(self, memory: int) -> Failed | None:
        if 0 < settings.RUN_MEMORY_MB << 20 < memory:
            return Failed(
                f"It needed more than this server's limit of {settings.RUN_MEMORY_MB} MB of memory for a run. "
                "Make the study smaller, or ask the operator to raise BATHTUB_RUN_MEMORY_MB."
            )
        if 0 < settings.RUN_SECONDS < self.job.run.seconds + self.seconds:
            return Failed(
                f"It needed more than this server's limit of {settings.RUN_SECONDS} seconds for a run. "
                "Make the study smaller, or ask the operator to raise BATHTUB_RUN_SECONDS."
            )
        return None

    def _outstays(self) -> bool:
        """By processor time, so that a busy machine does not make every run look long."""
        if self.job.long or self.processor_seconds < settings.SHORT_SECONDS:
            return False
        return not self._ask(lambda: self.may_go_on(self.job))

    def _wanted(self, report: Report) -> bool:
        if time.monotonic() < self.last_beat + BEAT_SECONDS:
            return True
        self.last_beat = time.monotonic()
        return self._ask(lambda: self.job.beat(report))

    def _ask(self, question: Callable[[], bool]) -> bool:
        """While the database is away, the answer is yes: the calculation goes on."""
        try:
            answer, self.unheard = question(), False
        except Error as error:
            if not self.unheard:
                logger.warning("Run %s goes on without the database: %s", self.job.run.id, error)
            connection.close()
            answer = self.unheard = True
        return answer

    def _stop(self, engine: Engine, ending: Stopped) -> Ending:
        """An engine that is still busy afterwards is killed as it is given back."""
        engine.ask_to_stop()
        deadline = time.monotonic() + GRACE_SECONDS
        while time.monotonic() < deadline:
            if own := engine.hear(TICK_SECONDS):
                return ending if isinstance(own, Stopped) else own
        return ending
