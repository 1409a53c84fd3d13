"""Stage 4: what each column holds."""
