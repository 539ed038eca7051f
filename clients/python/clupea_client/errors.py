"""What the client raises."""

from collections.abc import Sequence
from typing import Any

Json = dict[str, Any]


class ClupeaError(Exception):
    """A refusal, or a server out of reach (`status` None). `errors` lists each `field` with a `message`.

    If a stored run was being awaited, `run` is what is known of it: at least its `id`.
    """

    run: Json | None = None

    def __init__(self, message: str, status: int | None = None, errors: Sequence[Json] = ()) -> None:
        super().__init__(message)
        self.status = status
        self.errors = list(errors)


class RunFailedError(ClupeaError):
    """The awaited run failed or was cancelled. `run` is the run."""

    run: Json

    def __init__(self, run: Json) -> None:
        reason = f": {run['error']['message']}" if run["error"] else "."
        super().__init__(f"Run {run['id']} {'failed' if run['error'] else 'was cancelled'}{reason}")
        self.run = run

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.run,)


class StillRunningError(TimeoutError):
    run: Json
