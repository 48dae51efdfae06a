"""Each module here lists its importers in `IMPORTERS`; `registry.importers` finds them."""
