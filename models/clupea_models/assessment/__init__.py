"""Stock assessment from catch, effort and age samples, after Corten (1974)."""
