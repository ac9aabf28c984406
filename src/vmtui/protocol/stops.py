"""Why a run is standing still."""

from enum import Enum
from typing import NamedTuple


class Reason(Enum):
    """The values are the `status` of `vmtui run --json`, where a batch run can end that way."""

    HALTED = "halted"
    FAULT = "fault"
    NEEDS_INPUT = "needs-input"
    LIMIT = "step-limit"
    ENDLESS_LOOP = "endless-loop"
    BREAKPOINT = "breakpoint"
    WATCHPOINT = "watchpoint"
    START_OF_HISTORY = "start-of-history"
    ARRIVED = "arrived"
    PAUSED = "paused"


class Stop(NamedTuple):
    reason: Reason
    message: str = ""
    address: int | None = None
    """The guilty instruction of a fault, which is not always the one that PC points to."""
    number: int | None = None
    """The halt code, or the number of the breakpoint or watchpoint."""
    hint: str = ""
    course_wording: str = ""
    """How the course's own simulator reports this fault."""
    only_says_where: bool = False
    """The message adds nothing for someone who is shown where the run stands."""
