package io.fsgd.table.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Users' text, made fit to compare and to show in a message. */
public final class Text {
    private static final int BRIEF = 80;
    private static final int LISTED = 20;

    private Text() {}

    /** Without the blanks around it, and with its accents composed. */
    public static String clean(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isBlank(text.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(text.charAt(to - 1))) {
            to--;
        }
        String trimmed = text.substring(from, to);
        for (int i = 0; i < trimmed.length(); i++) {
            if (trimmed.charAt(i) >= 0x300) {
                return Normalizer.normalize(trimmed, Normalizer.Form.NFC);
            }
        }
        return trimmed;
    }

    /** The same for names that differ only in case or in stray spaces. */
    public static String fold(String name) {
        if (isFolded(name)) {
            return name;
        }
        String lower = clean(name).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
        StringBuilder folded = new StringBuilder(lower.length());
        for (int i = 0; i < lower.length(); i++) {
            if (!isBlank(lower.charAt(i))) {
                folded.append(lower.charAt(i));
            } else if (!isBlank(lower.charAt(i - 1))) {
                folded.append(' ');
            }
        }
        return folded.toString();
    }

    private static boolean isFolded(String name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c <= ' ' || c > '~' || (c >= 'A' && c <= 'Z')) {
                return false;
            }
        }
        return true;
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }

    public static String brief(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().limit(BRIEF).forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return shown.length() < text.length() ? shown + "..." : shown.toString();
    }

    public static String quote(String text) {
        return "'" + brief(text) + "'";
    }

    public static String list(Collection<String> names) {
        String shown = names.stream().limit(LISTED).map(Text::quote).collect(Collectors.joining(", "));
        return names.size() > LISTED ? shown + " and " + (names.size() - LISTED) + " more" : shown;
    }

    /** The first of some warnings about columns, and a sentence that counts the others. */
    public static List<String> few(List<String> warnings) {
        if (warnings.size() <= LISTED) {
            return warnings;
        }
        List<String> first = new ArrayList<>(warnings.subList(0, LISTED));
        first.add("The like holds for " + count(warnings.size() - LISTED, "more column") + ".");
        return first;
    }

    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** A sentence that suggests the nearest of the names, or nothing if none is near. */
    public static String suggestion(String wrong, Collection<String> names) {
        String folded = fold(brief(wrong));
        String nearest = "";
        int least = Integer.MAX_VALUE;
        for (String name : names) {
            int distance = distance(folded, fold(brief(name)));
            if (distance < least) {
                least = distance;
                nearest = name;
            }
        }
        boolean near = least <= Math.max(2, Math.max(folded.length(), nearest.length()) / 2);
        return near ? " Did you mean " + quote(nearest) + "?" : "";
    }

    /** Levenshtein's distance. */
    private static int distance(String a, String b) {
        int[] costs = new int[b.length() + 1];
        for (int j = 0; j < costs.length; j++) {
            costs[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j < costs.length; j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replaced, Math.min(costs[j], costs[j - 1]) + 1);
            }
        }
        return costs[b.length()];
    }
}
