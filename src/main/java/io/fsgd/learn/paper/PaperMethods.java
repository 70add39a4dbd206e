package io.fsgd.learn.paper;

import io.fsgd.learn.Method;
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

/** The paper's learners by name. A constant that is left out takes the value it has in the paper's experiments. */
public final class PaperMethods {
    public static final List<String> TYPES = List.of("fsgd", "lepski", "sieve");

    private static final List<String> SCHEDULES = List.of("fixed", "three-stage", "polynomial");
    private static final List<String> STRUCTURES = List.of("additive", "tensor");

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
        String basis = options.choice("basis", Bases.NAMES);
        String structure = options.choice("structure", STRUCTURES);
        boolean stepCap = options.flag("stepCap", true);
        options.refuseTheRest(kind.equals(type) ? type : "fsgd with the " + kind + " schedule");

        settings.putAll(schedule.constants());
        settings.put("basis", basis);
        settings.put("structure", structure);
        settings.put("stepCap", stepCap);
        return new PaperMethod(
                Collections.unmodifiableMap(settings),
                schedule,
                Bases.named(basis, "learner.basis"),
                structure.equals("tensor"),
                stepCap);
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
