package io.fsgd.store;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.hibernate.annotations.Immutable;

/** A model's whole encoded state at one version. */
@Entity
@Immutable
@Table(name = "snapshot")
public class SnapshotEntity {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private long modelId;
    private String label;
    private boolean automatic;
    private long version;
    private long observations;
    private Instant createdAt;
    private byte[] state;

    @SuppressWarnings("NullAway.Init")
    protected SnapshotEntity() {}

    public SnapshotEntity(Head head, String label, boolean automatic, byte[] state, Instant now) {
        this.modelId = head.id();
        this.label = label;
        this.automatic = automatic;
        this.version = head.version();
        this.observations = head.observations();
        this.createdAt = now;
        this.state = state;
    }

    public SnapshotSummary summary() {
        return new SnapshotSummary(id, modelId, label, automatic, version, observations, createdAt);
    }

    public byte[] state() {
        return state;
    }
}
