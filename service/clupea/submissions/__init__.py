"""Starting a run: the routes that take a scenario, a study or a patch, and the commit."""
