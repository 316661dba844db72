package dev.surety.issuing;

import dev.surety.engine.Verdict;
import dev.surety.job.JobStatus;
import dev.surety.platform.web.Paging;
import jakarta.persistence.LockModeType;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Query;

interface CertificateRepository extends JpaRepository<StoredCertificate, UUID> {

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    @Query("select c from StoredCertificate c where c.id = :id")
    Optional<StoredCertificate> findForUpdate(UUID id);

    @Query("""
            select o.id from StoredCertificate c, StoredCertificate o
            where c.id = :id and o.id <> :id and o.verdict = ACCEPT
              and o.candidateSha256 = c.candidateSha256 and o.baselineSha256 = c.baselineSha256
              and (case when o.revokedAt is null then false else true end) = :revoked
            order by o.id desc""")
    List<UUID> otherAccepts(UUID id, boolean revoked, Limit limit);

    @Query("""
            select o.id from StoredCertificate c, StoredCertificate o
            where c.id = :id and o.id <> :id and o.candidateSha256 = c.candidateSha256 and o.baselineSha256 = c.baselineSha256
            order by case when o.inputSha256 in :rows then 0 else 1 end, o.id desc""")
    List<UUID> ofSamePolicies(UUID id, Collection<String> rows, Limit limit);

    /** Jobs, newest first, whether or not they have a certificate yet. */
    @Query("""
            select j.id, cast(octet_length(j.request) as long) from Job j left join StoredCertificate c on c.id = j.id
            where j.id < :before and (j.isBatch = false or c.id is not null)
              and (:status is null or j.status = :status)
              and (:verdict is null or c.verdict = :verdict)
              and (:data is null or j.datasetId = :data or j.modelId = :data)
              and (:policy is null or c.candidateSha256 = :policy or c.baselineSha256 = :policy)
                and (:name is null or j.name = :name)
            order by j.id desc""")
    List<Paging.Sized> searchJobs(
            UUID before,
            @Nullable JobStatus status,
            @Nullable Verdict verdict,
            @Nullable UUID data,
            @Nullable String policy,
            @Nullable String name,
            Limit limit);
}
