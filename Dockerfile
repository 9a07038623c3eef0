FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY . .
RUN mvn -B --no-transfer-progress -Dquick -Parchive -Dmaven.test.skip=true package \
 && mkdir /opt/replan \
 && tar -xzf target/replan-*.tar.gz -C /opt/replan --strip-components=1

FROM eclipse-temurin:17-jre
RUN apt-get update \
 && apt-get install -y --no-install-recommends curl \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home replan \
 && install -d -o replan -m 700 /home/replan/.replan
COPY --from=build /opt/replan /opt/replan
USER 10001
WORKDIR /home/replan
ENV QUARKUS_HTTP_HOST=0.0.0.0 JAVA_OPTS=-XX:MaxRAMPercentage=60
# The built-in Kafka and PostgreSQL, where no others are configured.
VOLUME /home/replan/.replan
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=90s \
  CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/q/health/ready"]
ENTRYPOINT ["/opt/replan/replan"]
CMD ["serve"]
