"""The pages on wind."""
