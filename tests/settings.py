"""The real settings, on a throwaway folder, and with a broker that keeps messages in memory."""

import atexit
import os
import shutil
import tempfile

os.environ["BATHTUB_DATA_DIR"] = tempfile.mkdtemp(prefix="bathtub-tests-")
atexit.register(shutil.rmtree, os.environ["BATHTUB_DATA_DIR"], ignore_errors=True)
for variable in ("DATABASE_URL", "REDIS_URL"):
    os.environ.pop(variable, None)

from reliability.site.settings import *  # noqa: E402, F403

CELERY_BROKER_URL = "memory://"
