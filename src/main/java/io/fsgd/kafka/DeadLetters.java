package io.fsgd.kafka;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.core.KafkaTemplate;

/** Publishes refused records, unchanged but for headers that say why and where they came from. */
final class DeadLetters {
    private final KafkaTemplate<String, byte[]> producer;
    private final String topic;
    private final Counter sent;

    DeadLetters(KafkaTemplate<String, byte[]> producer, String topic, MeterRegistry meters) {
        this.producer = producer;
        this.topic = topic;
        this.sent = Counter.builder("fsgd.kafka.dead.letters")
                .description("Records refused and sent to the dead-letter topic")
                .register(meters);
    }

    /** Returns once the brokers have the letter, and throws if they do not. */
    void send(ConsumerRecord<String, byte[]> record, String reason) {
        try {
            Headers headers = explain(new RecordHeaders(record.headers().toArray()), record, reason);
            producer.send(new ProducerRecord<>(topic, null, record.key(), record.value(), headers))
                    .join();
        } catch (KafkaException | CompletionException e) {
            if (!(NestedExceptionUtils.getMostSpecificCause(e) instanceof RecordTooLargeException)) {
                throw e;
            }
            // Trying again would block the partition for good, and the headers lead to the original.
            Headers headers = explain(new RecordHeaders(), record, reason + " The record was too large to copy.");
            producer.send(new ProducerRecord<String, byte[]>(topic, null, null, null, new byte[0], headers))
                    .join();
        }
        sent.increment();
    }

    private static Headers explain(Headers headers, ConsumerRecord<?, ?> record, String reason) {
        set(headers, "fsgd-reason", reason);
        set(headers, "fsgd-topic", record.topic());
        set(headers, "fsgd-partition", Integer.toString(record.partition()));
        set(headers, "fsgd-offset", Long.toString(record.offset()));
        return headers;
    }

    private static void set(Headers headers, String name, String value) {
        headers.remove(name).add(name, value.getBytes(StandardCharsets.UTF_8));
    }
}
