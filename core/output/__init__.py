"""Results as files: tables, summaries, and the settings that repeat a run."""

from .bundle import result_files, zip_bytes
from .recipe import FORMAT_VERSION, Recipe, parse_recipe
from .spreadsheets import csv_bytes, workbook_bytes
from .text import escape_markdown, safe_file_name

__all__ = [
    "FORMAT_VERSION",
    "Recipe",
    "csv_bytes",
    "escape_markdown",
    "parse_recipe",
    "result_files",
    "safe_file_name",
    "workbook_bytes",
    "zip_bytes",
]
