#!/usr/bin/env bash
# Runs examples in a built image with buildah, where there is no Docker engine. As root: try-image.sh IMAGE
# To build the image there, on a Debian 12 base:
#   debootstrap --variant=minbase --include=python3,python3-venv,ca-certificates bookworm base
#   export STORAGE_DRIVER=vfs
#   c=$(buildah from scratch) && buildah add $c base / && buildah config --env PATH=/usr/sbin:/usr/bin $c
#   buildah commit $c debian-python
#   buildah build --isolation chroot --format docker --build-arg BASE_IMAGE=debian-python -f docker/Dockerfile -t clupea .
set -euo pipefail
export STORAGE_DRIVER=vfs
container=$(buildah from --pull-never "$1")
trap 'buildah rm "$container" >/dev/null' EXIT
health=$(buildah inspect --type image "$1" | jq -r '.Docker.config.Healthcheck.Test[3]')

buildah run --isolation chroot --env "HEALTH=$health" \
    --env "CLUPEA_ADMIN_KEY=$(openssl rand -hex 24)" "$container" -- bash -euc '
echo "user: $(id -un)"
touch /tmp/before
clupea serve --host 0.0.0.0 2>/tmp/log &
trap "kill $!; wait" EXIT
for _ in $(seq 60); do python -c "$HEALTH" 2>/dev/null && break; sleep 1; done
python -c "$HEALTH" && echo "health check: passed"
export CLUPEA_KEY=$CLUPEA_ADMIN_KEY
for example in multispecies:baltic-average shelf-herring:north-sea; do
    clupea run "${example%:*}" --example "${example#*:}" --url http://127.0.0.1:8000 --out /tmp/out |
        grep -E "total_catch_t|final_biomass_kt"
done
echo "kernels compiled since the build: $(find "$NUMBA_CACHE_DIR" -name "*.nbc" -newer /tmp/before | wc -l)"
ls /data/clupea.db
'
