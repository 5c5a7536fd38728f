FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/prisma prisma
COPY --from=build /app/templates templates
COPY --from=build /app/fixtures fixtures
COPY --from=build /app/public public
RUN ln -s /app/dist/cli/main.js /usr/local/bin/ticketpost && install -d -o node -g node /var/lib/ticketpost

# Mount the config here, as ticketpost.yaml. The embedded database, if it is used, goes beside it.
WORKDIR /var/lib/ticketpost
VOLUME /var/lib/ticketpost
USER node
EXPOSE 2525 8080

# Needs the web role, with web.listen on port 8080.
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8080/healthz').then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]

ENTRYPOINT ["ticketpost"]
CMD ["run"]
