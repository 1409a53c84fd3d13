"""The pages on ramps, intervals and scheduling."""
