package dev.surety.internal.canonical;

import dev.surety.table.Content;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** A policy of any kind, in its canonical form. */
public sealed interface PolicyDefinition extends Content permits PolicyTable, Rules, ExternalPolicy {
    PolicyKind kind();

    /** Returns the one action that everyone gets, if there is one. */
    default Optional<String> soleAction() {
        return Optional.empty();
    }

    /**
     * Reads a policy of any kind.
     *
     * @throws MalformedTableException if the bytes are not a canonical policy
     */
    static PolicyDefinition loadAny(InputStream canonical) throws IOException {
        return CanonicalPolicy.read(new CanonicalCsv(canonical));
    }
}
