"""Forecast errors compared between the regimes."""
