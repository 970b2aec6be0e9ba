# A team server on one machine. It needs a file .env beside it: see docs/operations.md.
name: bathtub

x-environment: &environment
  BATHTUB_URL: ${BATHTUB_URL:?Set BATHTUB_URL in .env to the address that people will use}
  BATHTUB_SECRET_KEY: ${BATHTUB_SECRET_KEY:?Set BATHTUB_SECRET_KEY in .env}
  DATABASE_URL: postgres://bathtub:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/bathtub
  REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0

x-bathtub: &bathtub
  build: .
  # Any other setting that is put there reaches every process.
  env_file: .env
  environment: *environment
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-check: &check
  interval: 30s
  timeout: 20s
  start_period: 60s

services:
  migrate:
    <<: *bathtub
    command: [bathtub, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *bathtub
    command: [bathtub, web]
    environment:
      <<: *environment
      BATHTUB_HOST: 0.0.0.0
      # Docker hides the proxy's address. Trusting any is safe only while the port is published on loopback.
      BATHTUB_PROXY: "*"
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["backups:/backups"]
    healthcheck:
      <<: *check
      test: [CMD, bathtub, health, web]

  worker:
    <<: *bathtub
    command: [bathtub, worker]
    stop_grace_period: 30s
    healthcheck:
      <<: *check
      test: [CMD, bathtub, health, worker]

  sweep:
    <<: *bathtub
    command: [bathtub, sweep]
    healthcheck:
      <<: *check
      test: [CMD, bathtub, health, sweep]

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: bathtub
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that sets up a new volume listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=bathtub]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds only wake-up calls, which the sweep sends again, so it stores nothing.
    command: [redis-server, --save, "", --appendonly, "no", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 12

volumes:
  postgres:
  backups:
