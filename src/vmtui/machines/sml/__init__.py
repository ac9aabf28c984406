"""SML, the machine of Brookshear's textbook."""
