FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run build && npm pack --ignore-scripts

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /source/fa-rbac-*.tgz ./package.tgz
RUN npm install ./package.tgz && rm package.tgz && install -d -o node -g node /data
USER node
ENV HOST=0.0.0.0 FA_RBAC_DATA_DIR=/data PATH=/app/node_modules/.bin:$PATH
VOLUME /data
EXPOSE 3000
HEALTHCHECK CMD node -e "fetch('http://127.0.0.1:3000/readyz').then((answer) => process.exit(answer.ok ? 0 : 1))"
CMD ["fa-rbac", "serve"]
