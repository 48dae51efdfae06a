"""The Lithostep window and command line. Scripts use the `lithostep` library; nothing here is public."""
