"""Forecast columns in any layout, and which of them forecast an output."""
