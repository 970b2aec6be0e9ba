"""Asking a running server how it is."""

import json
import sys
from dataclasses import asdict
from http.client import HTTPConnection, HTTPException
from pathlib import Path

import click

from reliability.cli.startup import require_current_schema, set_up


def status(as_json: bool, data_dir: Path | None) -> None:
    set_up(data_dir)
    require_current_schema()
    from django.core.serializers.json import DjangoJSONEncoder

    from reliability.projects.workers import state

    now = state.now()
    if as_json:
        click.echo(json.dumps(asdict(now), cls=DjangoJSONEncoder))
    else:
        click.echo(f"Running: {now.running}. Queued: {now.queued_short} short, {now.queued_long} long.")
        click.echo(f"In the last 24 hours: {now.succeeded} succeeded, {now.failed} failed.")
        for one in now.processes:
            load = f", {one.long_jobs} long and {one.short_jobs} short jobs" if one.duty == "worker" else ""
            click.echo(f"{one.duty.capitalize()} {one.name}: {'alive' if one.alive else 'silent'}{load}.")
        for problem in now.problems:
            click.echo(f"Problem: {problem}")
    sys.exit(1 if now.problems else 0)


def health(duty: str, host: str, port: int, data_dir: Path | None) -> None:
    well = _web_is_ready(host, port) if duty == "web" else _has_reported(duty, data_dir)
    click.echo("Healthy." if well else f"No {duty} process on this machine is doing its duty.")
    sys.exit(0 if well else 1)


def _web_is_ready(host: str, port: int) -> bool:
    try:
        web = HTTPConnection({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port, timeout=15)
        web.request("GET", "/ready/", headers={"Host": "localhost"})
        return web.getresponse().status == 200
    except (OSError, HTTPException):
        return False


def _has_reported(duty: str, data_dir: Path | None) -> bool:
    set_up(data_dir)
    require_current_schema()
    from reliability.projects.workers import presence

    return presence.alive().filter(duty=duty, name__startswith=f"{presence.machine()}:").exists()
