import streamlit as st

from components.frame import page, picker
from components.home import home

page.start(
    "Heliovane",
    "Drop in a series of sunshine, wind, power or weather. Learn how variable it is, how well it "
    "can be forecast, when forecasts fail, and what smoothing it would cost.",
)

own, sample = st.columns([3, 2])
with own:
    picker.uploader(label="Start with your own file")
with sample.container(gap="xxsmall"):
    source = home.pick_briefed()
    if source:
        picker.combiner(source)
    picker.forget_button()
picker.unread_notice()

if source is None:
    home.stories()
    home.catalogue_of_pages()
    home.preload_charts()
else:
    home.site_brief(source)
    if (pages := st.expander("What each page answers", key="home.pages", on_change="rerun")).open:
        with pages:
            home.catalogue_of_pages()
