# docs/install.md has the steps. The config is deploy/ticketpost.yaml.
name: ticketpost

x-ticketpost: &ticketpost
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 60s
  environment:
    DATABASE_URL: postgres://ticketpost:${POSTGRES_PASSWORD}@postgres:5432/ticketpost
    REDIS_URL: redis://redis:6379
  volumes:
    - ./deploy/ticketpost.yaml:/var/lib/ticketpost/ticketpost.yaml:ro
    - files:/var/lib/ticketpost
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  intake:
    <<: *ticketpost
    command: [run, --role, 'intake,web']
    ports: ['127.0.0.1:2525:2525', '127.0.0.1:8080:8080']

  worker:
    <<: *ticketpost
    command: [run, --role, worker]
    deploy: { replicas: 2 }
    # A worker serves no HTTP.
    healthcheck: { disable: true }

  postgres:
    image: postgres:18
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: ticketpost
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env, to letters and digits only}
    volumes: ['database:/var/lib/postgresql']
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ticketpost]
      interval: 5s
      retries: 12

  # Jobs only wake workers, so Redis keeps nothing on disk.
  redis:
    image: redis:8
    restart: unless-stopped
    command: [redis-server, --save, '', --maxmemory-policy, noeviction]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  database:
  files:
