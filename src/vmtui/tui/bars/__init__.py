"""The one-line strips around the panes."""
