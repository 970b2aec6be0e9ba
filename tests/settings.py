"""The real settings, on a throwaway folder, and with a broker that keeps messages in memory.

With BATHTUB_TEST_DATABASE=postgresql, the database is a private PostgreSQL.
"""

import atexit
import os
import shutil
import tempfile

from tests.services import suite_postgres

os.environ["BATHTUB_DATA_DIR"] = tempfile.mkdtemp(prefix="bathtub-tests-")
atexit.register(shutil.rmtree, os.environ["BATHTUB_DATA_DIR"], ignore_errors=True)
for variable in ("REDIS_URL", "BATHTUB_URL", "BATHTUB_SECRET_KEY"):
    os.environ.pop(variable, None)
os.environ["DATABASE_URL"] = postgres.new_database() if (postgres := suite_postgres()) else ""

from reliability.site.settings import *  # noqa: E402, F403

# A program that a test starts has a database of its own.
del os.environ["DATABASE_URL"]
CELERY_BROKER_URL = "memory://"
