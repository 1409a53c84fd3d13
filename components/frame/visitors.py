"""Who is here: a reload finds its session again, and what a visitor leaves behind is freed.

The key to a session is random and lives in the browser tab's own storage, never in the address.
"""

from __future__ import annotations

import asyncio
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Protocol

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import StopException, get_script_run_ctx

from core.stopping import watch_with

from .tidying import tidy_soon

KEPT_MINUTES = 2
# Streamlit forgets a closed session after two minutes, without freeing it. This must come first.
_KEPT_SECONDS = 60 * KEPT_MINUTES - 10
_RELOAD_SECONDS = 10
_VISIT, _OFFER = "visit", "offered_key"
_REMEMBER = """
export default function ({ data, setTriggerValue }) {
  try {
    const kept = sessionStorage.getItem("heliovane");
    if (kept && kept !== data.key && !data.is_settled) setTriggerValue("kept", kept);
    else sessionStorage.setItem("heliovane", data.key);
  } catch {} // A browser may refuse storage. A reload then starts afresh.
}
"""


class Belongings(Protocol):
    def forget(self) -> None: ...


@dataclass(eq=False)
class _Visit:
    belongings: Belongings
    key: str = field(default_factory=secrets.token_urlsafe)
    connections: set[str] = field(default_factory=set)
    is_settled: bool = False
    left: float = 0.0

    @property
    def is_over(self) -> bool:
        return not any(map(_is_connected, list(self.connections)))


_visits: dict[str, _Visit] = {}


def attend(belongings: Belongings, take_back: Callable[[Belongings], None]) -> None:
    """Note that the visitor is here. After a reload, `take_back` gets what they had before."""
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return
    connection = context.session_id
    if _VISIT not in st.session_state or st.session_state[_VISIT].key not in _visits:
        st.session_state[_VISIT] = _Visit(belongings)
    visit = st.session_state[_VISIT]
    _visits[visit.key] = visit
    visit.connections.add(connection)
    _presence(connection)

    def resume() -> None:
        earlier = _visits.get(str(st.session_state[_OFFER].get("kept")))
        if earlier and not visit.is_settled:
            del _visits[visit.key]
            earlier.connections.add(connection)
            st.session_state[_VISIT] = earlier
            take_back(earlier.belongings)
        visit.is_settled = True

    remember = st.components.v2.component("remember_tab", js=_REMEMBER)
    data = {"key": visit.key, "is_settled": visit.is_settled}
    remember(data=data, key=_OFFER, on_kept_change=resume, height=0)


def stop_work_when_gone() -> None:
    """Make this run's long loops end once its tab has closed."""
    if (context := get_script_run_ctx()) is None or not _visits:
        return
    connection, has_visit = context.session_id, _VISIT in st.session_state

    def check() -> None:
        if has_visit and not _is_connected(connection):
            raise StopException

    watch_with(check)


def forget_the_departed(after_seconds: float = _RELOAD_SECONDS) -> None:
    for visit in list(_visits.values()):
        if visit.is_over and time.monotonic() - visit.left >= after_seconds:
            _visits.pop(visit.key, None)
            visit.belongings.forget()


def _is_connected(connection: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(connection)


def _on_leaving(connection: str) -> None:
    """Streamlit calls this on its event loop when a tab closes or loses its connection."""
    for visit in list(_visits.values()):
        if connection in visit.connections:
            visit.left = time.monotonic()
    with suppress(RuntimeError):
        asyncio.get_running_loop().call_later(_KEPT_SECONDS, _expire, connection)


def _expire(connection: str) -> None:
    if _is_connected(connection):
        _on_leaving(connection)
        return
    runtime.get_instance().close_session(connection)
    forget_the_departed(_KEPT_SECONDS - 1)
    tidy_soon()


@st.cache_resource(scope="session", on_release=_on_leaving, show_spinner=False)
def _presence(connection: str) -> str:
    return connection
