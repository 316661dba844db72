package dev.surety.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {

    private static final long MB = 1 << 20;

    private final HeapBudget memory = new HeapBudget(100 * MB);

    @Test
    void workWaitsForRoomAndGetsItOnceItIsReleased() {
        try (HeapBudget.Lease second = memory.lease()) {
            try (HeapBudget.Lease first = memory.lease()) {
                first.grow(70 * MB);
                assertThat(second.tryGrow(40 * MB, Duration.ZERO)).isFalse();
            }
            assertThat(second.tryGrow(100 * MB, Duration.ZERO)).isTrue();
            assertThatThrownBy(() -> second.grow(1)).hasMessageContaining("-Xmx");
        }
    }
}
