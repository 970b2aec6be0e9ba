from reliability.projects.models.accounts import ApiToken, SignInLink, User
from reliability.projects.models.dataset import Dataset, DatasetVersion
from reliability.projects.models.equipment import Item
from reliability.projects.models.project import Membership, Project, Role
from reliability.projects.models.report import Report, ReportEntry
from reliability.projects.models.run import ACTIVE, Run, Status
from reliability.projects.models.study import Study

__all__ = [
    "ACTIVE",
    "ApiToken",
    "Dataset",
    "DatasetVersion",
    "Item",
    "Membership",
    "Project",
    "Report",
    "ReportEntry",
    "Role",
    "Run",
    "SignInLink",
    "Status",
    "Study",
    "User",
]
