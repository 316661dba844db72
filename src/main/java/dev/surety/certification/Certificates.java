package dev.surety.certification;

import jakarta.persistence.LockModeType;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Query;

interface Certificates extends JpaRepository<StoredCertificate, UUID> {

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    @Query("select c from StoredCertificate c where c.id = :id")
    Optional<StoredCertificate> findForUpdate(UUID id);

    /** Whether the service proposed this policy, other than as the baseline itself, from this data. */
    @Query("""
            select count(c) > 0 from StoredCertificate c
            where c.proposed and c.inputSha256 = :input and c.candidateSha256 = :policy and c.baselineSha256 <> :policy""")
    boolean wasProposed(String input, String policy);
}
