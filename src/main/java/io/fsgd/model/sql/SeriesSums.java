package io.fsgd.model.sql;

import io.fsgd.learn.basis.CosineBasis;
import io.fsgd.learn.basis.HaarBasis;
import io.fsgd.learn.basis.TrigonometricBasis;
import io.fsgd.learn.paper.answer.Formula;
import io.fsgd.learn.paper.input.Axis;
import io.fsgd.model.ModelException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The terms of the paper's learners, with every basis function written out. */
final class SeriesSums {
    /** Each basis function is an expression that an engine has to plan, and to compile. */
    static final int MAX_FUNCTIONS = 10_000;

    private static final double ROOT_TWO = Math.sqrt(2);

    private final Query query;
    private final Cells cells;
    private final Map<Axis, Sql> positions = new HashMap<>();

    private SeriesSums(Query query, Cells cells) {
        this.query = query;
        this.cells = cells;
    }

    /** The intercept and the terms. */
    static List<Sql> of(Query query, Cells cells, Formula formula) {
        long functions =
                formula.sums().stream().mapToLong(sum -> sum.terms().length).sum();
        if (functions > MAX_FUNCTIONS) {
            throw ModelException.invalid("The model's formula has " + functions + " basis functions, and a query may"
                    + " spell out " + MAX_FUNCTIONS + ". The auto learner has no such limit, because it predicts from"
                    + " tables.");
        }
        SeriesSums series = new SeriesSums(query, cells);
        List<Sql> terms = new ArrayList<>(List.of(Sql.of("%s", formula.intercept())));
        for (Formula.Category category : formula.categories()) {
            terms.add(
                    query.element(query.effects(category.effects()), cells.slot(category.input(), category.levels())));
        }
        formula.sums().forEach(sum -> terms.add(series.term(sum)));
        return terms;
    }

    private Sql term(Formula.Sum sum) {
        List<Axis> axes = sum.axes();
        List<Sql> products = new ArrayList<>(List.of(Sql.of("%s", -sum.mean())));
        for (int c = 0; c < sum.coefficients().length; c++) {
            List<Sql> factors = new ArrayList<>(List.of(Sql.of("%s", Query.effect(sum.coefficients()[c]))));
            for (int k = 0; k < axes.size(); k++) {
                factors.add(basisFunction(axes.get(k), sum.terms()[c * axes.size() + k]));
            }
            products.add(Sql.join(" * ", factors));
        }
        Sql missing = Sql.join(
                " OR ",
                axes.stream().map(axis -> Sql.of("%s IS NULL", position(axis))).toList());
        return query.name(Sql.of("CASE WHEN %s THEN %s ELSE %s END", missing, sum.whenMissing(), Sql.sum(products)));
    }

    /** A column of {@link Axis#position}. */
    private Sql position(Axis axis) {
        return positions.computeIfAbsent(axis, key -> {
            Sql value = cells.value(axis.input());
            Sql within = axis.cyclic() ? value : Sql.clamp(value, axis.min(), axis.max());
            return query.name(Sql.of("(%s - %s) / %s", within, axis.min(), axis.max() - axis.min()));
        });
    }

    /** Term {@code j} of an axis's basis, from 1. */
    private Sql basisFunction(Axis axis, int j) {
        Sql u = position(axis);
        if (axis.basis() instanceof TrigonometricBasis) {
            return j % 2 == 1
                    ? Sql.of("%s * sin(%s * %s)", ROOT_TWO, Math.PI * (j + 1), u)
                    : Sql.of("%s * cos(%s * %s)", ROOT_TWO, Math.PI * j, u);
        }
        if (axis.basis() instanceof CosineBasis) {
            return Sql.of("%s * cos(%s * %s)", ROOT_TWO, Math.PI * j, u);
        }
        if (axis.basis() instanceof HaarBasis) {
            int count = Integer.highestOneBit(j);
            int left = 2 * (j - count);
            return Sql.of(
                    "CASE LEAST(floor(%1$s * %2$s), %2$s - 1) WHEN %3$s THEN %4$s WHEN %3$s + 1 THEN -%4$s ELSE 0 END",
                    u, 2 * count, left, Math.sqrt(count));
        }
        throw ModelException.invalid("The basis '" + axis.basis().name() + "' has no form in SQL.");
    }
}
