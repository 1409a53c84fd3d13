"""Whether the labels can be trusted: separation, persistence and agreement."""
