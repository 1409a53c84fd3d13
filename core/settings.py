"""Declare a setting once; page controls, command flags and settings.toml follow from it."""

from __future__ import annotations

import math
import numbers
import types
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, Literal, Self, TypeVar, Union, get_args, get_origin, get_type_hints

from .errors import InputError

__all__ = ["BaseSettings", "Option", "option", "options_of"]

Kind = Literal["value", "column", "text_column", "site", "date", "file"]
_MAIN = ("column", "observed")
_FOLLOW_MAIN = ("forecast", "clear_sky", "direction", "true_speed", "output")
SettingsT = TypeVar("SettingsT", bound="BaseSettings")


@dataclass(frozen=True)
class Option:
    """One field of a settings class, with what an interface needs to offer it."""

    label: str
    help: str
    minimum: float | None = None
    maximum: float | None = None
    choices: Mapping[str, str] | None = None
    kind: Kind = "value"
    quantity: str | None = None
    advanced: bool = True
    flag: str = ""
    or_file: str | None = None
    empty: str = "Automatic"
    name: str = ""
    default: Any = None
    scalar: type = str
    many: bool = False
    optional: bool = False

    def check(self, value: Any) -> Any:
        """Return `value` in the declared type, or raise `InputError`."""
        if value is None and self.optional:
            return None
        if not self.many:
            return self._check_one(value)
        several = hasattr(value, "__iter__") and not isinstance(value, str)
        return tuple(self._check_one(item) for item in (value if several else [value]))

    def parse(self, texts: Sequence[str]) -> Any:
        """Turn what was typed after a flag, in a text box or in a link into a checked value."""
        if not self.many:
            return self.check(self._parse_one(texts[-1]))
        if self._comma_separated:
            texts = [part.strip() for text in texts for part in text.split(",")]
        return self.check([self._parse_one(text) for text in texts if text != ""])

    def texts(self, value: Any) -> list[str]:
        """The inverse of `parse`."""
        items = [str(item) for item in (value if self.many else [value])]
        if self.scalar is not str:
            items = [item.lower().removesuffix(".0") for item in items]
        return [",".join(items)] if self._comma_separated else items or [""]

    @property
    def _comma_separated(self) -> bool:
        # Names may hold commas, so only numbers and fixed choices are split on them.
        return self.scalar is not str or self.choices is not None

    def _parse_one(self, text: str) -> Any:
        if self.scalar is bool:
            return {"true": True, "false": False}.get(text.lower(), text)
        try:
            return self.scalar(text)
        except ValueError:
            return text

    def _check_one(self, value: Any) -> Any:
        if self.scalar is bool:
            if not isinstance(value, bool):
                raise self._error(value, "true or false")
            return value
        if self.scalar is not str:
            return self._check_number(value)
        if self.kind == "date" and hasattr(value, "isoformat"):
            value = value.isoformat()
        if not isinstance(value, str):
            raise self._error(value, "text")
        if self.choices is not None and value not in self.choices:
            raise self._error(value, "one of " + ", ".join(self.choices))
        return value

    def _check_number(self, value: Any) -> float | int:
        wanted = "a whole number" if self.scalar is int else "a finite number"
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise self._error(value, wanted)
        try:
            number = float(value)
        except OverflowError:
            raise self._error(value, wanted) from None
        if not math.isfinite(number) or (self.scalar is int and not number.is_integer()):
            raise self._error(value, wanted)
        if self.minimum is not None and number < self.minimum:
            raise self._error(value, f"at least {self.minimum:.10g}")
        if self.maximum is not None and number > self.maximum:
            raise self._error(value, f"at most {self.maximum:.10g}")
        return self.scalar(value)

    def _error(self, value: Any, rule: str) -> InputError:
        return InputError(f"{self.label} ({self.flag}) must be {rule}, but is {value!r}.")


def option(
    default: Any,
    label: str,
    help: str,
    *,
    minimum: float | None = None,
    maximum: float | None = None,
    choices: Sequence[str] | Mapping[str, str] | None = None,
    kind: Kind = "value",
    quantity: str | None = None,
    advanced: bool = True,
    flag: str = "",
    or_file: str | None = None,
    empty: str = "Automatic",
) -> Any:
    """Declare a field of type bool, int, float or str, optional or a tuple of one of them.

    `label` carries the unit. `choices` may map each value to the words shown for it. `kind`
    says what a text names: a numeric column (holding `quantity`, if one is needed), any column,
    a site, an ISO date, or the content of a small text file. `flag` defaults to the field's name.
    With `or_file`, a path given after the flag is read into the field of that name instead.
    `empty` is what a control shows while it has no value.
    """
    if choices is not None and not isinstance(choices, Mapping):
        choices = {choice: choice.replace("_", " ") for choice in choices}
    declared = Option(
        label, help, minimum, maximum, choices, kind, quantity, advanced, flag, or_file, empty
    )
    return field(default=default, metadata={"option": declared})


@cache
def _describe(settings_type: type) -> tuple[Option, ...]:
    hints = get_type_hints(settings_type)
    described = []
    for each in fields(settings_type):
        hint = hints[each.name]
        optional = get_origin(hint) in (Union, types.UnionType)
        if optional:
            hint = next(arg for arg in get_args(hint) if arg is not type(None))
        many = get_origin(hint) is tuple
        scalar = get_args(hint)[0] if many else hint
        declared = each.metadata["option"]
        described.append(
            replace(
                declared,
                name=each.name,
                default=each.default,
                flag=declared.flag or "--" + each.name.replace("_", "-"),
                scalar=str if get_origin(scalar) is Literal else scalar,
                many=many,
                optional=optional,
            )
        )
    return tuple(described)


def outdated_by(changes: Mapping[str, Any], values: Mapping[str, Any]) -> set[str]:
    """The settings that belong to the main column, where `changes` put another in its place."""
    replaced = any(
        changes.get(name) not in (None, values.get(name)) and values.get(name) for name in _MAIN
    )
    return set(_FOLLOW_MAIN) - set(changes) if replaced else set()


def options_of(settings: BaseSettings | type[BaseSettings]) -> tuple[Option, ...]:
    """The options of a settings class, in the order they were declared."""
    settings_type: type = settings if isinstance(settings, type) else type(settings)
    return _describe(settings_type)


@dataclass(frozen=True)
class BaseSettings:
    """Base of every settings class: checks each field, then the rules between them."""

    def __post_init__(self) -> None:
        for each in options_of(self):
            object.__setattr__(self, each.name, each.check(getattr(self, each.name)))
        self._validate()

    def _validate(self) -> None:
        """Raise `InputError` where fields contradict each other."""

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Self:
        """Build from names and values, refusing a name that is not a setting."""
        known = [each.name for each in options_of(cls)]
        for name in values:
            if name not in known:
                raise InputError(f"{name!r} is not a setting here. Use one of: {', '.join(known)}.")
        return cls(**values)

    def changed(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        return {
            each.name: getattr(self, each.name)
            for each in options_of(self)
            if getattr(self, each.name) != each.default
        }
