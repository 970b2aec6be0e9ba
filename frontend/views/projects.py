from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from frontend.forms import ProjectForm
from frontend.views.common import Request, back, button, page
from reliability.projects import access
from reliability.projects.chain import Chain
from reliability.projects.models import Project, Role
from reliability.projects.services import items, projects, runs, worked


def index(request: Request) -> HttpResponse:
    form = ProjectForm(request.POST or None)
    if form.is_valid():
        with form.catching():
            return redirect("project", projects.create(request.user, **form.cleaned_data).id)
    return render(request, "projects.html", {"projects": access.visible(Project, request.user), "form": form})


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
    reports = [(report, chain.report_out_of_date(report)) for report in project.reports.all()]
    return page(
        request,
        "project.html",
        project,
        tree=tree,
        requirements=chain.latest_requirements(item for _, item in tree),
        datasets=project.datasets.select_related("equipment"),
        studies=studies,
        reports=reports,
        stale=[f"study “{study.name}”" for study, *_, outdated in studies if outdated]
        + [f"report “{report.name}”" for report, outdated in reports if outdated],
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
    )


@button
def members(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    projects.set_role(request.user, project, request.POST.get("user", "").strip(), request.POST.get("role") or None)
    return back(request) if access.role_of(request.user, project) else redirect("projects")


@button
def rerun(request: Request, key: UUID) -> HttpResponse:
    runs.rerun(request.user, access.get(Project, request.user, key))
    return redirect("project", key)


@button
def delete(request: Request, key: UUID) -> HttpResponse:
    projects.delete(request.user, access.get(Project, request.user, key))
    return redirect("projects")
