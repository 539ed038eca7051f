"""A client for a Clupea server. Only the names exported here are public."""

from clupea_client.client import Client
from clupea_client.errors import ClupeaError, RunFailedError
from clupea_client.records import Dataset, Run, reference

__all__ = ["Client", "ClupeaError", "Dataset", "Run", "RunFailedError", "reference"]
