"""The one error a user is meant to see."""

__all__ = ["InputError"]


class InputError(ValueError):
    """Something the user can fix. The message names the value, the rule and the remedy."""
