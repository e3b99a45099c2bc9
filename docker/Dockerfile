# Build from the top of the checkout, or with `make image`.
# Both images must be the same Debian release, 13 or later, which packages HiGHS.
ARG GO_IMAGE=golang:1.26-trixie
ARG BASE_IMAGE=debian:trixie-slim

FROM ${GO_IMAGE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends libhighs-dev \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN go build -trimpath -ldflags "-s -w -X main.stamp=${VERSION}" -o /out/bin/mdmkp-highs ./cmd/mdmkp-highs \
    && mkdir -p /out/share/doc/mdmkp-highs \
    && cp LICENSE /out/share/doc/mdmkp-highs/ \
    && bash scripts/notices.sh go >/out/share/doc/mdmkp-highs/NOTICES

FROM ${BASE_IMAGE}
RUN apt-get update \
    && apt-get install -y --no-install-recommends highs \
    && apt-get clean \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1000 --user-group --home-dir /data solver \
    && install -d -o solver -g solver /data
COPY --from=build /out/ /usr/local/
LABEL org.opencontainers.image.title="mdmkp-highs" \
      org.opencontainers.image.description="Exact solver for multi-demand multidimensional knapsack problems" \
      org.opencontainers.image.licenses="MIT"
USER 1000:1000
WORKDIR /data
# With no shell in between, signals reach the solver.
ENTRYPOINT ["mdmkp-highs"]
CMD ["run", "--mode", "both"]
