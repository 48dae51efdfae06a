"""Controls, tables and plots that know nothing of any one workspace."""
