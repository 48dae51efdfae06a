"""The Heterogeneity workspace."""
