"""The page on which a whole scenario or study request is edited as JSON."""

from collections.abc import Iterator, Mapping
from typing import Any

from starlette.requests import Request
from starlette.responses import Response

from clupea.errors import BadRequestError
from clupea.pages.display import exact
from clupea.pages.rendering import page
from clupea.pages.starting import Source, Trouble
from clupea.web.json_text import parse_json
from clupea_models.core.errors import dotted
from clupea_models.core.model import Model
from clupea_models.core.schema import Schema, alternatives, child, schema_of
from clupea_models.studies.study import StudyKind

MAX_DESCRIBED_DEPTH = 5


def document_of(text: str) -> dict[str, Any]:
    document = parse_json(text)
    if not isinstance(document, dict):
        raise BadRequestError("Give a JSON object: named fields between { and }.")
    return document


def editor_page(
    request: Request,
    owner: Model[Any] | StudyKind,
    source: Source,
    texts: Mapping[str, str],
    trouble: Trouble,
    **extras: Any,
) -> Response:
    schema = schema_of(owner.scenario if isinstance(owner, Model) else owner.request)
    context = {
        "owner": owner,
        "is_study": isinstance(owner, StudyKind),
        "source": source,
        "texts": texts,
        "problems": trouble.problems,
        "fields": {each["path"]: each for each in _fields(schema, schema, "")}.values(),
        "is_beyond_form": False,
        "inputs": [],
        "outputs": [],
        **extras,
    }
    return page(request, "editor.html", context, trouble.status, trouble.headers)


def _fields(root: Schema, node: Schema, path: str) -> Iterator[dict[str, str]]:
    if path.count(".") >= MAX_DESCRIBED_DEPTH:
        return
    for option in alternatives(root, node):
        for name, field in option.get("properties", {}).items():
            words = [word for each in alternatives(root, field) for word in each.get("enum", ())]
            yield {
                "path": dotted(path, name),
                "unit": field.get("unit", ""),
                "default": "required" if name in option.get("required", ()) else _default(field),
                "description": field.get("description", "") + f" One of: {exact(words)}." * bool(words),
            }
            yield from _fields(root, field, dotted(path, name))
        if items := child(root, option, 0):
            yield from _fields(root, items, f"{path}[]")
        if isinstance(entry := option.get("additionalProperties"), dict):
            yield from _fields(root, entry, dotted(path, "NAME"))


def _default(field: Schema) -> str:
    default = field.get("default")
    return "" if isinstance(default, dict) or default == [] else exact(default)
