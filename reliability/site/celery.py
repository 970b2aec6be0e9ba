"""The Celery application."""

import os
import sqlite3
from contextlib import closing, suppress

from celery import Celery
from celery.signals import setup_logging
from django.conf import settings
from filelock import FileLock
from kombu.transport.sqlalchemy import Transport

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability.site.settings")
# Given as a transport option, this would be passed on to SQLAlchemy, which refuses it.
Transport.polling_interval = 0.02

app = Celery("bathtub", include=["reliability.projects.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
# With any receiver here, Celery leaves logging as the settings have it.
setup_logging.connect(lambda **_: None, weak=False)


def prepare_broker() -> None:
    """Two processes that each found the embedded broker's tables missing would collide."""
    if not settings.REDIS_URL:
        with FileLock(settings.DATA_DIR / "broker.lock"), app.connection_for_write() as broker:
            app.amqp.queues[app.conf.task_default_queue](broker.default_channel).declare()


def broker_answers() -> bool:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except Exception:
        return False
    return True


def prune_broker() -> None:
    """The embedded broker keeps every message that it has delivered."""
    if settings.BROKER_FILE.exists():
        with suppress(sqlite3.OperationalError), closing(sqlite3.connect(settings.BROKER_FILE)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
