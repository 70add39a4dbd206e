package io.fsgd.learn.fitted;

import io.fsgd.learn.Feature;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * What one curve is a function of: a feature, or one part of a timestamp.
 *
 * @param feature where the feature's cell lies in a row
 * @param period the length of a turn; 0 unless the input wraps around
 */
public record Input(String name, int feature, Kind kind, double period) {
    /** The slot of a missing value. */
    public static final int MISSING = 0;
    /** The slot that levels share if they have none of their own. */
    public static final int OTHER = 1;
    /** The slot of the first level. */
    public static final int FIRST_LEVEL = 2;

    /** The seconds in a day. */
    public static final double DAY = 86_400;
    /** The seconds in an average year. */
    public static final double YEAR = 365.25 * DAY;
    /** Times are clamped to about 300,000 years either side of 1970, which the calendar can still name. */
    public static final double MAX_SECONDS = 1e13;

    private static final List<String> WEEKDAYS =
            List.of("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday");
    private static final int LAST_DAY = 31;
    private static final List<String> DAYS_OF_MONTH = IntStream.rangeClosed(1, LAST_DAY)
            .mapToObj(day -> day == LAST_DAY ? "last" : String.valueOf(day))
            .toList();

    /** The types of feature, with a timestamp taken apart. */
    public enum Kind {
        NUMERIC,
        CYCLIC,
        CATEGORICAL,
        TIME_OF_DAY,
        DAY_OF_WEEK,
        DAY_OF_YEAR,
        /** The levels 1 to 30 and {@code last}. A month's last day is always {@code last}, whatever its number. */
        DAY_OF_MONTH,
        TREND
    }

    /** The inputs of some features, in the order of their curves. */
    public static List<Input> of(List<Feature> features) {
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
                                    new Input(name + ".dayOfMonth", f, Kind.DAY_OF_MONTH, 0),
                                    new Input(name + ".trend", f, Kind.TREND, 0));
                    });
        }
        return List.copyOf(inputs);
    }

    /** Whether its values are the slots of levels, and not points on a line or a circle. */
    public boolean hasLevels() {
        return kind == Kind.CATEGORICAL || kind == Kind.DAY_OF_WEEK || kind == Kind.DAY_OF_MONTH;
    }

    /** Whether its values lie on a line, which has two ends. */
    public boolean isOnALine() {
        return kind == Kind.NUMERIC || kind == Kind.TREND;
    }

    /** The levels that the calendar gives it; empty for every input but the days of the week and of the month. */
    public List<String> fixedLevels() {
        return switch (kind) {
            case DAY_OF_WEEK -> WEEKDAYS;
            case DAY_OF_MONTH -> DAYS_OF_MONTH;
            default -> List.of();
        };
    }

    /**
     * Its value for a feature's cell, or NaN if that is missing. The value of a {@linkplain #fixedLevels fixed level}
     * is its slot. A categorical cell is returned as it is, because only {@link LevelNames} can give its slot.
     */
    public double value(double cell) {
        if (kind == Kind.NUMERIC || kind == Kind.CATEGORICAL || Double.isNaN(cell)) {
            return cell;
        }
        if (kind == Kind.CYCLIC) {
            return wrapped(cell);
        }
        double seconds = clampedSeconds(cell);
        long day = (long) Math.floor(seconds / DAY);
        return switch (kind) {
            case TIME_OF_DAY -> wrapped((seconds - (double) day * DAY) / 3600);
            // Day 0 was a Thursday.
            case DAY_OF_WEEK -> FIRST_LEVEL + Math.floorMod(day + 3, 7);
            case DAY_OF_YEAR -> wrapped(LocalDate.ofEpochDay(day).getDayOfYear());
            case DAY_OF_MONTH -> FIRST_LEVEL + dayOfMonth(LocalDate.ofEpochDay(day)) - 1;
            default -> seconds;
        };
    }

    /** Whether it is one of the parts of the timestamp with this name. */
    public boolean isPartOf(String timestamp) {
        boolean part = kind != Kind.NUMERIC && kind != Kind.CYCLIC && kind != Kind.CATEGORICAL;
        return part && name.substring(0, name.lastIndexOf('.')).equals(timestamp);
    }

    /** The type of its component. */
    public String type() {
        return hasLevels() ? "categorical" : period > 0 ? "cyclic" : kind == Kind.TREND ? "trend" : "numeric";
    }

    /** A value as users write it. A trend's is a time on the wall clock. */
    public String show(double value) {
        return kind == Kind.TREND
                ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                        LocalDateTime.ofEpochSecond(Math.round(clampedSeconds(value)), 0, ZoneOffset.UTC))
                : Words.number(value);
    }

    /** The same point of a circle within its first turn. A point on a line stays where it is. */
    public double wrapped(double x) {
        if (period == 0 || (x >= 0 && x < period)) {
            return x;
        }
        double rest = x % period;
        double turned = rest < 0 ? rest + period : rest;
        return turned < period ? turned : 0;
    }

    private static int dayOfMonth(LocalDate date) {
        return date.getDayOfMonth() == date.lengthOfMonth() ? LAST_DAY : date.getDayOfMonth();
    }

    private static double clampedSeconds(double seconds) {
        return Math.max(-MAX_SECONDS, Math.min(seconds, MAX_SECONDS));
    }
}
