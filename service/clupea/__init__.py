"""The Clupea service and its client. Only the names exported here are public."""

from clupea.client import Client, ClupeaError, RunFailedError, reference

__all__ = ["Client", "ClupeaError", "RunFailedError", "reference"]
