import streamlit as st

from components.frame import page
from components.frame.downloads import download_button
from components.frame.navigation import page_for
from components.frame.session import key_of
from components.report import report_html, report_workbook, report_zip
from components.report.report import build_chapters, entries
from core.output import escape_markdown

page.start("Report", "Everything you ran, in one file to send, print or file away.")

offered = entries()
if not offered:
    st.info(
        "Nothing has been run yet. Open an analysis, or upload a file on the home page, and it "
        "will be listed here.",
        icon=":material/info:",
    )
    with st.container(horizontal=True):
        for name in ("home", "sky", "wind", "forecast"):
            st.page_link(page_for(name))
    st.stop()

chosen = []
with st.container(border=True):
    for entry in offered:
        label = f"**{entry.analysis.title}** · {escape_markdown(entry.data_title)}"
        key = f"report.{entry.analysis.command}.{key_of(entry.source)}"
        if st.checkbox(label, value=True, key=key, persist_state="session"):
            chosen.append(entry)

with st.container(horizontal=True, vertical_alignment="center"):
    build = st.button("Build the report", type="primary", disabled=not chosen)
    detailed = st.toggle("Every chart and note", help="Otherwise each analysis takes half a page.")
if build:
    with page.messages():
        with page.progress_bar() as progress:
            chapters = build_chapters(chosen, progress)
        st.success("The report is ready.", icon=":material/check:")
        needed = max(entry.estimate_bytes for entry in chosen)
        with st.container(horizontal=True):
            for label, make, name in (
                ("Report (HTML)", lambda: report_html(chapters, detailed), "report.html"),
                ("Tables and settings (zip)", lambda: report_zip(chapters), "tables.zip"),
                ("Workbook (Excel)", lambda: report_workbook(chapters), "tables.xlsx"),
            ):
                download_button(label, make, f"heliovane-{name}", needed)
st.caption(
    "The HTML file opens without a network and prints well: figures, headline charts, inputs and "
    "caveats. The zip has every table in full. Tables are computed when you ask for the zip or the "
    "workbook, which takes some seconds for each analysis."
)
