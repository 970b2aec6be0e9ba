"""`bathtub serve`: the web application in this process, and its worker in a child."""

import logging
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import click
from django.conf import settings
from django.db import connection
from filelock import FileLock, Timeout

from reliability.cli.accounts import open_database, sign_in_link
from reliability.errors import InputError

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 5


def serve(port: int, data_dir: Path | None, user: str) -> None:
    folder = open_database(data_dir)
    try:
        with FileLock(folder / "serve.lock", timeout=0):
            _serve(port, folder, user)
    except Timeout:
        raise InputError(f"Another `bathtub serve` is already using {folder}.") from None


def _serve(port: int, folder: Path, user: str) -> None:
    from reliability.cli.listening import listen
    from reliability.site.celery import prepare_broker

    # BATHTUB_URL may be set for scripts that call another server, and must not send this one's user there.
    settings.SECURE_SSL_REDIRECT = False
    server, port = listen("127.0.0.1", port, threads=8)
    link = sign_in_link(user, port, admin=True)
    prepare_broker()
    threading.Thread(target=_keep_a_worker, daemon=True).start()
    click.echo(
        f"Bathtub keeps its data in {folder}. "
        f"Stop it with Ctrl+C.\nSign in as {user} (the link works once):\n\n    {link}\n"
    )
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    server()


def _keep_a_worker() -> None:
    """This is the only worker, so whenever it starts, any run marked as running has lost its own."""
    from reliability.projects import jobs
    from reliability.projects.models import Process, Run
    from reliability.projects.workers.sweeper import sweep_once

    worker: subprocess.Popen[bytes] | None = None
    next_sweep = 0.0
    while True:
        try:
            if worker is None or worker.poll() is not None:
                if worker:
                    logger.warning("The worker stopped with status %s, and is being restarted.", worker.returncode)
                    time.sleep(1)
                jobs.requeue(Run.objects.all(), crashed=worker is not None)
                Process.objects.all().delete()
                # It exits when this pipe closes, which happens however this process ends.
                command = [sys.executable, "-P", "-m", "reliability.cli.worker"]
                worker = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)
            if time.monotonic() > next_sweep:
                next_sweep = time.monotonic() + SWEEP_SECONDS
                sweep_once()
        except Exception:
            logger.exception("The sweep failed, and will be tried again.")
            connection.close()
            time.sleep(SWEEP_SECONDS)
        time.sleep(0.2)
