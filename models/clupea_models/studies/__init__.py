"""Many runs of any model: plan the members, reduce their results."""
