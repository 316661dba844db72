package dev.surety.evidence;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.engine.proof.TestPlan;
import dev.surety.platform.StoredJson;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.io.function.Uncheck;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** A held-out test's plan as JSON. A field that this release does not know could change the test, so it is refused. */
public final class PlanFormat {

    public static final String NAME = "plan/1";

    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private PlanFormat() {}

    public static void write(TestPlan plan, OutputStream out) {
        Uncheck.run(() -> out.write(StoredJson.write(plan).getBytes(UTF_8)));
    }

    public static TestPlan read(InputStream in) {
        return JSON.readValue(in, TestPlan.class);
    }
}
