"""Writes this version's folder: `python -m tests.released.freeze`."""

import gzip
import json
import os
import zipfile
from pathlib import Path

import django
from django.core.management import call_command
from django.db import connection

from reliability import __version__
from reliability.studies import registry, runner

HERE = Path(__file__).parent


def project_with_every_kind():
    from reliability.projects.models import ApiToken, Membership, Role, Status
    from reliability.projects.services import accounts, datasets, lifecycle, reports, runs, studies, worked
    from tests.world import work

    user = accounts.user_named("engineer")
    ApiToken.objects.create(user=user, name="Fixture", digest=accounts.digest_of("fixture"))
    project = worked.create(user)
    Membership.objects.create(project=project, user=accounts.user_named("viewer"), role=Role.VIEWER)
    for kind, card in registry.KINDS.items():
        if not project.studies.filter(kind=kind).exists():
            name = min(card.examples, key=lambda name: len(str(registry.example(name))))
            runs.start(user, studies.create(user, project, registry.example(name), name=card.examples[name]))
    work()
    assert not project.runs.exclude(status=Status.SUCCEEDED).exists()
    report = reports.create(user, project, [run.id for run in project.runs.order_by("created")], name="Отчёт")
    reports.share(user, report)
    reports.approve(user, report)
    datasets.append_rows(user, project.datasets.get(), [{"time": 900, "status": "failed", "count": 1}])
    studies.delete(user, lifecycle.duplicate(user, project.studies.get(kind="life_fit")))
    return user, project


def write_stored(folder):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    from reliability.projects.archive import export_project

    (folder / "project.zip").write_bytes(export_project(*project_with_every_kind()))
    (folder / "database.sql.gz").write_bytes(
        gzip.compress("\n".join(connection.connection.iterdump()).encode(), mtime=0)
    )


def shortened(value):
    if isinstance(value, dict):
        return {key: shortened(inner) for key, inner in value.items()}
    return [shortened(inner) for inner in value[:5]] if isinstance(value, list) else value


def write_studies(folder):
    with zipfile.ZipFile(folder / "studies.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(registry.EXAMPLES.iterdir()):
            if path.suffix != ".md":
                archive.write(path, path.name)
            if path.suffix == ".yaml":
                result = runner.run_file(path).as_json()["result"]
                archive.writestr(f"results/{path.stem}.json", json.dumps(shortened(result)))


def write_routes(folder):
    paths = json.loads((HERE.parents[1] / "docs/openapi.json").read_text(encoding="utf-8"))["paths"]
    (folder / "routes.txt").write_text("".join(f"{method} {route}\n" for route in paths for method in paths[route]))


if __name__ == "__main__":
    # It fails if the folder is there, since a release's files are never changed.
    (folder := HERE / __version__).mkdir()
    for write in (write_stored, write_studies, write_routes):
        write(folder)
