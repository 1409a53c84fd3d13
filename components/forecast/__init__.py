"""The pages on forecast error."""
