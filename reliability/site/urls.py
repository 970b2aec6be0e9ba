from django.urls import include, path

from api.views.operations import Operations
from frontend.views.operations import operations
from reliability.site import health

handler500 = health.server_error
urlpatterns = [
    path("health/", health.health, name="health"),
    path("ready/", health.ready, name="ready"),
    path("operations/", operations, name="operations"),
    path("api/v1/operations/", Operations.as_view(), name="api-operations"),
    path("api/v1/", include("api.urls")),
    path("", include("frontend.urls")),
]
