"""Streamlit building blocks. Internal to the dashboard: `core` is the public Python interface."""
