# SURETY_DB_PASSWORD=... SURETY_ADMIN_KEY=... docker compose up --build --wait
services:
  surety:
    build: .
    ports:
      # Put a proxy that speaks TLS in front before publishing this more widely.
      - 127.0.0.1:8080:8080
    environment:
      SURETY_ACCESS_ADMIN_KEY: ${SURETY_ADMIN_KEY:?Set SURETY_ADMIN_KEY to a secret of at least 24 characters}
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/surety
      SPRING_DATASOURCE_USERNAME: surety
      SPRING_DATASOURCE_PASSWORD: ${SURETY_DB_PASSWORD:?Set SURETY_DB_PASSWORD}
    depends_on:
      postgres:
        condition: service_healthy
    # The image has the health check. Open requests get 30 s to end, and then jobs 20 s to go back to the queue.
    stop_grace_period: 60s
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
    stop_grace_period: 60s
    restart: unless-stopped

volumes:
  data:
