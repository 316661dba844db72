"""Turns a frame or a path into a file to upload. Neither pandas nor Polars is imported unless the caller has."""

from __future__ import annotations

import csv
import dataclasses
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Union

if TYPE_CHECKING:
    import pandas
    import polars

Table = Union[str, "os.PathLike[str]", "pandas.DataFrame", "polars.DataFrame", "polars.LazyFrame"]


@dataclasses.dataclass(frozen=True)
class Always:
    action: str


Policy = Union[Table, Always]


def always(action: str | float) -> Always:
    """Returns the policy that gives everyone this action."""
    return Always(str(action).lower() if isinstance(action, bool) else str(action))


@contextmanager
def opened(table: Policy) -> Iterator[tuple[IO[bytes], dict[str, str]]]:
    """Gives a table as a file, with the upload's parameters that say what it is."""
    if isinstance(table, (str, os.PathLike)):
        if not Path(table).is_file():
            raise FileNotFoundError(f"There is no file {table}. For one action for everyone, write always('{table}').")
        with open(table, "rb") as file:
            yield file, {"name": Path(table).name[:100]}
        return
    with tempfile.TemporaryDirectory(prefix="surety") as folder:
        path = Path(folder, "table")
        _write(table, path)
        with open(path, "rb") as file:
            yield file, {"encoding": "UTF-8", "decimal": "POINT"}


def _write(table: Any, path: Path) -> None:
    if isinstance(table, Always):
        with open(path, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([["action"], [table.action]])
    elif _is(table, "polars", "DataFrame"):
        table.write_parquet(path)
    elif _is(table, "polars", "LazyFrame"):
        table.sink_parquet(path)
    elif _is(table, "pandas", "DataFrame"):
        # pandas needs another package to write Parquet. An index that has a name is data, such as the user's id.
        named = [name for name in table.index.names if name is not None and name not in table.columns]
        flat = table.reset_index(level=named) if named else table
        flat.apply(_as_parquet_spells).to_csv(path, index=False, quoting=csv.QUOTE_ALL, encoding="utf-8")
    else:
        raise TypeError(f"A table is a path, or a pandas or Polars frame, and not a {type(table).__name__}.")


def _is(table: object, module: str, kind: str) -> bool:
    return module in sys.modules and isinstance(table, getattr(sys.modules[module], kind))


def _as_parquet_spells(column: Any) -> Any:
    """Spells flags and times as the service does those of Parquet, so that a table has one digest by either way."""
    kind = sys.modules["pandas"].api.types.infer_dtype(column)
    if kind == "boolean":
        return column.map({True: "true", False: "false"})
    if kind != "datetime64":
        return column
    if column.dt.tz is None:
        return column.dt.strftime("%Y-%m-%dT%H:%M:%S.%f")
    return column.dt.tz_convert("UTC").dt.strftime("%Y-%m-%dT%H:%M:%S.%f+0000")
