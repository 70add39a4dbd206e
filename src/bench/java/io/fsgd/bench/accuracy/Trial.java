package io.fsgd.bench.accuracy;

import io.fsgd.learn.Forgetting;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.auto.AutoMethod;
import java.util.stream.IntStream;

/** One model trained on one data set, and scored on rows that it has not seen. */
final class Trial {
    private static final double LEVEL = 0.9;

    private final DataSet data;
    private final Learner learner;
    private double totalLoss;
    private int covered;
    private int scored;

    private Trial(DataSet data, Interactions interactions, Forgetting forgetting) {
        this.data = data;
        learner = new AutoMethod().create(new ModelSpec(data.features(), data.loss(), null, interactions, forgetting));
    }

    /** Holds out every fifth row, and learns the rest as one batch. */
    static Trial holdOut(DataSet data, Interactions interactions, Order order) {
        Trial trial = new Trial(data, interactions, null);
        int size = data.rows().size();
        trial.learner.learn(data.pick(IntStream.range(0, size).filter(i -> i % 5 != 4)), order);
        trial.score(data.pick(IntStream.range(0, size).filter(i -> i % 5 == 4)));
        return trial;
    }

    /** Learns the first half, then predicts and learns one block after another. */
    static Trial stream(DataSet data, int block) {
        Trial trial = new Trial(data, Interactions.AUTO, new Forgetting(block, null));
        int size = data.rows().size();
        trial.learner.learn(data.pick(IntStream.range(0, size / 2)), Order.DEFAULT);
        for (int from = size / 2; from < size; from += block) {
            Rows rows = data.pick(IntStream.range(from, Math.min(size, from + block)));
            trial.score(rows);
            trial.learner.learn(rows, Order.DEFAULT);
        }
        return trial;
    }

    /** RMSE, log loss, or root mean Poisson deviance. */
    double loss() {
        return data.loss().name().equals("logistic") ? totalLoss / scored : Math.sqrt(2 * totalLoss / scored);
    }

    /** The share of targets inside their 90% intervals; NaN unless the loss is squared. */
    double coverage() {
        return hasIntervals() ? (double) covered / scored : Double.NaN;
    }

    private boolean hasIntervals() {
        return data.loss().name().equals("squared");
    }

    private void score(Rows rows) {
        Predictor.Cursor cursor = learner.predictor().open(rows, hasIntervals() ? LEVEL : null);
        for (int row = 0; row < rows.size(); row++) {
            Prediction prediction = cursor.predict(row);
            double y = data.target(rows, row);
            totalLoss += data.loss().value(y, data.loss().link(prediction.value));
            covered += prediction.lower <= y && y <= prediction.upper ? 1 : 0;
            scored++;
        }
    }
}
