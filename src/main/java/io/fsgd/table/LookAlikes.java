package io.fsgd.table;

import io.fsgd.table.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Finds levels that are probably one category typed in two ways, such as North and NORTH. They are never joined. */
final class LookAlikes {
    /** Among more levels than this, which are then mostly codes, two may look alike by chance. */
    private static final int MOST_LEVELS = 1000;

    private LookAlikes() {}

    /** A warning for each feature that has such levels. */
    static List<String> warnings(Batch batch) {
        List<String> warnings = new ArrayList<>();
        for (int feature = 0; feature < batch.features().size(); feature++) {
            String name = batch.features().get(feature).name();
            firstPair(batch.levels(feature))
                    .ifPresent(pair -> warnings.add("Column " + Text.quote(name) + " has both " + pair
                            + ", which are learned as two levels. If they mean the same, spell them alike."));
        }
        return Text.few(warnings);
    }

    private static Optional<String> firstPair(List<String> levels) {
        if (levels.size() > MOST_LEVELS) {
            return Optional.empty();
        }
        Map<String, String> seen = new HashMap<>();
        for (String level : levels) {
            String earlier = seen.putIfAbsent(plain(level), level);
            if (earlier != null) {
                return Optional.of(Text.quote(earlier) + " and " + Text.quote(level));
            }
        }
        return Optional.empty();
    }

    /** Without its case, the width of its letters, and a full stop at its end. */
    private static String plain(String level) {
        String folded = Normalizer.normalize(level, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        return folded.endsWith(".") ? folded.substring(0, folded.length() - 1) : folded;
    }
}
