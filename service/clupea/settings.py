"""Settings, read from CLUPEA_* environment variables."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

MIN_KEY_LENGTH = 24
CommaSeparated = Annotated[list[str], NoDecode]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CLUPEA_", env_ignore_empty=True, allow_inf_nan=False)

    database_url: str = "sqlite:///clupea.db"
    worker_lease_seconds: float = Field(default=10, gt=0)
    run_timeout_seconds: float = Field(default=3600, gt=0)
    run_memory_mb: int = Field(default=4096, ge=512)
    shutdown_grace_seconds: float = Field(default=5, ge=0)
    max_queue_length: int = Field(default=10_000, ge=1)
    max_body_bytes: int = Field(default=16 * 2**20, ge=1)
    max_upload_bytes: int = Field(default=100 * 2**20, ge=1, le=100 * 2**20)
    admin_key: SecretStr | None = None
    allowed_hosts: CommaSeparated = []
    allowed_origins: CommaSeparated = []
    root_path: str = ""
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("allowed_hosts", "allowed_origins", mode="before")
    @classmethod
    def _split(cls, value: Any) -> list[str]:
        parts = value.split(",") if isinstance(value, str) else value
        return [part.strip().rstrip("/").lower() for part in parts if part.strip()]

    @field_validator("allowed_origins")
    @classmethod
    def _whole_origins(cls, origins: list[str]) -> list[str]:
        if not all(re.fullmatch(r"https?://[^/*\s]+", origin) for origin in origins):
            raise ValueError("list whole origins, such as https://tools.example.org")
        return origins

    @field_validator("root_path")
    @classmethod
    def _prefix(cls, value: str) -> str:
        if not re.fullmatch(r"[\w./~-]*", value, re.ASCII):
            raise ValueError("give a path such as /clupea")
        return f"/{value.strip('/')}".rstrip("/")

    @field_validator("admin_key")
    @classmethod
    def _long_enough(cls, key: SecretStr | None) -> SecretStr | None:
        if key is not None and not re.fullmatch(rf"[!-~]{{{MIN_KEY_LENGTH},}}", key.get_secret_value()):
            raise ValueError(f"use at least {MIN_KEY_LENGTH} random ASCII characters, without spaces")
        return key
