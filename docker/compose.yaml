# PostgreSQL, one server and any number of workers. See docs/deployment.md.
name: clupea

x-clupea: &clupea
  build:
    context: ..
    dockerfile: docker/Dockerfile
  # Else an upgrade would start the old image again.
  pull_policy: build
  init: true
  read_only: true
  tmpfs:
    - /tmp
  restart: unless-stopped
  # CLUPEA_SHUTDOWN_GRACE_SECONDS, and up to 18 s for answering and handing over.
  stop_grace_period: 60s
  depends_on:
    database:
      condition: service_healthy

x-settings: &settings
  CLUPEA_DATABASE_URL: postgresql://clupea@database/clupea
  # Outside the URL, so that any character may be in it.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for instance to the output of openssl rand -hex 24}
  # An empty value leaves the default.
  CLUPEA_RUN_TIMEOUT_SECONDS: ${CLUPEA_RUN_TIMEOUT_SECONDS:-}
  CLUPEA_RUN_MEMORY_MB: ${CLUPEA_RUN_MEMORY_MB:-}
  CLUPEA_MAX_QUEUE_LENGTH: ${CLUPEA_MAX_QUEUE_LENGTH:-}
  CLUPEA_WORKER_LEASE_SECONDS: ${CLUPEA_WORKER_LEASE_SECONDS:-}
  CLUPEA_SHUTDOWN_GRACE_SECONDS: ${CLUPEA_SHUTDOWN_GRACE_SECONDS:-}
  CLUPEA_LOG_LEVEL: ${CLUPEA_LOG_LEVEL:-}

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: clupea
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for instance to the output of openssl rand -hex 24}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "clupea"]
      interval: 3s
      retries: 20

  server:
    <<: *clupea
    command: ["serve", "--host", "0.0.0.0", "--slots", "0"]
    environment:
      <<: *settings
      CLUPEA_ADMIN_KEY: ${CLUPEA_ADMIN_KEY:?Set CLUPEA_ADMIN_KEY, for instance to the output of openssl rand -hex 24}
      CLUPEA_ROOT_PATH: ${CLUPEA_ROOT_PATH:-}
      CLUPEA_ALLOWED_HOSTS: ${CLUPEA_ALLOWED_HOSTS:-}
      CLUPEA_ALLOWED_ORIGINS: ${CLUPEA_ALLOWED_ORIGINS:-}
      CLUPEA_MAX_BODY_BYTES: ${CLUPEA_MAX_BODY_BYTES:-}
      CLUPEA_MAX_UPLOAD_BYTES: ${CLUPEA_MAX_UPLOAD_BYTES:-}
      FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-127.0.0.1}
    ports:
      # Loopback, for a reverse proxy that adds TLS.
      - "127.0.0.1:8000:8000"

  worker:
    <<: *clupea
    command: ["worker", "--slots", "2", "--metrics-host", "0.0.0.0", "--metrics-port", "9100"]
    environment: *settings
    deploy:
      replicas: 2
    healthcheck:
      test: ["CMD", "python", "-c", "import socket; socket.create_connection(('127.0.0.1', 9100), 5).close()"]

volumes:
  database:
