package dev.surety.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Node;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class RewardPlacementTest {

    private static final String EVEN = "state,action,next_state,probability,reward\ns,a,y,0.5,1\ns,a,x,0.5,1\n";
    private static final String IMPOSSIBLE_MOVE = EVEN + "s,a,w,0,7\n";
    private static final String UNEVEN = EVEN.replace("y,0.5,1", "y,0.5,2");

    private final Api api = Node.shared().api();

    @Test
    void aDeclarationIsStoredAndLeavesTheDigestAlone() {
        JsonNode guessed = api.post("models", IMPOSSIBLE_MOVE).json();

        JsonNode declared = api.get("models/" + api.upload("models?rewards=PAIRS", IMPOSSIBLE_MOVE))
                .json();

        assertThat(declared.get("rewards").asString()).isEqualTo("PAIRS");
        assertThat(declared.get("warnings")).isEmpty();
        assertThat(declared.get("sha256")).isEqualTo(guessed.get("sha256"));
        assertThat(guessed.hasNonNull("rewards")).isFalse();
    }

    @Test
    void pairsAreRefusedIfPossibleMovesPayDifferently() {
        JsonNode fault =
                api.post("models?rewards=PAIRS", UNEVEN).expect(422).json().at("/errors/0");

        assertThat(fault.get("line").asInt()).isEqualTo(2);
        assertThat(fault.get("detail").asString()).contains("Line 3 pays 1", "?rewards=TRANSITIONS");
    }

    @Test
    void onlyAGuessIsWarnedOf() {
        assertThat(warnings(EVEN)).contains("guessed to belong to PAIRS", "?rewards=");
        assertThat(warnings(IMPOSSIBLE_MOVE)).contains("guessed to belong to TRANSITIONS", "?rewards=");
        assertThat(warnings(UNEVEN)).isEqualTo("[]");
    }

    @Test
    void aRetryMustRepeatTheDeclaration() {
        Api keyed = api.with("Idempotency-Key", "placement");
        keyed.upload("models?rewards=PAIRS", EVEN);

        assertThat(keyed.post("models?rewards=TRANSITIONS", EVEN).text()).contains("different request");
    }

    private String warnings(String model) {
        return api.post("models?dryRun=true", model)
                .expect(200)
                .json()
                .get("warnings")
                .toString();
    }
}
