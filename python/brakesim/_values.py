"""From Python's values to the text that the library reads. The library alone understands units."""

import hashlib
import json
import os
import re
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._core import InputError


def setting(key: str, value: object) -> str:
    """As it would be typed after `--set KEY=`."""
    if value is None:
        return ""
    plain = _plain(key, value)
    # An empty text would remove the key, which only None may do.
    return plain if isinstance(plain, str) and plain.strip() else _toml(plain)


def document(scenario: Mapping[str, object]) -> str:
    """As a scenario file, with a line for each key of a table so that an error can point to it."""

    def lines(table: dict[str, Any]) -> list[str]:
        return [f"{_key(key)} = {_toml(value)}" for key, value in table.items()]

    plain = _plain("", scenario)
    tables = {key: plain.pop(key) for key in list(plain) if isinstance(plain[key], dict)}
    return "\n".join(lines(plain) + [line for key, it in tables.items() for line in [f"[{_key(key)}]", *lines(it)]])


def flags(options: Mapping[str, object]) -> list[str]:
    """A command's flags. A list repeats its flag, and a dict gives `--flag=KEY=VALUE` for each item."""
    words = []
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        plain = False if value is None else _plain(name, value)
        if isinstance(plain, bool):
            words += [flag] * plain
        elif isinstance(plain, dict):
            words += [f"{flag}={key}={each}" for key, each in plain.items()]
        else:
            words += [f"{flag}={each}" for each in (plain if isinstance(plain, list) else [plain])]
    return words


def _plain(key: str, value: object) -> Any:
    """Texts, numbers, lists and dicts alone."""
    match value:
        case pd.DataFrame():
            return _file(_cases(value) if key.split(".")[-1] == "cases" else value)
        # Other libraries' quantities would lose their unit on the way.
        case np.ndarray() if hasattr(value, "unit") or hasattr(value, "units"):
            pass
        case np.ndarray() | np.generic() if value.dtype.kind in "mM":
            pass
        case np.ndarray() | np.generic() | pd.Series() | pd.Index():
            return _plain(key, value.tolist())
        case str() | int() | float():
            return value
        case os.PathLike():
            return os.fspath(value)
        case tuple((numbers, str(unit))) if not isinstance(numbers, str | os.PathLike | pd.DataFrame):
            return _with_unit(key, _plain(key, numbers), unit)
        case Mapping():
            return {str(name): _plain(f"{key}.{name}", it) for name, it in value.items() if it is not None}
        case list() | tuple() | range():
            return [_plain(key, each) for each in value]
    raise InputError(
        f"{key.lstrip('.')}: a value of type {type(value).__name__} cannot be read\n"
        '  fix: give text such as "1500 kg", or numbers with their unit, such as (masses, "kg")'
    )


def _with_unit(key: str, numbers: object, unit: str) -> object:
    if isinstance(numbers, list):
        return [_with_unit(key, each, unit) for each in numbers]
    if isinstance(numbers, bool) or not isinstance(numbers, int | float):
        raise InputError(f'{key.lstrip(".")}: {numbers!r} is not a number\n  fix: give only numbers before "{unit}"')
    return f"{numbers!r} {unit}"


def _toml(plain: object) -> str:
    if isinstance(plain, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_toml(value)}" for key, value in plain.items()) + " }"
    if isinstance(plain, list):
        return "[" + ", ".join(map(_toml, plain)) + "]"
    if isinstance(plain, float):
        return repr(plain)
    # A JSON string is also a TOML one, but for the delete character.
    return json.dumps(plain, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(key: str) -> str:
    return key if re.fullmatch(r"[\w-]+", key, re.ASCII) else _toml(key)


def _cases(frame: pd.DataFrame) -> pd.DataFrame:
    """With each cell as text. Its paths are from the working folder, where a file's would be from its own."""

    def cell(key: str, value: object) -> str:
        if value is None or value is pd.NA or (isinstance(value, float) and np.isnan(value)):
            return ""
        text = setting(key, value)
        is_path = key.lower() != "name" and re.search(r"[./\\]", text) and os.path.isfile(text)
        return os.path.abspath(text) if is_path else text

    frame = frame.copy()
    for key in frame.select_dtypes(exclude=["number", "bool"]):
        frame[key] = [cell(str(key), value) for value in frame[key]]
    return frame


def _file(frame: pd.DataFrame) -> str:
    """The path of a CSV, so that a DataFrame meets the same reader and the same checks as a file."""
    if isinstance(frame.index, pd.DatetimeIndex | pd.TimedeltaIndex) and frame.index.name is None:
        frame = frame.rename_axis("time")
    # An index with no name only counts the rows, and one that is also a column is there already.
    frame = frame.reset_index(drop=all(name is None or name in frame.columns for name in frame.index.names))
    for name in frame.select_dtypes("timedelta"):
        frame[name] = frame[name].dt.total_seconds()
        frame = frame.rename(columns={name: f"{name} (s)"})
    content = frame.to_csv(index=False).encode()
    path = Path(_scratch().name, f"dataframe-{hashlib.sha256(content).hexdigest()[:16]}.csv")
    if not path.exists():
        # Another thread may be reading the same table.
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(content)
        os.replace(file.name, path)
    return str(path)


@cache
def _scratch() -> "tempfile.TemporaryDirectory[str]":
    """Lasts until Python exits, since the `settings` of a result may name its files."""
    return tempfile.TemporaryDirectory(prefix="brakesim-")
