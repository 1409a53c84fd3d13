"""An analysis as it stands on screen."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import streamlit as st

from core import Result
from core.analyses import Analysis
from core.data import Dataset

from .session import Source
from .sidebar import edit_settings

EDITED = "settings_edited"


@dataclass(frozen=True)
class View:
    """An analysis as it stands on screen."""

    analysis: Analysis
    source: Source | None
    result: Result[Any, Any]

    @property
    def dataset(self) -> Dataset:
        assert self.source is not None, "this analysis takes no data"
        return self.source.dataset

    def key(self, name: str) -> str:
        """A widget key that changes with the result, so that a stale choice cannot outlive it."""
        data = self.source.dataset.digest if self.source else ""
        return f"{self.analysis.command}.{name}.{hash((data, self.result.settings)):x}"

    def edit(self, **changes: Any) -> None:
        """Change settings from a control in the page's body. Use it in a callback."""
        edit_settings(self.analysis, self.source, vars(self.result.settings), **changes)
        st.session_state[EDITED] = True
