import re

import pytest

from support.processes import bearer, make_key, post

RUNS = "/v1/models/pond/runs"
ADMIN_KEY = "a-first-key-given-by-a-setting"
OPEN = {"/healthz", "/readyz", "/openapi.json", "/docs", "/docs/oauth2-redirect", "/sign-in", "/sign-out"}
# The sign-in page needs its styles.
OPEN |= {"/static/{name}"}


def every_route(site):
    """From the application itself, so that pages and routes left out of OpenAPI are walked too."""
    from fastapi.routing import iter_route_contexts

    from clupea.app import create_app
    from clupea.catalog.store import Catalog
    from clupea.services import Services
    from clupea.settings import Settings

    services = Services(Settings(database_url=site.database_url), Catalog("support.toy:CATALOG"))
    try:
        routes = iter_route_contexts(create_app(services).routes)
        return [(method, route.path) for route in routes for method in route.methods or ()]
    finally:
        services.close()


def test_once_there_is_a_key_no_route_is_left_open(site):
    http = site.serve(slots=0).http
    assert http.get("/v1/runs").status_code == 200
    reader = make_key(site, "reader", "reader")
    routes = every_route(site)
    assert {("GET", "/"), ("POST", RUNS), ("DELETE", "/v1/datasets/{dataset_id}")} <= set(routes)
    for method, path in routes:
        if path not in OPEN:
            url = re.sub(r"\{[^}]*\}", "x", path)
            for headers in ({}, bearer("wrong")):
                reply = http.request(method, url, headers=headers)
                assert (reply.status_code, reply.headers["www-authenticate"][:6]) == (401, "Bearer"), path
            status = http.request(method, url, headers=bearer(reader)).status_code
            assert status in (200, 303, 400, 404, 422) if method in ("GET", "HEAD") else status == 403, path
    assert http.head("/v1/runs").status_code == 401
    assert "insufficient_scope" in http.post(RUNS, headers=bearer(reader)).headers["www-authenticate"]
    assert "invalid_token" in http.get("/", headers=bearer("wrong")).headers["www-authenticate"]
    site.command("keys", "revoke", "reader")
    assert [http.get("/v1/runs", headers=each).status_code for each in ({}, bearer(reader))] == [401, 401]
    assert [http.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 200]


def test_only_its_maker_or_an_admin_changes_a_run_and_no_key_is_kept(sqlite_site):
    site = sqlite_site
    anna, other = make_key(site, "survey team", "writer"), make_key(site, "other", "writer")
    server = site.serve(slots=0, admin_key=ADMIN_KEY, log_level="debug")
    http, shared = server.http, {"Idempotency-Key": "1", "Prefer": "respond-async"}
    own, others = (
        http.post(RUNS, json={"sleep_seconds": 1}, headers=bearer(k) | shared).json() for k in (anna, other)
    )
    assert (own["created_by"], others["created_by"]) == ("survey team", "other")
    dataset = http.post("/v1/datasets", content=b"a,b\n1,2\n", headers=bearer(anna)).headers["location"]
    href = f"/v1/runs/{own['id']}"
    assert http.get(href, headers=bearer(other)).status_code == 200
    for method, path in [("POST", f"{href}/cancel"), ("DELETE", href), ("DELETE", dataset)]:
        assert http.request(method, path, headers=bearer(other)).status_code == 403
    assert http.post(f"{href}/cancel", headers=bearer(anna)).status_code == 200
    assert http.delete(href, headers=bearer(ADMIN_KEY)).status_code == 204
    listing = site.command("keys", "list").stdout
    assert "survey team" in listing
    written = listing.encode() + b"".join(
        path.read_bytes() for path in site.folder.iterdir() if path.is_file()
    )
    assert not any(key.encode() in written for key in (anna, other, ADMIN_KEY))
    assert "choose another" in site.command("keys", "create", "other", "--role", "admin").stderr


def test_another_host_needs_a_key_or_an_explicit_flag(sqlite_site):
    refused = sqlite_site.command("serve", "--host", "0.0.0.0", "--port", 0)
    assert refused.returncode == 1
    assert "--no-auth" in refused.stderr
    for options, settings, status in [(["--no-auth"], {}, 200), ([], {"admin_key": ADMIN_KEY}, 401)]:
        server = sqlite_site.serve("--host", "0.0.0.0", *options, slots=0, **settings)
        assert server.http.get("/v1/models", headers={"Host": "clupea.example"}).status_code == status


def test_a_weak_first_key_is_refused_without_being_shown(sqlite_site):
    refused = sqlite_site.command("serve", admin_key="herring")
    assert "CLUPEA_ADMIN_KEY" in refused.stderr
    assert "herring" not in refused.stderr


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:1", 200),
        ("[::1]:80", 200),
        ("evil.example", 400),
        ("127.0.0.1.evil.example", 400),
        ("[", 400),
    ],
)
def test_on_loopback_the_host_is_checked(http, host, status):
    assert http.get("/v1/models", headers={"Host": host}).status_code == status


def test_another_site_may_not_write(server):
    for origin, status in [
        (server.url, 201),
        ("https://evil.example", 403),
        ("null", 403),
        ("http://127.0.0.1:1", 403),
    ]:
        reply = server.http.post(RUNS, json={}, headers={"Origin": origin})
        assert reply.status_code == status
        assert "access-control-allow-origin" not in reply.headers


def test_behind_a_proxy_with_a_prefix_and_an_allowed_origin(sqlite_site):
    tool = "https://tools.example"
    http = sqlite_site.serve(slots=0, root_path="/fish/", allowed_origins=tool, admin_key=ADMIN_KEY).http
    preflight = {
        "Origin": tool,
        "Access-Control-Request-Method": "POST",
        "Access-Control-Request-Headers": "prefer",
    }
    assert http.options(RUNS, headers=preflight).status_code == 200
    assert http.get("/fish/v1/runs", headers={"Origin": tool}).headers["access-control-allow-origin"] == tool
    http.headers.update({**bearer(ADMIN_KEY), "Host": "institute.example"})
    for path, origin in [(RUNS, tool), (f"/fish{RUNS}", "https://institute.example")]:
        reply = http.post(path, json={}, headers={"Origin": origin})
        assert reply.headers["location"] == f"/fish/v1/runs/{reply.json()['id']}"
    assert http.get(post(http, {})["tables"][0]["href"]).status_code == 200
    assert http.get("/openapi.json").json()["servers"] == [{"url": "/fish"}]
    links = re.findall(r'(?:src|href)="([^"]+)"', http.get("/docs").text)
    assert links
    assert all(link.startswith("/fish/") and http.get(link).status_code == 200 for link in links)
