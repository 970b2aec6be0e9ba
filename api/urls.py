from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from api.views import datasets, equipment, projects, reports, runs, studies

app_name = "api"
router = SimpleRouter()
router.register("projects", projects.Projects, "project")
router.register("equipment", equipment.Equipment, "equipment")
router.register("datasets", datasets.Datasets, "dataset")
router.register("studies", studies.Studies, "study")
router.register("runs", runs.Runs, "run")
router.register("reports", reports.Reports, "report")

urlpatterns = [
    path("", SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api.html"), name="docs"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *router.urls,
]
