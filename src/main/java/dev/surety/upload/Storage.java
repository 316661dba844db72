package dev.surety.upload;

import dev.surety.access.Audit;
import dev.surety.access.Idempotency;
import dev.surety.platform.Blobs;
import dev.surety.platform.Memory;
import dev.surety.table.Limits;
import java.time.Clock;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The services that every kind of upload uses. */
@Component
public class Storage {

    final Blobs blobs;
    final Memory memory;
    final Limits limits;
    final TransactionTemplate transactions;
    final Clock clock;
    final Audit audit;
    final Idempotency idempotency;

    Storage(
            Blobs blobs,
            Memory memory,
            UploadLimits limits,
            TransactionTemplate transactions,
            Clock clock,
            Audit audit,
            Idempotency idempotency) {
        this.audit = audit;
        this.idempotency = idempotency;
        this.blobs = blobs;
        this.memory = memory;
        this.limits = limits.limits();
        this.transactions = transactions;
        this.clock = clock;
    }
}
