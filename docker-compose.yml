# See docs/install.md. The two secrets have no defaults: put them in a .env file beside this one.
x-timetabler: &timetabler
  build: .
  init: true
  environment:
    DATABASE_URL: postgres://timetabler@database/timetabler
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://broker:6379/0
    TIMETABLER_SECRET_KEY: ${TIMETABLER_SECRET_KEY:?Set TIMETABLER_SECRET_KEY in .env}
    TIMETABLER_URL: ${TIMETABLER_URL:-}
    TIMETABLER_PORT: ${TIMETABLER_PORT:-8000}
    TIMETABLER_HOSTS: ${TIMETABLER_HOSTS:-}
    TIMETABLER_EMAIL_URL: ${TIMETABLER_EMAIL_URL:-}
    TIMETABLER_EMAIL_FROM: ${TIMETABLER_EMAIL_FROM:-}
    TIMETABLER_EMAIL_PER_MINUTE: ${TIMETABLER_EMAIL_PER_MINUTE:-}
    # A proxy on the host connects from the gateway of a network that Docker takes from these
    # ranges. Nothing outside the host can connect, since the port is published on loopback.
    FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-127.0.0.1,172.16.0.0/12,192.168.0.0/16}
    REQUESTS_CA_BUNDLE: ${REQUESTS_CA_BUNDLE:-}
    TIMETABLER_OIDC_ISSUER: ${TIMETABLER_OIDC_ISSUER:-}
    TIMETABLER_OIDC_CLIENT_ID: ${TIMETABLER_OIDC_CLIENT_ID:-}
    TIMETABLER_OIDC_CLIENT_SECRET: ${TIMETABLER_OIDC_CLIENT_SECRET:-}
    TIMETABLER_OIDC_NAME: ${TIMETABLER_OIDC_NAME:-}
    TIMETABLER_OIDC_SCOPES: ${TIMETABLER_OIDC_SCOPES:-}
    TIMETABLER_OIDC_VERIFIED_CLAIM: ${TIMETABLER_OIDC_VERIFIED_CLAIM:-}
    TIMETABLER_PASSWORDS: ${TIMETABLER_PASSWORDS:-}
  volumes: ["engine:/engine", "backups:/backups"]

x-after-migrating: &after-migrating
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    broker: {condition: service_healthy}

services:
  migrate:
    <<: *timetabler
    command: python manage.py prepare
    depends_on:
      database: {condition: service_healthy}

  web:
    <<: [*timetabler, *after-migrating]
    ports: ["127.0.0.1:${TIMETABLER_PORT:-8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://localhost:8000/healthz')"]
      start_period: 30s

  worker:
    <<: [*timetabler, *after-migrating]
    command: celery --app timetabler.runs.celery worker --loglevel WARNING
    stop_grace_period: 30s
    healthcheck:
      test: [CMD, sh, -c, 'find "$$TIMETABLER_DATA_DIR/worker-alive" -mmin -1 | grep -q .']
      start_period: 30s

  import_worker:
    <<: [*timetabler, *after-migrating]
    command: celery --app timetabler.imports.celery worker --loglevel WARNING
    healthcheck:
      test: [CMD, sh, -c, 'find "$$TIMETABLER_DATA_DIR/import-worker-alive" -mmin -1 | grep -q .']
      start_period: 30s

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: timetabler
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, localhost, --username, timetabler]
      interval: 3s
      retries: 20

  broker:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 3s

volumes:
  database:
  engine:  # compiled once, for every container
  backups:
