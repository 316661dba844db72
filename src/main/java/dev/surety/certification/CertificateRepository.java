package dev.surety.certification;

import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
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

    /** Whether the service proposed this policy, other than as the baseline itself, from this data. */
    @Query("""
            select count(c) > 0 from StoredCertificate c
            where c.proposed and c.inputSha256 = :input and c.candidateSha256 = :policy and c.baselineSha256 <> :policy""")
    boolean wasProposed(String input, String policy);
}
