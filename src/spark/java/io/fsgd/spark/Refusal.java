package io.fsgd.spark;

import io.fsgd.learn.DivergedException;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.model.ModelException;
import io.fsgd.table.TableException;
import java.util.function.Supplier;

/** A definition, an option or a row that cannot be used. The message is written for the user. */
public final class Refusal extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
        super(message);
    }

    /** Does some work, and finds a refusal however it comes: from the service's code, or wrapped by Spark from an executor. */
    static <T> T unwrapping(Supplier<T> work) {
        try {
            return work.get();
        } catch (ModelException | TableException | InvalidSpecException | DivergedException e) {
            throw new Refusal(inSparksTerms(String.valueOf(e.getMessage())));
        } catch (Exception e) { // Scala throws checked exceptions without declaring them.
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof Refusal refusal) {
                    throw refusal;
                }
            }
            throw e;
        }
    }

    /** The service's advice names its routes and the parameters of a URL, where the job has a definition and options. */
    static String inSparksTerms(String message) {
        return message.replaceFirst(
                        "replace the feature with PUT .*?\"}\\.", "declare its type in the definition's 'features'.")
                .replace(
                        "Add one row of each class to that.",
                        "The row that was drawn for it could not be read, so mend or remove that class's bad rows.")
                .replaceAll("Row \\d+, column", "In column")
                .replaceAll("\\?(\\w+)=", "the option $1=");
    }
}
