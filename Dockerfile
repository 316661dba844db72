FROM eclipse-temurin:17-jdk AS build
WORKDIR /build
COPY mvnw pom.xml ./
COPY .mvn .mvn
COPY src/main src/main
COPY examples/retention examples/retention
RUN ./mvnw --batch-mode --no-transfer-progress package -Dmaven.test.skip=true

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --create-home surety
USER surety
WORKDIR /home/surety
COPY --from=build /build/target/surety.jar /opt/surety.jar
ENV LOGGING_STRUCTURED_FORMAT_CONSOLE=ecs
EXPOSE 8080
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-jar", "/opt/surety.jar"]
