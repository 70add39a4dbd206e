package io.fsgd.table.value;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The names of the months, and their abbreviations of three letters or more. */
final class MonthNames {
    /** English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
    private static final List<List<String>> NAMES = List.of(
            List.of("january", "januar", "janner", "janvier", "enero", "gennaio", "janeiro", "januari"),
            List.of("february", "februar", "fevrier", "febrero", "febbraio", "fevereiro", "februari"),
            List.of("march", "marz", "mrz", "mars", "marzo", "marco", "maart", "mrt"),
            List.of("april", "avril", "abril", "aprile"),
            List.of("may", "mai", "mayo", "maggio", "maio", "mei"),
            List.of("june", "juni", "juin", "junio", "giugno", "junho"),
            List.of("july", "juli", "juillet", "julio", "luglio", "julho"),
            List.of("august", "aout", "agosto", "augustus"),
            List.of("september", "septembre", "septiembre", "settembre", "setembro"),
            List.of("october", "oktober", "octobre", "octubre", "ottobre", "outubro"),
            List.of("november", "novembre", "noviembre", "novembro"),
            List.of("december", "dezember", "decembre", "diciembre", "dicembre", "dezembro"));

    private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
    private static final Map<String, Integer> NUMBERS = new HashMap<>();

    static {
        for (int month = 1; month <= NAMES.size(); month++) {
            for (String name : NAMES.get(month - 1)) {
                for (int length = 3; length <= name.length(); length++) {
                    // The French "jui" could be June or July, so it is neither.
                    NUMBERS.merge(name.substring(0, length), month, (one, other) -> one.equals(other) ? one : 0);
                }
            }
        }
    }

    private MonthNames() {}

    /** From 1 to 12, or 0 if the name is no month's. */
    static int number(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        Integer number = NUMBERS.get(lower);
        return number != null
                ? number
                : NUMBERS.getOrDefault(
                        ACCENTS.matcher(Normalizer.normalize(lower, Normalizer.Form.NFD))
                                .replaceAll(""),
                        0);
    }
}
