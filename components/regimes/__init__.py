"""The pages on weather regimes and forecast robustness."""
