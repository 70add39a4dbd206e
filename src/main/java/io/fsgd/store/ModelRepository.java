package io.fsgd.store;

import java.util.Optional;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.transaction.annotation.Transactional;

/** The list of models. */
public interface ModelRepository extends JpaRepository<ModelEntity, Long> {

    Optional<ModelEntity> findByName(String name);

    boolean existsByName(String name);

    /** The models whose names match a regular expression, by name. */
    @NativeQuery(
            value = "select * from model where name ~ :pattern order by name",
            countQuery = "select count(*) from model where name ~ :pattern")
    Page<ModelEntity> findByPattern(String pattern, Pageable page);

    /** Deletes a model with all that belongs to it, and returns how many there were. */
    @Modifying
    @Transactional
    @NativeQuery("delete from model where name = :name")
    int deleteByName(String name);
}
