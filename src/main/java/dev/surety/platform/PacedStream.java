package dev.surety.platform;

import dev.surety.engine.mdp.Figures;
import dev.surety.platform.error.TooSlowException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import org.apache.commons.io.input.ProxyInputStream;

/** A request's body, which is refused once it falls too far behind a least rate. Only time spent waiting for it counts. */
public final class PacedStream extends ProxyInputStream {
    /** This grace period is also the most time that a fast start can save up. */
    private static final double GRACE_SECONDS = 30;

    private final long bytesPerSecond;
    private final LongSupplier nanos;
    private double secondsInHand = GRACE_SECONDS;
    private long asked;

    public PacedStream(InputStream body, long bytesPerSecond) {
        this(body, bytesPerSecond, System::nanoTime);
    }

    PacedStream(InputStream body, long bytesPerSecond, LongSupplier nanos) {
        super(body);
        this.bytesPerSecond = bytesPerSecond;
        this.nanos = nanos;
    }

    @Override
    protected void beforeRead(int bytes) {
        asked = nanos.getAsLong();
    }

    @Override
    protected void afterRead(int bytes) {
        if (bytesPerSecond > 0 && bytes > 0) {
            double waited = (double) (nanos.getAsLong() - asked) / 1e9;
            secondsInHand = Math.min(GRACE_SECONDS, secondsInHand - waited + (double) bytes / (double) bytesPerSecond);
            if (secondsInHand < 0) {
                throw new TooSlowException(
                        "The body came slower than %s bytes a second (surety.limits.least-rate), and nothing was stored. Write it to a file first, and send that."
                                .formatted(Figures.count(bytesPerSecond)));
            }
        }
    }
}
