"""What a column's name says. Nothing outside this package matches words for a meaning."""
