"""A file's content by kind: a JSON value, text, or the sheets of a workbook."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.reading.sources import delimited, json_text
from exactrawls.reading.sources.grid import Grid, of_records
from exactrawls.reading.sources.text import decode

_WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Content:
    """What a file holds, known by its bytes rather than by its name. `text` is empty for a workbook."""

    data: bytes
    name: str
    text: str = ""
    encoding: str = ""

    @classmethod
    def of(cls, data: bytes, name: str, encoding: str | None = None) -> "Content":
        return cls(data, name) if data.startswith(_WORKBOOKS) else cls(b"", name, *decode(data, encoding))

    @property
    def is_json(self) -> bool:
        return bool(self.text) and json_text.is_json(self.text, self.name)

    def json(self) -> Any:
        return json_text.parse(self.text)

    def grid(self, fits: Callable[[Grid], bool], sheet: str | int | None = None, cure: str = "") -> Grid:
        """The table. Of several sheets it is the one named, or else the only one that `fits`."""
        if not self.text:
            from exactrawls.reading.sources.workbooks import read_sheet

            grid = read_sheet(self.data, fits, sheet, cure or "save the right one as a file of its own")
        elif self.text.lstrip()[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "{\\rtf")):
            raise InputError("it is a web page or other markup; open it in a spreadsheet and save it as xlsx or CSV")
        else:
            records, separator = delimited.split(self.text)
            grid = of_records(records, f"{self.encoding}, {separator}", typed=False)
        if not grid.rows:
            raise InputError("all its cells are empty; check that it is the right file, and that it was saved")
        return grid
