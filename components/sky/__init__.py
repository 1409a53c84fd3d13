"""The pages on the sun."""
