"""The processes of a team server."""

import logging
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

import click
from django.core.management import call_command
from django.db import Error, connection
from filelock import FileLock

from reliability.cli.startup import NEWER, require_current_schema, set_up
from reliability.errors import InputError

logger = logging.getLogger(__name__)

# Where a team's needs differ from one engineer's.
DEFAULTS = {
    "BATHTUB_LOG_FORMAT": "json",
    "BATHTUB_LOG_LEVEL": "info",
    "BATHTUB_RUN_SECONDS": "7200",
    "BATHTUB_RUN_MEMORY_MB": "4096",
}
MIGRATION_LOCK = int.from_bytes(b"bathtub")


def migrate(data_dir: Path | None) -> None:
    folder = set_up(data_dir)
    from reliability.site.health import schema

    with FileLock(folder / "migrate.lock"):
        if connection.vendor == "postgresql":
            # Other machines may be starting too. The lock ends with this process.
            connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        if schema() == "ahead":
            raise InputError(NEWER)
        call_command("migrate", verbosity=0, skip_checks=True)
    click.echo("The database is up to date.")


def _start(data_dir: Path | None) -> None:
    set_up(data_dir, **DEFAULTS)
    require_current_schema()
    from reliability.site.celery import prepare_broker

    prepare_broker()
    logging.captureWarnings(True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))


def web(host: str, port: int, threads: int, data_dir: Path | None) -> None:
    _start(data_dir)
    from reliability.cli.listening import listen

    server, port = listen(host, port, threads)
    connection.close()
    logger.info("Listening on %s, port %s.", host, port)
    server()


def worker(short_slots: int, long_slots: int | None, split: bool, data_dir: Path | None) -> None:
    _start(data_dir)
    from reliability.cli.worker import work
    from reliability.core.spread import cores

    long_slots = long_slots or cores()
    os.environ.setdefault("BATHTUB_THREADS", str(max(1, cores() // long_slots)))
    logger.info("Working with %s long and %s short slots.", long_slots, short_slots)
    work(short_slots, long_slots, split, alone=False)


def sweep(data_dir: Path | None) -> None:
    _start(data_dir)
    from reliability.projects.workers import presence, sweeper

    logger.info("Sweeping every %.3g seconds.", presence.RENEW_SECONDS)
    try:
        sweeper.sweep_for_ever()
    finally:
        with suppress(Error):
            presence.leave()
