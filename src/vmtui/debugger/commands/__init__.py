"""Talking to the user: the session, the table of commands, what carries them out, and the transcript."""
