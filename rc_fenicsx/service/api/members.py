"""Routes that answer at once: the formulas, the examples and the service's health."""

from typing import Any

from fastapi import APIRouter

from ...batch.tasks import check_result
from ...results.result import own_version
from ..context import TheService
from ..examples import specimens, starters
from ..members import MEMBER_BODY, SentMember, given_keys
from ..records import Examples, Health
from ..store.database import SCHEMA_VERSION

router = APIRouter(prefix="/api")


@router.post("/check", openapi_extra=MEMBER_BODY)
def check_member(member: SentMember) -> dict[str, Any]:
    """The capacities by formula: what `rc-fenicsx check --json` prints."""
    return check_result(member)


@router.get("/examples")
def list_examples() -> Examples:
    """An everyday member of each kind, and the papers' specimens."""
    return Examples(starters=starters(), specimens=[given_keys(each) for each in specimens()])


@router.get("/health")
def get_health(service: TheService) -> Health:
    """The workers, the length of the queue and the limits in force."""
    problem = service.supervisor.problem
    return Health(
        status="degraded" if problem else "ok",
        problem=problem,
        version=own_version(),
        schema_version=SCHEMA_VERSION,
        workers=service.supervisor.workers(),
        queued=len(service.jobs.queue()),
        limits=service.limits,
    )
