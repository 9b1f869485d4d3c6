# Needs POSTGRES_PASSWORD, in the environment or in .env. See docs/guides/operations.md.
services:
  db:
    image: postgres:17
    environment:
      POSTGRES_USER: deflectdb
      POSTGRES_DB: deflectdb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password and put it in .env}
    volumes:
      - data:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets up a new volume answers on the socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=deflectdb"]
      interval: 5s
      timeout: 5s
      retries: 20
    restart: unless-stopped

  service:
    build: .
    environment:
      DEFLECTDB_DATABASE_URL: postgresql://deflectdb@db/deflectdb
      # Apart from the URL, so that no character in it needs escaping.
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password and put it in .env}
      # For `deflectdb fetch`. Empty, it is the files' own host.
      DEFLECTDB_MIRROR: ${DEFLECTDB_MIRROR:-}
    ports:
      - "127.0.0.1:8000:8000"
    depends_on:
      db:
        condition: service_healthy
    stop_grace_period: 40s
    restart: unless-stopped

volumes:
  data:
