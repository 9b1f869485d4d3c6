FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1
WORKDIR /src
COPY pyproject.toml requirements.lock README.md ./
COPY service service
COPY docs docs
COPY migrations migrations
COPY seed_data seed_data
RUN python -m pip install --no-cache-dir --constraint requirements.lock .
RUN useradd --create-home --uid 10001 deflectdb

USER deflectdb
WORKDIR /home/deflectdb
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/api/v1/health', timeout=4)"]
CMD ["deflectdb", "serve", "--host", "0.0.0.0", "--port", "8000", "--workers", "2"]
