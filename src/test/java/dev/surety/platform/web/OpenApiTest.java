package dev.surety.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class OpenApiTest {

    private final Api api = Node.shared().api();

    @Test
    void theCommittedDocumentIsTheServicesOwn() throws IOException {
        Path committed = Path.of("api-spec/openapi.yaml");
        String served = api.get("/v3/api-docs.yaml").expect(200).text();
        if (Boolean.getBoolean("updateSpec")) {
            Files.writeString(committed, served);
        }
        assertThat(Files.readString(committed))
                .as("Run this test with -DupdateSpec=true to rewrite it")
                .isEqualToNormalizingNewlines(served);
        assertThat(served).doesNotContain("oneOf").doesNotContain("nullable");
    }

    @Test
    void swaggerUiIsServed() {
        assertThat(api.get("/swagger-ui/index.html").expect(200).text()).contains("Swagger UI");
    }
}
