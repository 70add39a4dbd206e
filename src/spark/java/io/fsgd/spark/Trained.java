package io.fsgd.spark;

import io.fsgd.learn.Learner;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.transfer.ExportWriter;
import java.io.ByteArrayOutputStream;
import java.util.List;

/**
 * A model at the end of its training.
 *
 * @param losses the loss over all the rows in each pass, as the metrics measure it
 */
record Trained(Blueprint blueprint, Learner learner, List<Double> losses, List<String> warnings) {
    /** The document that the service would export after one batch. */
    byte[] export() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ExportWriter.write(Definitions.write(blueprint), learner.observations(), 1, learner, true, out);
        return out.toByteArray();
    }
}
