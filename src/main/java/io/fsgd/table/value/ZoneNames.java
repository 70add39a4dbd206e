package io.fsgd.table.value;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The table of abbreviated time zones. Some have several meanings, as CST has in Chicago and in China. */
final class ZoneNames {
    private static final Map<String, List<Double>> HOURS = new HashMap<>();

    static {
        name(0, "Z", "UT", "UTC", "GMT", "WET");
        name(1, "CET", "MEZ", "MET", "WEST", "WAT", "BST", "IST");
        name(2, "CEST", "MESZ", "MEST", "EET", "SAST", "CAT", "IST");
        name(3, "EEST", "MSK", "EAT", "TRT", "AST");
        name(4, "GST");
        name(5, "PKT");
        name(5.5, "IST");
        name(6, "BST");
        name(7, "ICT", "WIB");
        name(8, "CST", "HKT", "SGT", "MYT", "PHT", "AWST");
        name(9, "JST", "KST");
        name(9.5, "ACST");
        name(10, "AEST");
        name(10.5, "ACDT");
        name(11, "AEDT");
        name(12, "NZST");
        name(13, "NZDT");
        name(-2.5, "NDT");
        name(-3, "ADT", "BRT", "ART");
        name(-3.5, "NST");
        name(-4, "EDT", "AST");
        name(-5, "EST", "CDT");
        name(-6, "CST", "MDT");
        name(-7, "MST", "PDT");
        name(-8, "PST", "AKDT");
        name(-9, "AKST");
        name(-10, "HST");
    }

    private ZoneNames() {}

    private static void name(double hours, String... names) {
        for (String name : names) {
            HOURS.computeIfAbsent(name, key -> new ArrayList<>()).add(hours);
        }
    }

    /** The offsets in seconds that a name can stand for; none if it is not in the table. */
    static List<Integer> offsets(String name) {
        return HOURS.getOrDefault(name.toUpperCase(Locale.ROOT), List.of()).stream()
                .map(hours -> (int) (3600 * hours))
                .toList();
    }
}
