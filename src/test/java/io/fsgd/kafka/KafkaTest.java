package io.fsgd.kafka;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.testing.Broker;
import io.fsgd.testing.DatabaseProxy.Loss;
import io.fsgd.testing.Probe;
import io.fsgd.testing.ProductionTest;
import io.fsgd.testing.Sales;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.kafka.listener.MessageListenerContainer;
import tools.jackson.databind.JsonNode;

class KafkaTest extends ProductionTest {
    @Autowired
    private ObservationListener listener;

    @Autowired
    private MessageListenerContainer consumers;

    private Probe model;

    @BeforeEach
    void createAModel() {
        model = Probe.create(http);
    }

    @Test
    void aRecordMayHoldAnArrayOrOneRowOrLinesOfRows() {
        send(0, 10);
        BROKER.send(0, model.name(), Probe.rows(10, 11).replaceAll("[\\[\\]]", ""));
        BROKER.send(
                0, model.name(), Probe.rows(11, 20).replaceAll("[\\[\\]]", "").replace("},", "}\n"));

        assertLearnedOnce(20);
    }

    @Test
    void recordsMayHoldClassesAndFrequencies() {
        http.postJson("/api/v1/models", """
                {"name": "votes", "target": "y", "loss": "multinomial", "frequency": "n",
                 "features": [{"name": "x"}]}""").expect(201);
        BROKER.send(0, "votes", "[{\"x\": 1, \"y\": \"red\", \"n\": 100}, {\"x\": 1, \"y\": \"green\", \"n\": 200}]");
        BROKER.send(0, "votes", "{\"x\": 1, \"y\": \"blue\", \"n\": 700}");

        Probe votes = new Probe(http, "votes");
        eventually().until(() -> votes.observations() == 3);
        assertThat(votes.predict().json().required("label").asString()).isEqualTo("blue");
        assertThat(votes.prediction()).isBetween(0.68, 0.72);
    }

    @Test
    void seriesThatAreLearnedFromRecordsGetTheForecastsOfThoseLearnedOverHttp() {
        Sales posted = Sales.create(http, "posted-sales");
        Sales streamed = Sales.create(http, "streamed-sales");
        for (String batch : Sales.BATCHES) {
            posted.learn(batch);
            BROKER.send(0, streamed.name(), batch);
        }

        JsonNode expected = posted.forecasts();
        assertThat(expected.required("forecasts")).hasSize(4 * 7);
        long rows = new Probe(http, posted.name()).observations();
        eventually().until(() -> new Probe(http, streamed.name()).observations() == rows);
        eventually().untilAsserted(() -> assertThat(streamed.forecasts()).isEqualTo(expected));
    }

