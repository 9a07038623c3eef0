# Replan with its own Kafka and PostgreSQL. It needs three secrets in .env: see docs/integration.md.
services:
  replan:
    build: .
    restart: unless-stopped
    stop_grace_period: 30s
    depends_on:
      kafka:
        condition: service_healthy
      postgres:
        condition: service_healthy
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      REPLAN_ACCESS_TOKENS: "dispatcher:${REPLAN_TOKEN:?Put a secret of 16 or more letters and digits in .env}:dispatch"
      KAFKA_BOOTSTRAP_SERVERS: kafka:19092
      KAFKA_SECURITY_PROTOCOL: SASL_PLAINTEXT
      KAFKA_SASL_MECHANISM: PLAIN
      KAFKA_SASL_JAAS_CONFIG: >-
        org.apache.kafka.common.security.plain.PlainLoginModule required
        username="replan" password="${BROKER_PASSWORD:?Put a password in .env}";
      QUARKUS_DATASOURCE_JDBC_URL: jdbc:postgresql://postgres:5432/replan
      QUARKUS_DATASOURCE_USERNAME: replan
      QUARKUS_DATASOURCE_PASSWORD: "${DATABASE_PASSWORD:?Put a password in .env}"
    healthcheck:
      test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:8080/q/health/ready"]
      interval: 10s
      timeout: 5s
      start_period: 90s

  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    ports:
      - "127.0.0.1:9092:9092"
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # INNER is for containers and OUTER for this machine. The controller listens only inside its container.
      KAFKA_LISTENERS: INNER://:19092,OUTER://:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: INNER://kafka:19092,OUTER://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INNER:SASL_PLAINTEXT,OUTER:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_INTER_BROKER_LISTENER_NAME: INNER
      KAFKA_SASL_ENABLED_MECHANISMS: PLAIN
      KAFKA_SASL_MECHANISM_INTER_BROKER_PROTOCOL: PLAIN
      KAFKA_LISTENER_NAME_INNER_PLAIN_SASL_JAAS_CONFIG: &accounts >-
        org.apache.kafka.common.security.plain.PlainLoginModule required
        username="replan" password="${BROKER_PASSWORD}" user_replan="${BROKER_PASSWORD}";
      KAFKA_LISTENER_NAME_OUTER_PLAIN_SASL_JAAS_CONFIG: *accounts
      # With no replica to fall back on, only the disk makes an acknowledgement true.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: ["CMD", "bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/19092"]
      interval: 5s
      timeout: 5s
      retries: 30

  postgres:
    image: postgres:17
    restart: unless-stopped
    volumes:
      - postgres:/var/lib/postgresql/data
    environment:
      POSTGRES_DB: replan
      POSTGRES_USER: replan
      POSTGRES_PASSWORD: "${DATABASE_PASSWORD}"
    healthcheck:
      # By TCP: while the image first sets up, a temporary server answers on the socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=replan"]
      interval: 5s
      timeout: 5s
      retries: 30

volumes:
  kafka:
  postgres:
