import gzip
import io
import tarfile
import zipfile

import pytest

from clupea.datasets.reading import FileTooLargeError

FISH = "age,length\n1,12\n2,16\n"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def table(code, layout, values, years="1990 1991"):
    return f"Invented\n1 {code}\n{years}\n1 2\n{layout}\n{values}\n"


STOCK = {
    "caton.txt": table(1, 5, "50\n60"),
    "canum.txt": table(2, 1, "100 200\n-1 400"),
    "weca.txt": table(3, 2, "0.1 0.2"),
    "west.txt": table(4, 1, "0.08 0.18\n0.09 0.19"),
    "natmor.txt": table(5, 3, "0.2"),
    "matprop.txt": table(6, 2, "0 1"),
    "fprop.txt": table(7, 3, "0.3"),
    "mprop.txt": table(8, 5, "0.4\n0.5"),
}
COLUMNS = {
    "year": [1990, 1990, 1991, 1991],
    "age": [1, 2, 1, 2],
    "catch_thousands": [100, 200, None, 400],
    "catch_weight_kg": [0.1, 0.2, 0.1, 0.2],
    "stock_weight_kg": [0.08, 0.18, 0.09, 0.19],
    "m": [0.2] * 4,
    "maturity": [0, 1, 0, 1],
    "f_before_spawning": [0.3] * 4,
    "m_before_spawning": [0.4, 0.4, 0.5, 0.5],
    "reported_catch_t": [50, 50, 60, 60],
}


def index(names):
    return {"index.txt": "\n".join(["Invented", "1", *names])}


def renamed(names):
    return dict(zip(names, STOCK.values(), strict=True))


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(FISH.encode()),
        zipped({"fish.txt": FISH, "README.txt": "Words."}),
        zipped({"a/": "", "a/fish.csv": FISH, "a/Disclaimer.txt": "Words.", "a/fields.pdf": "%PDF"}),
        zipped({"../../fish.csv": FISH, "__MACOSX/._fish.csv": "\0", ".DS_Store": "\0"}),
    ],
    ids=["gzip", "text", "notes", "litter"],
)
def test_an_archive_of_one_table(read, content):
    found = read(content)
    assert (found.rows, found.warnings) == ([(1, 12), (2, 16)], {})


def test_text_beside_a_csv_is_named(read):
    assert "more.txt" in read(zipped({"fish.csv": FISH, "more.txt": FISH})).warnings["files_skipped"]


def test_archives_that_cannot_be_read(refusal):
    tar = io.BytesIO()
    with tarfile.open(fileobj=tar, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("fish.csv"))
    for content, says in [
        (zipped({"a.csv": FISH, "b.csv": FISH}), '"a.csv", "b.csv"'),
        (zipped({"fields.pdf": "%PDF"}), "no table"),
        (zipped({"inner.zip": zipped({"a.csv": FISH})}), "another archive"),
        (tar.getvalue(), "another archive"),
        (zipped({"a.csv": FISH}, zipfile.ZIP_BZIP2), "Deflate"),
        (zipped({"a.csv": FISH}, zipfile.ZIP_STORED).replace(b"1,12", b"1,13"), "damaged"),
        (gzip.compress(FISH.encode())[:-9], "damaged"),
        (gzip.compress(b"X\n\0\0\0\3"), ".rds"),
    ]:
        assert says in refusal(content).message


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.csv": content})])
def test_the_limit_holds_for_what_is_unpacked(refusal, monkeypatch, pack):
    monkeypatch.setattr("clupea.datasets.reading.archives.MAX_FILE_BYTES", 2**20)
    assert isinstance(refusal(pack(b"1\n" * 2**20)), FileTooLargeError)


@pytest.mark.parametrize(
    "files",
    [
        STOCK,
        renamed([f"stock/her{end}.dat" for end in ("la", "cn", "cw", "sw", "nm", "mo", "pf", "pm")]),
        renamed([f"{number}.dat" for number in range(8)]),
        {f"{at}.DAT": "Invented\n1 2" + text[12:] for at, text in enumerate(STOCK.values())}
        | index([f"C:\\work\\{at}.dat" for at in range(8)]),
    ],
    ids=["names and codes", "endings", "codes", "index"],
)
def test_a_stock_becomes_one_table(read, files):
    found = read(zipped(files))
    assert (found.table, found.warnings) == (COLUMNS, {})


def test_the_whole_catch_is_taken_before_the_landings(read):
    more = {"cn.dat": table(25, 3, "7"), "dw.dat": table(23, 3, "1"), "lf.dat": table(1, 3, "1")}
    found = read(zipped(STOCK | more))
    assert found.table == COLUMNS | {"catch_thousands": [7] * 4}
    assert "canum.txt" in found.warnings["files_skipped"]
    assert "weca.txt" in found.warnings["tables_differ"]


def test_files_of_other_years_are_set_against_the_catch(read):
    found = read(zipped(STOCK | {"west.txt": table(4, 1, "1 2\n3 4", "1991 1992")}))
    assert found.table["stock_weight_kg"] == [None, None, 1, 2]
    assert "west.txt" in found.warnings["tables_differ"]


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"west.txt": table(3, 3, "0.1")}, "west.txt"),
        ({"west2.txt": table(4, 3, "0.1")}, "west2.txt"),
        ({"extra.txt": table(40, 3, "0.1")}, "extra.txt"),
        ({"natmor.txt": table(5, 1, "0.2 0.2")}, '"natmor.txt": Row 5'),
        ({"natmor.txt": table(5, 1, "0.2 0.2\n0.2 O.2")}, '"natmor.txt": Row 7'),
        ({"canum.txt": "Words."}, "catch in numbers"),
        (index(["caton.txt", "canum.txt", "west.txt", "weca.txt", "natmor.txt"]), "west.txt"),
        (index(["caton.txt", "canum.txt", "weca.txt", "west.txt", "lost.txt"]), "lost.txt"),
    ],
)
def test_a_file_in_doubt_is_named(refusal, changes, says):
    assert says in refusal(zipped(STOCK | changes)).message
