"""PM/0, the stack machine of UCF's COP 3402, in the dialect of each term."""
