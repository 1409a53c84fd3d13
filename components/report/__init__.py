"""The report, as one HTML file, a zip of tables and a workbook. Only its page uses Streamlit."""

from .archive import report_workbook, report_zip
from .content import Chapter, Section, build_section
from .document import report_html

__all__ = ["Chapter", "Section", "build_section", "report_html", "report_workbook", "report_zip"]
