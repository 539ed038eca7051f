"""From a request to a run that can be stored: patches applied, references resolved, input validated."""
