"""What every page that starts a run shares: where its input came from, its label and tags, and the start."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlencode

from starlette.requests import Request
from starlette.responses import Response

from clupea.catalog.store import Catalog
from clupea.datasets.store import DatasetStore
from clupea.db.database import OUTAGES
from clupea.db.records import Origin
from clupea.errors import BadRequestError, ServiceError
from clupea.pages.forms.sources import Sources
from clupea.pages.rendering import redirect
from clupea.runs.store import RunStore
from clupea.runs.waiting import Waiting
from clupea.scenarios.assembly import RunRequest
from clupea.scenarios.new_runs import Submission
from clupea.submissions.actions import Starter
from clupea.submissions.schemas import Naming
from clupea.web.problems import refusal_for
from clupea.web.requests import caller_of, provided, seconds_to_wait
from clupea.workflows.actions import WorkflowRequest
from clupea_models.core.errors import ScenarioError
from clupea_models.core.validation import validate

# Most runs end within this, and so open on their result.
WAIT_SECONDS = 3
# After these the form is shown again as it was filled in.
REFUSED = (ScenarioError, ServiceError, *OUTAGES)


@dataclass(frozen=True)
class Source:
    """The example or the run that a form was filled from. It travels in the form's address."""

    example: str = ""
    run: str = ""
    # The key of what another model's run hands over.
    offer: str = ""

    @classmethod
    def of(cls, request: Request) -> "Source":
        run = request.query_params.get("run", "")
        if run and not re.fullmatch(r"[0-9a-f]{32}", run):
            raise BadRequestError("A run's id has 32 letters and digits. Copy the whole address.")
        if offer := request.query_params.get("offer"):
            return cls(offer=offer)
        return cls(run=run) if run else cls(example=request.query_params.get("example", ""))

    @property
    def query(self) -> str:
        if self.offer:
            return urlencode({"offer": self.offer})
        return urlencode({"run": self.run} if self.run else {"example": self.example})


@dataclass(frozen=True)
class Trouble:
    """Why a form comes back. A problem is a dotted field, or "" for the whole, and a message."""

    problems: tuple[tuple[str, str], ...] = ()
    status: int = 200
    headers: Mapping[str, str] | None = None

    @classmethod
    def of(cls, error: Exception) -> "Trouble":
        refusal = refusal_for(error)
        problems = tuple((each["field"], each["message"]) for each in refusal.errors)
        return cls(problems or (("", refusal.detail),), refusal.status, refusal.headers)


def sources_of(request: Request) -> Sources:
    return Sources(provided(request, RunStore), provided(request, DatasetStore), provided(request, Catalog))


def naming_of(texts: Mapping[str, str]) -> Naming:
    tags = [tag.strip() for tag in texts.get("tags", "").split(",") if tag.strip()]
    try:
        return validate(Naming, {"label": texts.get("label", "").strip() or None, "tag": tags})
    except ScenarioError as error:
        raise error.under("run") from None


async def start(request: Request, naming: Naming, asked: RunRequest | WorkflowRequest) -> Response:
    """Start the run, and go to its page."""
    submission = Submission(Origin(caller_of(request).name), naming.label, naming.tag)
    run = await provided(request, Starter).start(asked, submission)
    request.scope["run_id"] = run["id"]
    await provided(request, Waiting).for_end(run, seconds_to_wait(request, WAIT_SECONDS))
    return redirect(request, f"/runs/{run['id']}")
