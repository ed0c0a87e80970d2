from timetabler.plans.models.history import Step, TableCopy
from timetabler.plans.models.plan import Plan
from timetabler.plans.models.records import Record

__all__ = ["Plan", "Record", "Step", "TableCopy"]
