"""Repeating a view: links to samples, and saved settings."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import PureWindowsPath
from urllib.parse import urlencode

import streamlit as st

from core import InputError
from core.analyses import Analysis
from core.data import Upload
from core.data.quality import QualitySettings
from core.output import Recipe, parse_recipe
from core.samples import SAMPLE_PREFIX
from core.settings import BaseSettings, Option, options_of

from .session import Source, sample_keys, session
from .uploads import PackedFile

_LINK_FOLLOWED = "link_followed"


def link_to(analysis: Analysis, source: Source | None, settings: BaseSettings) -> str | None:
    """The address of this view, unless it rests on something the visitor uploaded."""
    if source is not None and source.sample is None:
        return None
    if any(each.kind == "file" and getattr(settings, each.name) for each in options_of(settings)):
        return None
    return (
        f"{st.context.url or analysis.slug}?{urlencode(_query(analysis, source, settings), True)}"
    )


def _query(
    analysis: Analysis, source: Source | None, settings: BaseSettings
) -> dict[str, list[str]]:
    """Of an upload, not even the name of a column or site."""
    is_upload = source is not None and source.sample is None
    query = {"sample": [source.sample]} if source and source.sample else {}
    preset = source.preset(analysis.command) if source else {}
    quality = source.quality if source and source.sample else QualitySettings()
    for group, base in ((settings, preset), (quality, {})):
        for each in options_of(group):
            value = getattr(group, each.name)
            is_free_text = each.scalar is str and each.choices is None
            if each.kind == "file" or (is_upload and is_free_text):
                continue
            if value != each.check(base.get(each.name, each.default)):
                query[each.name] = ["none"] if value is None else each.texts(value)
    return query


def keep_in_address(analysis: Analysis, source: Source | None) -> None:
    """Put the visitor's settings in the address, unless all is as the page opens."""
    given = analysis.settings_type.from_mapping(session().values(analysis.command, source))
    query = _query(analysis, source, given)
    if query not in (_address(), {"sample": [analysis.sample]}, {}):
        st.query_params.from_dict(query)
        st.session_state[_LINK_FOLLOWED] = (analysis.command, query)


def take_back(earlier: object) -> None:
    """Carry on with the session from before a reload. The address still has the last word."""
    st.session_state["session"] = earlier
    st.session_state.pop(_LINK_FOLLOWED, None)


def _address() -> dict[str, list[str]]:
    return {name: st.query_params.get_all(name) for name in st.query_params}


def follow_link(analysis: Analysis) -> None:
    """Take the sample and settings from the address, once. Raises `InputError` for a bad one."""
    query = _address()
    if not query or st.session_state.get(_LINK_FOLLOWED) == (analysis.command, query):
        return
    state, source = session(), None
    values = _linked(analysis.settings_type, query)
    if analysis.takes_data:
        if "sample" not in query:
            analysis.settings_type.from_mapping(values)
            state.linked[analysis.command] = values
            st.session_state[_LINK_FOLLOWED] = (analysis.command, query)
            return
        key = SAMPLE_PREFIX + query["sample"][-1]
        if key not in sample_keys(analysis.command):
            raise InputError(f"The link names {key}, which this page does not offer.")
        state.set_quality(key, QualitySettings.from_mapping(_linked(QualitySettings, query)))
        state.choose(key, analysis.command)
        source = state.source(key)
        values = source.preset(analysis.command) | values
    analysis.settings_type.from_mapping(values)
    state.set_values(analysis.command, source, values)
    st.session_state[_LINK_FOLLOWED] = (analysis.command, query)


def restore_settings(content: bytes, analysis: Analysis, source: Source | None) -> None:
    """Apply a settings.toml to the upload on the page, else to the data that it names."""
    state, recipe = session(), parse_recipe(content)
    if analysis.command not in recipe.analyses:
        raise InputError(
            "That file has no settings for this page. "
            f"It has: {', '.join(recipe.analyses) or 'none'}."
        )
    if source is not None and source.sample:
        source = _named_by(recipe, analysis.command)
    _apply(recipe, source)
    if source is not None:
        state.choose(source.key, analysis.command)


def restore_dropped(content: bytes, files: Sequence[Upload]) -> Source | None:
    """Apply a settings.toml to the files dropped with it, else to the data that it names."""
    state, recipe = session(), parse_recipe(content)
    if not files and state.unread and _names(state.unread.files) == set(recipe.sources):
        files = state.unread.files
    if files:
        source = state.add(files, recipe.reading)
        if source is None:
            return None
    else:
        source = _named_by(recipe) if recipe.sources else None
    _apply(recipe, source)
    return source


def _names(files: Sequence[Upload | PackedFile]) -> set[str]:
    return {file.name for file in files}


def _named_by(recipe: Recipe, command: str | None = None) -> Source:
    state = session()
    if recipe.sources and recipe.sources[0] in sample_keys(command):
        return state.source(recipe.sources[0])
    # The command line saves paths, and a browser sends only names.
    wanted = {PureWindowsPath(name).name for name in recipe.sources}
    for source in reversed(state.uploads.values()):
        if _names(source.files) == wanted:
            return source
    raise InputError(
        f"Those settings were saved for {', '.join(recipe.sources) or 'an upload'}. "
        "Drop them together with the data, or upload the data first."
    )


def _apply(recipe: Recipe, source: Source | None) -> None:
    state = session()
    if source is not None:
        for_sample = any(name.startswith(SAMPLE_PREFIX) for name in recipe.sources)
        if source.sample is None and not for_sample:
            state.reread(source.key, recipe.reading)
        state.set_quality(source.key, recipe.quality)
    for command, settings in recipe.analyses.items():
        state.set_values(command, source, settings.changed())


def _linked(settings_type: type[BaseSettings], query: dict[str, list[str]]) -> dict[str, object]:
    def parse(option: Option) -> object:
        texts = query[option.name]
        is_none = option.optional and texts == ["none"] and "none" not in (option.choices or ())
        return None if is_none else option.parse(texts)

    options = options_of(settings_type)
    return {
        each.name: parse(each) for each in options if each.name in query and each.kind != "file"
    }
