package dev.surety.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.platform.error.TooSlowException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class PacedStreamTest {
    private final AtomicLong clock = new AtomicLong();

    @Test
    void aSteadySenderIsWaitedForHoweverLongTheServiceTakes() throws IOException {
        InputStream body = paced(read -> 1);
        for (int read = 0; read < 1000; read++) {
            assertThat(body.read(new byte[100])).isEqualTo(100);
            clock.addAndGet(60_000_000_000L);
        }
    }

    @Test
    void aFastStartBuysOnlyTheGrace() throws IOException {
        InputStream body = paced(read -> read < 1000 ? 0 : 11);
        for (int read = 0; read < 1003; read++) {
            assertThat(body.read(new byte[100])).isEqualTo(100);
        }
        assertThatThrownBy(() -> body.read(new byte[100]))
                .isInstanceOf(TooSlowException.class)
                .hasMessageContaining("least-rate");
    }

    /** Held to 100 bytes a second. */
    private InputStream paced(IntUnaryOperator secondsOfRead) {
        int[] reads = {0};
        return new PacedStream(
                new ByteArrayInputStream(new byte[1 << 20]) {
                    @Override
                    public synchronized int read(byte[] buffer, int offset, int length) {
                        clock.addAndGet(1_000_000_000L * secondsOfRead.applyAsInt(reads[0]++));
                        return super.read(buffer, offset, length);
                    }
                },
                100,
                clock::get);
    }
}
