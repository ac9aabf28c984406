"""What outlives a load: the file being edited, and all that is remembered of it."""
