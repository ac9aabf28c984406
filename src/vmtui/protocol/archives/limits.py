"""How much of an archive is read."""

MOST_IN_CLASS = 500_000
"""Entries in a zip that the user names."""
MOST_ENTRIES = 20_000
"""In any other zip, and in all of one student's work."""
MOST_UNPACKED = 256 << 20
"""Bytes in all of one student's work."""
LARGEST_PROGRAM = 4 << 20
"""That is sought among a student's files. Loading one takes some eighty times its size."""
LARGEST_INNER_ZIP = 64 << 20
MOST_ZIPS = 50
"""In one student's work."""
MOST_NESTED_ZIPS = 5
MOST_NESTED_FOLDERS = 50


class Unreadable(Exception):
    """The message says why, of "this" file."""
