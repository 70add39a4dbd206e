# export FSGD_KEY=$(openssl rand -hex 32) POSTGRES_PASSWORD=$(openssl rand -hex 32)
# docker compose up --build
# KAFKA_SERVERS=kafka:9092 docker compose --profile kafka up --build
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
      SPRING_KAFKA_BOOTSTRAP_SERVERS: ${KAFKA_SERVERS:-}
    depends_on:
      postgres:
        condition: service_healthy
      kafka:
        condition: service_started
        required: false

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

  # One broker with no authentication, for trying things out. From the host it is 127.0.0.1:9094.
  kafka:
    profiles: [kafka]
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9094:9094
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:9092,CONTROLLER://:9093,HOST://:9094
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:9092,HOST://127.0.0.1:9094
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_NUM_PARTITIONS: 8
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes:
      - kafka:/var/lib/kafka/data

volumes:
  postgres:
  kafka:
