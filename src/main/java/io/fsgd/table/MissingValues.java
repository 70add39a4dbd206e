package io.fsgd.table;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The texts that a model's definition declares to mean "no value", such as -999.
 *
 * @param everywhere those of every column but the ids
 * @param byFeature those of a feature that has a list of its own, which takes the place of the model's
 */
public record MissingValues(List<String> everywhere, Map<String, List<String>> byFeature) {
    public static final MissingValues NONE = new MissingValues(List.of(), Map.of());

    public MissingValues {
        everywhere = List.copyOf(everywhere);
        byFeature = Map.copyOf(byFeature);
    }

    public static MissingValues of(@Nullable List<String> everywhere, Map<String, List<String>> byFeature) {
        return new MissingValues(everywhere == null ? List.of() : everywhere, byFeature);
    }

    public List<String> in(String column) {
        return byFeature.getOrDefault(column, everywhere);
    }
}
