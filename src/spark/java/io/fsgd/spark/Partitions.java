package io.fsgd.spark;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.Pass;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.table.Batch;
import io.fsgd.table.Schema;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import scala.Tuple2;

/**
 * Makes passes over rows where they lie. Only summaries travel, and they are merged in the order of their partitions, so
 * neither timing nor a task that is run again changes the result.
 */
final class Partitions {
    /** The driver receives at most this many summaries in a pass. More are first merged on the executors. */
    private static final int MOST_AT_THE_DRIVER = 8;

    private final JavaRDD<InternalRow> rows;
    private final BlockReader reader;
    private final String definition;

    /** What a pass has found in some rows, and how many it has left out. */
    record Result(Pass.Findings findings, long skipped) {
        private byte[] encode() {
            return StateCodec.encode(
                    new State().put("findings", findings.state()).put("skipped", skipped));
        }
    }

    Partitions(Dataset<Row> rows, BlockReader reader, Blueprint blueprint) {
        this.rows = rows.queryExecution().toRdd().toJavaRDD();
        this.reader = reader;
        this.definition = Definitions.write(blueprint);
    }

    Result summarise(Pass pass) {
        Broadcast<byte[]> state =
                JavaSparkContext.fromSparkContext(rows.context()).broadcast(StateCodec.encode(pass.state()));
        try {
            Worker worker = new Worker(definition, state, reader);
            JavaRDD<byte[]> summaries = rows.mapPartitions(
                    own -> List.<byte[]>of(worker.summarise(own)).iterator());
            if (summaries.getNumPartitions() > MOST_AT_THE_DRIVER) {
                summaries = summaries
                        .mapToPair(summary -> new Tuple2<>(TaskContext.getPartitionId(), summary))
                        .repartitionAndSortWithinPartitions(new HashPartitioner(MOST_AT_THE_DRIVER))
                        .values()
                        .mapPartitions(some -> List.of(worker.merge(some)).iterator());
            }
            return merge(pass, summaries.collect().iterator());
        } finally {
            state.unpersist(false);
        }
    }

    private static Result merge(Pass pass, Iterator<byte[]> summaries) {
        Pass.Findings findings = pass.none();
        long skipped = 0;
        while (summaries.hasNext()) {
            State summary = StateCodec.decode(summaries.next());
            findings = findings.merge(pass.restoreFindings(summary.child("findings")));
            skipped += summary.count("skipped");
        }
        return new Result(findings, skipped);
    }

    /** All that an executor needs for one pass. */
    private record Worker(String definition, Broadcast<byte[]> state, BlockReader reader) implements Serializable {
        byte[] summarise(Iterator<InternalRow> rows) {
            return Refusal.unwrapping(() -> {
                Blueprint blueprint = Definitions.read(definition);
                Schema schema = Trainer.settled(blueprint);
                Pass pass = pass(blueprint);
                Pass.Findings findings = pass.none();
                long skipped = 0;
                while (rows.hasNext()) {
                    try (Batch block = reader.read(rows, reader.blockRows(), schema)) {
                        findings = pass.add(findings, block);
                        skipped += block.skipped();
                    }
                }
                return new Result(findings, skipped).encode();
            });
        }

        byte[] merge(Iterator<byte[]> summaries) {
            return Partitions.merge(pass(Definitions.read(definition)), summaries)
                    .encode();
        }

        private Pass pass(Blueprint blueprint) {
            return Pass.restore(blueprint.spec(), StateCodec.decode(state.value()));
        }
    }
}
