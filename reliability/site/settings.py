"""Settings. What an installation may change comes from the environment."""

import hashlib
import os
import secrets
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from django.http.request import split_domain_port
from filelock import FileLock

from reliability import __version__
from reliability.site import environment, people

django_stubs_ext.monkeypatch()

DATA_DIR = Path(os.environ.get("BATHTUB_DATA_DIR") or Path.home() / ".bathtub").resolve()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)


def _secret_key() -> str:
    path = DATA_DIR / "secret_key"
    with FileLock(DATA_DIR / "secret_key.lock"):
        if not path.exists() or not path.read_text():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text()


SECRET_KEY = environment.secret_key() or _secret_key()
DEBUG = False

PUBLIC_URL = environment.public_url()
PROXY_ADDRESS = os.environ.get("BATHTUB_PROXY") or "127.0.0.1"
ALLOWED_HOSTS = ["127.0.0.1", "localhost", *os.environ.get("BATHTUB_ALLOWED_HOSTS", "").replace(",", " ").split()]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(split_domain_port(urlsplit(PUBLIC_URL).netloc)[0])
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if PUBLIC_URL.startswith("https:"):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_REDIRECT_EXEMPT = [r"^(health|ready)/$"]
    SECURE_HSTS_SECONDS = environment.number("BATHTUB_HSTS_SECONDS", 365 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

ROOT_URLCONF = "reliability.site.urls"
TIME_ZONE = "UTC"
USE_I18N = False
DATETIME_FORMAT = "Y-m-d H:i \\U\\T\\C"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATA_UPLOAD_MAX_MEMORY_SIZE = 200 << 20

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "reliability.projects",
    "frontend",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "reliability.site.logs.log_requests",
    "api.errors.one_shape",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "frontend.middleware.content_security_policy",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

_database = environment.database() or {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "bathtub.sqlite3"}
if _database["ENGINE"].endswith("sqlite3"):
    # A deferred transaction that starts to write fails at once if another has written, whatever the timeout.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
else:
    # A kept connection is tried before each request, so a restart of the database costs no request afterwards.
    _database |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
    _patience = {"connect_timeout": 5, "keepalives_idle": 20, "keepalives_interval": 5, "tcp_user_timeout": 40_000}
    _database["OPTIONS"] = _patience | _database.get("OPTIONS", {})
DATABASES = {"default": _database}

BROKER_FILE = DATA_DIR / "broker.sqlite3"
REDIS_URL = environment.redis_url()
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{BROKER_FILE}"
if REDIS_URL:
    # A request must not hang on a broker that is down: its run is stored, and the sweep sends it later.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 3}
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
# Connecting to PostgreSQL for each message would cost more than a small run does.
CELERY_DB_REUSE_MAX = 1000
CELERY_WORKER_ENABLE_PREFETCH_COUNT_REDUCTION = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False

# A run's limits, where 0 is none. `bathtub worker` has defaults of its own.
RUN_SECONDS = environment.number("BATHTUB_RUN_SECONDS", 0)
RUN_MEMORY_MB = environment.number("BATHTUB_RUN_MEMORY_MB", 0)
# The processor time after which a run counts as long, and the silence after which its worker counts as dead.
SHORT_SECONDS = environment.number("BATHTUB_SHORT_SECONDS", 3, least=1)
SILENCE_SECONDS = environment.number("BATHTUB_SILENCE_SECONDS", 60, least=3)

AUTH_USER_MODEL = "projects.User"
LOGIN_URL = "signed-out"
AUTH_PASSWORD_VALIDATORS = people.PASSWORD_VALIDATORS
PASSWORD_RESET_TIMEOUT = 24 * 3600
RATE_LIMIT = people.rate_limit()
SENDS_MAIL: bool
globals().update(people.mail_settings(os.environ.get("EMAIL_URL", "")))
# Files of reports are few and large, and counts of requests are many and small.
CACHES = {
    name: {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "LOCATION": name,
        "OPTIONS": {"MAX_ENTRIES": most},
    }
    for name, most in {"default": 30, "rates": 100_000}.items()
}
SESSION_COOKIE_AGE = 90 * 24 * 3600
# Browsers share cookies between ports, so two installations on one machine need different names.
SESSION_COOKIE_NAME = f"bathtub_{hashlib.sha256(SECRET_KEY.encode()).hexdigest()[:8]}"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/static/bundle/.+-[0-9A-Z]{8}\.js$"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated", "api.authentication.MayWrite"],
    "DEFAULT_THROTTLE_CLASSES": ["api.plumbing.RateLimit"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "api.plumbing.Negotiation",
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["api.plumbing.StrictJSONParser"],
    "DEFAULT_PAGINATION_CLASS": "api.plumbing.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "api.errors.error_response",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Bathtub",
    "DESCRIPTION": (
        "Press Authorize, and type `Token KEY`, with a key from your account page. Then the shortest way to a result "
        "is POST `projects/`, POST `studies/`, POST `studies/ID/runs/`, and GET `runs/ID/` until it has ended."
    ),
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None, "deepLinking": False, "defaultModelsExpandDepth": -1},
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "api.schema.add_models",
        "api.schema.add_refusals",
    ],
}

_log_level = environment.choice("BATHTUB_LOG_LEVEL", ["info", "warning", "error"], "warning").upper()
_log_format = environment.choice("BATHTUB_LOG_FORMAT", ["text", "json"], "text")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"text": {}, "json": {"()": "reliability.site.logs.JsonFormatter"}},
    "filters": {"without_paths": {"()": "reliability.site.logs.WithoutPaths"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": _log_format, "filters": ["without_paths"]}},
    "root": {"handlers": ["console"], "level": "ERROR" if _log_level == "ERROR" else "WARNING"},
    "loggers": {
        "reliability": {"level": _log_level},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
