package io.fsgd.learn.auto;

import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.pairs.ListedPairs;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Support;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Carries what a model has learned over to other features. The rows so far count as having lacked a new feature, and
 * what a dropped one explained is left for the others to take up.
 */
final class FeatureChange {
    /** A rise in the loss by this share is notable. */
    private static final double NOTABLE_RISE = 0.1;

    private final ModelSpec before;
    private final ModelSpec after;
    private final List<Input> inputs;
    private final int[] sources;
    private final List<Input> oldInputs;

    FeatureChange(ModelSpec before, ModelSpec after) {
        this.before = before;
        this.after = after;
        inputs = Input.of(after);
        List<Input> old = Input.of(before);
        oldInputs = old;
        int[] features = before.sourcesOf(after);
        sources = inputs.stream()
                .mapToInt(input -> IntStream.range(0, old.size())
                        .filter(a -> old.get(a).feature() == features[input.feature()]
                                && old.get(a).kind() == input.kind())
                        .findFirst()
                        .orElse(-1))
                .toArray();
    }

    List<Input> inputs() {
        return inputs;
    }

    /** For each new input, its old number, or -1. */
    int[] sources() {
        return sources;
    }

    /** Whether the change does more than add features. */
    boolean needsRefit() {
        int[] features = before.sourcesOf(after);
        return drops()
                || !before.interactions().equals(after.interactions())
                || IntStream.range(0, features.length)
                        .anyMatch(f -> features[f] >= 0
                                && before.features().get(features[f]).monotone()
                                        != after.features().get(f).monotone());
    }

    /**
     * Whether the terms that go explained a notable part of the history's rows. The history knows little of how the other
     * terms could take that part up, so its sample is then the better guide.
     */
    boolean outdatesHistory(Learned learned) {
        RowBuffer sample = learned.past().sample();
        if (!drops() || sample.size() == 0) {
            return false;
        }
        Fit fit = learned.fit();
        Likelihood rows =
                Likelihood.of(before.loss().withConstants(fit.constants()), sample, 0, sample.size(), learned.fence());
        double with = Vectors.dot(rows.weights(), rows.losses(fit.predict(new Design(sample))));
        Learned carried = carried(learned);
        double without = Vectors.dot(
                rows.weights(),
                rows.losses(carried.fit().predict(new Design(carried.past().sample()))));
        return without > (1 + NOTABLE_RISE) * with;
    }

    /** Whether a term goes, or takes another form, so that the others may have to make up for it. */
    private boolean drops() {
        return Arrays.stream(sources).filter(source -> source >= 0).count() < oldInputs.size()
                || IntStream.range(0, sources.length)
                        .anyMatch(a -> sources[a] < 0
                                ? inputs.get(a).isFixed()
                                : !inputs.get(a)
                                        .shaping()
                                        .equals(oldInputs.get(sources[a]).shaping()));
    }

    Learned carried(Learned learned) {
        Layout old = learned.layout();
        List<Axis> axes = IntStream.range(0, inputs.size())
                .mapToObj(a -> sources[a] < 0
                        ? Axis.empty(inputs.get(a))
                        : old.axes().get(sources[a]).movedTo(inputs.get(a)))
                .toList();
        List<Pair> pairs = new ArrayList<>(ListedPairs.of(inputs, after.interactions()));
        List<Integer> kept = Arrays.stream(sources).boxed().toList();
        for (Pair pair : after.interactions().search() ? old.pairs() : List.<Pair>of()) {
            if (Stream.of(pair.first(), pair.second())
                    .allMatch(a ->
                            kept.contains(a) && !inputs.get(kept.indexOf(a)).isShaped())) {
                pairs.add(new Pair(kept.indexOf(pair.first()), kept.indexOf(pair.second())));
            }
        }
        Transfer transfer = new Transfer(old, new Layout(axes, pairs), sources);
        Fit fit = learned.fit().carried(transfer);
        Past past = learned.past();
        History history = past.history().carried(transfer, learned.fit()).recentred(fit.tables());
        if (drops() && history.isEmpty()) {
            // What the other terms and their variances were beside the dropped one says little about what they are
            // without it.
            fit = Fit.none(transfer.to(), after.loss()).withOutputs(fit.outputs(), 0);
        }
        return new Learned(
                fit,
                transfer.sums(learned.counts()),
                drops() ? Support.NONE : learned.support().renumbered(kept::indexOf),
                learned.fence(),
                Arrays.stream(sources)
                        .mapToDouble(source -> source < 0 ? 1 : learned.lacking()[source])
                        .toArray(),
                new Past(history, past.sample().withInputs(inputs, sources), past.unsampled()),
                learned.report());
    }
}
