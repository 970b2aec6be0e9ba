from reliability.projects.models.accounts import ApiToken, Attempt, SignInLink, User
from reliability.projects.models.dataset import Dataset, DatasetVersion
from reliability.projects.models.equipment import Item
from reliability.projects.models.history import Change
from reliability.projects.models.project import Invitation, Membership, Project, Role
from reliability.projects.models.report import Report, ReportEntry
from reliability.projects.models.run import ACTIVE, Run, Status
from reliability.projects.models.study import Study
from reliability.projects.models.work import Piece, Process

__all__ = [
    "ACTIVE",
    "ApiToken",
    "Attempt",
    "Change",
    "Dataset",
    "DatasetVersion",
    "Invitation",
    "Item",
    "Membership",
    "Piece",
    "Process",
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