    @Test
    void badRecordsBecomeDeadLettersWithTheReasonAndTheStreamGoesOn() {
        int earlier = BROKER.deadLetters().size();
        String halfBad = "[{\"x\": 0.5, \"y\": 1}, {\"x\": \"warm\", \"y\": 1}]";
        long unreadable = BROKER.send(0, model.name(), halfBad).offset();
        long malformed = BROKER.send(0, model.name(), "{\"x\": ").offset();
        long unknown = BROKER.send(0, "no\0such", Probe.rows(0, 1)).offset();
        long keyless = BROKER.send(0, null, Probe.rows(0, 1)).offset();
        long tombstone = BROKER.send(0, model.name(), null).offset();
        long huge = BROKER.send(0, "none", "x".repeat(2_000_000)).offset();
        send(0, 10);

        assertLearnedOnce(10);

        List<ConsumerRecord<String, String>> letters = BROKER.deadLetters();
        assertThat(letters).hasSize(earlier + 6);
        assertThat(letter(letters, unreadable).key()).isEqualTo(model.name());
        assertThat(letter(letters, unreadable).value()).isEqualTo(halfBad);
        assertThat(reason(letters, unreadable)).contains("warm", "'x'");
        assertThat(reason(letters, malformed)).contains("JSON");
        assertThat(reason(letters, unknown)).contains("no model named");
        assertThat(reason(letters, keyless)).contains("name as its key");
        assertThat(reason(letters, tombstone)).contains("rows in JSON");
        assertThat(reason(letters, huge)).contains("no model named", "too large to copy");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void anOutageIsWaitedOutAndMakesNoDeadLetter(CapturedOutput log) {
        int earlier = BROKER.deadLetters().size();

        NETWORK.cut();
        send(0, 10);
        send(10, 20);
        eventually().until(() -> log.getAll().contains("will be tried again"));
        restoreTheNetwork();

        assertLearnedOnce(20);
        assertThat(BROKER.deadLetters()).hasSize(earlier);
    }

    @ParameterizedTest
    @EnumSource
    void aCommitOfUnknownOutcomeIsLearnedOnce(Loss loss) {
        NETWORK.loseAtNextCommit(loss);
        send(0, 10);
        send(10, 20);

        assertLearnedOnce(20);
    }

    @Test
    void aRecordThatManyConsumersHoldAtOnceIsLearnedOnce() {
        consumers.stop();
        ConsumerRecord<String, byte[]> record = new Delivery(send(0, 10), model.name(), Probe.rows(0, 10));
        try {
            Stream.generate(() -> CompletableFuture.runAsync(
                            () -> listener.onMessage(record), task -> new Thread(task).start()))
                    .limit(8)
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            consumers.start();
        }
        send(10, 20);

        assertLearnedOnce(20);
    }

    @Test
    void aRecordThatMeetsAFullHeapIsTriedAgainAndMakesNoDeadLetter() {
        int earlier = BROKER.deadLetters().size();
        consumers.stop();
        ConsumerRecord<String, byte[]> record = new Delivery(send(0, 10), model.name(), Probe.rows(0, 10)) {
            /** Asked for inside the commit. */
            @Override
            public long timestamp() {
                throw new OutOfMemoryError("Java heap space");
            }
        };
        try {
            assertThatThrownBy(() -> listener.onMessage(record)).hasMessageContaining("ran out of memory");
        } finally {
            consumers.start();
        }

        assertLearnedOnce(10);
        assertThat(BROKER.deadLetters()).hasSize(earlier);
    }

    @Test
    void aModelTooLargeIsADeadLetterAndTheStreamGoesOn() {
        http.postJson("/api/v1/models", """
                {"name": "vast", "target": "y", "loss": "multinomial",
                 "features": [{"name": "id", "type": "categorical"}]}""").expect(201);
        String rows = IntStream.range(0, 30_000)
                .mapToObj(row -> "{\"id\":\"v" + row + "\",\"y\":\"k" + row % 100 + "\"}")
                .collect(Collectors.joining("\n"));

        long offset = BROKER.send(0, "vast", rows).offset();
        send(0, 10);

        assertLearnedOnce(10);
        assertThat(BROKER.deadLetters())
                .filteredOn(letter -> "vast".equals(letter.key()))
                .singleElement()
                .satisfies(letter -> assertThat(reason(List.of(letter), offset)).contains("fsgd.limits.model-size"));
    }

    @Test
    void aDatabaseRestoredFromABackUpLearnsAgainWhatItLost() {
        long offset = send(0, 10).offset();
        assertLearnedOnce(10);
        http.postJson(model.path() + "/snapshots", "{\"label\": \"backup\"}").expect(201);
        send(10, 20);
        assertLearnedOnce(20);

        consumers.stop();
        http.postJson(model.path() + "/snapshots/backup/restore", "").expect(200);
        POSTGRES.jdbc()
                .sql("update kafka_offset set next_offset = ? where partition = 0")
                .param(offset + 1)
                .update();
        consumers.start();

        assertLearnedOnce(20);
    }

    @Test
    void aBackUpFromBeforeAPartitionsFirstRecordLearnsThatPartitionAgain() {
        http.postJson(model.path() + "/observations", Probe.rows(0, 10)).expect(200);
        http.postJson(model.path() + "/snapshots", "{\"label\": \"backup\"}").expect(201);
        BROKER.send(1, model.name(), Probe.rows(10, 20));
        assertLearnedOnce(20);

        consumers.stop();
        http.postJson(model.path() + "/snapshots/backup/restore", "").expect(200);
        POSTGRES.jdbc().sql("delete from kafka_offset where partition = 1").update();
        consumers.start();

        assertLearnedOnce(20);
    }

    @Test
    void whereTheStartIsNotWantedTheGroupsOffsetIsStoredAtOnce(@Autowired Progress progress) {
        // No consumer has this partition, and the listener needs nothing else until it gets a record.
        TopicPartition unread = new TopicPartition(Broker.TOPIC, Broker.PARTITIONS);

        new ObservationListener(null, progress, null, false).onPartitionsAssigned(Map.of(unread, 7L), null);

        progress.forget(unread.partition());
        assertThat(POSTGRES.jdbc()
                        .sql("select next_offset from kafka_offset where partition = ?")
                        .param(unread.partition())
                        .query(Long.class)
                        .single())
                .isEqualTo(7);
    }

    @Test
    void aDatabaseThatLosesCommitsUnderARunningConsumerLearnsThemAgainInOrder() {
        long offset = send(0, 10).offset();
        assertLearnedOnce(10);
        http.postJson(model.path() + "/snapshots", "{\"label\": \"standby\"}").expect(201);
        send(10, 20);
        assertLearnedOnce(20);

        http.postJson(model.path() + "/snapshots/standby/restore", "").expect(200);
        POSTGRES.jdbc()
                .sql("update kafka_offset set next_offset = ? where partition = 0")
                .param(offset + 1)
                .update();
        send(20, 30);

        assertLearnedOnce(30);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aConsumerThatStartsDuringAnOutageDoesNotTrustTheGroupAndShowsItsLag(CapturedOutput log) {
        model.learn(0, 10).expect(200);
        http.postJson(model.path() + "/snapshots", "{\"label\": \"backup\"}").expect(201);
        long offset = send(10, 20).offset();
        assertLearnedOnce(20);
        consumers.stop();
        http.postJson(model.path() + "/snapshots/backup/restore", "").expect(200);
        POSTGRES.jdbc()
                .sql("update kafka_offset set next_offset = ? where partition = 0")
                .param(offset)
                .update();
        send(20, 30);

        NETWORK.cut();
        consumers.start();
        eventually().until(() -> log.getAll().contains("until the stored offsets can be read"));
        awaitIngestion("lagging", 503);
        assertThat(metric("fsgd.kafka.lag.records")).isEqualTo(1);
        assertThat(metric("fsgd.kafka.lag")).isGreaterThanOrEqualTo(2);
        restoreTheNetwork();

        assertLearnedOnce(30);
        awaitIngestion("running", 200);
    }

    @Test
    void aConsumerThatIsDeniedTheTopicSaysSoAndGoesOnOnceItIsAllowed() {
        ResourcePattern topic = new ResourcePattern(ResourceType.TOPIC, Broker.TOPIC, PatternType.LITERAL);
        List<AclBinding> allButRead = List.of(
                new AclBinding(topic, new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.ALLOW)),
                new AclBinding(
                        topic, new AccessControlEntry("User:*", "*", AclOperation.READ, AclPermissionType.DENY)));

        BROKER.admin(admin -> admin.createAcls(allButRead).all());
        try {
            awaitIngestion("refused", 503);
            send(0, 10);
            assertThat(metric("fsgd.kafka.consumer.up")).isZero();
            anonymous.get("/actuator/health").expect(503);
            readiness().expect(200);
            assertThat(model.observations()).isZero();
        } finally {
            BROKER.admin(
                    admin -> admin.deleteAcls(List.of(AclBindingFilter.ANY)).all());
        }

        assertLearnedOnce(10);
        awaitIngestion("running", 200);
        assertThat(metric("fsgd.kafka.consumer.up")).isOne();
    }

    @Test
    void consumersThatAnErrorHasStoppedAreStartedAgain() {
        consumers.stop();
        awaitIngestion("stopped", 503);
        consumers.start();

        consumers.stopAbnormally(() -> {});
        send(0, 10);

        assertLearnedOnce(10);
    }

    @Test
    void aTopicThatIsCreatedAgainIsReadFromItsStart() {
        send(0, 10);
        assertLearnedOnce(10);

        consumers.stop();
        BROKER.admin(admin -> admin.deleteTopics(List.of(Broker.TOPIC)).all());
        BROKER.admin(admin -> admin.createTopics(List.of(new NewTopic(Broker.TOPIC, Broker.PARTITIONS, (short) 1)))
                .all());
        consumers.start();

        assertThat(send(10, 20).offset()).isZero();
        assertLearnedOnce(20);
    }

    @ParameterizedTest
    @CsvSource({"false, 25", "false, 5", "true, 25"})
    @ExtendWith(OutputCaptureExtension.class)
    void whenTheLogGoesBackEachNewRecordIsLearnedOnce(boolean running, int fresh, CapturedOutput log) {
        long first = sendSingly(0, 30);
        assertLearnedOnce(30);
        double before = metric("fsgd.kafka.gap.offsets?tag=kind:truncated");
        if (!running) {
            consumers.stop();
        }

        BROKER.truncate(0, first + 10);
        assertThat(sendSingly(30, 30 + fresh)).isEqualTo(first + 10);
        consumers.start();

        awaitGap("truncated", first + 30, first + 10);
        assertLearnedOnce(30 + fresh);
        assertThat(metric("fsgd.kafka.gap.offsets?tag=kind:truncated")).isEqualTo(before + 20);
        assertThat(log).contains("have lost offsets " + (first + 10) + " to " + (first + 29) + " of partition 0");
    }

    @Test
    void aLogThatGoesBackUnderOldTimestampsIsReportedToo() {
        long first = sendSingly(0, 3);
        assertLearnedOnce(3);
        consumers.stop();

        BROKER.truncate(0, first + 2);
        BROKER.send(0, System.currentTimeMillis() - 60_000, model.name(), Probe.rows(3, 4));
        consumers.start();

        awaitGap("rewritten", first + 3, first + 2);
        assertLearnedOnce(4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @ExtendWith(OutputCaptureExtension.class)
    void recordsThatExpiredUnreadAreReportedAndAllTheOthersLearned(boolean running, CapturedOutput log) {
        send(0, 1);
        assertLearnedOnce(1);
        double before = metric("fsgd.kafka.gaps?tag=kind:expired");
        Properties overrides = consumers.getContainerProperties().getKafkaConsumerProperties();
        overrides.put("auto.offset.reset", "latest");
        try {
            consumers.stop();
            if (running) {
                consumers.pause();
                consumers.start();
                eventually()
                        .until(() -> consumers.isContainerPaused()
                                && !consumers.getAssignedPartitions().isEmpty());
            }

            long lost = send(100, 101).offset();
            sendSingly(1, 50);
            BROKER.expire(0, lost + 1);
            consumers.resume();
            consumers.start();

            awaitGap("expired", lost, lost + 1);
            assertLearnedOnce(50);
            assertThat(metric("fsgd.kafka.gaps?tag=kind:expired")).isEqualTo(before + 1);
            assertThat(log).contains("deleted offsets " + lost + " to " + lost + " of partition 0");
        } finally {
            overrides.remove("auto.offset.reset");
        }
    }

    /** A record as a consumer would be given it. */
    private static class Delivery extends ConsumerRecord<String, byte[]> {
        private final long timestamp;

        Delivery(RecordMetadata sent, String key, String value) {
            super(sent.topic(), sent.partition(), sent.offset(), key, value.getBytes(StandardCharsets.UTF_8));
            timestamp = sent.timestamp();
        }

        @Override
        public long timestamp() {
            return timestamp;
        }
    }

    private void awaitGap(String kind, long storedOffset, long resumedAt) {
        eventually().untilAsserted(() -> {
            JsonNode details = anonymous
                    .get("/actuator/health/ingestion")
                    .expect(503)
                    .json()
                    .at("/components/kafka/details");
            assertThat(details.path("state").asString()).isEqualTo("gap");
            assertThat(details.at("/gaps/0").toString())
                    .contains(kind, "\"storedOffset\":" + storedOffset, "\"resumedAt\":" + resumedAt);
        });
    }

    /** Sends each row as a record, and gives the offset of the first. */
    private long sendSingly(int from, int to) {
        long first = send(from, from + 1).offset();
        for (int row = from + 1; row < to; row++) {
            send(row, row + 1);
        }
        return first;
    }

    private void awaitIngestion(String state, int status) {
        eventually()
                .untilAsserted(() -> assertThat(anonymous
                                .get("/actuator/health/ingestion")
                                .expect(status)
                                .json()
                                .at("/components/kafka/details/state")
                                .asString())
                        .isEqualTo(state));
    }

    private double metric(String name) {
        return http.get("/actuator/metrics/" + name)
                .expect(200)
                .json()
                .at("/measurements/0/value")
                .asDouble();
    }

    private RecordMetadata send(int from, int to) {
        return BROKER.send(0, model.name(), Probe.rows(from, to));
    }

    private void assertLearnedOnce(int rows) {
        eventually().until(() -> model.observations() >= rows);
        assertThat(model.observations()).isEqualTo(rows);
        double expected = Probe.predictionAfter(http, rows);
        eventually().untilAsserted(() -> assertThat(model.prediction()).isEqualTo(expected));
    }

    private static ConsumerRecord<String, String> letter(List<ConsumerRecord<String, String>> letters, long offset) {
        return letters.stream()
                .filter(letter -> Broker.header(letter, "fsgd-offset").equals(Long.toString(offset)))
                // A topic that was created again repeats its offsets.
                .max(Comparator.comparingLong(ConsumerRecord::timestamp))
                .orElseThrow();
    }

    private static String reason(List<ConsumerRecord<String, String>> letters, long offset) {
        return Broker.header(letter(letters, offset), "fsgd-reason");
    }
}
