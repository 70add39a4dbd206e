# export FSGD_KEY=$(openssl rand -hex 32) POSTGRES_PASSWORD=$(openssl rand -hex 32)
# docker compose up --build
services:
  fsgd:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 70s
    ports:
      - 127.0.0.1:8080:8080
    environment:
      FSGD_SECURITY_WRITE_KEYS: ${FSGD_KEY:?set it to a long random string}
      FSGD_SECURITY_READ_KEYS: ${FSGD_READ_KEY:-}
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres/fsgd
      SPRING_DATASOURCE_USERNAME: fsgd
      SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:?set it to a long random string}
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    command: [-c, autovacuum_naptime=2s]
    environment:
      POSTGRES_USER: fsgd
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a long random string}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that creates the database on the first start listens on its socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=fsgd]
      interval: 2s
      retries: 30

volumes:
  postgres:
