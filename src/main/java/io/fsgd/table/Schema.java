package io.fsgd.table;

import io.fsgd.learn.Feature;
import io.fsgd.learn.loss.Loss;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a model wants from a body.
 *
 * @param features empty to infer them from observations
 * @param zones by timestamp feature, the zone to whose wall clock times with an offset are converted; other features
 *     keep the clock as written
 * @param id a column to keep as text; for labels, null takes the column {@code id} or the only one beside the target
 */
public record Schema(
        List<Feature> features,
        Map<String, ZoneId> zones,
        String target,
        @Nullable String weight,
        @Nullable String offset,
        Loss loss,
        @Nullable String positiveClass,
        Purpose purpose,
        @Nullable String id) {

    /** What the rows are for, which decides the columns that are read. */
    public enum Purpose {
        /** Features, target, weight and offset. */
        OBSERVATIONS,
        /** Features and offset. */
        PREDICTIONS,
        /** The id and the target; the rows have no feature cells. */
        LABELS
    }

    public Schema {
        features = purpose == Purpose.LABELS ? List.of() : List.copyOf(features);
    }

    boolean infers() {
        return purpose == Purpose.OBSERVATIONS && features.isEmpty();
    }

    public boolean hasClasses() {
        return loss.name().equals("logistic");
    }

    Schema with(List<Feature> inferred) {
        return new Schema(inferred, zones, target, weight, offset, loss, positiveClass, purpose, id);
    }

    /** The names by which a header is recognised. */
    List<String> names() {
        List<String> names = new ArrayList<>();
        features.forEach(feature -> names.add(feature.name()));
        if (purpose != Purpose.PREDICTIONS) {
            names.add(target);
        }
        return names;
    }
}
