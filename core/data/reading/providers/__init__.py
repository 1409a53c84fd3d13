"""Stage 2: what the text around a table states, and what its provider is known to do."""
