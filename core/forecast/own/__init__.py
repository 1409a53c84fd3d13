"""Other people's forecasts: reading, choosing and scoring them."""
