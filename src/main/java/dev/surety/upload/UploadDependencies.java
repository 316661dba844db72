package dev.surety.upload;

import dev.surety.access.AuditTrail;
import dev.surety.idempotency.IdempotencyKeys;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.database.BlobStore;
import dev.surety.platform.database.DiskReserve;
import dev.surety.table.Limits;
import java.time.Clock;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The services that every kind of upload uses. */
@Component
public class UploadDependencies {

    final BlobStore blobs;
    final HeapBudget memory;
    final Limits limits;
    final TransactionTemplate transactions;
    final Clock clock;
    final AuditTrail audit;
    final IdempotencyKeys idempotency;
    final long leastRate;
    final TeamAllowance teams;
    final DiskReserve disk;

    UploadDependencies(
            BlobStore blobs,
            HeapBudget memory,
            UploadLimits limits,
            TransactionTemplate transactions,
            Clock clock,
            AuditTrail audit,
            IdempotencyKeys idempotency,
            TeamAllowance teams,
            DiskReserve disk) {
        this.teams = teams;
        this.disk = disk;
        this.leastRate = limits.leastRate().toBytes();
        this.audit = audit;
        this.idempotency = idempotency;
        this.blobs = blobs;
        this.memory = memory;
        this.limits = limits.limits();
        this.transactions = transactions;
        this.clock = clock;
    }
}
