import streamlit as st

from components.fleet import fleet
from components.frame import page, show
from components.frame.sources import BATCH_SAMPLE, example_batch
from core.analyses import ANALYSES
from core.output import escape_markdown
from core.samples import catalogue

page.start("Compare sites", "Which sites of a fleet stand out?")

batch = fleet.uploaded_batch()
if batch is None:
    sample = catalogue()[BATCH_SAMPLE]
    st.caption(
        f":orange-badge[reanalysis] Sample: a batch on {escape_markdown(sample.title)}. Make your "
        "own with `heliovane batch wind FOLDER --out results`, then open it in the sidebar.",
        help=escape_markdown(sample.credit),
    )
    with st.spinner("Running the sample's batch…"):
        batch = example_batch()
else:
    st.caption(f"Your batch: {ANALYSES[batch.command].title} at {len(batch.sites):,} sites.")
    page.show_warnings(batch.notes)

with page.messages():
    failures = batch.tables.get("failures")
    if failures is not None and len(failures):
        with st.expander(f"Sites that failed ({len(failures):,})", icon=":material/error:"):
            show.table(failures, {"site": "Site", "reason": "Reason"})
    fleet.comparison(batch)
with page.messages():
    fleet.site_findings(batch)
