"""Results as CSV, workbooks and plots."""
