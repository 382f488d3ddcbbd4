"""How bad a profile could be, whatever a table's missing payoffs are, and what to observe next."""

from .result import AuditResult
from .run import audit

__all__ = ["AuditResult", "audit"]
