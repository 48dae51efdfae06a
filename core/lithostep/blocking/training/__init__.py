"""Learning a rock model from labelled wells, and scoring it on those left out."""
