package io.fsgd.table.survey;

import io.fsgd.learn.FeatureType;
import io.fsgd.table.Preview;
import io.fsgd.table.ReadOptions.DateOrder;
import io.fsgd.table.ReadOptions.Decimal;
import io.fsgd.table.survey.Profile.Sign;
import io.fsgd.table.text.Chunks;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Place;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Field;
import io.fsgd.table.value.Notation;
import io.fsgd.table.value.Numbers;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pass over every cell of a table, from which types are inferred and notations are settled. */
public final class Survey {
    private final Table table;
    private final Profile[] profiles;
    private final int target;
    private long rows;
    private long passedOver;

    private Survey(Table table, int target) {
        this.table = table;
        this.target = target;
        this.profiles = blank(table);
    }

    /**
     * Surveys the rows that could be learned.
     *
     * @param target the column of a numeric target, or {@link Field#ABSENT}; a row with a word there, such as a row of
     *     units, says nothing about the other columns
     */
    public static Survey of(Table table, int target) {
        Survey survey = new Survey(table, target);
        long all = Chunks.pass(table, () -> survey.new Surveyor()).rows();
        survey.passedOver = all - survey.rows;
        return survey;
    }

    private static Profile[] blank(Table table) {
        Profile[] profiles = new Profile[table.names().size()];
        Arrays.setAll(profiles, Profile::new);
        return profiles;
    }

    public long rows() {
        return rows;
    }

    /** The rows that do not fit the header, or have a word for their target. */
    public long passedOver() {
        return passedOver;
    }

    public Inference infer(int column) {
        return Inference.of(table.names().get(column), profiles[column], rows);
    }

    public Preview.Column describe(int column) {
        Profile profile = profiles[column];
        Inference inference = infer(column);
        long present = profile.present();
        if (inference.type() == FeatureType.CATEGORICAL) {
            present += profile.count(Sign.NONE) + profile.count(Sign.BLANK_WORD);
        }
        long distinct = profile.has(Sign.FRACTION) ? 0 : profile.numbers.estimate();
        distinct = Math.min(present, distinct + profile.words.estimate());
        return new Preview.Column(
                table.names().get(column),
                inference.type(),
                inference.note(),
                rows - present,
                distinct,
                List.copyOf(profile.samples));
    }

    /**
     * Gives each field the notation that its cells prove.
     *
     * @throws TableException where they prove none, and it matters
     */
    public List<Field> settle(List<Field> fields) {
        boolean points = false;
        boolean commas = false;
        for (Field field : fields) {
            if (field.role.numeric() && field.column != Field.ABSENT) {
                points |= proven(profiles[field.column]) == Decimal.POINT;
                commas |= proven(profiles[field.column]) == Decimal.COMMA;
            }
        }
        boolean anyPoints = points;
        boolean anyCommas = commas;
        return fields.stream().map(field -> settle(field, anyPoints, anyCommas)).toList();
    }

    private Field settle(Field field, boolean points, boolean commas) {
        Notation notation = field.notation;
        if (field.column == Field.ABSENT) {
            return field;
        } else if (field.role == Field.Role.TIME && notation.dateOrder() == null) {
            return field.with(notation.with(dateOrder(field)));
        } else if (field.role.numeric() && notation.decimal() == null) {
            return field.with(notation.with(decimal(field, points, commas)));
        } else if (notation.decimal() == null && commas && !points) {
            return field.with(notation.with(Decimal.COMMA));
        }
        return field;
    }

    /** Where a column has both, the rarer notation is the fault, and its cells are refused one by one. */
    private static @Nullable Decimal proven(Profile profile) {
        if (!profile.has(Sign.POINT) && !profile.has(Sign.COMMA)) {
            return null;
        }
        return profile.count(Sign.POINT) >= profile.count(Sign.COMMA) ? Decimal.POINT : Decimal.COMMA;
    }

    private Decimal decimal(Field field, boolean points, boolean commas) {
        Profile profile = profiles[field.column];
        Decimal proven = proven(profile);
        boolean pointGroups = profile.has(Sign.POINT_OR_GROUP);
        boolean commaGroups = profile.has(Sign.COMMA_OR_GROUP);
        // In a comma-separated file, a stray 1,5 must not turn every 1.234 into a thousand.
        boolean outnumbered = table.pointIsUsual() && profile.count(Sign.POINT_OR_GROUP) > profile.count(Sign.COMMA);
        if (proven == Decimal.POINT || (proven == Decimal.COMMA && !outnumbered)) {
            return proven;
        } else if (!pointGroups && !commaGroups) {
            return commas && !points ? Decimal.COMMA : Decimal.POINT;
        } else if (!commas && (points || (table.pointIsUsual() && !commaGroups))) {
            return Decimal.POINT;
        } else if (commas && !points && !outnumbered) {
            return Decimal.COMMA;
        }
        Profile.Example example = profile.first(commaGroups ? Sign.COMMA_OR_GROUP : Sign.POINT_OR_GROUP);
        String readings = commaGroups
                ? "Add ?decimal=point if the comma parts thousands, or ?decimal=comma if it starts the decimals."
                : "Add ?decimal=point if the point starts the decimals, or ?decimal=comma if it parts thousands.";
        throw table.refusal(Fault.ambiguous(field.name, example.text(), readings, "decimal"), example.place());
    }

    private DateOrder dateOrder(Field field) {
        Profile profile = profiles[field.column];
        boolean dayFirst = profile.has(Sign.DAY_FIRST);
        boolean monthFirst = profile.has(Sign.MONTH_FIRST);
        String readings = "Add ?dateOrder=dmy if the day comes first, or ?dateOrder=mdy if the month does";
        Sign doubt;
        if (dayFirst && monthFirst) {
            doubt = Sign.MONTH_FIRST;
            readings = "The column also holds "
                    + Text.quote(profile.first(Sign.DAY_FIRST).text()) + ". " + readings;
        } else if (profile.has(Sign.SHORT_YEAR)) {
            doubt = Sign.SHORT_YEAR;
            readings += ", or ?dateOrder=ymd if the year does";
        } else if (dayFirst || monthFirst || !profile.has(Sign.EITHER_FIRST)) {
            return monthFirst ? DateOrder.MDY : DateOrder.DMY;
        } else {
            doubt = Sign.EITHER_FIRST;
        }
        Profile.Example example = profile.first(doubt);
        throw table.refusal(Fault.ambiguous(field.name, example.text(), readings + ".", "dateOrder"), example.place());
    }

    private final class Surveyor implements Chunks.Worker {
        private final Profile[] chunk = blank(table);
        private int count;

        @Override
        public boolean parse(Records records) {
            while (records.next()) {
                if (table.fits(records) && !hasWordForTarget(records)) {
                    count++;
                    for (int column = Math.min(records.count, chunk.length) - 1; column >= 0; column--) {
                        chunk[column].add(records);
                    }
                }
            }
            return true;
        }

        private boolean hasWordForTarget(Records records) {
            if (records.shape(target) != Shape.TEXT) {
                return false;
            }
            String text = records.text(target);
            return !Numbers.isMissing(text) && !Numbers.isBoolean(text) && Double.isNaN(Numbers.parseEither(text));
        }

        @Override
        public void merge(Place before) {
            Arrays.setAll(chunk, column -> profiles[column].absorb(chunk[column], before));
            rows += count;
            count = 0;
        }
    }
}
