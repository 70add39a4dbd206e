package io.fsgd.table.survey;

import io.fsgd.learn.FeatureType;
import io.fsgd.table.ReadOptions.Epoch;
import io.fsgd.table.survey.Profile.Sign;
import io.fsgd.table.text.Text;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a column of numbers holds dates: spelled out as in 20240131, or counted from an epoch. It becomes a
 * timestamp where its name or many of its values prove that, and gets a note where they only suggest it.
 */
final class NumericDates {
    private static final Pattern WORD_BREAK = Pattern.compile("(?<=[a-z])(?=[A-Z])|[^\\p{L}]+");
    private static final String DAYS =
            "date|dates|datum|fecha|datetime|timestamp|dteday|dt|ds|yyyymmdd|yyyymm|日期|日付|日時|날짜|дата";

    /** Names are matched in lower case, with spaces between their words. */
    private static final Pattern DATE_NAME = Pattern.compile("(?!.*\\b(?:to date|since|per)\\b).*\\b(?:" + DAYS
            + "|\\w{3,}(?<!up|candi|man)date)\\b.*|day|month|week|period|data|tag|jour");

    private static final Pattern TIME_NAME = Pattern.compile(
            "time|t|zeit|when|created|updated|时间|.*\\b(?:ts|epoch|unix|unixtime|utc)\\b.*|.+ (?:at|on|time)|time .+");
    private static final Pattern PERIOD_NAME = Pattern.compile(".*\\b(?:day|month|yearmonth|ym|period|hour)\\b.*");
    private static final Pattern MONTH_POINT_YEAR = Pattern.compile("(?:0[1-9]|1[0-2])\\.(?:19|20)\\d\\d");

    /** So many different numbers are not all valid dates by chance. */
    private static final int TELLING_DATES = 20;

    private NumericDates() {}

    /** Null if nothing speaks for dates. */
    static @Nullable Inference of(String name, Profile profile, @Nullable Epoch given) {
        if (profile.max < 10_000
                && profile.min > -10_000
                && given == null
                && profile.samples.stream().noneMatch(NumericDates::isMonth)) {
            return null;
        }
        String words =
                WORD_BREAK.matcher(Text.brief(name)).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
        boolean date = DATE_NAME.matcher(words).matches();
        boolean time = date || TIME_NAME.matcher(words).matches();
        String example = Text.quote(profile.samples.iterator().next());
        boolean compact = profile.count(Sign.COMPACT_DATE) == profile.present() && profile.max < 2 * profile.min;
        boolean proven = time || PERIOD_NAME.matcher(words).matches() || profile.numbers.estimate() >= TELLING_DATES;
        boolean months = profile.min > 1
                && profile.max < 13
                && profile.samples.stream().allMatch(NumericDates::isMonth)
                && (date || profile.samples.stream().anyMatch(sample -> sample.startsWith("0")));
        if ((compact && proven && given == null) || months) {
            return new Inference(FeatureType.TIMESTAMP, "its numbers, such as " + example + ", spell dates");
        }
        Epoch named = given != null ? given : byRange(profile, date);
        if (time && named != null && !compact && isInRange(profile, named)) {
            return new Inference(
                    FeatureType.TIMESTAMP,
                    "its numbers, such as " + example + ", are taken to count from an epoch",
                    named);
        }
        boolean spelled = 2 * profile.count(Sign.COMPACT_DATE) > profile.present() && profile.max > 19_000_000;
        if (spelled || (date && profile.max >= 10_000) || looksCounted(profile, time)) {
            return new Inference(
                    FeatureType.NUMERIC,
                    "if its numbers, such as " + example + ", are dates, declare it a timestamp"
                            + (spelled ? "" : ", and say with ?epoch= what they count"));
        }
        return null;
    }

    private static boolean isMonth(String sample) {
        return sample.length() == "01.2024".length()
                && MONTH_POINT_YEAR.matcher(sample).matches();
    }

    /** From about 1973 to 2100 in Unix time, and from 1954 to 2064 in a spreadsheet. */
    private static @Nullable Epoch byRange(Profile profile, boolean date) {
        boolean round = profile.count(Sign.ROUND_MILLIS) + profile.count(Sign.ZERO) == profile.present();
        if (within(profile, 1e11, 4.2e12)
                || (date && round && Math.max(profile.max, -profile.min) > 1e10 && within(profile, -6e12, 4.2e12))) {
            return Epoch.MILLIS;
        } else if (within(profile, date ? 1e8 : 9e8, 4.2e9)) {
            return Epoch.SECONDS;
        }
        return date && within(profile, 20_000, 60_000) ? Epoch.EXCEL : null;
    }

    /** An epoch that the request names is meant for its columns of times, and not for a duration beside them. */
    private static boolean isInRange(Profile profile, Epoch epoch) {
        return switch (epoch) {
            case MILLIS -> Math.max(profile.max, -profile.min) > 1e10;
            case SECONDS -> Math.max(profile.max, -profile.min) > 1e7;
            case EXCEL -> within(profile, 1000, 100_000);
        };
    }

    /** Whether the numbers lie where recent times do, in seconds or their fractions, or are a run of recent days. */
    private static boolean looksCounted(Profile profile, boolean time) {
        long distinct = profile.numbers.estimate();
        for (double unit = 1; unit <= 1e9; unit *= 1000) {
            if (within(profile, 9e8 * unit, 2.2e9 * unit)
                    && (time || (!profile.has(Sign.FRACTION) && (unit > 1 || distinct >= TELLING_DATES)))) {
                return true;
            }
        }
        boolean run = distinct >= TELLING_DATES && profile.max - profile.min <= 1.5 * (double) distinct;
        return within(profile, 30_000, 55_000) && (time || run);
    }

    private static boolean within(Profile profile, double least, double most) {
        return profile.min >= least && profile.max <= most;
    }
}
