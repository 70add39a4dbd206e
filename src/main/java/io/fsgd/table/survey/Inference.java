package io.fsgd.table.survey;

import io.fsgd.learn.FeatureType;
import io.fsgd.learn.feature.Levels;
import io.fsgd.table.survey.Profile.Sign;
import io.fsgd.table.text.Text;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The type of a column, judged from all its cells and from its name.
 *
 * @param type null if the column is left out
 * @param note why it is left out, or what is doubtful, as a clause that follows its name
 */
public record Inference(
        @Nullable FeatureType type, @Nullable String note) {
    /** From this many rows on, that no value repeats, or that there is none, says something about a column. */
    private static final int TELLING_ROWS = 50;

    /** More different whole numbers than this are measurements, not codes. */
    private static final int MOST_CODES = 30;

    private static final int MOST_LEVELS = 50 * Levels.CAP;
    private static final Pattern ROW_ID = Pattern.compile("_?id|uuid|guid|(row|record|observation|sample)[ _.]?id");
    private static final Pattern SOME_ID = Pattern.compile(".*([ _.-](?i:id|uuid|guid|key)|[a-z]I[dD])|(?i:id)[ _.].*");
    private static final Pattern COUNTER = Pattern.compile(
            "#|no\\.?|nr\\.?|index|idx|key|instant|obs|case|record|seq"
                    + "|line|serial|unnamed: \\d+|\\.\\.\\.1|row[ _.]?(names?)?|(row|serial|record|line|case|sr?|sl)[ _.]*(no|nr|num|number)\\.?");

    private static final Inference NUMERIC = new Inference(FeatureType.NUMERIC, null);
    private static final Inference CATEGORICAL = new Inference(FeatureType.CATEGORICAL, null);
    private static final Inference ROW_IDS = new Inference(null, "it holds row ids");

    static Inference of(String name, Profile profile, long rows) {
        long numbers = profile.numberCount();
        long words = profile.count(Sign.WORD);
        if (profile.has(Sign.NESTED)) {
            return new Inference(null, "it holds JSON objects or arrays");
        } else if (profile.present() == 0) {
            return ofNothing(profile, rows);
        } else if (profile.count(Sign.DATE) >= numbers + words) {
            return new Inference(FeatureType.TIMESTAMP, null);
        }
        long distinct = profile.numbers.estimate() + profile.words.estimate();
        boolean unique = distinct >= 0.8 * profile.present();
        boolean measured = profile.has(Sign.FRACTION) && numbers >= words;
        if (!measured) {
            Inference id = ofId(name, profile, distinct, unique);
            if (id != null) {
                return id;
            }
        }
        if (numbers == profile.present()) {
            boolean codes = profile.has(Sign.PADDED) && !measured && distinct <= Levels.CAP;
            return codes ? CATEGORICAL : NUMERIC;
        }
        // A few kinds of word among measurements are faults in the data, which the conversion reports with their row.
        if (measured
                || (numbers >= words && profile.numbers.estimate() > MOST_CODES && profile.words.estimate() <= 3)) {
            return NUMERIC;
        }
        return ofWords(profile, distinct, unique);
    }

    private static Inference ofNothing(Profile profile, long rows) {
        if (profile.has(Sign.NONE)) {
            return CATEGORICAL;
        }
        // Were the guess categorical, later numbers would become levels unnoticed; this way, later words are refused.
        return rows >= TELLING_ROWS
                ? new Inference(null, "it has no values")
                : new Inference(FeatureType.NUMERIC, "it has no values yet");
    }

    /** Values alone never make an id: years, and the x of a sorted table, count up just the same. */
    private static @Nullable Inference ofId(String name, Profile profile, long distinct, boolean unique) {
        String lower = name.toLowerCase(Locale.ROOT);
        long rows = profile.present();
        boolean telling = rows >= TELLING_ROWS;
        if (ROW_ID.matcher(lower).matches() && unique) {
            return ROW_IDS;
        } else if (ROW_ID.matcher(lower).matches() || SOME_ID.matcher(name).matches()) {
            if (unique && (telling || (rows >= 4 && isCounter(profile)))) {
                return ROW_IDS;
            }
            return distinct > MOST_LEVELS ? new Inference(null, "it holds ids") : CATEGORICAL;
        } else if (COUNTER.matcher(lower).matches() && unique && profile.count(Sign.WHOLE) == rows) {
            return telling || isCounter(profile) ? ROW_IDS : null;
        }
        return null;
    }

    private static boolean isCounter(Profile profile) {
        return (profile.min == 0 || profile.min == 1) && profile.max - profile.min + 1 == profile.present();
    }

    private static Inference ofWords(Profile profile, long distinct, boolean unique) {
        long words = profile.count(Sign.WORD);
        String example =
                profile.has(Sign.WORD) ? Text.quote(profile.first(Sign.WORD).text()) : "dates";
        String units = "its values, such as " + example + ", have units; remove those to learn it as a number";
        boolean hasUnits = 2 * profile.count(Sign.MEASURE) > profile.present();
        if ((unique && profile.present() >= TELLING_ROWS) || distinct > MOST_LEVELS) {
            return new Inference(null, hasUnits ? units : "its values hardly repeat, like ids or free text");
        } else if (hasUnits) {
            return new Inference(FeatureType.CATEGORICAL, units);
        } else if (words > 0 && profile.numberCount() >= words) {
            long row = profile.first(Sign.WORD).place().row();
            return new Inference(FeatureType.CATEGORICAL, "it holds numbers, but also " + example + " in row " + row);
        }
        return CATEGORICAL;
    }

    /** The warning for a column that has a note. */
    public String describe(String name) {
        return "Column " + Text.quote(name) + (type == null ? " was left out" : " was taken as " + type.label()) + ": "
                + note + ".";
    }
}
