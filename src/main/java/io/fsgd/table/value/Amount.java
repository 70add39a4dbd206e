package io.fsgd.table.value;

import io.fsgd.table.ReadOptions.Decimal;
import io.fsgd.table.text.Cells;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A number's digits, parted from the signs and units around them. This is the table of those units.
 *
 * @param digits the digits with their marks and exponent, still in the file's notation
 * @param unit the currency, degree or percent sign; empty if there is none
 * @param power the power of ten that a percent sign or a suffix such as K stands for
 */
public record Amount(String digits, boolean negative, String unit, int power) {
    static final String SPACES = " \u00A0\u202F\u2009";

    private static final String DASHES = "-−–";
    private static final int LONGEST_AFFIX = 24;

    /** Read without a warning. */
    private static final Set<String> USUAL_UNITS = Set.of("", "$", "€", "£", "¥", "₹", "%");

    /** Beside these, every currency sign of Unicode counts. Codes that are also words, such as ALL, are left out. */
    private static final Set<String> CURRENCIES = words(
            "R$ US$ U$S $US A$ AU$ C$ CA$ CAN$ NZ$ HK$ S$ NT$ MX$ RD$ CN¥ JP¥ E£ kr kr. Kr Kr. zł Kč Ft lei лв лв. руб"
                    + " руб. грн Fr Fr. SFr SFr. Rs Rs. Rp Rp. RM TL S/ S/. 元 円 원 USD EUR GBP JPY CHF CNY RMB CAD AUD"
                    + " NZD SEK NOK DKK ISK PLN CZK HUF RON BGN RSD RUB UAH TRY INR PKR BDT LKR IDR MYR SGD HKD TWD KRW"
                    + " THB VND PHP BRL MXN ARS CLP COP PEN ZAR NGN KES GHS EGP MAD AED SAR QAR KWD ILS");

    private static final Set<String> DEGREES = words("° º ˚ °C °F ºC ºF ˚C ˚F ℃ ℉");
    private static final Map<String, Integer> FRACTIONS = Map.of("%", -2, "‰", -3);

    private static final Map<String, Integer> MULTIPLES =
            Map.of("k", 3, "K", 3, "M", 6, "mn", 6, "Mn", 6, "Mio", 6, "Mio.", 6, "B", 9, "bn", 9, "Bn", 9);

    /** Without a currency, these would be metres, millimetres, bytes and tesla. */
    private static final Map<String, Integer> MULTIPLES_OF_MONEY = Map.of("m", 6, "MM", 6, "b", 9, "T", 12, "tn", 12);

    private static Set<String> words(String list) {
        return Set.of(list.split(" "));
    }

    /** Null unless all that stands around the digits of a cleaned cell is in the table. */
    public static @Nullable Amount of(String written) {
        String cell = narrow(written);
        int from = 0;
        int to = cell.length();
        while (from < to && !Character.isDigit(cell.charAt(from))) {
            from++;
        }
        if (from == to) {
            return accountingZero(cell);
        }
        while (!Character.isDigit(cell.charAt(to - 1))) {
            to--;
        }
        if (from > LONGEST_AFFIX || cell.length() - to > LONGEST_AFFIX || to - from > Cells.NUMBER_LENGTH) {
            return null;
        }
        // The mark belongs to the number in ".5" and "5.", but to the unit in "Rs.5".
        if (from > 0 && isMark(cell.charAt(from - 1)) && (from == 1 || !isInUnit(cell.charAt(from - 2)))) {
            from--;
        }
        int after = to;
        if (to < cell.length() && isMark(cell.charAt(to))) {
            after = ++to;
            // A price such as "5.-" has no cents, and is not negative.
            while (after < cell.length() && DASHES.indexOf(cell.charAt(after)) >= 0) {
                after++;
            }
        }
        String digits = cell.substring(from, to);
        return from == 0 && after == cell.length()
                ? new Amount(digits, false, "", 0)
                : of(cell.substring(0, from), digits, cell.substring(after));
    }

