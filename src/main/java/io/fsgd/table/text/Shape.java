package io.fsgd.table.text;

/** What a cell looks like. Shapes are bits, so that a set of them is tested at once. */
public final class Shape {
    public static final int EMPTY = 1;
    static final int WHOLE = 1 << 1;
    /** A whole number with a leading zero, such as 007. */
    public static final int PADDED = 1 << 2;
    /** A number that no notation applies to, such as a fraction that JSON or a workbook held as a number. */
    static final int TYPED = 1 << 3;

    public static final int POINT = 1 << 4;
    /** Such as 1.234, whose value is given as a fraction though the point may part thousands. */
    public static final int POINT_OR_GROUP = POINT << 1;

    public static final int COMMA = 1 << 6;
    public static final int COMMA_OR_GROUP = COMMA << 1;
    /** A JSON object or array. */
    public static final int NESTED = 1 << 8;
    /** Anything else. It has no value yet, though it may be a number with a sign, a unit or groups. */
    public static final int TEXT = 1 << 9;

    /** The shapes whose value is the same in every notation. */
    public static final int CERTAIN = WHOLE | PADDED | TYPED;

    private Shape() {}
}
