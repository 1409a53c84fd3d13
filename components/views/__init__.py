"""Parts of single pages that have outgrown their scripts."""
