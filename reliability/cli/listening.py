"""The HTTP server."""

from collections.abc import Callable

from django.conf import settings
from waitress.server import create_server

from reliability.errors import InputError


def listen(host: str, port: int, threads: int) -> tuple[Callable[[], None], int]:
    """Returns what serves until the process is stopped, and the port that it has taken."""
    from reliability.site.wsgi import application

    try:
        server = create_server(
            application,
            host=host,
            port=port,
            threads=threads,
            ident="Bathtub",
            # From any other address these headers are dropped, so no client can choose how it is seen.
            trusted_proxy=settings.PROXY_ADDRESS,
            trusted_proxy_headers="x-forwarded-for x-forwarded-proto",
            connection_limit=500,
            asyncore_use_poll=True,
        )
    except OSError as error:
        raise InputError(f"Cannot listen on port {port}: {error.strerror}.", "--port") from None
    except ValueError:
        raise InputError(f"'{host}' is not an address of this machine.", "--host") from None
    return server.run, int(getattr(server, "effective_port", port))
