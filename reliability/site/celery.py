"""The Celery application."""

import os
import sqlite3
from contextlib import closing, suppress

from celery import Celery
from django.conf import settings
from kombu.transport.sqlalchemy import Transport

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability.site.settings")
# Given as a transport option, this would be passed on to SQLAlchemy, which refuses it.
Transport.polling_interval = 0.02

app = Celery("bathtub", include=["reliability.projects.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")


def prune_broker() -> None:
    """The embedded broker keeps every message that it has delivered."""
    if settings.BROKER_FILE.exists():
        with suppress(sqlite3.OperationalError), closing(sqlite3.connect(settings.BROKER_FILE)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
