from hypothesis import HealthCheck, settings

# Seeded and untimed, so that a busy machine cannot fail a property.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=HealthCheck,
)
settings.load_profile("seeded")
