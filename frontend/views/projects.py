from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from frontend.forms import ProjectForm
from frontend.views.common import Request, back, button, download, origin, page, paged, tell_invited
from reliability.errors import InputError
from reliability.projects import access, composition
from reliability.projects.archive import export_project, import_project
from reliability.projects.chain import Chain
from reliability.projects.models import Project, Role
from reliability.projects.overview import graph, trends
from reliability.projects.services import invitations, items, projects, runs, worked


def index(request: Request) -> HttpResponse:
    form = ProjectForm(request.POST or None)
    if form.is_valid():
        with form.catching():
            return redirect("project", projects.create(request.user, **form.cleaned_data).id)
    context = {
        "projects": paged(request, access.visible(Project, request.user), 12),
        "deleted": access.deleted(Project, request.user).filter(
            pk__in=request.user.memberships.filter(role=Role.OWNER).values("project")
        ),
        "form": form,
    }
    return render(request, "projects.html", context)


@button
def import_archive(request: Request) -> HttpResponse:
    if (file := request.FILES.get("file")) is None:
        raise InputError("Choose the archive of a project.")
    try:
        return redirect("project", import_project(request.user, file.read()).id)
    except InputError as error:
        raise InputError(f"Nothing was imported. {error.problems[0]}") from None


def archive(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    return download(export_project(request.user, project), project.file_name("bathtub.zip"))


@button
def add_worked(request: Request) -> HttpResponse:
    return redirect("project", worked.create(request.user).id)


def overview(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    chain, tree = Chain(project.id), items.tree(project)
    studies = [
        (s, chain.latest.get(key), chain.results.get(key), chain.study_out_of_date(s.id))
        for key, s in chain.studies.items()
    ]
    stale_reports = chain.out_of_date(every_report := list(project.reports.all()))
    reports = [(report, report in stale_reports) for report in every_report]
    requirements = chain.latest_requirements(item for _, item in tree)
    verdicts = composition.standings(requirements, [])
    return page(
        request,
        "project.html",
        project,
        tree=tree,
        requirements=requirements,
        headline=composition.headline(verdicts),
        headline_is_stale=any(row["out_of_date"] for row in requirements),
        graph=graph(chain, requirements),
        trends=trends(project, [item for _, item in tree]),
        datasets=project.datasets.select_related("equipment"),
        studies=studies,
        reports=reports,
        stale=[f"study “{study.name}”" for study, *_, outdated in studies if outdated]
        + [f"report “{report.name}”" for report in stale_reports if not report.approved],
        active=[run for run in chain.latest.values() if run.active],
    )


def settings(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    if request.method == "POST":
        access.require(request.user, project)
    form = ProjectForm(request.POST or None, initial=vars(project))
    if form.is_valid():
        with form.catching():
            projects.update(request.user, project, **form.cleaned_data)
            return redirect("project", key)
    return page(
        request,
        "project_settings.html",
        project,
        form=form,
        members=project.memberships.select_related("user"),
        roles=Role.values,
        invitations=invitations.pending(project),
    )


@button
def members(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    projects.set_role(request.user, project, request.POST.get("user", "").strip(), request.POST.get("role") or None)
    return back(request) if access.role_of(request.user, project) else redirect("projects")


@button
def invite(request: Request, key: UUID) -> HttpResponse:
    project, given = access.get(Project, request.user, key), request.POST
    role, email = given.get("role", ""), given.get("email", "").strip()
    tell_invited(request, invitations.invite(request.user, project, origin(request), role, email))
    return redirect("project-settings", key)


@button
def withdraw(request: Request, key: UUID, number: int) -> HttpResponse:
    invitations.withdraw(request.user, access.get(Project, request.user, key), number)
    return redirect("project-settings", key)


@button
def rerun(request: Request, key: UUID) -> HttpResponse:
    runs.rerun(request.user, access.get(Project, request.user, key))
    return redirect("project", key)


@button
def delete(request: Request, key: UUID) -> HttpResponse:
    projects.delete(request.user, access.get(Project, request.user, key))
    return redirect("projects")
