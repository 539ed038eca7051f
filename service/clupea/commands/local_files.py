"""The files that a request on the command line names in place of datasets' ids."""

import io
import re
import secrets
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl
from zipfile import ZipFile

from clupea.datasets.parsing import parse
from clupea.datasets.reading import ReadOptions, UnreadableFileError
from clupea.datasets.store import source_of
from clupea.errors import BadRequestError, NotFoundError
from clupea.references.sources import Source
from clupea_models.core.errors import ScenarioError
from clupea_models.core.validation import validate

# Takes a file's bytes, its name and how to read it, and gives a dataset.
Upload = Callable[..., dict[str, Any]]


def with_uploads(document: Any, folder: Path, upload: Upload) -> Any:
    """An id in place of each `"dataset": "fish.xlsx?sheet=2"`. Paths start from `folder`."""
    ids: dict[str, str] = {}

    def uploaded(node: Any) -> Any:
        if isinstance(node, list):
            return [uploaded(item) for item in node]
        if not isinstance(node, dict):
            return node
        if not isinstance(given := node.get("dataset"), str) or re.fullmatch(r"[0-9a-f]{32}", given):
            return {key: uploaded(value) for key, value in node.items()}
        if given not in ids:
            name, _, query = given.partition("?")
            ids[given] = upload(
                _content(folder / name), **{"name": Path(name).name, **dict(parse_qsl(query))}
            )["id"]
        return {**node, "dataset": ids[given]}

    return uploaded(document)


def _content(path: Path) -> bytes:
    """A folder, such as a stock in the Lowestoft format, goes as an archive."""
    if not path.is_dir():
        return path.read_bytes()
    with ZipFile(packed := io.BytesIO(), "w", strict_timestamps=False) as archive:
        for file in sorted(path.iterdir()):
            archive.write(file, file.name)
    return packed.getvalue()


class LocalDatasets:
    def __init__(self) -> None:
        self._sources: dict[str, Source] = {}

    def upload(self, content: bytes, name: str, **options: str) -> dict[str, Any]:
        try:
            description, blocks = parse(content, validate(ReadOptions, options))
        except (ScenarioError, UnreadableFileError) as error:
            raise BadRequestError(f"{name}: {error}") from None
        record = {"id": secrets.token_hex(16), "name": name, **description}
        self._sources[record["id"]] = source_of(record, blocks)
        return record

    def source(self, dataset_id: str) -> Source:
        if dataset_id not in self._sources:
            raise NotFoundError(
                "Datasets are on a server. Add --url, or give the file's path in place of its id."
            )
        return self._sources[dataset_id]
