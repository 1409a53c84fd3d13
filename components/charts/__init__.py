"""Figures from results: pure functions, one module per analysis."""
