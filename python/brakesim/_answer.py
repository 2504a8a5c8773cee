"""Results: the command's JSON as a dict, its CSVs as DataFrames, and its charts."""

import base64
import json
from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from . import _core

_COUNTS = {"case", "design", "stop"}
_COLOURS = {"pass": "#1a7f37", "fail": "#cf222e", "incomplete": "#bf8700"}
_TEXT = "white-space:pre-wrap;margin:0.5em 0"


def table(answer: _core.Answer, name: str) -> pd.DataFrame:
    columns = answer.columns(name)
    arrays = (np.frombuffer(cells) if isinstance(cells, bytearray) else cells for _, cells in columns)
    # By position, so that columns of one name are both kept.
    frame = pd.DataFrame(dict(enumerate(arrays)), copy=False)
    frame.columns = pd.Index([heading for heading, _ in columns])
    for count in _COUNTS.intersection(frame.columns[:2]):
        frame[count] = frame[count].astype("int64")
    return frame


class Answer:
    """What a command would print and write. `print` gives its text, and a notebook adds its chart."""

    def __init__(self, answer: _core.Answer) -> None:
        self._answer = answer

    @cached_property
    def _whole(self) -> _core.Answer:
        """The one that holds the tables and the charts."""
        return self._answer

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self._answer.json()))

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Each CSV by its name without the ending, in SI and unrounded."""
        return {name: table(self._whole, name) for name in self._answer.tables()}

    @property
    def charts(self) -> list[str]:
        """The names that `svg` takes."""
        return self._answer.charts()

    def svg(self, chart: str) -> str:
        """Draws a chart."""
        svg = self._whole.svg(chart)
        if svg is None:
            raise _core.InputError(f"there is no chart {chart!r} to draw\n  fix: use one of {self.charts}")
        return svg

    def __repr__(self) -> str:
        return self._answer.text()

    def _repr_html_(self) -> str:
        return f'<pre style="{_TEXT}">{escape(repr(self))}</pre>{self._image()}'

    def _image(self) -> str:
        """As an image, the chart shares no styles or names with the notebook."""
        for name in self.charts[:1]:
            data = base64.b64encode(self.svg(name).encode()).decode()
            return f'<img alt="{name}" style="width:900px;max-width:100%" src="data:image/svg+xml;base64,{data}">'
        return ""


class Run(Answer):
    """One simulation. A failing brake is a verdict in `summary`, and no exception."""

    def __init__(self, brief: _core.Answer, sampled: Callable[[], _core.Answer]) -> None:
        super().__init__(brief)
        self._sampled = sampled

    @cached_property
    def _whole(self) -> _core.Answer:
        return self._sampled()

    @property
    def timeseries(self) -> pd.DataFrame:
        """With the columns of timeseries.csv."""
        return self.tables["timeseries"]

    @property
    def stops(self) -> pd.DataFrame:
        """With the columns of stops.csv."""
        return self.tables["stops"]

    def _repr_html_(self) -> str:
        word, _, text = repr(self).partition("  ")
        headline, _, figures = text.partition("\n\n")
        name, _, reason = headline.partition("\n")
        colour = _COLOURS.get(self.summary["verdict"], "#777")
        return (
            f'<div style="border-left:5px solid {colour};padding:0.2em 0.8em;margin:0.5em 0;max-width:880px">'
            f'<b style="font-size:1.2em"><span style="color:{colour}">{escape(word)}</span>&ensp;{escape(name)}</b>'
            f'<br>{escape(reason)}</div>{self._image()}<pre style="{_TEXT}">{escape(figures)}</pre>'
        )
