FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/commensura \
    && /opt/commensura/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --no-log-init --create-home --home-dir /data commensura
COPY --from=build /opt/commensura /opt/commensura
ENV PATH=/opt/commensura/bin:$PATH \
    COMMENSURA_DATABASE_URL=sqlite:////data/commensura.sqlite
USER 10001
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["commensura", "serve", "--host", "0.0.0.0", "--port", "8000", "--no-browser"]
