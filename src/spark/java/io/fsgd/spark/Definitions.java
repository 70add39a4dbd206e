package io.fsgd.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.learn.auto.Passes;
import io.fsgd.model.Documents;
import io.fsgd.model.ModelException;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition;
import io.fsgd.table.Limits;

/** Reads a definition as the service does, and refuses what cannot be learned from rows that have no order. */
final class Definitions {
    private static final Documents DOCUMENTS = new Documents(Limits.DEFAULT.jsonDepth());
    private static final String NO_TIME = "none";

    private Definitions() {}

    static Blueprint ofNew(String json) {
        Definition given;
        try {
            given = DOCUMENTS.bind(
                    DOCUMENTS.parse(json.getBytes(UTF_8), ModelException.Kind.MALFORMED), Definition.class);
        } catch (ModelException e) {
            throw new Refusal(String.valueOf(e.getMessage()).replace("The body", "The definition"));
        }
        if ((given.time() != null && !given.time().equals(NO_TIME))
                || (given.series() != null && !given.series().isEmpty())
                || given.holidays() != null) {
            throw new Refusal(
                    "'time', 'series' and 'holidays' make a model that forecasts, which must learn its rows"
                            + " one after another. Leave them out, or train in the service; a timestamp is a feature all the same.");
        }
        Blueprint blueprint = Blueprint.ofNew(given.edit(draft -> draft.time = NO_TIME));
        Object learner = blueprint.method().settings().get("type");
        if (!"auto".equals(learner)) {
            throw new Refusal("The " + learner + " learner takes a step for each row in turn, so its work cannot be"
                    + " shared. Leave 'learner' out, or train in the service.");
        }
        Passes.check(blueprint.spec());
        return blueprint;
    }

    static String write(Blueprint blueprint) {
        return DOCUMENTS.write(blueprint.definition());
    }

    /** Reads what {@link #write} wrote. */
    static Blueprint read(String json) {
        return Blueprint.of(DOCUMENTS.readStored(json, Definition.class));
    }
}
