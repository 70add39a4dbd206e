package io.fsgd.table.value;

import io.fsgd.table.ReadOptions.DateOrder;
import io.fsgd.table.ReadOptions.Epoch;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times in their usual spellings, as seconds from 1970 on the wall clock; NaN where there is none. */
public final class Timestamps {
    public static final int DAY = 86_400;

    private static final int MAX_LENGTH = 80;
    private static final double EXCEL_DAYS_TO_1970 = 25_569;
    private static final double FIRST = LocalDate.of(1, 1, 1).toEpochDay() * (double) DAY;
    private static final double LAST = LocalDate.of(10_000, 1, 1).toEpochDay() * (double) DAY;

    /** As in POSIX, two-digit years from this one on are in the 1900s. */
    private static final int PIVOT = 69;

    private static final String WEEKDAY = "(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)(?!\\d)");
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?=T|$)");
    private static final Pattern YEAR_MONTH = Pattern.compile("(\\d{4})-(\\d\\d)$");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4})(?!\\d)");
    private static final Pattern SHORT_YEAR =
            Pattern.compile("(?=\\d+/|\\d\\d[-.]\\d\\d)(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d\\d)(?!\\d)");
    private static final Pattern DAY_NAME = Pattern.compile(
            WEEKDAY + "(\\d\\d?)(?:st|nd|rd|th|\\.)?[- /]?([a-z]{3,9})\\.?,?[- /]?(\\d{4}|\\d\\d)(?!\\d)");
    private static final Pattern NAME_DAY =
            Pattern.compile(WEEKDAY + "([a-z]{3,9})\\.?[- ](?:(\\d\\d?)(?:st|nd|rd|th)?,?[- ])?(\\d{4})(?!\\d)");
    private static final Pattern TIME = Pattern.compile("(?i)(?:T|,? +)(\\d\\d?)(?::?(\\d\\d)(?::?(\\d\\d)"
            + "(?:[.,](\\d{1,12}))?)?)? ?([ap]m)? ?(z|utc|gmt)?(?:([+-])(\\d\\d?)(?::?(\\d\\d))?)?(?:\\[[\\w/+-]+])?");

    private Timestamps() {}

    /** Reads yyyy-mm-dd, alone or with hh:mm:ss and an offset, without allocating. NaN leaves the cell to parse. */
    public static double iso(byte[] text, int from, int to, boolean keepsClock) {
        int length = to - from;
        boolean offset = (length == 20 && text[to - 1] == 'Z')
                || (length == 25
                        && (text[to - 6] == '+' || text[to - 6] == '-')
                        && text[to - 3] == ':'
                        && pair(text, to - 5) < 18
                        && pair(text, to - 2) < 60);
        if (!(length == 10 || length == 19 || (offset && keepsClock))
                || text[from + 4] != '-'
                || text[from + 7] != '-') {
            return Double.NaN;
        }
        double date = date(100 * pair(text, from) + pair(text, from + 2), pair(text, from + 5), pair(text, from + 8));
        if (length == 10) {
            return date;
        }
        boolean timed =
                (text[from + 10] == 'T' || text[from + 10] == ' ') && text[from + 13] == ':' && text[from + 16] == ':';
        return timed ? date + clock(pair(text, from + 11), pair(text, from + 14), pair(text, from + 17)) : Double.NaN;
    }

    /** Two digits, or a number too large for any part of a date. */
    private static int pair(byte[] text, int at) {
        int tens = text[at] - '0';
        int ones = text[at + 1] - '0';
        return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : 10_000;
    }

    /** Whether the text starts with a date whose meaning depends on a {@link DateOrder}. */
    public static boolean needsOrder(String text) {
        return YEAR_LAST.matcher(text).lookingAt() || hasShortYear(text);
    }

    public static boolean hasShortYear(String text) {
        return SHORT_YEAR.matcher(text).lookingAt();
    }

    /** Reads a cleaned cell. A time with an offset keeps its clock, unless there is a zone to convert it to. */
    public static double parse(String cell, DateOrder order, @Nullable ZoneId zone) {
        if (cell.length() > MAX_LENGTH) {
            return Double.NaN;
        }
        String text = cell.replace('\u202F', ' ').replace('\u00A0', ' ');
        Matcher m = YEAR_FIRST.matcher(text);
        double date;
        if (m.lookingAt()) {
            date = date(group(m, 1), group(m, 3), group(m, 4));
        } else if (m.usePattern(YEAR_LAST).lookingAt()
                || m.usePattern(SHORT_YEAR).lookingAt()) {
            date = switch (order) {
                case DMY -> date(year(m.group(4)), group(m, 3), group(m, 1));
                case MDY -> date(year(m.group(4)), group(m, 1), group(m, 3));
                case YMD -> date(year(m.group(1)), group(m, 3), group(m, 4));
            };
        } else if (m.usePattern(COMPACT).lookingAt()) {
            date = date(group(m, 1), group(m, 2), group(m, 3));
        } else if (m.usePattern(YEAR_MONTH).lookingAt()) {
            date = date(group(m, 1), group(m, 2), 1);
        } else if (m.usePattern(DAY_NAME).lookingAt()) {
            date = date(year(m.group(3)), month(m.group(2)), group(m, 1));
        } else if (m.usePattern(NAME_DAY).lookingAt()) {
            date = date(group(m, 3), month(m.group(1)), m.group(2) == null ? 1 : group(m, 2));
        } else {
            return Double.NaN;
        }
        int end = m.end();
        if (end == text.length() || Double.isNaN(date)) {
            return date;
        }
        return m.usePattern(TIME).region(end, text.length()).matches() ? time(date, m, zone) : Double.NaN;
    }

    private static double time(double date, Matcher m, @Nullable ZoneId zone) {
        int hour = group(m, 1);
        if (m.group(5) != null) {
            hour = hour > 12 ? -1 : hour % 12 + (m.group(5).equalsIgnoreCase("pm") ? 12 : 0);
        }
        double wall = date + clock(hour, group(m, 2), group(m, 3));
        if (m.group(6) != null || m.group(7) != null) {
            int sign = "-".equals(m.group(7)) ? -1 : 1;
            try {
                int offset = ZoneOffset.ofHoursMinutes(sign * group(m, 8), sign * group(m, 9))
                        .getTotalSeconds();
                wall = zone == null ? wall : onClockOf(zone, wall - offset);
            } catch (DateTimeException e) {
                return Double.NaN;
            }
        }
        return m.group(4) == null ? wall : wall + Double.parseDouble("0." + m.group(4));
    }

    /** Reads a number that counts from an epoch. Unix time is an instant, so its clock is the zone's, or UTC's. */
    public static double of(double number, Epoch epoch, @Nullable ZoneId zone) {
        double seconds = switch (epoch) {
            case SECONDS -> number;
            case MILLIS -> number / 1000;
            case EXCEL -> Math.rint((number - EXCEL_DAYS_TO_1970) * DAY * 1000) / 1000;
        };
        if (!(seconds >= FIRST && seconds < LAST)) {
            return Double.NaN;
        }
        return zone == null || epoch == Epoch.EXCEL ? seconds : onClockOf(zone, seconds);
    }

    private static double onClockOf(ZoneId zone, double instant) {
        Instant second = Instant.ofEpochSecond((long) Math.floor(instant));
        return instant + zone.getRules().getOffset(second).getTotalSeconds();
    }

    private static double date(int year, int month, int day) {
        boolean valid = year >= 1
                && year <= 9999
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year));
        return valid ? LocalDate.of(year, month, day).toEpochDay() * (double) DAY : Double.NaN;
    }

    /** Allows a leap second, and 24:00 for the end of a day. */
    private static double clock(int hour, int minute, int second) {
        int seconds = 3600 * hour + 60 * minute + second;
        return hour >= 0 && minute < 60 && second <= 60 && seconds <= DAY ? seconds : Double.NaN;
    }

    private static int year(String digits) {
        int year = Integer.parseInt(digits);
        return digits.length() > 2 ? year : year + (year >= PIVOT ? 1900 : 2000);
    }

    private static int month(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        for (Month month : Month.values()) {
            if (month.name().startsWith(upper)) {
                return month.getValue();
            }
        }
        return 0;
    }

    private static int group(Matcher m, int group) {
        return m.group(group) == null ? 0 : Integer.parseInt(m.group(group));
    }
}
