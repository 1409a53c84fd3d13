"""The home page and the site brief."""
