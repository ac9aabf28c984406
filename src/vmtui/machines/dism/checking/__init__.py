"""The conventions by which `diagnose` judges a DISM program."""
