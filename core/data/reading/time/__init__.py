"""Stage 3: from cells to stamps on a UTC clock."""
