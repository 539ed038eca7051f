"""Guessing the code page of text that is not Unicode.

A table of numbers has too few words for charset-normalizer to tell the Latin code pages apart, so these
are judged by whether their letters all belong to one language. The library judges the other scripts.
"""

import re
from collections import Counter

from charset_normalizer import from_bytes

_NORDIC = ("æøåé", "åäöé", "áðéíóúýþæöø")
_POLISH = "ąćęłńóśźż"
_GERMAN = "äöüß"
# The likelier come first, and win a tie.
_LANGUAGES = (
    *(("cp1252", letters) for letters in (*_NORDIC, _GERMAN, "æøåäöüé")),
    ("cp1250", _POLISH),
    *(("cp1252", letters) for letters in ("àâçéèêëîïôùûœ", "áéíóúñü", "áàâãçéêíóôõú", "äöõüšž")),
    *(("cp1250", letters) for letters in ("áčďéěíňóřšťúůýž", "áéíóöőúüű", "čćđšž", _POLISH + _GERMAN)),
    ("iso8859-2", _POLISH),
    *(("cp1257", letters) for letters in ("āčēģīķļņšūž", "ąčęėįšųūž")),
    ("cp852", _POLISH),
    *((page, "æøåäöüé") for page in ("cp850", "mac-roman")),
)
_RARE = {"cp1257", "cp852", "cp850", "mac-roman"}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]
_SIGNS = re.compile(
    r"[\x00-\x7f\xa0°µ±§×·€‰«»„“”‘’…\u2013\u2014]|(?<=m)[²³](?![a-z])|(?<![^\W\d])[£½¼¾©](?![^\W\d])"
)
# Polish writes "ni" and "ci" before a vowel, which tells "Gdańsk" from the Spanish "año".
_MISSPELT = re.compile("[ńćśź][aeiouy]|ñ[^aeiouáéíóú]")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_HIGH = re.compile(rb"[\x80-\xff]")


def guess_code_page(content: bytes) -> tuple[str, bool, str]:
    """The code page, whether it is beyond doubt, and some words as they read in it."""
    sample = _accented_words(content)
    fits = [(page, _fit(sample, page, letters)) for page, letters in _LANGUAGES]
    best, fit = max(fits, key=lambda pair: pair[1] - 0.2 * (pair[0] in _RARE))
    latin, high = len(re.findall(rb"[A-Za-z]", sample)), len(_HIGH.findall(sample))
    if high >= 4 and high > (4 if fit == 1 else 1.5) * latin:
        match = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
        if match is not None:
            best, fit = match.encoding, 0
    text = sample.decode(best, "replace")
    rivals = {sample.decode(page) for page, other in fits if other == 1 and page not in _RARE}
    return best, fit == 1 and rivals == {text}, text


def _accented_words(content: bytes) -> bytes:
    words: dict[bytes, None] = {}
    for start in range(0, len(content), 2**16):
        block = content[start : start + 2**16]
        if len(words) < 500 and not block.isascii():
            words.update((word[:80], None) for word in set(_WORD.findall(block)) if not word.isascii())
    return b" ".join(sorted(words)[:2000])


def _fit(sample: bytes, page: str, letters: str) -> float:
    """The share of the accented letters that belong to the language."""
    try:
        text = sample.decode(page)
    except UnicodeDecodeError:
        return -1
    found = Counter(_SIGNS.sub("", text).lower())
    known = sum(found[letter] for letter in letters) - len(_MISSPELT.findall(text))
    return known / found.total() if found else 1
