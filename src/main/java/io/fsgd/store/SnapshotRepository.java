package io.fsgd.store;

import java.util.List;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.transaction.annotation.Transactional;

/** The snapshots of all models. */
public interface SnapshotRepository extends JpaRepository<SnapshotEntity, Long> {

    List<SnapshotSummary> findByModelIdOrderByIdDesc(long modelId);

    Optional<SnapshotSummary> findByModelIdAndLabel(long modelId, String label);

    long countByModelIdAndAutomaticFalse(long modelId);

    @Modifying
    @Transactional
    @NativeQuery("delete from snapshot where model_id = :modelId and label = :label")
    int deleteByLabel(long modelId, String label);
}
