"""Numbers, lists and tables that a scenario takes from a dataset or a run. Pure: no web, no database."""
