"""The client, which also installs by itself as `clupea-client`."""

from clupea_client import Client, ClupeaError, RunFailedError, reference

__all__ = ["Client", "ClupeaError", "RunFailedError", "reference"]
