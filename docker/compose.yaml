# PostgreSQL, one server and any number of workers. See docs/deployment.md.
name: clupea

x-clupea: &clupea
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  depends_on:
    database:
      condition: service_healthy

x-database: &database
  CLUPEA_DATABASE_URL: postgresql://clupea@database/clupea
  # Outside the URL, so that any character may be in it.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for instance to the output of openssl rand -hex 24}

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
      <<: *database
      CLUPEA_ADMIN_KEY: ${CLUPEA_ADMIN_KEY:?Set CLUPEA_ADMIN_KEY, for instance to the output of openssl rand -hex 24}
      CLUPEA_ROOT_PATH: ${CLUPEA_ROOT_PATH:-}
      CLUPEA_ALLOWED_ORIGINS: ${CLUPEA_ALLOWED_ORIGINS:-}
    ports:
      # Loopback, for a reverse proxy that adds TLS.
      - "127.0.0.1:8000:8000"

  worker:
    <<: *clupea
    command: ["worker", "--slots", "2", "--metrics-host", "0.0.0.0", "--metrics-port", "9100"]
    environment: *database
    deploy:
      replicas: 2
    healthcheck:
      test: ["CMD", "python", "-c", "import socket; socket.create_connection(('127.0.0.1', 9100), 5).close()"]

volumes:
  database:
