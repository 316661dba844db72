# SURETY_DB_PASSWORD=... docker compose up --build
services:
  surety:
    build: .
    ports:
      # The service has no access control, so it is published on loopback only.
      - 127.0.0.1:8080:8080
    environment:
      SERVER_ADDRESS: 0.0.0.0
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/surety
      SPRING_DATASOURCE_USERNAME: surety
      SPRING_DATASOURCE_PASSWORD: ${SURETY_DB_PASSWORD:?Set SURETY_DB_PASSWORD}
    depends_on:
      postgres:
        condition: service_healthy
    restart: unless-stopped

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: surety
      POSTGRES_PASSWORD: ${SURETY_DB_PASSWORD:?Set SURETY_DB_PASSWORD}
    volumes:
      - data:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=surety]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  data:
