package io.fsgd.model.prediction;

import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.model.PredictOptions;
import io.fsgd.model.cache.ModelView;
import io.fsgd.table.Batch;
import java.util.ArrayList;
import java.util.List;

/** The predictions for a batch, each computed when it is asked for, so that a large answer can be streamed. */
public final class Answer {
    private final ModelView model;
    private final Batch batch;
    private final PredictOptions options;
    private final Predictor.Cursor cursor;
    private final List<String> warnings;

    Answer(ModelView model, Batch batch, PredictOptions options) {
        this.model = model;
        this.batch = batch;
        this.options = options;
        this.cursor = model.predictor().open(batch, options.level());
        this.warnings = new ArrayList<>(batch.warnings());
    }

    public ModelView model() {
        return model;
    }

    public PredictOptions options() {
        return options;
    }

    public int size() {
        return batch.size();
    }

    /** The answer for one row, in an object that the next call overwrites. */
    public Prediction predict(int row) {
        return cursor.predict(row);
    }

    /** The id under which a row was remembered. */
    public String id(int row) {
        return batch.id(row);
    }

    /** The warnings for the rows predicted so far. */
    public List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        all.addAll(cursor.warnings());
        return all;
    }

    void warn(List<String> more) {
        warnings.addAll(more);
    }
}
