package io.fsgd.faults;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Broker;
import io.fsgd.testing.ExternalPostgres;
import io.fsgd.testing.Load;
import io.fsgd.testing.Probe;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Two processes of the packaged jar on one PostgreSQL and one broker. The order saves launches, and nothing else. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Execution(ExecutionMode.SAME_THREAD)
class ReplicasIT {
    private static final int MOST_RECORDS = 20_000;

    private static ExternalPostgres postgres;
    private static Broker broker;
    private static ServiceProcess survivor;
    private static ServiceProcess victim;

    @BeforeAll
    static void startBothAtOnceOnAnEmptyDatabase() {
        CompletableFuture<ExternalPostgres> starting = CompletableFuture.supplyAsync(ExternalPostgres::new);
        broker = new Broker();
        postgres = starting.join();
        survivor = launch();
        victim = launch();
    }

    @AfterAll
    static void stop() {
        victim.kill();
        survivor.kill();
        broker.close();
        postgres.close();
    }

    @Test
    @Order(1)
    void oneKilledInMidLoadLeavesAnExactCountAndBothAgree() {
        Probe here = Probe.create(survivor.http());
        Probe there = here.via(victim.http());
        Load load = new Load(here, here, there, there);
        load.awaitAnswers(15);

        victim.kill();
        victim = launch();
        load.stop();

        assertThat(here.observations()).isBetween((long) load.rowsAcknowledged(), (long) load.rowsSent());
        load.retryAll(here);
        assertThat(here.observations()).isEqualTo(load.rowsSent());
        assertThat(here.via(victim.http()).prediction()).isEqualTo(here.prediction());
    }

    @Test
    @Order(2)
    void eachSeesTheOthersWritesAndDeletesWithinASecond() throws InterruptedException {
        Probe here = Probe.create(survivor.http());
        Probe there = here.via(victim.http());
        here.learn(0, 10).expect(200);
        double first = there.prediction();

        there.learn(10, 20).expect(200);
        Thread.sleep(1000);
        assertThat(here.prediction()).isEqualTo(there.prediction()).isNotEqualTo(first);

        here.http().delete(here.path()).expect(204);
        Thread.sleep(1000);
        there.predict().expect(404);
    }

    @Test
    @Order(3)
    void aFrozenReplicaHoldsUpOnlyItsOwnModelAndOnlyForAWhile() throws SQLException {
        FrozenReplica.holdsUpOnlyItsOwnModelAndOnlyForAWhile(postgres, survivor, victim);
    }

    @Test
    @Order(4)
    void aConsumerKilledInMidStreamLosesNoRecordAndRepeatsNone() {
        List<Probe> models = List.of(Probe.create(survivor.http()), Probe.create(survivor.http()));
        eventually().until(() -> consumersWithAPartition() == 2);
        AtomicBoolean killed = new AtomicBoolean();
        CompletableFuture<Integer> stream = CompletableFuture.supplyAsync(() -> {
            int rows = 0;
            for (; !killed.get() && rows < MOST_RECORDS; rows++) {
                for (int partition = 0; partition < Broker.PARTITIONS; partition++) {
                    broker.send(partition, models.get(partition).name(), Probe.rows(rows, rows + 1));
                }
            }
            return rows;
        });
        eventually().until(() -> models.stream().allMatch(model -> model.observations() >= 30));

        victim.kill();
        killed.set(true);

        int rows = stream.join() + 1;
        double expected = Probe.predictionAfter(survivor.http(), rows);
        for (int partition = 0; partition < Broker.PARTITIONS; partition++) {
            Probe model = models.get(partition);
            broker.send(partition, model.name(), Probe.rows(rows - 1, rows));
            eventually().untilAsserted(() -> {
                assertThat(model.observations()).isEqualTo(rows);
                assertThat(model.prediction()).isEqualTo(expected);
            });
        }
        assertThat(broker.deadLetters()).isEmpty();
    }

    private static long consumersWithAPartition() {
        victim.http();
        return broker
                .admin(admin -> admin.describeConsumerGroups(List.of("fsgd"))
                        .describedGroups()
                        .get("fsgd"))
                .members()
                .stream()
                .filter(member -> !member.assignment().topicPartitions().isEmpty())
                .count();
    }

    private static ServiceProcess launch() {
        return ServiceProcess.launch(
                Scratch.directory(),
                "--spring.datasource.url=" + ExternalPostgres.url(postgres.port()),
                FrozenReplica.SETTING,
                "--spring.kafka.bootstrap-servers=" + broker.address(),
                "--spring.kafka.consumer.heartbeat-interval=500ms",
                "--spring.kafka.consumer.properties.session.timeout.ms=6000");
    }
}
