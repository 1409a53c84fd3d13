"""The style and helpers that all charts share. No Streamlit here."""
