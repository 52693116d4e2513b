# Riskset, PostgreSQL and TLS on one machine. In the unpacked archive, put the certificate and its
# key in deploy/tls as cert.pem and key.pem, and the variables used below in deploy/.env. Settings
# for sign-on and mail go in deploy/riskset.env: see riskset.env.example. With Compose 2.24 or later:
#   docker compose -p riskset -f deploy/compose.yaml up -d --build --force-recreate

x-riskset: &riskset
  build:
    context: ..
    dockerfile: deploy/Containerfile
  init: true

services:
  database:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256m
    command: [postgres, -c, shared_buffers=1GB, -c, max_wal_size=4GB]
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
      POSTGRES_INITDB_ARGS: --data-checksums
      OWNER_PASSWORD: ${OWNER_PASSWORD:?set it in deploy/.env}
      SERVICE_PASSWORD: ${SERVICE_PASSWORD:?set it in deploy/.env}
    volumes:
      - database:/var/lib/postgresql/data
      - ./roles.sql:/docker-entrypoint-initdb.d/roles.sql:ro
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1]
      interval: 5s
      retries: 60

  migrate:
    <<: *riskset
    command: [migrate, --service-role, riskset_service]
    environment:
      RISKSET_DATABASE_URL: postgresql://database/riskset
      RISKSET_DATABASE_USER: riskset_owner
      RISKSET_DATABASE_PASSWORD: ${OWNER_PASSWORD}
    depends_on:
      database:
        condition: service_healthy

  riskset:
    <<: *riskset
    restart: unless-stopped
    env_file:
      - path: riskset.env
        required: false
    environment:
      RISKSET_DATABASE_URL: postgresql://database/riskset
      RISKSET_DATABASE_USER: riskset_service
      RISKSET_DATABASE_PASSWORD: ${SERVICE_PASSWORD}
      RISKSET_PUBLIC_URL: ${RISKSET_PUBLIC_URL:?set it in deploy/.env}
      QUARKUS_HTTP_PROXY_PROXY_ADDRESS_FORWARDING: "true"
    volumes:
      - riskset:/var/lib/riskset
    depends_on:
      migrate:
        condition: service_completed_successfully

  tls:
    image: nginx:stable
    restart: unless-stopped
    ports:
      - "443:443"
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - ./tls:/etc/nginx/tls:ro
    depends_on:
      - riskset

volumes:
  database:
  riskset:
