package io.fsgd.learn.paper.answer;

import io.fsgd.learn.Component;
import io.fsgd.learn.Spacing;
import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.paper.input.Effects;
import io.fsgd.learn.term.Spread;
import io.fsgd.learn.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The effects of a categorical feature's levels. */
final class LevelTerm implements Term {

    private final String name;
    private final Levels levels;
    private final double[] effects;
    private final double[] shares;
    private final Spread spread;
    private final double unitVariance;

    /** Takes the variance of the coefficient of a basis function that has been stepped from the first row on. */
    LevelTerm(String name, Effects learned, double totalWeight, double unitVariance) {
        this.name = name;
        this.unitVariance = unitVariance;
        levels = new Levels(learned.levels());
        effects = learned.served();
        shares = Arrays.stream(learned.weights())
                .map(weight -> weight > 0 ? weight / totalWeight : 0)
                .toArray();
        spread = Spread.of(effects, shares);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public double mean() {
        return spread.mean();
    }

    /** The slot of a level; {@link Effects#OTHER} if it has none of its own. */
    int slot(String level) {
        int number = levels.find(level);
        return number == Levels.UNKNOWN ? Effects.OTHER : Effects.FIRST_LEVEL + number;
    }

    /** This term for the feature in cell {@code feature} of a row. */
    Formula.Category formula(int feature) {
        return new Formula.Category(
                new Input(name, feature, Input.Kind.CATEGORICAL, 0),
                List.copyOf(levels.names()),
                IntStream.range(0, effects.length)
                        .mapToDouble(this::contribution)
                        .toArray());
    }

    boolean hasSeen(int slot) {
        return shares[slot] > 0;
    }

    /** The contribution of a slot; that of an average row if no row was ever in it. */
    double contribution(int slot) {
        return hasSeen(slot) ? effects[slot] - spread.mean() : 0;
    }

    @Override
    public Component component(int points, Spacing spacing) {
        List<Integer> slots = new ArrayList<>(
                IntStream.range(Effects.FIRST_LEVEL, effects.length).boxed().toList());
        slots.sort(Comparator.comparing(this::label, Levels.ORDER));
        if (hasSeen(Effects.OTHER)) {
            slots.add(Effects.OTHER);
        }
        return new Component(
                name,
                "categorical",
                List.of(name),
                spread.deviation(),
                slots.stream().map(this::label).toList(),
                null,
                slots.stream().mapToDouble(this::contribution).toArray(),
                slots.stream()
                        .mapToDouble(slot -> contribution(slot) - reach(slot))
                        .toArray(),
                slots.stream()
                        .mapToDouble(slot -> contribution(slot) + reach(slot))
                        .toArray(),
                slots.stream().mapToDouble(slot -> shares[slot]).toArray(),
                hasSeen(Effects.MISSING)
                        ? new Component.Missing(contribution(Effects.MISSING), shares[Effects.MISSING])
                        : null);
    }

    @Override
    public long bytes() {
        return 300 + levels.bytes();
    }

    private String label(int slot) {
        return slot == Effects.OTHER ? Levels.OTHERS : levels.names().get(slot - Effects.FIRST_LEVEL);
    }

    private double reach(int slot) {
        return hasSeen(slot) ? Terms.BAND * Math.sqrt(unitVariance) * Math.sqrt(Math.max(0, 1 / shares[slot] - 1)) : 0;
    }
}
