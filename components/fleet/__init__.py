"""The page that compares sites."""
