package io.fsgd.spark;

import io.fsgd.table.ReadOptions;
import io.fsgd.table.text.Text;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Those of the service's options for reading rows that apply to typed columns, in a form that can go to an executor. */
record ReadSettings(Map<String, String> given) implements Serializable {
    static final List<String> NAMES = List.of("onError", "decimal", "dateOrder", "yearsFrom", "epoch");
    static final ReadSettings NONE = new ReadSettings(Map.of());

    ReadSettings {
        given = new HashMap<>(given);
        for (String name : given.keySet()) {
            if (!NAMES.contains(name)) {
                throw new Refusal("There is no option " + Text.quote(name) + " for reading rows; they are "
                        + Text.list(NAMES) + ".");
            }
        }
        ReadOptions.of(given::get);
    }

    ReadOptions options() {
        return ReadOptions.of(given::get);
    }

    /** Every row gets a prediction, so none can be skipped. */
    ReadSettings forPredictions() {
        Map<String, String> rest = new HashMap<>(given);
        rest.remove("onError");
        return new ReadSettings(rest);
    }
}
