package io.fsgd.table.value;

import io.fsgd.learn.Feature;
import io.fsgd.table.ReadOptions.DateOrder;
import io.fsgd.table.ReadOptions.Decimal;
import io.fsgd.table.text.Fault;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** A column that the model uses, with the rules by which its cells become doubles. */
public final class Field {
    public enum Role {
        NUMBER,
        TIME,
        LEVEL,
        TARGET,
        CLASS,
        WEIGHT,
        OFFSET,
        ID;

        public static Role of(Feature feature) {
            return switch (feature.type()) {
                case NUMERIC, CYCLIC -> NUMBER;
                case TIMESTAMP -> TIME;
                case CATEGORICAL -> LEVEL;
            };
        }

        public boolean numeric() {
            return this == NUMBER || this == TARGET || this == WEIGHT || this == OFFSET;
        }
    }

    /** A cell cannot be read until its whole column has been surveyed. */
    public static final class Unsettled extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unsettled() {
            super(null, null, false, false);
        }
    }

    /** The column of a field that the rows do not mention; it lies beyond the end of every record. */
    public static final int ABSENT = Integer.MAX_VALUE;

    public final String name;
    public final Role role;
    public final int column;
    public final Notation notation;
    public final @Nullable ZoneId zone;

    /** The shapes whose value {@link Records} has already read rightly. */
    public final int plainShapes;

    public Field(String name, Role role, int column, Notation notation, @Nullable ZoneId zone) {
        this.name = name;
        this.role = role;
        this.column = column;
        this.notation = notation;
        this.zone = zone;
        this.plainShapes = role.numeric() ? notation.plainShapes() : 0;
    }

    public Field with(Notation settled) {
        return new Field(name, role, column, settled, zone);
    }

    /** The value of a cleaned cell in a column of numbers or times; NaN if it is missing. */
    public double read(String text) {
        if (Numbers.isMissing(text)) {
            return Double.NaN;
        }
        return role == Role.TIME ? time(text) : number(text);
    }

    private double number(String text) {
        if (Numbers.isBoolean(text)) {
            return text.equalsIgnoreCase("true") ? 1 : 0;
        }
        Decimal decimal = notation.decimal();
        double value = Numbers.parse(text, decimal == null ? Decimal.POINT : decimal);
        boolean usual = decimal != null || (notation.pointIsUsual() && text.indexOf(',') < 0);
        if (usual && !Double.isNaN(value)) {
            return value;
        }
        double other = Numbers.parse(text, decimal == Decimal.COMMA ? Decimal.POINT : Decimal.COMMA);
        if (Double.isNaN(value) && Double.isNaN(other)) {
            throw wrong(text, "a finite number", null);
        } else if (decimal != null) {
            throw wrong(text, "a number with a decimal " + (decimal == Decimal.POINT ? "point" : "comma"), "decimal");
        } else if (value != other && !(Double.isNaN(other) && text.indexOf(',') < 0)) {
            throw new Unsettled();
        }
        return value;
    }

    private double time(String text) {
        DateOrder order = notation.dateOrder();
        if (order == null && Timestamps.needsOrder(text)) {
            throw new Unsettled();
        }
        double number = Numbers.parse(text, notation.decimal() == null ? Decimal.POINT : notation.decimal());
        double time = notation.epoch() != null && !Double.isNaN(number)
                ? Timestamps.of(number, notation.epoch(), zone)
                : Timestamps.parse(text, order == null ? DateOrder.DMY : order, zone);
        if (!Double.isNaN(time)) {
            return time;
        } else if (!Double.isNaN(number) && notation.epoch() == null) {
            throw wrong(text, "a date such as 2024-01-31, or ?epoch=seconds, millis or excel for a number", "epoch");
        } else if (order != null && Timestamps.needsOrder(text)) {
            throw wrong(text, "a valid date in the order " + Notation.spell(order), "dateOrder");
        }
        throw wrong(text, "a date or time such as 2024-01-31 or 2024-01-31T08:30:00", null);
    }

    public Fault wrong(String text, String expected, @Nullable String parameter) {
        return Fault.ofCell(name, text, expected, parameter);
    }
}
