package io.fsgd.bench.operations;

import static io.fsgd.testing.Patience.eventually;

import io.fsgd.testing.Http;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.awaitility.core.ConditionTimeoutException;

/**
 * Kills the packaged jar and its PostgreSQL under several writers, who retry under idempotency keys. Each model must
 * then equal, bit for bit, one that learned the acknowledged batches in a service that nothing disturbed. Arguments: the
 * number of kills (100), and a seed. The exit status is 1 if any model differs.
 */
public final class Torture {
    private static final List<String> DEFINITIONS = List.of(
            "\"loss\": \"squared\"",
            "\"interactions\": [[\"a\", \"b\"]], \"loss\": \"huber\"",
            "\"forgetting\": {\"horizon\": 1}",
            "\"learner\": {\"type\": \"fsgd\"}");

    private final Path dataDir = Scratch.directory();
    private final Map<Kill, Integer> kills = new EnumMap<>(Kill.class);
    private final List<WrittenModel> models = new ArrayList<>();
    private final Random random;
    private ServiceProcess service = ServiceProcess.launch(dataDir);
    private volatile Http http;
    private int killsInMidWrite;

    /** What gets SIGKILL. */
    private enum Kill {
        THE_SERVICE,
        THE_SERVICE_AND_POSTGRESQL,
        POSTGRESQL,
        /** The server then ends every other session, and recovers from its log. */
        POSTGRESQL_SESSIONS;

        /** One in five takes the service along, which is slow to start. */
        static Kill numbered(int number) {
            if (number % 5 == 0) {
                return number % 10 == 0 ? THE_SERVICE_AND_POSTGRESQL : THE_SERVICE;
            }
            return number % 2 == 0 ? POSTGRESQL : POSTGRESQL_SESSIONS;
        }
    }

    private Torture(long seed) {
        random = new Random(seed);
    }

    public static void main(String[] args) throws Exception {
        Torture torture = new Torture(args.length > 1 ? Long.parseLong(args[1]) : 1);
        boolean equal;
        try {
            torture.disturb(args.length > 0 ? Integer.parseInt(args[0]) : 100);
            equal = torture.compare();
        } finally {
            torture.service.close();
        }
        System.exit(equal ? 0 : 1);
    }

    private void disturb(int count) throws Exception {
        http = started(service);
        for (String definition : DEFINITIONS) {
            models.add(new WrittenModel("model-" + models.size(), definition, () -> http, random.nextLong()));
        }
        for (int number = 1; number <= count; number++) {
            awaitProgress();
            Thread.sleep(random.nextInt(200));
            Kill kill = Kill.numbered(number);
            killsInMidWrite += models.stream().anyMatch(WrittenModel::writing) ? 1 : 0;
            kill(kill);
            kills.merge(kill, 1, Integer::sum);
            System.err.println("Kill " + number + ": " + kill);
        }
        awaitProgress();
        for (WrittenModel model : models) {
            model.finish();
        }
    }

    /** Waits until every model has taken more batches than can have been in flight at the last kill. */
    private void awaitProgress() {
        List<Integer> before = models.stream().map(WrittenModel::acknowledged).toList();
        for (int i = 0; i < models.size(); i++) {
            WrittenModel model = models.get(i);
            int needed = before.get(i) + WrittenModel.WRITERS + 1;
            eventually().until(() -> model.acknowledged() >= needed);
        }
    }

    private void kill(Kill kill) throws IOException {
        long pid = Long.parseLong(Files.readAllLines(dataDir.resolve("postgres/cluster/postmaster.pid"))
                .get(0));
        ProcessHandle server = ProcessHandle.of(pid).orElseThrow();
        List<ProcessHandle> sessions = server.children().toList();
        if (kill == Kill.THE_SERVICE || kill == Kill.THE_SERVICE_AND_POSTGRESQL) {
            service.handle().destroyForcibly();
        }
        if (kill == Kill.POSTGRESQL || kill == Kill.THE_SERVICE_AND_POSTGRESQL) {
            server.destroyForcibly();
        }
        if (kill != Kill.THE_SERVICE) {
            sessions.forEach(ProcessHandle::destroyForcibly);
        }
        if (kill == Kill.THE_SERVICE || kill == Kill.THE_SERVICE_AND_POSTGRESQL) {
            service.awaitExit();
            service = ServiceProcess.launch(dataDir);
            http = started(service);
        }
    }

    /** Waits for as long as the process lives, so that one slow start on a busy machine does not waste the run. */
    private static Http started(ServiceProcess process) {
        while (true) {
            try {
                return process.http();
            } catch (ConditionTimeoutException e) {
                System.err.println("The service is still starting.");
            }
        }
    }

    private boolean compare() {
        System.out.println("Kills: " + kills + "; " + killsInMidWrite + " came while a batch was in flight.");
        boolean allEqual = true;
        try (ServiceProcess calm = ServiceProcess.launch(Scratch.directory())) {
            Http undisturbed = started(calm);
            for (WrittenModel model : models) {
                String fault = model.differenceFromReplayOn(undisturbed);
                allEqual &= fault == null;
                System.out.println(model + ": " + (fault == null ? "equal, bit for bit" : fault));
            }
        }
        return allEqual;
    }
}