    private static @Nullable Amount of(String before, String digits, String after) {
        int opened = count(before, "(");
        int minus = opened + count(before, DASHES) + count(after, DASHES);
        if (opened != count(after, ")") || minus + count(before, "+") > 1) {
            return null;
        }
        String prefix = without(before, SPACES + DASHES + "+(");
        String suffix = without(after, SPACES + DASHES + ")");
        boolean negative = minus > 0;
        if (!prefix.isEmpty()) {
            Integer power =
                    suffix.isEmpty() || isCodeAfterSign(prefix, suffix) ? Integer.valueOf(0) : multiple(suffix, true);
            return isCurrency(prefix) && power != null ? new Amount(digits, negative, prefix, power) : null;
        } else if (suffix.isEmpty()
                || isCurrency(suffix)
                || DEGREES.contains(suffix)
                || FRACTIONS.containsKey(suffix)) {
            return new Amount(digits, negative, suffix, FRACTIONS.getOrDefault(suffix, 0));
        }
        for (int split = suffix.length(); split > 0; split--) {
            String unit = suffix.substring(split);
            Integer power = multiple(suffix.substring(0, split), !unit.isEmpty());
            if (power != null && (unit.isEmpty() || isCurrency(unit))) {
                return new Amount(digits, negative, unit, power);
            }
        }
        return null;
    }

    /** East Asian text has wide twins of ASCII's digits and signs. */
    private static String narrow(String text) {
        String narrow = text;
        for (int i = 0; i < text.length() && text.length() <= Cells.NUMBER_LENGTH; i++) {
            char c = text.charAt(i);
            if (c >= '！' && c <= '～') {
                narrow = narrow.replace(c, (char) (c - '！' + '!'));
            }
        }
        return narrow;
    }

    /** A spreadsheet's accounting format shows zero as a dash beside the currency. */
    private static @Nullable Amount accountingZero(String cell) {
        if (cell.length() > LONGEST_AFFIX || count(cell, DASHES) != 1) {
            return null;
        }
        String unit = without(cell, SPACES + DASHES);
        return isCurrency(unit) ? new Amount("0", false, unit, 0) : null;
    }

    /** As in "$5 USD". */
    private static boolean isCodeAfterSign(String prefix, String suffix) {
        return prefix.length() == 1 && suffix.length() == 3 && CURRENCIES.contains(suffix);
    }

    private static @Nullable Integer multiple(String suffix, boolean money) {
        Integer power = MULTIPLES.get(suffix);
        return power == null && money ? MULTIPLES_OF_MONEY.get(suffix) : power;
    }

    private static boolean isCurrency(String unit) {
        boolean sign = unit.length() == 1 && Character.getType(unit.charAt(0)) == Character.CURRENCY_SYMBOL;
        return sign ? unit.charAt(0) != '¢' : CURRENCIES.contains(unit);
    }

    private static boolean isMark(char c) {
        return c == '.' || c == ',';
    }

    private static boolean isInUnit(char c) {
        return Character.isLetter(c) || c == '/';
    }

    private static int count(String text, String signs) {
        int count = 0;
        for (int i = 0; i < text.length(); i++) {
            count += signs.indexOf(text.charAt(i)) >= 0 ? 1 : 0;
        }
        return count;
    }

    private static String without(String text, String signs) {
        StringBuilder rest = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            if (signs.indexOf(text.charAt(i)) < 0) {
                rest.append(text.charAt(i));
            }
        }
        return rest.toString();
    }

    /** The value, correctly rounded; NaN if the digits are no finite number in this notation. */
    public double value(Decimal decimal) {
        double value = Numbers.unsigned(digits, decimal, power);
        return negative ? -value : value;
    }

    /** Whether every reader would take it as we do. */
    boolean isUsual() {
        return power <= 0 && USUAL_UNITS.contains(unit);
    }

    /** Whether it could as well be a code, as 4K and 12B could. */
    public boolean mayBeCode() {
        return power > 0 && unit.isEmpty() && count(digits, ".,") == 0;
    }
}
