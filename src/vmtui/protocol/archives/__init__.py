"""Reading inside zips, which are untrusted. Nothing is ever unpacked to disk."""
