# Build from the root of the checkout:  docker build -f docker/Dockerfile -t clupea .
# Any Debian-like base with python3 (3.11) and its venv module will do.
ARG BASE_IMAGE=python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
RUN python3 -m venv /opt/clupea
COPY docker/requirements.txt /source/
RUN /opt/clupea/bin/pip install --only-binary :all: --no-deps -r /source/requirements.txt
COPY pyproject.toml README.md /source/
COPY clients/python /source/clients/python
COPY docs /source/docs
COPY migrations /source/migrations
COPY models /source/models
COPY service /source/service
RUN /opt/clupea/bin/pip install --no-deps /source && /opt/clupea/bin/pip check

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --user-group --create-home --shell /usr/sbin/nologin clupea \
    && install -d -o clupea -g clupea /data /var/cache/clupea
COPY --from=build /opt/clupea /opt/clupea
# Kernels built for a generic processor load on any host, and give the same numbers on each.
ENV PATH=/opt/clupea/bin:$PATH \
    NUMBA_CPU_NAME=generic \
    NUMBA_CACHE_DIR=/var/cache/clupea/numba \
    MPLCONFIGDIR=/var/cache/clupea/matplotlib \
    CLUPEA_DATABASE_URL=sqlite:////data/clupea.db
USER 10001:10001
WORKDIR /data
RUN python -c "import matplotlib.font_manager; from clupea_models.catalog import CATALOG; [m.warm_up() for m in CATALOG.values() if m.warm_up]"
# numba reads its cache only where it can also write, and a volume stays writable under a read-only root.
VOLUME /data /var/cache/clupea
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000, timeout=8); c.request('GET', '/readyz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["clupea"]
CMD ["serve", "--host", "0.0.0.0"]
