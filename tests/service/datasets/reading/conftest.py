import pytest

from clupea.datasets.reading import ReadOptions, UnreadableFileError, read_file


class Read:
    """A sheet in the terms that tests compare."""

    def __init__(self, content, **options):
        content = content.encode() if isinstance(content, str) else content
        self.sheet = sheet = read_file(content, ReadOptions(**options))
        self.table = {column.name: cells for column, cells in zip(sheet.columns, sheet.cells, strict=True)}
        self.rows = list(zip(*sheet.cells, strict=True))
        self.reading = sheet.reading
        self.warnings = {}
        for notice in sheet.warnings:
            self.warnings[notice.code] = self.warnings.get(notice.code, "") + notice.message
        # Every file in these tests also proves that its reading can be posted back.
        guesses = {name: value for name, value in sheet.reading.items() if name in ReadOptions.model_fields}
        again = read_file(content, ReadOptions(**guesses))
        assert (again.columns, again.cells, again.source_rows, again.reading) == (
            sheet.columns,
            sheet.cells,
            sheet.source_rows,
            sheet.reading,
        )


@pytest.fixture(scope="session")
def read():
    return Read


@pytest.fixture(scope="session")
def refusal():
    def refused(content, **options):
        with pytest.raises(UnreadableFileError) as caught:
            read_file(content.encode() if isinstance(content, str) else content, ReadOptions(**options))
        assert caught.value.__cause__ is None, "a fault, not a refusal"
        return caught.value

    return refused
