"""The routes, the guards and the one form of all refusals, put together."""

import sqlite3
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from ..base.errors import InputError, SetupError
from ..results.result import own_version
from . import page
from .api import batches, jobs, members
from .context import Service, refusals
from .guards import Guards
from .limits import Refusal
from .members import member_schemas
from .responses import STATIC, Json, problem

_RETRY_SECONDS = "10"
_REFUSED = (InputError, Refusal, RequestValidationError, HTTPException, SetupError, sqlite3.Error)


class _App(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema:
            return self.openapi_schema
        document = super().openapi()
        document["components"]["schemas"] |= member_schemas()
        document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        document["security"] = [{"token": []}] if self.state.token else []
        return document


def create_app(service: Service, *, token: str | None) -> FastAPI:
    app = _App(
        title="rc-fenicsx",
        summary="Checks a reinforced concrete member by finite elements and by the design codes.",
        description="Units are mm, MPa, kN and kN·m. Ratios are fractions.",
        version=own_version(),
        docs_url=None,  # both of FastAPI's viewers load their scripts from the internet
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        responses=refusals(400, 401, 403, 413, 422, 503),
    )
    app.state.service, app.state.token = service, token
    for module in (members, jobs, batches, page):
        app.include_router(module.router)
    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_middleware(Guards, token=token, limits=service.limits)
    for error in _REFUSED:
        app.add_exception_handler(error, _refuse)
    return app


def _refuse(request: Request, error: Exception) -> Json:
    match error:
        case InputError():
            return problem(422, str(error), key=error.key)
        case Refusal():
            retry = {"retry-after": _RETRY_SECONDS} if error.status == 429 else None
            return problem(error.status, str(error), headers=retry)
        case RequestValidationError():
            first = error.errors()[0]
            return problem(422, f"{first['loc'][-1]}: {first['msg']}.")
        case HTTPException():
            return problem(error.status_code, error.detail, headers=error.headers)
        case SetupError():
            return problem(503, str(error))
    return problem(503, f"The job store cannot be used: {error}.")
