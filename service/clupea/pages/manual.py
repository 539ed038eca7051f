"""The pages of `docs/` as HTML, with their equations as MathML, which browsers set without a script."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the manual inside the package; a checkout has it at its root.
FOLDER = _PACKAGE / "docs" if (_PACKAGE / "docs").is_dir() else _PACKAGE.parents[1] / "docs"
FILE_TYPES = {".png": "image/png", ".svg": "image/svg+xml", ".py": "text/plain", ".toml": "text/plain"}


@dataclass(frozen=True)
class ManualPage:
    title: str
    html: Markup


@cache
def files() -> Mapping[str, Path]:
    """Everything that is served, by its address under /help."""
    found = (path for path in sorted(FOLDER.rglob("*")) if path.suffix in (".md", *FILE_TYPES))
    return {_address(path.relative_to(FOLDER).as_posix()): path for path in found}


def _address(path: str) -> str:
    return path.removeprefix("models/").removesuffix(".md").removesuffix("/README")


@cache
def title_at(address: str) -> str:
    return files()[address].read_text(encoding="utf-8").partition("\n")[0].lstrip("# ").replace("`", "")


@cache
def rendered(address: str, root: str) -> ManualPage:
    """`root` is the prefix of the service's addresses."""
    path, markdown = files()[address], _markdown()
    tokens = markdown.parse(path.read_text(encoding="utf-8"))
    folder = path.parent.relative_to(FOLDER).as_posix()
    for token in (each for block in tokens for each in (block, *(block.children or ()))):
        _relink(token, folder, root)
        # The pages' policy allows no inline styles.
        if token.attrs.pop("style", None) == "text-align:right":
            token.attrSet("class", "number")
    html = markdown.renderer.render(tokens, markdown.options, {})
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>').replace(
        "</table>", "</table></div>"
    )
    return ManualPage(title_at(address), Markup(html))


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table").use(anchors_plugin, max_level=4)
    return markdown.use(dollarmath_plugin, renderer=_mathml, allow_labels=False, allow_space=False)


def _mathml(latex: str, options: dict[str, Any]) -> str:
    return convert(latex, display="block" if options["display_mode"] else "inline")


def _relink(token: Token, folder: str, root: str) -> None:
    for name in token.attrs.keys() & {"href", "src"}:
        target, mark, anchor = str(token.attrs[name]).partition("#")
        if not target or "://" in target:
            continue
        address = _address(posixpath.normpath(posixpath.join(folder, target)))
        if address in files():
            token.attrSet(name, f"{root}/help/{address}{mark}{anchor}")
        else:
            # It points into the source code, which an installation lacks.
            del token.attrs[name]
