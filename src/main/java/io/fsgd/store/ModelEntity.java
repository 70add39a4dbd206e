package io.fsgd.store;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.hibernate.annotations.Immutable;

/** A model without its state. Once created, its row changes only through {@link StateStore}. */
@Entity
@Immutable
@Table(name = "model")
public class ModelEntity {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private String name;
    private String definition;
    private long version;
    private long observations;
    private long stamp;
    private Instant snapshotClock;
    private Instant createdAt;
    private Instant updatedAt;

    @SuppressWarnings("NullAway.Init")
    protected ModelEntity() {}

    public ModelEntity(String name, String definition, long version, long observations, Instant now) {
        this.name = name;
        this.definition = definition;
        this.version = version;
        this.observations = observations;
        this.stamp = Head.newStamp();
        this.snapshotClock = now;
        this.createdAt = now;
        this.updatedAt = now;
    }

    public Head head() {
        return new Head(id, version, observations, stamp, snapshotClock);
    }

    public String name() {
        return name;
    }

    /** As JSON. */
    public String definition() {
        return definition;
    }

    public Instant createdAt() {
        return createdAt;
    }

    public Instant updatedAt() {
        return updatedAt;
    }
}
