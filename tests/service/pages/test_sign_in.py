from contextlib import ExitStack, closing

import httpx
import pytest

from clupea.access.store import KeyStore
from clupea.db.migration import open_database
from support.processes import Site

PREFIX = "/tools/clupea"


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    """A server under a prefix, and its keys by name."""
    with Site(tmp_path_factory.mktemp("locked"), root_path=PREFIX) as site:
        with closing(open_database(site.database_url)) as database:
            roles = {"ola": "writer", "jan": "writer", "guest": "reader"}
            keys = {name: KeyStore(database).create(name, role) for name, role in roles.items()}
        yield site.serve(slots=0), keys


@pytest.fixture
def browser_of(locked):
    server, keys = locked
    with ExitStack() as clients:

        def browser_of(name=None):
            client = clients.enter_context(httpx.Client(base_url=server.url, trust_env=False, timeout=60))
            if name:
                client.post(f"{PREFIX}/sign-in", data={"key": keys[name]})
            return client

        yield browser_of


def test_a_page_asks_for_a_key_and_is_returned_to(locked, browser_of, visit):
    client, key = browser_of(), locked[1]["ola"]
    page = visit(f"{PREFIX}/models/pond?example=small", client)
    assert (page.status, page.buttons) == (401, ["Sign in"])
    assert 'name="next" value="/models/pond?example=small"' in page.reply.text
    wrong = client.post(f"{PREFIX}/sign-in", data={"key": "mistyped-key"})
    assert (wrong.status_code, "mistyped-key" in wrong.text, "set-cookie" in wrong.headers) == (
        401,
        False,
        False,
    )
    reply = client.post(f"{PREFIX}/sign-in", data={"key": key, "next": "/models/pond?example=small"})
    assert reply.headers["Location"] == f"{PREFIX}/models/pond?example=small"
    cookie = reply.headers["Set-Cookie"]
    assert {"HttpOnly", "SameSite=lax", f"Path={PREFIX}"} <= set(cookie.split("; "))
    assert "Secure" not in cookie
    assert key not in cookie + locked[0].log.read_text()
    assert visit(reply.headers["Location"], client).send().stored["created_by"] == "ola"
    client.post(f"{PREFIX}/sign-out")
    assert client.get(f"{PREFIX}/", headers={"Cookie": cookie.partition(";")[0]}).status_code == 401


def test_the_cookie_is_secure_behind_an_https_proxy(locked, browser_of):
    reply = browser_of().post(
        "/sign-in", data={"key": locked[1]["ola"]}, headers={"X-Forwarded-Proto": "https"}
    )
    assert "Secure" in reply.headers["Set-Cookie"].split("; ")


@pytest.mark.parametrize(
    "destination",
    ["//example.org", "https://example.org", "/\\example.org", "/\t/example.org", "/%2E./x", "/a\nb", ""],
)
def test_sign_in_returns_to_local_paths_only(locked, browser_of, destination):
    reply = browser_of().post(f"{PREFIX}/sign-in", data={"key": locked[1]["ola"], "next": destination})
    assert reply.headers["Location"] == f"{PREFIX}/"


def test_each_role_sees_its_own_buttons_and_every_address_has_the_prefix(browser_of, visit, polish_file):
    owner, colleague, reader = map(browser_of, ("ola", "jan", "guest"))
    run = owner.post(
        f"{PREFIX}/v1/models/pond/runs", json={"sleep_seconds": 1}, headers={"Prefer": "respond-async"}
    ).json()["id"]
    assert "Cancel this run" in visit(f"{PREFIX}/runs/{run}", owner).buttons
    assert "Cancel this run" not in visit(f"{PREFIX}/runs/{run}", colleague).buttons
    assert visit(f"{PREFIX}/runs/{run}/cancel", colleague, "POST").status == 403
    assert visit(f"{PREFIX}/models/pond/examples/small", reader, "POST").status == 403
    done = visit(f"{PREFIX}/models/pond/examples/small", owner, "POST")
    pages = [
        done,
        visit(f"{PREFIX}/models/pond", owner).send(files={"in.stockings:file": ("a", polish_file)}),
    ]
    paths = [
        "/",
        "/models/multispecies?example=baltic-1974-1984",
        "/models/growth-curve?example=two-sexes",
        "/studies/sweep",
        "/nothing",
    ]
    for path in (*paths, f"/runs/{run}", f"/runs/{run}/comparison?other={done.stored['id']}"):
        seen = visit(PREFIX + path, reader)
        assert set(seen.buttons) <= {"Sign out", "Search", "Filter", "Compare", "Compare the ticked runs"}
        assert "Change and run again" not in seen.text
        pages.append(visit(PREFIX + path, owner))
    assert all(address.startswith((f"{PREFIX}/", "#")) for page in pages for address in page.addresses)
    assert f"{PREFIX}/v1/runs/" in done.curl
    assert "Bearer $CLUPEA_KEY" in done.curl


def test_another_site_cannot_post_with_the_cookie(browser_of):
    headers = {"Origin": "https://example.org"}
    assert browser_of("ola").post(f"{PREFIX}/models/pond/examples/small", headers=headers).status_code == 403
