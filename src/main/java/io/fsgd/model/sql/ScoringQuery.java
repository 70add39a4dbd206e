package io.fsgd.model.sql;

import io.fsgd.learn.Feature;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.fitted.FittedPredictor;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.paper.answer.PaperPredictor;
import io.fsgd.model.ModelException;
import io.fsgd.model.Names;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.table.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One SELECT that gives a table's columns and a model's prediction for each of its rows. */
public final class ScoringQuery {
    private static final int MAX_TABLE_LENGTH = 1000;

    /** One part of a table's name with what follows it: in double quotes if it holds a dot, and otherwise as it is. */
    private static final Pattern PART = Pattern.compile("\\G(?:\"((?:[^\"]|\"\")++)\"|([^.]++))(\\.|\\z)");

    private final Query query;
    private final Dialect dialect;
    private final Set<String> modelColumns;

    private ScoringQuery(Dialect dialect, Blueprint model) {
        this.query = new Query(dialect);
        this.dialect = dialect;
        this.modelColumns = Stream.concat(
                        Stream.of(model.definition().target(), model.spec().offset()),
                        model.spec().features().stream().map(Feature::name))
                .filter(Objects::nonNull)
                .map(dialect::columnKey)
                .collect(Collectors.toSet());
    }

    /**
     * Writes the query, or refuses with the reason before anything is written.
     *
     * @param table the table's name as a request gives it, with its schema before a dot if it has one
     */
    public static void write(Blueprint model, Predictor predictor, Dialect dialect, String table, Appendable out)
            throws IOException {
        String quoted = quoteTable(table, dialect);
        ScoringQuery scoring = new ScoringQuery(dialect, model);
        List<Sql> sums = scoring.sums(model, predictor);
        if (predictor.classes().isEmpty()) {
            scoring.output("prediction", dialect.toDouble(response(model.spec(), sums.get(0))));
        } else {
            scoring.chooseClass(predictor.classes(), sums);
        }
        scoring.query.write(quoted, out);
    }

    /** A column for each output, on the link scale. */
    private List<Sql> sums(Blueprint model, Predictor predictor) {
        Cells cells = new Cells(query, model.schema(Schema.Purpose.PREDICTIONS, null));
        List<List<Sql>> outputs;
        if (predictor instanceof FittedPredictor tables) {
            outputs = TableSums.of(query, cells, tables.fitted());
        } else if (predictor instanceof PaperPredictor series) {
            outputs = List.of(SeriesSums.of(query, cells, series.formula()));
        } else {
            throw ModelException.invalid("The learner of model '" + model.name() + "' has no form in SQL.");
        }
        String offset = model.spec().offset();
        List<Sql> last = offset == null ? List.of() : List.of(Sql.of("COALESCE(%s, 0)", cells.number(offset)));
        return outputs.stream()
                .map(terms -> query.name(
                        Sql.sum(Stream.concat(terms.stream(), last.stream()).toList())))
                .toList();
    }

    private static Sql response(ModelSpec spec, Sql sum) {
        Sql bounded = Sql.clamp(sum, -PortableMath.MAX_EXPONENT, PortableMath.MAX_EXPONENT);
        return switch (spec.loss().linkFunction()) {
            case IDENTITY -> sum;
            case LOG -> Sql.of("exp(%s)", bounded);
            case LOGIT -> Sql.of("1 / (1 + exp(-%s))", bounded);
            case SOFTMAX -> throw new IllegalArgumentException("A softmax needs classes.");
        };
    }

    /** The softmax. The largest sum is taken off each first, so that no exponential overflows. */
    private void chooseClass(List<String> classes, List<Sql> sums) {
        Sql largest = sums.size() == 1 ? sums.get(0) : query.name(Sql.of("GREATEST(%s)", Sql.join(", ", sums)));
        List<Sql> odds = sums.stream()
                .map(sum -> query.name(Sql.of("exp(GREATEST(%s - %s, %s))", sum, largest, -PortableMath.MAX_EXPONENT)))
                .toList();
        Sql total = query.name(Sql.sum(odds));
        List<Sql> cases = new ArrayList<>();
        for (int k = 0; k < classes.size(); k++) {
            if (!dialect.canHold(classes.get(k))) {
                throw ModelException.invalid("The class " + Names.quote(classes.get(k)) + " has a character that "
                        + dialect.name() + " lacks.");
            }
            cases.add(Sql.of("WHEN %s = %s THEN %s", sums.get(k), largest, dialect.text(classes.get(k))));
        }
        output("label", Sql.of("CASE %s END", Sql.join(" ", cases)));
        output("prediction", Sql.of("1 / %s", total));
        for (int k = 0; k < classes.size(); k++) {
            output("probabilities." + classes.get(k), Sql.of("%s / %s", odds.get(k), total));
        }
    }

    /** A target named {@code label} would otherwise be read in place of the label that is predicted. */
    private void output(String name, Sql expression) {
        query.output(modelColumns.contains(dialect.columnKey(name)) ? "fsgd_" + name : name, expression);
    }

    private static String quoteTable(String table, Dialect dialect) {
        List<String> parts = new ArrayList<>();
        Matcher part = PART.matcher(table);
        while (table.length() <= MAX_TABLE_LENGTH && part.find()) {
            parts.add(dialect.identifier(
                    part.group(1) == null ? part.group(2) : part.group(1).replace("\"\"", "\"")));
            if (part.group(3).isEmpty()) {
                return String.join(".", parts);
            }
        }
        throw new ModelException(
                ModelException.Kind.MALFORMED,
                "The parameter 'table' is " + Names.quote(table)
                        + "; give a name such as sales or shop.sales, of up to " + MAX_TABLE_LENGTH
                        + " characters. Put a part that holds a dot in double quotes.");
    }
}
