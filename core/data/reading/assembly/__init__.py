"""Stage 5: sites, repeated stamps and several files, brought into one frame."""
