FROM python:3.11-slim AS build
COPY . /source
WORKDIR /source
RUN python -m venv /opt/bathtub && /opt/bathtub/bin/pip install --no-cache-dir -c constraints.txt '.[team]'

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 bathtub && install -d -o bathtub -m 700 /backups
COPY --from=build /opt/bathtub /opt/bathtub
ENV PATH=/opt/bathtub/bin:$PATH NUMBA_CACHE_DIR=/home/bathtub/kernels PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/bathtub
# Compile the kernels now. Numba compiles them again if the image runs on another kind of processor.
RUN python -c "from reliability.projects.workers.engine import compile_everything; compile_everything()"
EXPOSE 8000
CMD ["bathtub", "web", "--host", "0.0.0.0"]
