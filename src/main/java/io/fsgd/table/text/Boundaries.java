package io.fsgd.table.text;

/** Finds where text can be cut between records, without splitting it into cells. */
public final class Boundaries {
    private Boundaries() {}

    /** The position after the last line end that is outside quotes, or 0. It reads quotes as {@link Records} does. */
    public static int last(byte[] bytes, int size, byte delimiter) {
        // The last byte is left alone: it may be half of a CR LF, or of a doubled quote.
        int length = size - 1;
        int cut = 0;
        int outside = 0;
        while (outside < length) {
            int quote = Bytes.indexOf(bytes, outside, length, '"');
            for (int at = quote; at > outside; at--) {
                if (bytes[at - 1] == '\n' || (bytes[at - 1] == '\r' && bytes[at] != '\n')) {
                    cut = at;
                    break;
                }
            }
            if (quote < length && opensCell(bytes, quote, delimiter)) {
                quote = Bytes.indexOf(bytes, quote + 1, length, '"');
                while (quote < length && bytes[quote + 1] == '"') {
                    quote = Bytes.indexOf(bytes, quote + 2, length, '"');
                }
            }
            outside = quote + 1;
        }
        return cut;
    }

    private static boolean opensCell(byte[] bytes, int quote, byte delimiter) {
        int at = quote - 1;
        while (at >= 0 && Records.isPadding(bytes[at], delimiter)) {
            at--;
        }
        return at < 0 || bytes[at] == delimiter || Bytes.isLineEnd(bytes[at]);
    }
}
