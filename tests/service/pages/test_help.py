import re
from xml.etree import ElementTree

import pytest

from clupea.pages import manual
from clupea_models.catalog import BUILT_IN

PAGES = [address for address, path in manual.files().items() if path.suffix == ".md"]


def test_every_page_and_what_it_points_to_is_served(http):
    assert {*BUILT_IN, "glossary"} <= set(PAGES)
    contents, addresses = http.get("/help").text, set()
    for address in PAGES:
        assert f'href="/help/{address}"' in contents
        addresses |= set(re.findall(r'(?:href|src)="(/[^"#]*)', http.get(f"/help/{address}").text))
    assert [address for address in addresses if http.get(address).status_code != 200] == []


@pytest.mark.parametrize("address", PAGES)
def test_equations_are_set_and_none_is_left_as_latex(address):
    html = re.sub(r"<code.*?</code>", "", str(manual.rendered(address, "").html), flags=re.S)
    for equation in re.findall(r"<math.*?</math>", html, flags=re.S):
        assert "\\" not in "".join(ElementTree.fromstring(equation).itertext())
    assert not re.search(r"\$|style=", html)
    assert "<math" in html or address not in BUILT_IN


def test_a_model_with_no_page_is_described_by_its_declaration(http):
    text = http.get("/help/pond").text
    assert all(words in text for words in ("stockings.&lt;row&gt;.age", "Fish at the end.", "Default: 1000."))


@pytest.mark.parametrize("address", ["no-such-page", "..%2Fpyproject.toml", "%2Fetc%2Fhostname"])
def test_nothing_else_is_served(http, address):
    assert http.get(f"/help/{address}").status_code == 404
