package io.fsgd.spark;

import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.table.Batch;
import io.fsgd.table.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;
import scala.Function1;
import scala.jdk.javaapi.CollectionConverters;

/** Predicts the rows of a partition. Each comes with the model's inputs as a last column, and leaves with its answer there. */
record Scorer(String definition, Broadcast<byte[]> state, BlockReader reader, StructType inputs)
        implements MapPartitionsFunction<Row, Row> {
    /** Whole rows wait for their answers, and they may be far wider than the inputs. */
    private static final int BLOCK_ROWS = 2048;

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        return rows.hasNext() ? new Answers(rows) : Collections.emptyIterator();
    }

    private final class Answers implements Iterator<Row> {
        private final Function1<Object, Object> toInternal = CatalystTypeConverters.createToCatalystConverter(inputs);
        private final Iterator<Row> rows;
        private final Schema schema;
        private final Predictor predictor;
        private Iterator<Row> answered = Collections.emptyIterator();
        private boolean warned;

        Answers(Iterator<Row> rows) {
            Blueprint blueprint = Definitions.read(definition);
            this.rows = rows;
            this.schema = blueprint.schema(Schema.Purpose.PREDICTIONS, null);
            this.predictor = blueprint
                    .method()
                    .restore(blueprint.spec(), StateCodec.decode(state.value()))
                    .predictor();
        }

        @Override
        public boolean hasNext() {
            return answered.hasNext() || rows.hasNext();
        }

        @Override
        public Row next() {
            if (!answered.hasNext()) {
                answered = nextBlock().iterator();
            }
            return answered.next();
        }

        private List<Row> nextBlock() {
            List<Row> block = new ArrayList<>();
            while (block.size() < BLOCK_ROWS && rows.hasNext()) {
                block.add(rows.next());
            }
            Iterator<InternalRow> cells = block.stream()
                    .map(row -> (InternalRow) toInternal.apply(row.get(row.size() - 1)))
                    .iterator();
            try (Batch batch = reader.read(cells, block.size(), schema)) {
                Predictor.Cursor cursor = predictor.open(batch, null);
                for (int row = 0; row < block.size(); row++) {
                    block.set(row, withAnswer(block.get(row), cursor.predict(row)));
                }
                warnOnce(batch, cursor);
            }
            return block;
        }

        private Row withAnswer(Row row, Prediction prediction) {
            List<Object> cells = new ArrayList<>();
            for (int column = 0; column < row.size() - 1; column++) {
                cells.add(row.get(column));
            }
            List<String> classes = predictor.classes();
            if (classes.isEmpty()) {
                cells.add(prediction.value);
            } else {
                Map<String, Double> probabilities = new LinkedHashMap<>();
                for (int k = 0; k < classes.size(); k++) {
                    probabilities.put(classes.get(k), prediction.probabilities[k]);
                }
                cells.add(classes.get(prediction.label));
                cells.add(CollectionConverters.asScala(probabilities));
            }
            return RowFactory.create(cells.toArray());
        }

        /** A data frame has no place for warnings, so a partition logs those of the first block that has any. */
        private void warnOnce(Batch batch, Predictor.Cursor cursor) {
            if (!warned) {
                Set<String> warnings = new LinkedHashSet<>(batch.warnings());
                warnings.addAll(cursor.warnings());
                warnings.forEach(LoggerFactory.getLogger(AdditiveModel.class)::warn);
                warned = !warnings.isEmpty();
            }
        }
    }
}
