package io.fsgd.bench.speed;

import io.fsgd.bench.speed.Report.Target;
import io.fsgd.bench.speed.Run.Round;
import java.util.List;
import java.util.concurrent.FutureTask;

/** How time and heap grow with a batch that {@code fsgd} learns over HTTP. */
final class Scaling {
    private static final int TIMES = 10;

    /** Flat, but for what one request holds at the moment of a reading. */
    private static final Target FLAT = Target.atMost(1.2);

    private Scaling() {}

    static void measure(Run run) throws Exception {
        run.report.values(
                "`fsgd`, time for ten times the rows; the target is the growth in basis terms",
                "s",
                run.alternate(1, () -> seconds(run, Workload.NARROW, TIMES), () -> seconds(run, Workload.NARROW, 1)),
                Target.atMost((double) Peer.terms((long) TIMES * run.rows) / (double) Peer.terms(run.rows)));
        run.report.values(
                "`fsgd`, time for eight times the features",
                "s",
                run.alternate(1, () -> seconds(run, Workload.WIDE, 1), () -> seconds(run, Workload.NARROW, 1)),
                Target.atMost((double) Workload.WIDE.width() / Workload.NARROW.width()));
        run.report.values(
                "`" + run.learner + "`, peak live heap for ten times the rows",
                "MB",
                List.of(new Round<>(peakHeap(run, TIMES, 1), peakHeap(run, 1, TIMES))),
                FLAT);
    }

    private static double seconds(Run run, Workload table, int times) throws Exception {
        return (double) run.train(table, "fsgd", times).wallNanos() / 1e9;
    }

    /** The greatest of readings taken one after another while the batches are posted. */
    private static double peakHeap(Run run, int times, int batches) throws Exception {
        FutureTask<Void> training = new FutureTask<>(() -> {
            for (int batch = 0; batch < batches; batch++) {
                run.train(Workload.NARROW, run.learner, times);
            }
            return null;
        });
        new Thread(training).start();
        double peak = 0;
        do {
            peak = Math.max(peak, run.service().liveHeap());
        } while (!training.isDone());
        training.get();
        return peak;
    }
}
