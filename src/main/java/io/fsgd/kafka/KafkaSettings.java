package io.fsgd.kafka;

import jakarta.validation.constraints.AssertTrue;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.validation.annotation.Validated;

/**
 * Where observations are read from, and where those that are refused go.
 *
 * @param maxLag how long a record may wait before the consumers count as unhealthy
 */
@Validated
@ConfigurationProperties("fsgd.kafka")
record KafkaSettings(
        @DefaultValue("fsgd-observations") String topic,
        @DefaultValue("fsgd-dead-letters") String deadLetterTopic,
        @DefaultValue("1m") Duration maxLag) {

    @AssertTrue(message = "fsgd.kafka.dead-letter-topic must differ from fsgd.kafka.topic")
    boolean isFreeOfLoops() {
        return !topic.equals(deadLetterTopic);
    }
}
