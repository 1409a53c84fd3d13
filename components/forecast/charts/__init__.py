"""Figures from results. No Streamlit here."""
