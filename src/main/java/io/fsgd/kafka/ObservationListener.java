package io.fsgd.kafka;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Order;
import io.fsgd.model.ModelException;
import io.fsgd.model.training.TrainOptions;
import io.fsgd.model.training.Training;
import io.fsgd.table.ReadOptions;
import io.fsgd.table.TableException;
import io.fsgd.table.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.listener.ConsumerSeekAware;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.transaction.TransactionException;

/**
 * Learns each record as one batch of the model that its key names.
 *
 * <p>Kafka delivers a record at least once. Its offset is claimed in the transaction that saves the coefficients, so a
 * second delivery, even to another consumer at the same moment, learns nothing.
 */
final class ObservationListener implements MessageListener<String, byte[]>, ConsumerSeekAware {
    private static final Logger LOG = LoggerFactory.getLogger(ObservationListener.class);

    private final Training training;
    private final Progress progress;
    private final DeadLetters deadLetters;

    ObservationListener(Training training, Progress progress, DeadLetters deadLetters) {
        this.training = training;
        this.progress = progress;
        this.deadLetters = deadLetters;
    }

    /** The database's offsets outrank the group's, so that one restored from a back-up learns what it has lost. */
    @Override
    public void onPartitionsAssigned(Map<TopicPartition, Long> assignments, ConsumerSeekCallback consumer) {
        progress.doubtTheTopic();
        try {
            for (TopicPartition partition : assignments.keySet()) {
                progress.nextOffset(partition.partition())
                        .ifPresent(offset -> consumer.seek(partition.topic(), partition.partition(), offset));
            }
        } catch (DataAccessException | KafkaException e) {
            LOG.warn("Starting from the consumer group's offsets, as the stored ones cannot be read: {}", e.toString());
        }
    }

    @Override
    public void onMessage(ConsumerRecord<String, byte[]> record) {
        if (progress.isNew(record)) {
            learn(record).ifPresent(reason -> {
                // In this order a crash between the two repeats the letter, and cannot lose it.
                deadLetters.send(record, reason);
                progress.claim(record);
            });
        }
    }

    /** Gives the reason if the record is refused, and throws if it should be tried again. */
    private Optional<String> learn(ConsumerRecord<String, byte[]> record) {
        if (record.key() == null || record.value() == null) {
            return Optional.of("A record needs a model's name as its key, and rows in JSON as its value.");
        }
        try {
            training.observe(
                    record.key(),
                    new Upload(new ByteArrayInputStream(record.value()), "application/json", null),
                    new TrainOptions(ReadOptions.DEFAULT, Order.DEFAULT, null, () -> progress.claim(record)));
            return Optional.empty();
        } catch (ModelException e) {
            if (e.kind() == ModelException.Kind.BUSY) {
                throw e;
            }
            return Optional.of(String.valueOf(e.getMessage()));
        } catch (TableException | InvalidSpecException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        } catch (DataAccessException | TransactionException | KafkaException | UncheckedIOException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // It would fail the same way each time, and hold up every other model on the partition.
            LOG.error("Offset {} of partition {} could not be learned", record.offset(), record.partition(), e);
            return Optional.of("The service failed on this record; its log has the cause.");
        }
    }
}
