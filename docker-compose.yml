# POSTGRES_PASSWORD=... docker compose up
# The first administrator's password is printed once, in the log of `api`.
x-berth: &berth
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgres://berth:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, in letters and digits}@postgres/berth
    BERTH_ADMIN_KEY: ${BERTH_ADMIN_KEY:-}
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: berth
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - data:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=berth]
      interval: 2s
      retries: 30

  api:
    <<: *berth
    command: [serve, --no-worker]
    ports:
      - 127.0.0.1:4000:4000
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:4000/health/ready').then((r) => process.exit(r.ok ? 0 : 1))"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *berth
    command: [worker]

volumes:
  data:
