FROM python:3.11-slim

WORKDIR /app
COPY . .
# Editable, so that templates/ and static/ are found beside the package.
RUN pip install --no-cache-dir --editable . \
    && useradd --create-home timetabler \
    && install -d -o timetabler -m 700 /data /engine /backups

USER timetabler
ENV TIMETABLER_DATA_DIR=/data NUMBA_CACHE_DIR=/engine PYTHONUNBUFFERED=1
EXPOSE 8000
CMD ["uvicorn", "timetabler.asgi:application", "--host", "0.0.0.0", "--port", "8000", \
     "--lifespan", "off", "--no-access-log", "--timeout-graceful-shutdown", "2"]
