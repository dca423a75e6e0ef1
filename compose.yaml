services:
  fa-rbac:
    build: .
    init: true
    ports: ["127.0.0.1:3000:3000"]
    environment:
      DATABASE_URL: postgresql://fa_rbac:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to letters and digits}@postgres/fa_rbac
    volumes: [secrets:/data]
    depends_on:
      postgres: { condition: service_healthy }
    restart: unless-stopped

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: fa_rbac
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to letters and digits}
    volumes: [database:/var/lib/postgresql]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "fa_rbac"]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  secrets:
  database:
