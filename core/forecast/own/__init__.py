"""The scores of the user's own forecasts."""
