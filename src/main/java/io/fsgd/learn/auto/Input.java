package io.fsgd.learn.auto;

import io.fsgd.learn.Feature;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * What one curve is a function of: a feature, or one part of a timestamp.
 *
 * @param feature where its cell lies in a row
 * @param period the length of a turn; 0 unless it wraps around
 */
record Input(String name, int feature, Kind kind, double period) {
    static final List<String> WEEKDAYS =
            List.of("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday");

    static final double DAY = 86_400;
    static final double YEAR = 365.25 * DAY;
    /** About 300,000 years, which the calendar can still name. */
    static final double MAX_SECONDS = 1e13;

    enum Kind {
        NUMERIC,
        CYCLIC,
        CATEGORICAL,
        TIME_OF_DAY,
        DAY_OF_WEEK,
        DAY_OF_YEAR,
        TREND
    }

    static List<Input> of(List<Feature> features) {
        List<Input> inputs = new ArrayList<>();
        for (int f = 0; f < features.size(); f++) {
            Feature feature = features.get(f);
            String name = feature.name();
            inputs.addAll(
                    switch (feature.type()) {
                        case NUMERIC -> List.of(new Input(name, f, Kind.NUMERIC, 0));
                        case CATEGORICAL -> List.of(new Input(name, f, Kind.CATEGORICAL, 0));
                        case CYCLIC ->
                            List.of(new Input(name, f, Kind.CYCLIC, Objects.requireNonNull(feature.period())));
                        case TIMESTAMP ->
                            List.of(
                                    new Input(name + ".timeOfDay", f, Kind.TIME_OF_DAY, 24),
                                    new Input(name + ".dayOfWeek", f, Kind.DAY_OF_WEEK, 0),
                                    new Input(name + ".dayOfYear", f, Kind.DAY_OF_YEAR, 366),
                                    new Input(name + ".trend", f, Kind.TREND, 0));
                    });
        }
        return List.copyOf(inputs);
    }

    /** Whether its values are the slots of levels, and not points on a line. */
    boolean hasLevels() {
        return kind == Kind.CATEGORICAL || kind == Kind.DAY_OF_WEEK;
    }

    /** Its value for a feature's cell, NaN if that is missing. A categorical cell needs {@link LevelBook} instead. */
    double value(double cell) {
        if (kind == Kind.NUMERIC || Double.isNaN(cell)) {
            return cell;
        }
        if (kind == Kind.CYCLIC) {
            return wrapped(cell);
        }
        double seconds = Math.max(-MAX_SECONDS, Math.min(cell, MAX_SECONDS));
        long day = (long) Math.floor(seconds / DAY);
        return switch (kind) {
            case TIME_OF_DAY -> wrapped((seconds - (double) day * DAY) / 3600);
            // Day 0 was a Thursday.
            case DAY_OF_WEEK -> Axis.FIRST_LEVEL + Math.floorMod(day + 3, 7);
            case DAY_OF_YEAR -> wrapped(LocalDate.ofEpochDay(day).getDayOfYear());
            default -> seconds;
        };
    }

    boolean isPartOf(String timestamp) {
        return (kind == Kind.TREND || kind == Kind.TIME_OF_DAY || kind == Kind.DAY_OF_WEEK || kind == Kind.DAY_OF_YEAR)
                && name.substring(0, name.lastIndexOf('.')).equals(timestamp);
    }

    /** The type of its component. */
    String type() {
        return hasLevels() ? "categorical" : period > 0 ? "cyclic" : kind == Kind.TREND ? "trend" : "numeric";
    }

    /** A value as users write it. A trend's is a time on the wall clock. */
    String show(double value) {
        return kind == Kind.TREND
                ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(LocalDateTime.ofEpochSecond(
                        Math.round(Math.max(-MAX_SECONDS, Math.min(value, MAX_SECONDS))), 0, ZoneOffset.UTC))
                : Words.number(value);
    }

    /** The same point of a circle within its first turn. */
    double wrapped(double x) {
        if (period == 0 || (x >= 0 && x < period)) {
            return x;
        }
        double rest = x % period;
        double turned = rest < 0 ? rest + period : rest;
        return turned < period ? turned : 0;
    }
}
