"""The panes. Each draws from a frozen view, and asks for changes by posting a command."""
