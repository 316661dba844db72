package dev.surety.engine.check;

import dev.surety.engine.order.RandomDraws;

/**
 * Kept for programs that name it. It has no public operation.
 *
 * @deprecated the checks draw from {@link RandomDraws}
 */
@Deprecated
public final class Draws {

    private Draws() {}

    public static Draws of(String digest, String purpose) {
        return new Draws();
    }
}
