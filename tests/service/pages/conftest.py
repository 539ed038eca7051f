import math
import shutil
from html.parser import HTMLParser

import pytest

from support.processes import PATIENCE_SECONDS, Site, ended

HTML = {"Accept": "text/html", "Prefer": "respond-async"}


class Page(HTMLParser):
    """A page, with a form to fill in and send as a browser without scripts would."""

    def __init__(self, http, reply):
        super().__init__()
        self.http, self.reply, self.status = http, reply, reply.status_code
        self.text, self.addresses, self.buttons, self.tags = "", [], [], set()
        self.fields, self.options, self.errors = {}, {}, {}
        self.action = self.curl = ""
        self._in_form, self._open, self._error = False, ("", {}), None
        self.feed(reply.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        self.tags.add(tag)
        self.addresses += [given[key] for key in ("href", "src", "action", "formaction") if key in given]
        if tag == "form":
            self._in_form = given.get("id") == "scenario"
            self.action = given["action"] if self._in_form else self.action
        if tag == "ul" and given.get("class") == "errors":
            self._error = given["id"].removesuffix(":errors")
        if tag == "option" and self._in_form:
            select = next(reversed(self.options))
            self.options[select].append(given["value"])
            if "selected" in given or select not in self.fields:
                self.fields[select] = given["value"]
        elif tag == "select" and self._in_form:
            self.options[name] = []
        elif tag == "input" and self._in_form and given.get("type") != "file":
            is_unticked = given.get("type") == "checkbox" and "checked" not in given
            self.fields[name] = "" if is_unticked else given.get("value", "")
        self._open = (tag, given)

    def handle_endtag(self, tag):
        self._open = ("", {})
        self._in_form &= tag != "form"
        self._error = None if tag == "ul" else self._error

    def handle_data(self, data):
        tag, given = self._open
        if tag == "textarea":
            self.fields[given["name"]] = data.removeprefix("\n").replace("\n", "\r\n")
            return
        self.text += " ".join(data.split()) + " " * bool(data.strip())
        if tag == "button":
            self.buttons.append(data)
        if given.get("id") == "curl":
            self.curl = data
        if self._error:
            self.errors[self._error] = self.errors.get(self._error, "") + data

    def send(self, changes=None, action="run", files=None):
        assert (changes or {}).keys() <= self.fields.keys()
        fields = {**self.fields, **(changes or {}), "action": action}
        parts = {name: (None, text) for name, text in fields.items()} | (files or {})
        reply = self.http.post(self.action, files=parts, headers=HTML, follow_redirects=True)
        return Page(self.http, reply)

    @property
    def stored(self):
        """The run whose page this is."""
        assert "/runs/" in self.reply.url.path, self.errors or self.text
        return self.http.get(self.reply.url.path.replace("/runs/", "/v1/runs/")).json()

    @property
    def finished(self):
        return ended(self.http, self.stored)


@pytest.fixture
def visit(http):
    def visit(path, client=http, method="GET", **options):
        return Page(client, client.request(method, path, headers=HTML, follow_redirects=True, **options))

    return visit


@pytest.fixture(scope="session")
def idle_server(tmp_path_factory):
    """It has no worker, so a slow run stays waiting."""
    with Site(tmp_path_factory.mktemp("idle")) as site:
        yield site.serve(slots=0)


@pytest.fixture
def polish_file():
    """As a Polish Excel saves it. The lengths lie on the curve with asymptote 26.5, K 0.4 and t0 -0.5."""
    rows = [
        f"{age};{26.5 * (1 - math.exp(-0.4 * (age + 0.5))):.4f};{sex}".replace(".", ",")
        for age in range(1, 9)
        for sex in ("żeńska", "męska")
    ]
    return "\r\n".join(["Wiek;Długość (cm);Płeć", *rows, ""]).encode("cp1250")


QUIET = (
    "--disable-gpu --disable-quic --disable-background-networking --disable-component-update --disable-sync"
)


@pytest.fixture(scope="module")
def chromium():
    playwright = pytest.importorskip("playwright.sync_api")
    if not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET.split())


@pytest.fixture
def tab(chromium):
    """At phone width. A script error, a breach of the page's policy or a request elsewhere fails the test."""
    tab, faults = chromium.new_page(viewport={"width": 375, "height": 700}), []
    tab.set_default_timeout(PATIENCE_SECONDS * 1000)
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
    tab.on(
        "request", lambda each: each.url.startswith(("http://127.0.0.1:", "data:")) or faults.append(each.url)
    )
    yield tab
    tab.close()
    assert faults == []
