"""How schemathesis is run against our own API description."""

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def fuzz_command(url, examples, seed, phases="examples,fuzzing"):
    """Arguments for Python."""
    return [
        *("-m", "schemathesis.cli", "run", f"{url}/openapi.json", "--no-color"),
        *("--checks", CHECKS, "--phases", phases, "--max-examples", str(examples), "--seed", str(seed)),
        *("--header", "Prefer: respond-async", "--request-timeout", "120"),
        *("--suppress-health-check", "all", "--generation-database", "none"),
    ]
