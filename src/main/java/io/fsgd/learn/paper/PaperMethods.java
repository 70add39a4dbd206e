package io.fsgd.learn.paper;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Method;
import io.fsgd.learn.Rows;
import io.fsgd.learn.basis.Bases;
import io.fsgd.learn.schedule.FixedSchedule;
import io.fsgd.learn.schedule.LepskiSchedule;
import io.fsgd.learn.schedule.PolynomialSchedule;
import io.fsgd.learn.schedule.Schedule;
import io.fsgd.learn.schedule.SieveSchedule;
import io.fsgd.learn.schedule.ThreeStageSchedule;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The paper's learners by name. A constant that is left out takes the value it has in the paper's experiments. */
public final class PaperMethods {
    public static final List<String> TYPES = List.of("fsgd", "lepski", "sieve");

    private static final List<String> SCHEDULES = List.of("fixed", "three-stage", "polynomial");
    private static final List<String> STRUCTURES = List.of("additive", "tensor");
    private static final List<String> SCALINGS = List.of("none", "auto");

    private PaperMethods() {}

    /**
     * Reads the {@code learner} object of a definition.
     *
     * @throws io.fsgd.learn.InvalidSpecException if a setting is unknown, inapplicable or out of range
     */
    public static Method parse(Map<String, Object> learner) {
        Options options = new Options(learner);
        Map<String, Object> settings = new LinkedHashMap<>();
        String type = options.choice("type", TYPES);
        settings.put("type", type);
        String kind = type;
        if (type.equals("fsgd")) {
            kind = options.choice("schedule", SCHEDULES);
            settings.put("schedule", kind);
        }
        Schedule schedule = schedule(kind, options);
        String scaling = options.choice("scaling", SCALINGS);
        boolean scaled = scaling.equals("auto");
        // A real feature's curve has no reason to end where it began, as the trigonometric basis would have it.
        String basis = options.choice("basis", Bases.NAMES, scaled ? "cosine" : Bases.DEFAULT.name());
        String structure = options.choice("structure", STRUCTURES);
        boolean stepCap = options.flag("stepCap", true);
        options.refuseTheRest(kind.equals(type) ? type : "fsgd with the " + kind + " schedule");

        settings.putAll(schedule.constants());
        settings.put("basis", basis);
        settings.put("structure", structure);
        settings.put("stepCap", stepCap);
        if (learner.get("scaling") != null) {
            settings.put("scaling", scaling);
        }
        return new PaperMethod(
                Collections.unmodifiableMap(settings),
                schedule,
                Bases.named(basis, "learner.basis"),
                structure.equals("tensor"),
                stepCap,
                scaled);
    }

    /**
     * The settings to keep for a definition whose features wait for the first batch. They lack the default basis if
     * that batch is yet to decide the scaling, on which the default depends.
     *
     * @param given the {@code learner} object of the definition, for any learner
     * @param filled the same with its defaults
     */
    public static Map<String, Object> beforeFirstBatch(
            @Nullable Map<String, Object> given, Map<String, Object> filled) {
        Map<String, Object> kept = new LinkedHashMap<>(filled);
        if (given != null && leavesScalingOpen(given) && given.get("basis") == null) {
            kept.remove("basis");
        }
        return Collections.unmodifiableMap(kept);
    }

    /**
     * The settings once features have been inferred from these rows. One of the paper's learners that names no scaling
     * gets {@code auto} if a feature lies outside [0, 1].
     */
    public static Map<String, Object> afterFirstBatch(Map<String, Object> kept, List<Feature> features, Rows rows) {
        Map<String, Object> settings = new LinkedHashMap<>(kept);
        if (leavesScalingOpen(kept) && !liesInUnitRange(features, rows)) {
            settings.put("scaling", "auto");
        }
        return settings;
    }

    private static boolean leavesScalingOpen(Map<String, Object> learner) {
        return learner.get("type") instanceof String type && TYPES.contains(type) && learner.get("scaling") == null;
    }

    private static boolean liesInUnitRange(List<Feature> features, Rows rows) {
        double[] cells = new double[features.size() + Rows.EXTRA];
        for (int row = 0; row < rows.size(); row++) {
            rows.read(row, cells, 0);
            for (int f = 0; f < features.size(); f++) {
                if (features.get(f).type() != FeatureType.CATEGORICAL && (cells[f] < 0 || cells[f] > 1)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Schedule schedule(String kind, Options in) {
        return switch (kind) {
            case "three-stage" ->
                new ThreeStageSchedule(in.number("a1", 1), in.number("a2", 5), in.number("b", 0.5), in.number("s", 2));
            case "polynomial" -> new PolynomialSchedule(in.number("a", 0.5), in.number("s", 2));
            case "lepski" ->
                new LepskiSchedule(in.number("a", 3), in.number("b", 3), in.number("sMin", 0.5), in.number("sMax", 8));
            case "sieve" -> sieve(in);
            default -> new FixedSchedule(in.number("a", 3), in.number("b", 1), in.number("s", 2));
        };
    }

    private static Schedule sieve(Options in) {
        double a = in.number("a", 3);
        double b = in.number("b", 1);
        double s = in.number("s", 2);
        // The next hundredth above the optimal order stands in for the theory's logarithm: 0.21 for s = 2.
        double growth = Math.min(Math.floor(100 / (2 * s + 1)) + 1, 99) / 100;
        return new SieveSchedule(a, b, s, in.number("omega", Math.max(s, 0.51)), in.number("growth", growth));
    }
}
