package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.learn.Feature;
import io.fsgd.table.Conventions.Column;
import io.fsgd.table.convert.BatchBuilder;
import io.fsgd.table.text.Text;
import java.net.URLEncoder;
import java.util.stream.Collectors;

/** Sentences that show the way on from a refused cell. Each starts with a space, and is empty if it does not apply. */
final class Advice {
    private Advice() {}

    /** For a value that does not suit a type which the user never chose. */
    static String onType(Schema schema, TableException refusal) {
        String column = refusal.column();
        if (column == null
                || refusal.expected() == null
                || !Column.INFERRED.equals(schema.conventions().of(column).typing())) {
            return "";
        }
        return schema.features().stream()
                .filter(feature -> feature.name().equals(column))
                .map(feature -> " Its type, " + feature.type().label()
                        + ", was inferred. If that is wrong, replace the feature with"
                        + " PUT /api/v1/models/{name}/features/"
                        + URLEncoder.encode(Text.brief(column), UTF_8).replace("+", "%20")
                        + " and a body such as {\"type\": \"categorical\"}.")
                .collect(Collectors.joining());
    }

    /** As {@link #onType}, for the batch from which the type is being inferred. */
    static String onNewType(Feature feature) {
        return " Its type, " + feature.type().label()
                + ", was inferred from this batch. If that is wrong, declare its type in the model's 'features'.";
    }

    /** For a target that holds so many different words. */
    static String onLoss(Schema schema, long classes) {
        if (classes > 2) {
            return " The target holds " + (classes > 20 ? "many" : classes)
                    + " different words. For several classes, create the model with \"loss\": \"multinomial\".";
        }
        if (classes > 0 && schema.hasClasses() && schema.frequency() != null) {
            return " For a target of words, name one as 'positiveClass' in the model's definition.";
        }
        return classes == 0 || schema.hasClasses()
                ? ""
                : " The target holds words. For two classes, create the model with \"loss\": \"logistic\" and name one as"
                        + " 'positiveClass'; for more, with \"loss\": \"multinomial\".";
    }

    static String onSkipping(BatchBuilder.Tally tally) {
        return tally.unreadable() == 0 || tally.unreadable() >= tally.readable()
                ? ""
                : " Add ?onError=skip to leave out the " + Text.count(tally.unreadable(), "row")
                        + " that cannot be read, and take the other " + tally.readable() + ".";
    }
}
