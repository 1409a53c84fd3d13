"""Controls made from the options of a settings class."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from core import InputError
from core.data import Dataset
from core.files import decode_text
from core.settings import Option

from . import durations
from .groups import SHARES
from .wording import for_page
from .zone_choices import zone_choices

OnChange = Callable[[str, Any], None]
_SHARE_EXPLAINED = re.compile(r": 0\.\d+ is [\d.]+%[^.]*|; 1 leaves them free")
_NEARLY_ALL = 0.98
_EARLIEST, _LATEST = date(1800, 1, 1), date(2200, 1, 1)


def controls(
    options: Iterable[Option],
    values: Mapping[str, Any],
    on_change: OnChange,
    key: str,
    dataset: Dataset | None = None,
) -> None:
    """A control per option, showing `values` (else the default) and reporting each edit.

    The caller keeps the values; the widgets hold none of their own, so nothing is lost when a
    page is left. An `InputError` from `on_change` is shown under the control.
    """
    for option in options:
        value = values.get(option.name, option.default)
        control(option, value, on_change, f"{key}.{option.name}", dataset)


def control(
    option: Option, value: Any, on_change: OnChange, key: str, dataset: Dataset | None = None
) -> None:
    def draw(
        widget: Callable[..., Any], shown: Any, back: Callable[[Any], Any], **more: Any
    ) -> None:
        def report() -> None:
            try:
                on_change(option.name, option.check(back(st.session_state[key])))
            except InputError as error:
                st.session_state[f"{key}.problem"] = str(error)

        if widget is not st.file_uploader:
            st.session_state[key] = shown
        named = {"label": option.label, "help": option.help} | more
        widget(key=key, on_change=report, **named)

    names = _names(option, value, dataset)
    if option.kind == "site" and not names:
        return
    if option.kind == "file" and value:
        # In place of the drop zone, which would go on showing a file that is no longer used.
        st.markdown(f"{option.label}: your file is in use.")
        st.button(
            "Stop using that file",
            key=f"{key}.clear",
            on_click=on_change,
            args=(option.name, option.default),
        )
    elif option.kind == "file":
        draw(st.file_uploader, None, lambda file: _file_text(option, file), max_upload_size=20)
    elif names is not None and option.many:
        draw(
            st.multiselect,
            list(value or ()),
            tuple,
            options=names,
            format_func=names.get,
            placeholder="None" if option.default else option.empty,
        )
    elif names is not None:
        # "" stands for None too, which a select box would show as no choice at all.
        blank = "" if option.kind in ("column", "text_column") else option.default
        draw(
            st.selectbox,
            value or "",
            lambda name: name or blank,
            filter_mode="contains",  # A fuzzy search would reorder the list.
            options=names,
            format_func=names.get,
        )
    elif option.scalar is bool:
        draw(st.toggle, bool(value), bool)
    elif option.kind == "date":
        back = lambda day: day.isoformat() if day else option.default  # noqa: E731
        draw(
            st.date_input,
            _as_date(value),
            back,
            value=None,
            min_value=_EARLIEST,
            max_value=_LATEST,
            format="YYYY-MM-DD",
        )
    elif durations.is_duration(option):
        draw(
            st.text_input,
            durations.written(option, value),
            partial(durations.parsed, option),
            label=durations.label_of(option),
            placeholder=option.empty,
        )
    elif (
        option.name in SHARES
        and option.scalar is float
        and not option.many
        and "%" not in option.label
    ):
        _percent(option, value, draw)
    elif option.many and option.scalar is str:
        draw(st.multiselect, list(value or ()), tuple, options=value or (), accept_new_options=True)
    elif option.many or option.scalar is str:
        shown = "" if value is None else option.texts(value)[0]
        back = lambda text: option.parse([text]) if text.strip() else option.default  # noqa: E731
        draw(st.text_input, shown, back, placeholder=option.empty)
    else:
        number = None if value is None else option.scalar(value)
        back = lambda typed: option.default if typed is None else typed  # noqa: E731
        draw(st.number_input, number, back, **_number_arguments(option))
    if problem := st.session_state.pop(f"{key}.problem", None):
        st.error(for_page(problem))


def _percent(option: Option, value: float | None, draw: Callable[..., None]) -> None:
    def scaled(share: float | None) -> float | None:
        return None if share is None else round(100.0 * share, 10)

    bounds = {name: scaled(getattr(option, name)) for name in ("minimum", "maximum", "default")}
    arguments = _number_arguments(replace(option, **bounds))  # type: ignore[arg-type]
    if (option.default or 0) > _NEARLY_ALL:
        arguments["step"] = 0.1
    label = option.label.replace("(share", "(%")
    draw(
        st.number_input,
        scaled(value),
        lambda typed: option.default if typed is None else round(typed / 100, 12),
        label=label if "%" in label else f"{label} (%)",
        help=_SHARE_EXPLAINED.sub("", option.help),
        **arguments,
    )


def _names(option: Option, value: Any, dataset: Dataset | None) -> dict[str, str] | None:
    """What a list offers, with the words shown for each; None if the option is not a list."""
    if option.choices is not None:
        names, blank = dict(option.choices), "Automatic"
    elif option.name == "timezone":
        names, blank = (
            zone_choices(dataset.site if dataset else None, st.context.timezone),
            "Not stated",
        )
    elif dataset is not None and option.kind in ("column", "text_column", "site"):
        offered = {
            "column": dataset.numeric_columns,
            "text_column": list(dataset.frame.columns),
            "site": dataset.site_names,
        }[option.kind]
        if not offered and not value:
            return {}
        names = {name: name for name in offered}
        blank = "Automatic" if option.kind == "site" else "None"
    else:
        return None
    held = (value or ()) if option.many else [value] if value else []
    names |= {name: name for name in held if name not in names}
    may_be_blank = not option.many and (option.optional or not option.default)
    return {"": blank} | names if may_be_blank else names


def _number_arguments(option: Option) -> dict[str, Any]:
    lowest, highest = (
        None if bound is None else option.scalar(bound)
        for bound in (option.minimum, option.maximum)
    )
    arguments: dict[str, Any] = {
        "min_value": lowest,
        "max_value": highest,
        "placeholder": option.empty,
    }
    if option.optional:
        arguments["value"] = None
    if option.scalar is int:
        return arguments | {"step": 1}
    size = abs(option.default or min(option.maximum or 10, 10))
    step = 1.0 if size >= 5 else 0.1 if size > 1 else 0.01 if size >= 0.02 else size / 2
    return arguments | {"step": step, "format": "%g"}


def _as_date(text: str | None) -> date | None:
    try:
        day = date.fromisoformat((text or "")[:10])
    except ValueError:
        return None
    return day if _EARLIEST <= day <= _LATEST else None


def _file_text(option: Option, file: Any) -> Any:
    return option.default if file is None else decode_text(file.getvalue(), file.name)
