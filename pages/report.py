import streamlit as st

from components.frame import page
from components.frame.downloads import download_button
from components.frame.navigation import page_for
from components.frame.room import room_for
from components.frame.session import session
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
        key = f"report.{entry.analysis.command}.{entry.key}"
        if st.checkbox(label, value=True, key=key, persist_state="session"):
            chosen.append(entry)

with st.container(horizontal=True, vertical_alignment="center"):
    build = st.button("Build the report", type="primary", disabled=not chosen)
    detailed = st.toggle("Every chart and note", help="Otherwise each analysis takes half a page.")
if build:
    with page.messages():
        state = session()
        with page.progress_bar() as progress:
            html = report_html(build_chapters(chosen, state, False, progress), detailed).encode()
        st.success("The report is ready.", icon=":material/check:")
        with st.container(horizontal=True):
            download_button("Report (HTML)", lambda: html, "heliovane-report.html")
            download_button(
                "Tables and settings (zip)",
                lambda: report_zip(build_chapters(chosen, state, with_tables=True)),
                "heliovane-tables.zip",
            )
            download_button(
                "Workbook (Excel)",
                lambda: report_workbook(build_chapters(chosen, state, with_tables=True), room_for),
                "heliovane-tables.xlsx",
            )
st.caption(
    "The HTML file opens without a network and prints well: figures, headline charts, inputs and "
    "caveats. The zip has every table in full. Tables are computed when you ask for the zip or the "
    "workbook, which takes some seconds for each analysis."
)
