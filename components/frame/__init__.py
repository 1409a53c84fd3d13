"""What every page has: navigation, session, cache, data picker, settings and downloads."""
