package dev.surety.upload;

import java.util.List;
import java.util.UUID;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.repository.NoRepositoryBean;

@NoRepositoryBean
public interface UploadRepository<E extends Upload> extends JpaRepository<E, UUID> {

    List<E> findByIdLessThanOrderByIdDesc(UUID before, Limit limit);
}
